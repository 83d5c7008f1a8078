import {
  columnsIn,
  counted,
  evaluate,
  findColumn,
  findTwoSpellings,
  isMissing,
  listed,
  parseExpression,
  printExpression,
  quoted,
  takeRows,
  type Table,
} from '../../engine'
import { rowsNamed, type ImportWarning } from '../warnings'
import type { EditOf } from './schema'
import { checkNameIsFree, inheritedWarnings, refuseEdit, withColumn, type EditState } from './state'

export function columnsReadBy(expression: string): string[] {
  return expression ? columnsIn(parseExpression(expression)) : []
}

function computeColumn(state: EditState, name: string, formula: string): EditState {
  const expression = parseExpression(formula, state.table)
  const sources = columnsIn(expression)
  let column = { ...evaluate(expression, state.table), name }
  if (column.type === 'number')
    column = { ...column, values: column.values.map((value) => (Number.isFinite(value) ? value : NaN)) }

  const read = sources.map((source) => findColumn(state.table, source))
  const lost = state.table.fileRows.filter(
    (_, row) => isMissing(column, row) && !read.some((source) => isMissing(source, row)),
  )
  const message = `The formula of ${quoted(name)} has no finite value in ${rowsNamed([...lost])}, so the column is missing there.`
  const warnings = [
    ...state.warnings.filter((warning) => warning.column !== name),
    ...inheritedWarnings(state.warnings, sources, name),
    ...(lost.length > 0 ? [{ code: 'undefined-values', column: name, message }] : []),
  ]
  return { ...state, table: withColumn(state.table, column), warnings }
}

/** Brings the computed columns up to date. Each reads only columns to its left. */
export function recompute(state: EditState): EditState {
  return state.table.columns.reduce((current, { name }) => {
    const formula = state.formulas.get(name)
    return formula === undefined ? current : computeColumn(current, name, formula)
  }, state)
}

/** Adds a computed column, or changes the formula of one. */
export function compute(state: EditState, { column, expression }: EditOf<'compute'>): EditState {
  const { table, formulas } = state
  if (!formulas.has(column)) checkNameIsFree(table.columns, column)
  const formula = printExpression(parseExpression(expression, table))
  const place = table.columns.findIndex(({ name }) => name === column)
  const later =
    place < 0 ? undefined : table.columns.slice(place).find(({ name }) => columnsReadBy(formula).includes(name))
  if (later)
    refuseEdit(`The formula of ${quoted(column)} can read only columns to its left, and not ${quoted(later.name)}.`)
  return computeColumn({ ...state, formulas: new Map([...formulas, [column, formula]]) }, column, formula)
}

export function setFilter(state: EditState, { expression }: EditOf<'filter'>): EditState {
  return { ...state, filter: expression.trim() && printExpression(parseExpression(expression, state.table)) }
}

/** The rows that pass the filter, with a word on those that it could not judge. */
export function filtered({ table, filter, warnings }: EditState): { table: Table; warnings: ImportWarning[] } {
  if (!filter) return { table, warnings }
  const verdict = evaluate(parseExpression(filter, table), table)
  if (verdict.type !== 'boolean')
    refuseEdit(`A filter must be true or false in each row, as age >= 18 is. ${quoted(filter)} is not.`)
  const rows = Int32Array.from(table.fileRows.keys()).filter((row) => verdict.values[row] === 1)
  const unknown = verdict.values.filter(Number.isNaN).length
  const message = `The filter also left out ${counted(unknown, 'row')} in which a value that it reads is missing.`
  // A doubt about a column that chooses the rows concerns every analysis.
  const read = columnsReadBy(filter)
  const widened = warnings.map((warning) =>
    read.some((name) => name === warning.column) ? { ...warning, column: undefined } : warning,
  )
  return {
    table: takeRows(table, rows),
    warnings: [
      ...widened,
      ...(unknown > 0 ? [{ code: 'filter-unknown', message }] : []),
      ...spellingWarnings(table, filter),
    ],
  }
}

/** A filter such as plot == 1.10 compares numbers, and so also takes plot 1.1. */
function spellingWarnings(table: Table, filter: string): ImportWarning[] {
  if (!/[=!]=|%in%/.test(filter)) return []
  const numbers = new Set(
    filter
      .replace(/"[^"]*"|`[^`]*`/g, '')
      .match(/\d[\d.]*(?:e[-+]?\d+)?/gi)
      ?.map(Number),
  )
  return columnsReadBy(filter).flatMap((name) => {
    const column = findColumn(table, name)
    const pair =
      column.type === 'number' && column.spellings && findTwoSpellings([column], (value) => numbers.has(value))
    if (!pair) return []
    const message =
      `The filter compares numbers, so it takes ${listed(pair.map(quoted))} in column ${quoted(name)} for the same. ` +
      `To choose one spelling, put it in quotation marks, as "${pair[1]}".`
    return [{ code: 'filter-spellings', message }]
  })
}
