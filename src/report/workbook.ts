import { utils, write } from '@e965/xlsx'
import { counted, quoted, Refusal, type Cell } from '../engine'
import type { PlainTable } from './csv'
import { oneLine } from './escape'

const mostRows = 1_048_575
const mostColumns = 16_384
const longestCell = 32_767
const longestName = 31

/** Within Excel's rules for a sheet's name, and unlike those already taken. */
function sheetName(title: string, taken: string[]): string {
  // SheetJS keeps sheets in a plain object, where the name __proto__ would vanish.
  const clean =
    oneLine(title)
      .replace(/^__|__$/g, '')
      .replace(/[\\/?*[\]:']/g, ' ')
      .replace(/\s+/g, ' ')
      .trim() || 'Table'
  for (let copy = 1; ; copy++) {
    const suffix = copy > 1 ? ` ${copy}` : ''
    const name =
      clean
        .slice(0, longestName - suffix.length)
        .replace(/[\uD800-\uDBFF]$/, '')
        .trim() + suffix
    if (![...taken, 'History'].some((other) => other.toLowerCase() === name.toLowerCase())) return name
  }
}

/** The table under its column names, if a sheet can hold it whole. */
function sheetCells({ title, columns, rows }: PlainTable): Cell[][] {
  const refuse = (excess: string): never => {
    throw new Refusal('too-large', `${quoted(title)} has ${excess}. Export it as CSV, which has no such limit.`)
  }
  if (rows.length > mostRows) refuse(`${counted(rows.length, 'row')}, more than a sheet holds`)
  if (columns.length > mostColumns) refuse(`${counted(columns.length, 'column')}, more than a sheet holds`)
  return [columns, ...rows].map((cells, row) =>
    cells.map((cell, column) => {
      if (typeof cell !== 'string') return cell
      // Excel reads _x0020_ as a space, unless its first sign is written so too.
      const stored = cell.replace(/_(?=x[\dA-Fa-f]{4}_)/g, '_x005F_')
      if (stored.length <= longestCell) return stored
      const place = row === 0 ? `the name of column ${column + 1}` : `row ${row} of column ${quoted(columns[column])}`
      return refuse(
        `a text of ${counted(stored.length, 'character')} in ${place} (${quoted(cell)}), and a cell of Excel holds ${longestCell.toLocaleString('en-US')}`,
      )
    }),
  )
}

/** A sheet per table, after one that lists them with their whole titles and notes. Text is stored as text, never as a formula. */
export function tablesWorkbook(tables: PlainTable[]): Uint8Array {
  const names = ['Contents']
  for (const { title } of tables) names.push(sheetName(title, names))
  const rows = tables.map(({ title, note }, index) => [names[index + 1], title, note ?? null])
  const book = utils.book_new()
  ;[{ title: 'Contents', columns: ['sheet', 'title', 'note'], rows }, ...tables].forEach(
    ({ title, columns, rows }, index) => {
      const sheet = utils.aoa_to_sheet(sheetCells({ title, columns, rows }), { dense: true })
      const lengths = columns.map((name, column) =>
        [name, ...rows.slice(0, 50).map((row) => row[column])].map((cell) =>
          typeof cell === 'string' ? cell.length : 11,
        ),
      )
      sheet['!cols'] = lengths.map((each) => ({ wch: Math.min(60, Math.max(...each) + 2) }))
      utils.book_append_sheet(book, sheet, names[index])
    },
  )
  return new Uint8Array(write(book, { type: 'array', bookType: 'xlsx', compression: true, bookSST: true }))
}
