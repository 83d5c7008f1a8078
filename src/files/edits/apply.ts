import type { Reading } from '../read'
import type { ImportWarning } from '../warnings'
import { removeRows, setCells } from './cells'
import { mergeLevels, orderLevels, removeColumn, rename, retype } from './columns'
import { compute, filtered, recompute, setFilter } from './formulas'
import { reshape } from './reshape'
import type { Edit, EditOf } from './schema'
import type { EditState } from './state'

/** A reading after its edits. */
export interface Edited extends Reading {
  state: EditState
}

const editors: { [Kind in Edit['edit']]: (state: EditState, edit: EditOf<Kind>) => EditState } = {
  cells: setCells,
  'remove-rows': removeRows,
  'remove-column': removeColumn,
  rename,
  type: retype,
  order: orderLevels,
  merge: mergeLevels,
  compute,
  filter: setFilter,
  reshape,
  accept: (state, edit) => ({ ...state, warnings: unaccepted(state.warnings, [edit]) }),
}

function unaccepted(warnings: ImportWarning[], edits: Edit[]): ImportWarning[] {
  const accepted = edits.filter((edit) => edit.edit === 'accept')
  const messages = new Set(
    warnings
      .filter(({ code, column }) => accepted.some((edit) => edit.warning === code && edit.column === column))
      .map(({ message }) => message),
  )
  // By message, so that the copies that other columns inherited go too.
  return warnings.filter(({ message }) => !messages.has(message))
}

function unedited({ table, warnings }: Reading): EditState {
  return {
    table,
    warnings,
    formulas: new Map(),
    origins: new Map(table.columns.map(({ name }) => [name, name])),
    filter: '',
  }
}

/** Applies the edits in order. `reading` may already have had the first `done` of them. */
export function applyEdits(reading: Reading | Edited, edits: Edit[], done = 0): Edited {
  const state = edits
    .slice(done)
    .reduce(
      (current, edit) => recompute(editors[edit.edit](current, edit as never)),
      'state' in reading ? reading.state : unedited(reading),
    )
  const { table, warnings } = filtered(state)
  // The warnings of formulas and the filter are found anew after each edit, so they stay accepted only until the next.
  const latest = edits.slice(edits.findLastIndex(({ edit }) => edit !== 'accept') + 1)
  return { ...reading, state, table, warnings: unaccepted(warnings, latest) }
}
