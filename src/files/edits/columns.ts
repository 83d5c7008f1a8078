import { cellRefusal, findColumn, quoted, renameInFormula, type TextColumn } from '../../engine'
import { informativeAdvice, isInformative } from '../cells/strays'
import { columnsReadBy } from './formulas'
import type { EditOf } from './schema'
import { asText, converted, hasOwnOrder, tidied, typedValue, withLevels } from './typing'
import { withChanged } from './warnings'
import { checkNameIsFree, checkNotComputed, refuseEdit, withColumn, type Workbench } from './workbench'

function without<Value>(map: Map<string, Value>, key: string): Map<string, Value> {
  return new Map([...map].filter(([other]) => other !== key))
}

export function removeColumn(bench: Workbench, edit: EditOf<'remove-column'>): Workbench {
  const { table, formulas, origins, filter, warnings } = bench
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
  { table, formulas, origins, filter, warnings }: Workbench,
  { column, to }: EditOf<'rename'>,
): Workbench {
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

export function retype(bench: Workbench, { column: name, type }: EditOf<'type'>): Workbench {
  const original = findColumn(bench.table, name)
  checkNotComputed(bench, original.name)
  const column = asText(original)
  if (type === 'text') return withChanged(bench, { ...column, declared: true })
  const values = column.levels.map((level) =>
    type === 'boolean' && /^[01]$/.test(level) ? Number(level) : typedValue(level, type),
  )
  const misfit = column.codes.findIndex((code) => code >= 0 && Number.isNaN(values[code]))
  if (misfit < 0) return withChanged(bench, converted(column, type, values))
  const wanted = { number: 'a number', date: 'a date', boolean: 'TRUE or FALSE' }[type]
  const text = column.levels[column.codes[misfit]]
  const advice =
    type === 'number' && isInformative(text) ? informativeAdvice : 'Clear it only if nothing is known of its value.'
  throw cellRefusal(
    bench.table,
    column,
    misfit,
    `${quoted(text)} is not plainly ${wanted}. Correct it first. ${advice}`,
    'import',
  )
}

function textColumn(bench: Workbench, name: string): TextColumn {
  const column = findColumn(bench.table, name)
  checkNotComputed(bench, column.name)
  if (column.type !== 'text') refuseEdit(`Column ${quoted(name)} has no levels. Make it text first.`)
  return column
}

/** Levels that are not listed follow, in the order that they had. */
export function orderLevels(bench: Workbench, edit: EditOf<'order'>): Workbench {
  const column = textColumn(bench, edit.column)
  const known = new Set(column.levels)
  const levels = [...new Set([...edit.levels.filter((level) => known.has(level)), ...column.levels])]
  return { ...bench, table: withColumn(bench.table, withLevels(column, levels)) }
}

export function mergeLevels(bench: Workbench, edit: EditOf<'merge'>): Workbench {
  const column = textColumn(bench, edit.column)
  const levels = column.levels.map((level) => (edit.levels.includes(level) ? edit.into : level))
  return withChanged(bench, tidied({ ...column, levels }, hasOwnOrder(column)))
}
