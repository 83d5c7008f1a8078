import type { Subject } from '../../protocol/requests'
import type { ClipboardTarget } from '../../report/clipboard'
import { ask } from '../state/bridge'
import { selectionEntries, type MenuEntry } from '../state/context-menu'
import { notices } from '../state/notices.svelte'

export const targets: [ClipboardTarget, string][] = [
  ['word', 'Word'],
  ['excel', 'Excel'],
  ['latex', 'LaTeX'],
]

/** Nothing is copied without a subject, which a report that is out of date lacks. */
export async function copyTable(
  subject: Subject | undefined,
  table: number,
  [target, name]: (typeof targets)[0],
): Promise<void> {
  if (!subject) return
  await ask('copyTable', { ...subject, table, target })
  notices.tell('good', `Copied the table for ${name}.`)
}

export function tableMenu(subject: Subject | undefined, table: number): MenuEntry[] {
  const copies = targets.map((target) => ({
    label: `Copy Table for ${target[1]}`,
    enabled: subject !== undefined,
    act: () => copyTable(subject, table, target),
  }))
  return [...selectionEntries(), ...copies]
}
