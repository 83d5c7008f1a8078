import { quoted, Refusal, type Column, type Table } from '../../engine'
import type { ImportWarning } from '../warnings'

/** A table in the middle of its edits. Each edit gives a new one, which shares the columns that it did not change. */
export interface EditState {
  /** All rows: the filter is applied last, so that it can be changed and lifted. */
  table: Table
  warnings: ImportWarning[]
  /** The formulas of computed columns, which follow the cells that they read. */
  formulas: Map<string, string>
  /** For each column that came from the file, its name there. */
  origins: Map<string, string>
  filter: string
}

export function refuseEdit(message: string): never {
  throw new Refusal('bad-edit', message, 'import')
}

export function checkNameIsFree(columns: { name: string }[], name: string): void {
  if (columns.some((column) => column.name === name))
    refuseEdit(`There is already a column ${quoted(name)}. Choose another name.`)
}

export function checkNotComputed({ formulas }: EditState, name: string): void {
  if (formulas.has(name))
    refuseEdit(`Column ${quoted(name)} is computed. Change its formula, or the cells that it reads.`)
}

/** Puts a column in the place of its namesake, or else at the end. */
export function withColumn(table: Table, column: Column): Table {
  const place = table.columns.findIndex(({ name }) => name === column.name)
  return {
    ...table,
    columns: place < 0 ? [...table.columns, column] : table.columns.map((old, at) => (at === place ? column : old)),
  }
}

/** A doubt about a column is also one about whatever is made from it. */
export function inheritedWarnings(warnings: ImportWarning[], sources: string[], column: string): ImportWarning[] {
  return warnings.flatMap((warning) =>
    sources.some((source) => source === warning.column) ? { ...warning, column } : [],
  )
}
