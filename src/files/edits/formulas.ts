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
import { checkNameIsFree, inheritedWarnings, refuseEdit, withColumn, type Workbench } from './workbench'

export function columnsReadBy(expression: string): string[] {
  return expression ? columnsIn(parseExpression(expression)) : []
}

function computeColumn(bench: Workbench, name: string, formula: string): Workbench {
  const expression = parseExpression(formula, bench.table)
  const sources = columnsIn(expression)
  let column = { ...evaluate(expression, bench.table), name }
  if (column.type === 'number')
    column = { ...column, values: column.values.map((value) => (Number.isFinite(value) ? value : NaN)) }

  const read = sources.map((source) => findColumn(bench.table, source))
  const lost = bench.table.fileRows.filter(
    (_, row) => isMissing(column, row) && !read.some((source) => isMissing(source, row)),
  )
  const message = `The formula of ${quoted(name)} has no finite value in ${rowsNamed([...lost])}, so the column is missing there.`
  const warnings = [
    ...bench.warnings.filter((warning) => warning.column !== name),
    ...inheritedWarnings(bench.warnings, sources, name),
    ...(lost.length > 0 ? [{ code: 'undefined-values', column: name, message }] : []),
  ]
  return { ...bench, table: withColumn(bench.table, column), warnings }
}

/** Brings the computed columns up to date. Each reads only columns to its left. */
export function recompute(bench: Workbench): Workbench {
  return bench.table.columns.reduce((current, { name }) => {
    const formula = bench.formulas.get(name)
    return formula === undefined ? current : computeColumn(current, name, formula)
  }, bench)
}

/** Adds a computed column, or changes the formula of one. */
export function compute(bench: Workbench, { column, expression }: EditOf<'compute'>): Workbench {
  const { table, formulas } = bench
  if (!formulas.has(column)) checkNameIsFree(table.columns, column)
  const formula = printExpression(parseExpression(expression, table))
  const place = table.columns.findIndex(({ name }) => name === column)
  const later =
    place < 0 ? undefined : table.columns.slice(place).find(({ name }) => columnsReadBy(formula).includes(name))
  if (later)
    refuseEdit(`The formula of ${quoted(column)} can read only columns to its left, and not ${quoted(later.name)}.`)
  return computeColumn({ ...bench, formulas: new Map([...formulas, [column, formula]]) }, column, formula)
}

export function setFilter(bench: Workbench, { expression }: EditOf<'filter'>): Workbench {
  return { ...bench, filter: expression.trim() && printExpression(parseExpression(expression, bench.table)) }
}

/** The rows that pass the filter, with a word on those that it could not judge. */
export function filtered({ table, filter, warnings }: Workbench): { table: Table; warnings: ImportWarning[] } {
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
