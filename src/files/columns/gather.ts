import { counted } from '../../engine'
import { isBlankRow } from '../cells/text'
import type { Grid, RawCell } from '../grid'
import type { Layout } from '../layout/header'
import { checkLimit, limits } from '../limits'
import { rowsNamed, type ImportWarning } from '../warnings'
import { ColumnStore } from './store'

export interface Gathered {
  /** By position in the row; a position that never held anything is a hole. */
  stores: (ColumnStore | undefined)[]
  fileRows: Int32Array
  warnings: ImportWarning[]
}

function raggedWarnings(long: number[], short: number[], width: number, lastRow: number): ImportWarning[] {
  const warnings: ImportWarning[] = []
  const expected = `The table has ${counted(width, 'column')}, but there are`
  if (long.length > 0) {
    const advice =
      'Values there may have slipped into the wrong columns. Put quotation marks around any that hold the separator.'
    warnings.push({ code: 'long-rows', message: `${expected} more fields in ${rowsNamed(long)}. ${advice}` })
  }
  if (short.length > 0) {
    const cause = short[0] === lastRow ? 'the file is not truncated' : 'no separator was left out'
    const advice = `The last columns were read as missing there. Check that ${cause}.`
    warnings.push({ code: 'short-rows', message: `${expected} fewer fields in ${rowsNamed(short)}. ${advice}` })
  }
  return warnings
}

/**
 * Rows that end in more separators than the others do. A value that holds the separator pushes a blank last cell out
 * of the table. `padded` has the rows with blank fields beyond the header's, by their count of fields.
 */
function overPadded(padded: Map<number, number[]>, exactRows: number): number[] {
  const lengths = [...padded].sort(([one], [other]) => one - other)
  const isUsual = (rows: number): boolean =>
    rows >= 2 || (rows === 1 && lengths.every(([, { length }]) => length === 1))
  const usual = isUsual(exactRows) ? -1 : lengths.findIndex(([, rows]) => isUsual(rows.length))
  return lengths.slice(usual + 1).flatMap(([, rows]) => rows)
}

function commentsWarning(rows: number[]): ImportWarning[] {
  if (rows.length === 0) return []
  const message =
    `What looks like a comment or note in ${rowsNamed(rows)} was left out. ` +
    'If it is data, set "comments" to false in the import choices.'
  return [{ code: 'comment-rows', message, remedy: { label: 'Read it as data', choices: { comments: false } } }]
}

export function gather(
  grid: Grid,
  layout: Layout,
  skipRows: number[],
  onProgress: (fraction: number) => void,
): Gathered {
  const { firstRow, width, withoutComments } = layout
  const namedWidth = layout.names.length > 0 ? layout.names.findLastIndex(Boolean) + 1 : width
  // A sheet's cells were counted already; this bounds the rectangle around them, which may be mostly blank.
  const checkSize = (columns: number): void => {
    checkLimit(columns, limits.columns, 'columns')
    checkLimit(columns * grid.mostRows, limits.textCells, 'cells')
  }
  checkLimit(grid.mostRows, limits.rows, 'rows')
  checkSize(layout.names.filter(Boolean).length || width)

  const skipped = new Set(skipRows)
  const stores: Gathered['stores'] = []
  const fileRows = new Int32Array(grid.mostRows)
  const [long, short, comments]: number[][] = [[], [], []]
  const padded = new Map<number, number[]>()
  let rows = 0
  let exactRows = 0
  let storeCount = 0
  grid.scan((line: RawCell[], fileRow) => {
    if (fileRow < firstRow || (skipped.size > 0 && skipped.has(fileRow)) || isBlankRow(line)) return false
    const cells = withoutComments ? withoutComments(line) : line
    if (cells.length === 0) return comments.push(fileRow) < 0
    for (let position = 0; position < cells.length; position++) {
      const cell = cells[position]
      if (cell === '') continue
      let store = stores[position]
      if (!store) {
        checkSize(++storeCount)
        store = stores[position] = new ColumnStore(grid.mostRows)
      }
      store.add(rows, cell)
    }
    if (grid.delimited && cells.length < namedWidth) short.push(fileRow)
    else if (!grid.delimited || cells.length <= width) exactRows++
    else if (!isBlankRow(cells.slice(width))) long.push(fileRow)
    else if (!padded.get(cells.length)?.push(fileRow)) padded.set(cells.length, [fileRow])
    fileRows[rows++] = fileRow
    return false
  }, onProgress)
  const slipped = [...long, ...overPadded(padded, exactRows)].sort((one, other) => one - other)
  return {
    stores,
    fileRows: fileRows.slice(0, rows),
    warnings: [...commentsWarning(comments), ...raggedWarnings(slipped, short, namedWidth, fileRows[rows - 1])],
  }
}

/** Reads some columns again with every cell kept as written, for those that turned out not to be plain numbers. */
export function gatherAsWritten(grid: Grid, positions: number[], fileRows: Int32Array): ColumnStore[] {
  const stores = positions.map(() => new ColumnStore(fileRows.length))
  let row = 0
  if (positions.length > 0)
    grid.scan((cells, fileRow) => {
      if (fileRow !== fileRows[row]) return false
      for (let index = 0; index < positions.length; index++) stores[index].addEntry(row, cells[positions[index]] ?? '')
      return ++row === fileRows.length
    })
  return stores
}
