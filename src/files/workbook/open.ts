import { read, type CellObject, type ParsingOptions, type WorkBook, type WorkSheet } from '@e965/xlsx'
import { listed, quoted, Refusal, suggestion } from '../../engine'
import type { ImportChoices } from '../choices'
import type { Grid, RowVisitor } from '../grid'
import { damaged, passwordProtected, wrongKind } from '../kind'
import { matchName } from '../layout/names'
import type { ImportWarning } from '../warnings'
import { openArchive } from './archive'
import { withBoundedSpans, withoutXlsRanges } from './ranges'
import { sheetRows, sheetWarnings, type SheetRows } from './sheet'

function parse(content: Uint8Array | string, fileName: string, options: ParsingOptions): WorkBook {
  const type = typeof content === 'string' ? 'string' : 'array'
  try {
    // `raw` stops SheetJS from guessing the types of cells in HTML, which is our job.
    const fixed = { dense: true, cellDates: true, UTC: true, cellNF: true, cellText: false, cellHTML: false, raw: true }
    return read(content, { type, ...fixed, ...options })
  } catch (error) {
    const reason = error instanceof Error ? error.message : ''
    if (/password|encrypt/i.test(reason)) throw passwordProtected(fileName)
    if (type === 'string') throw wrongKind(fileName, 'a web page or XML file without a table')
    throw /cannot find workbook stream/i.test(reason)
      ? wrongKind(fileName, 'another kind of Office document')
      : damaged(fileName)
  }
}

function withoutRanges(content: Uint8Array | string, fileName: string): Uint8Array | string {
  if (typeof content === 'string') return withBoundedSpans(content)
  try {
    return withoutXlsRanges(content)
  } catch {
    throw damaged(fileName)
  }
}

function filledCells(sheet: WorkSheet | undefined): CellObject[][] {
  const rows: CellObject[][] = []
  for (const row of Object.values(sheet?.['!data'] ?? []) as (CellObject[] | undefined)[]) {
    const cells = Object.values(row ?? []).filter((cell) => cell && cell.t !== 'z' && cell.v !== '')
    if (cells.length > 0 && rows.push(cells) >= 100) break
  }
  return rows
}

/** The first visible sheet that looks like a table rather than a page of notes. */
function chooseSheet(book: WorkBook): { name: string; warnings: ImportWarning[] } {
  const filled = book.SheetNames.map((name, index) => ({
    name,
    hidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
    rows: filledCells(book.Sheets[name]),
  })).filter(({ rows }) => rows.length > 0)
  const visible = filled.some(({ hidden }) => !hidden) ? filled.filter(({ hidden }) => !hidden) : filled
  const tables = visible.filter(({ rows }) => rows.slice(1).some((row) => row.length > 1 || row[0].t !== 's'))
  const name = (tables[0] ?? visible[0])?.name ?? book.SheetNames[0]
  const others = visible.map((sheet) => sheet.name).filter((other) => other !== name)
  if (others.length === 0) return { name, warnings: [] }
  const message = `The sheet ${quoted(name)} was read. To read ${listed(others.map(quoted), 'or')} instead, choose that sheet.`
  return { name, warnings: [{ code: 'other-sheets', message }] }
}

/** `content` is a zipped or binary workbook, or the text of one saved as XML or HTML. */
export function openWorkbook(
  content: Uint8Array | string,
  zipped: boolean,
  fileName: string,
  choices: ImportChoices,
): Grid {
  const archive = zipped && typeof content !== 'string' ? openArchive(content, fileName) : undefined
  const source = archive?.bytes ?? withoutRanges(content, fileName)
  // Without its formula and a stub, a cell that was never computed looks blank.
  const formulas = archive?.formulas ?? false
  const options = { cellFormula: formulas, sheetStubs: formulas, cellStyles: archive?.hidden ?? true }
  const book = parse(source, fileName, { ...options, sheets: choices.sheet })
  const sheets = book.SheetNames
  if (sheets.length === 0) throw damaged(fileName)

  const chosen =
    choices.sheet === undefined ? chooseSheet(book) : { name: matchName(choices.sheet, sheets), warnings: [] }
  if (chosen.name === undefined) {
    const wanted = choices.sheet ?? ''
    throw new Refusal(
      'unknown-sheet',
      `${quoted(fileName)} has no sheet ${quoted(wanted)}. ${suggestion(wanted, sheets)}`,
      'import',
    )
  }
  const sheet =
    book.Sheets[chosen.name] ?? parse(source, fileName, { ...options, sheets: chosen.name }).Sheets[chosen.name]
  if (!sheet) throw damaged(fileName)
  const contents = sheetRows(sheet, Boolean(book.Workbook?.WBProps?.date1904), choices)
  return gridOf(contents, sheets, { sheet: chosen.name }, chosen.warnings)
}

/** Apart from `openWorkbook`, so that the grid does not keep the whole workbook in memory. */
function gridOf(contents: SheetRows, sheets: string[], choices: ImportChoices, aboutSheets: ImportWarning[]): Grid {
  const { rows } = contents
  function scan(visit: RowVisitor, onProgress?: (fraction: number) => void): void {
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index]
      if (row && visit(row, index + 1)) return
      if (index % 8192 === 0) onProgress?.(index / rows.length)
    }
  }
  const warnings = (firstRow: number): ImportWarning[] => [...aboutSheets, ...sheetWarnings(contents, firstRow)]
  return { scan, mostRows: rows.filter(Boolean).length, delimited: false, sheets, choices, warnings }
}
