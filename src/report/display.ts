import { counted, type Cell, type Format, type ResultTable } from '../engine'
import { fixed, formatNumber, sharedDecimals } from './numbers'

export interface DisplayCell {
  text: string
  numeric: boolean
  /** Character widths to add on the right, so that the column's decimal points align. */
  pad: number
}

export interface DisplayTable {
  title: string
  note?: string
  /** A `tied` column, such as a standard error, must stay beside the one before it. */
  headers: { label: string; numeric: boolean; tied: boolean }[]
  rows: DisplayCell[][]
  /** How many rows were left out before the last one. The note says so. */
  omitted: number
}

/** The column of an estimate's standard error: the next one, or else the nearest before it, or else the first. */
function errorColumn(formats: Format[], column: number): number {
  if (formats[column + 1] === 'error') return column + 1
  const earlier = formats.lastIndexOf('error', column)
  return earlier >= 0 ? earlier : formats.indexOf('error')
}

function cellText(cell: Cell, format: Format, error?: Cell): string {
  if (typeof cell === 'string') return cell
  if (typeof cell === 'boolean') return cell ? 'Yes' : 'No'
  if (cell === null || !Number.isFinite(cell)) return '–'
  return formatNumber(cell, format, typeof error === 'number' ? error : undefined)
}

/** The characters after the units digit; nothing for words and powers of ten, which stand flush right. */
function tailOf(text: string): number | undefined {
  if (text === '–') return 0
  return /^[<>−]? ?[\d,]+((?:\.\d+)?%?)$/.exec(text)?.[1].length
}

function displayColumn(rows: Cell[][], formats: Format[], column: number): DisplayCell[] {
  const numeric = formats[column] !== 'text'
  const error = errorColumn(formats, column)
  const numbers = rows.map((row) => row[column]).filter((cell) => typeof cell === 'number')
  const decimals = formats[column] === 'number' ? sharedDecimals(numbers) : undefined
  const texts = rows.map(({ [column]: cell, [error]: standardError }) =>
    decimals !== undefined && Number.isFinite(cell)
      ? fixed(Number(cell), decimals)
      : cellText(cell, formats[column], standardError),
  )
  const tails = texts.map((text) => (numeric ? tailOf(text) : undefined))
  const longest = tails.reduce<number>((most, tail = 0) => Math.max(most, tail), 0)
  return texts.map((text, row) => ({ text, numeric, pad: longest - (tails[row] ?? longest) }))
}

export function displayTable(table: ResultTable, mostRows = table.section ? 60 : 300): DisplayTable {
  const { title, formats, labels } = table
  const omitted = Math.max(0, table.rows.length - mostRows)
  const rows = omitted > 0 ? [...table.rows.slice(0, mostRows - 1), ...table.rows.slice(-1)] : table.rows
  const shown = formats.flatMap((format, column) => (format === 'name' ? [] : [column]))
  const columns = shown.map((column) => displayColumn(rows, formats, column))
  const cut =
    omitted > 0 &&
    `The first ${mostRows - 1} and the last of ${counted(table.rows.length, 'row')} are shown; the CSV export has them all.`
  return {
    title,
    note: [table.note, cut].filter(Boolean).join(' ') || undefined,
    headers: shown.map((column) => ({
      label: labels[column],
      numeric: formats[column] !== 'text',
      tied: formats[column] === 'error',
    })),
    rows: rows.map((_, row) => columns.map((cells) => cells[row])),
    omitted,
  }
}

/** Each column's width in characters, padding included; its header's longest word counts, as headers wrap. */
export function columnWidths({ headers, rows }: DisplayTable, widestText: number): number[] {
  return headers.map(({ label, numeric }, column) => {
    const word = Math.min(widestText, Math.max(...label.split(' ').map(({ length }) => length)))
    const cells = rows.reduce((most, row) => Math.max(most, row[column].text.length + row[column].pad), 0)
    return Math.max(word, numeric ? cells : Math.min(cells, widestText))
  })
}

/** Cuts a table that is wider than `width` characters into parts, each repeating the first column. */
export function splitTable(table: DisplayTable, width: number): DisplayTable[] {
  const gap = 2
  const widths = columnWidths(table, Math.floor(width / 4))
  const groups = [[0]]
  let used = widths[0]
  for (let column = 1; column < widths.length; column++) {
    const needed = gap + widths[column] + (table.headers[column + 1]?.tied ? gap + widths[column + 1] : 0)
    if (used + needed > width && !table.headers[column].tied && groups[groups.length - 1].length > 1) {
      groups.push([0])
      used = widths[0]
    }
    groups[groups.length - 1].push(column)
    used += gap + widths[column]
  }
  return groups.map((columns, part) => ({
    title: part === 0 ? table.title : `${table.title} (continued)`,
    note: part === groups.length - 1 ? table.note : undefined,
    headers: columns.map((column) => table.headers[column]),
    rows: table.rows.map((row) => columns.map((column) => row[column])),
    omitted: table.omitted,
  }))
}
