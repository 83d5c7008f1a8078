import type { EditingAction } from '../../protocol/requests'
import { ask } from './bridge'
import { isTextField } from './focus'
import { notices } from './notices.svelte'

/** One of the system's own editing actions, a line between groups, or an action of the page. */
export type MenuEntry = EditingAction | 'separator' | { label: string; enabled?: boolean; act(): unknown }

/** Shows a menu of the system for a right click or the menu key. A text field keeps the one that the main process gives it. */
export function showMenu(event: MouseEvent, entries: MenuEntry[]): void {
  const { x, y } = event
  if (isTextField(event.target)) return
  event.preventDefault()
  const items = entries.map((entry) =>
    typeof entry === 'string' ? entry : { label: entry.label, enabled: entry.enabled ?? true },
  )
  void notices.attempt(async () => {
    const chosen = entries[(await ask('contextMenu', { items, x, y })) ?? -1]
    if (typeof chosen === 'object') await chosen.act()
  })
}

/** Offers to copy the text that is selected, if any is. */
export function selectionEntries(): MenuEntry[] {
  return getSelection()?.toString() ? ['copy', 'separator'] : []
}
