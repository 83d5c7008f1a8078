import { counted } from '../../engine'
import type { MenuEntry } from '../state/context-menu'
import type { Dataset } from '../state/dataset.svelte'
import type { Selection } from './selection.svelte'

export function sheetMenu(dataset: Dataset, selection: Selection, showColumn: () => void): MenuEntry[] {
  const rows = selection.filledRows
  return [
    'cut',
    'copy',
    { label: 'Copy with Column Names', act: () => selection.copy({ withNames: true }) },
    'paste',
    { label: 'Clear', act: () => selection.clear() },
    { label: 'Select All', act: () => selection.selectAll() },
    'separator',
    {
      label: `Remove ${rows > 1 ? counted(rows, 'Row') : 'Row'}`,
      enabled: rows > 0,
      act: () => selection.removeRows(),
    },
    { label: 'Column Name, Type and Levels', act: showColumn },
    'separator',
    { label: 'Undo', enabled: dataset.past.length > 0, act: () => dataset.undo() },
    { label: 'Redo', enabled: dataset.future.length > 0, act: () => dataset.redo() },
  ]
}
