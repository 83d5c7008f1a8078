import { cellRefusal, findColumn, quoted, renameInFormula, type TextColumn } from '../../engine'
import { informativeAdvice, isInformative } from '../cells/strays'
import { columnsReadBy } from './formulas'
import type { EditOf } from './schema'
import { asText, converted, hasOwnOrder, tidied, typedValue, withLevels } from './typing'
import { withChanged } from './warnings'
import { checkNameIsFree, checkNotComputed, refuseEdit, withColumn, type EditState } from './state'

function without<Value>(map: Map<string, Value>, key: string): Map<string, Value> {
  return new Map([...map].filter(([other]) => other !== key))
}

export function removeColumn(state: EditState, edit: EditOf<'remove-column'>): EditState {
  const { table, formulas, origins, filter, warnings } = state
  const { name } = findColumn(table, edit.column)
  const reader = [...formulas].find(([, formula]) => columnsReadBy(formula).includes(name))
  if (reader) refuseEdit(`Column ${quoted(reader[0])} is computed from ${quoted(name)}. Remove that one first.`)
  if (columnsReadBy(filter).includes(name)) refuseEdit(`The filter reads ${quoted(name)}. Change the filter first.`)
  return {
    filter,
    table: { ...table, columns: table.columns.filter((column) => column.name !== name) },
    formulas: without(formulas, name),
    origins: without(origins, name),
    warnings: warnings.filter(({ column }) => column !== name),
  }
}

export function rename(
  { table, formulas, origins, filter, warnings }: EditState,
  { column, to }: EditOf<'rename'>,
): EditState {
  const { name: from } = findColumn(table, column)
  checkNameIsFree(table.columns, to)
  const renamed = (name: string): string => (name === from ? to : name)
  return {
    table: { ...table, columns: table.columns.map((one) => ({ ...one, name: renamed(one.name) })) },
    formulas: new Map([...formulas].map(([name, formula]) => [renamed(name), renameInFormula(formula, from, to)])),
    origins: new Map([...origins].map(([name, origin]) => [renamed(name), origin])),
    filter: renameInFormula(filter, from, to),
    warnings: warnings.map((warning) => (warning.column === from ? { ...warning, column: to } : warning)),
  }
}

export function retype(state: EditState, { column: name, type }: EditOf<'type'>): EditState {
  const original = findColumn(state.table, name)
  checkNotComputed(state, original.name)
  const column = asText(original)
  if (type === 'text') return withChanged(state, { ...column, declared: true })
  const values = column.levels.map((level) =>
    type === 'boolean' && /^[01]$/.test(level) ? Number(level) : typedValue(level, type),
  )
  const misfit = column.codes.findIndex((code) => code >= 0 && Number.isNaN(values[code]))
  if (misfit < 0) return withChanged(state, converted(column, type, values))
  const wanted = { number: 'a number', date: 'a date', boolean: 'TRUE or FALSE' }[type]
  const text = column.levels[column.codes[misfit]]
  const advice =
    type === 'number' && isInformative(text) ? informativeAdvice : 'Clear it only if nothing is known of its value.'
  throw cellRefusal(
    state.table,
    column,
    misfit,
    `${quoted(text)} is not plainly ${wanted}. Correct it first. ${advice}`,
    'import',
  )
}

function textColumn(state: EditState, name: string): TextColumn {
  const column = findColumn(state.table, name)
  checkNotComputed(state, column.name)
  if (column.type !== 'text') refuseEdit(`Column ${quoted(name)} has no levels. Make it text first.`)
  return column
}

/** Levels that are not listed follow, in the order that they had. */
export function orderLevels(state: EditState, edit: EditOf<'order'>): EditState {
  const column = textColumn(state, edit.column)
  const known = new Set(column.levels)
  const levels = [...new Set([...edit.levels.filter((level) => known.has(level)), ...column.levels])]
  return { ...state, table: withColumn(state.table, withLevels(column, levels)) }
}

export function mergeLevels(state: EditState, edit: EditOf<'merge'>): EditState {
  const column = textColumn(state, edit.column)
  const levels = column.levels.map((level) => (edit.levels.includes(level) ? edit.into : level))
  return withChanged(state, tidied({ ...column, levels }, hasOwnOrder(column)))
}
