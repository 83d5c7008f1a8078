import Papa from 'papaparse'
import { cellOf, textOf, type Cell, type Comparison, type Result, type ResultTable, type Table } from '../engine'

export interface CsvStyle {
  /** Semicolons between fields, and decimal commas. */
  semicolons?: boolean
}

export type PlainTable = Pick<ResultTable, 'title' | 'columns' | 'rows' | 'note'>

/** A text that already starts with apostrophes gains one too, so that the guard can always be taken off again. */
const formula = /^'*(?:\s*[=+\-@]|[\t\r])/
const plainNumber = /^-\d+(?:\.\d+)?(?:e[+-]\d+)?$/

/** A leading apostrophe keeps a spreadsheet from running text as a formula. */
function fieldOf(cell: Cell, { semicolons }: CsvStyle): string {
  if (typeof cell === 'string') return formula.test(cell) && !plainNumber.test(cell) ? `'${cell}` : cell
  if (typeof cell === 'number') return semicolons ? String(cell).replace('.', ',') : String(cell)
  return String(cell ?? '').toUpperCase()
}

/** Takes that apostrophe off one cell, or off each in tabbed text. */
export function withoutGuards(text: string): string {
  return text.replace(/(?<=(?:^|[\t\n])"?)'(?='*[=+\-@])/g, '')
}

function csvOf(rows: Cell[][], style: CsvStyle): string {
  const fields = rows.map((row) => row.map((cell) => fieldOf(cell, style)))
  // A spreadsheet may split on another separator than ours, which would start a new cell inside unquoted text.
  const quotes = (field: string): boolean => /[;\t]|,(?!\d)/.test(field)
  return `${Papa.unparse(fields, { delimiter: style.semicolons ? ';' : ',', quotes })}\r\n`
}

/** For pasting into a spreadsheet. */
export function tabbedText(rows: Cell[][], decimalComma = false): string {
  return Papa.unparse(
    rows.map((row) => row.map((cell) => fieldOf(cell, { semicolons: decimalComma }))),
    { delimiter: '\t' },
  )
}

/** One table is plain CSV. Several stand each under its title, with a blank line between them. */
export function tablesCsv(tables: PlainTable[], style: CsvStyle = {}): string {
  return tables
    .map(({ title, columns, rows }) => csvOf([...(tables.length > 1 ? [[title]] : []), columns, ...rows], style))
    .join('\r\n')
}

/** Excel takes a CSV file for UTF-8 only when it has a byte-order mark. */
export function csvFile(csv: string): string {
  return `\uFEFF${csv}`
}

/** A data set, in which numbers with several spellings keep them, as they may be labels. */
export function dataTable({ columns, fileRows }: Table): PlainTable {
  const rows = Array.from(fileRows, (_, row) =>
    columns.map((column) => (column.type === 'number' && column.spellings ? textOf : cellOf)(column, row)),
  )
  return { title: 'Data', columns: columns.map(({ name }) => name), rows }
}

/** The warnings, so that they travel with the numbers, then every table. */
export function resultTables({
  warnings,
  tables,
  levels = [],
  columns,
}: Result): (PlainTable & Pick<ResultTable, 'section'>)[] {
  const rows = warnings.map(({ code, message }) => [code, message])
  const ofLevels = levels.flatMap(({ level, result }) =>
    (result?.tables ?? []).map((table) => ({ ...table, title: `${table.title} (${columns[0]} = ${level})` })),
  )
  const warned = rows.length > 0 ? [{ title: 'Warnings', columns: ['code', 'message'], rows }] : []
  return [...warned, ...tables, ...ofLevels]
}

export function comparisonTables({ notes, tables }: Comparison): PlainTable[] {
  return [
    ...(notes.length > 0 ? [{ title: 'Notes', columns: ['note'], rows: notes.map((note) => [note]) }] : []),
    ...tables,
  ]
}

export function resultCsv(result: Result, style?: CsvStyle): string {
  return tablesCsv(resultTables(result), style)
}
