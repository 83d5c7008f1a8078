import { counted, fingerprintOf, quoted, Refusal, type Table } from '../engine'
import { decodeEntities } from './cells/entities'
import { combineChoices, followsFirstRules, type ImportChoices } from './choices'
import { gather } from './columns/gather'
import { writtenOut } from './columns/shorthand'
import { ColumnStore } from './columns/store'
import { typeColumns, withExactNames } from './columns/type'
import type { Grid } from './grid'
import { kindOf } from './kind'
import { footerWarnings } from './layout/footer'
import { findLayout } from './layout/header'
import { nameColumns } from './layout/names'
import { unsplitWarning } from './layout/unsplit'
import { checkLimit, limits } from './limits'
import { decodeText } from './text/encoding'
import { openText } from './text/open'
import type { ImportWarning } from './warnings'

export type { ImportChoices, ImportWarning }

export interface Reading {
  table: Table
  warnings: ImportWarning[]
  /** A workbook's sheets; empty for text. */
  sheets: string[]
  /** The choices that were used, whether given or detected. Passing them back gives the same table. */
  choices: ImportChoices
}

const markup = /^\s*<(?:\?xml|!doctype|!--|(?:html|head|meta|body|table|workbook)[\s>])/i

async function openGrid(bytes: Uint8Array, fileName: string, choices: ImportChoices): Promise<Grid> {
  const kind = kindOf(bytes, fileName)
  let content: Uint8Array | string = bytes
  if (kind === 'text') {
    const text = await decodeText(bytes, choices)
    const [[start] = ['']] = text.pieces()
    if (!markup.test(start)) {
      if (choices.sheet === undefined) return openText(text, fileName, choices)
      const message = `${quoted(fileName)} is a text file, which has no sheet ${quoted(choices.sheet)}. Leave the sheet out.`
      throw new Refusal('unknown-sheet', message, 'import')
    }
    checkLimit(bytes.length, limits.unzippedBytes, 'bytes')
    content = Array.from(text.pieces(), ([piece]) => piece)
      .join('')
      .trimStart()
    // SheetJS knows only the few entities that XML has too.
    if (!followsFirstRules(choices) && /<td[\s>]/i.test(content)) content = decodeEntities(content, '<>&"\'')
  }
  const { openWorkbook } = await import('./workbook/open')
  return openWorkbook(content, kind === 'zip', fileName, choices)
}

async function readAsChosen(
  bytes: Uint8Array,
  fileName: string,
  choices: ImportChoices,
  onProgress?: (fraction: number) => void,
): Promise<Reading> {
  if (choices.decimal && choices.decimal === choices.thousands)
    throw new Refusal(
      'invalid-value',
      `"decimal" and "thousands" are both ${quoted(choices.decimal)}. Change one.`,
      'import',
    )
  onProgress?.(0)
  const grid = await openGrid(bytes, fileName, choices)
  const place = grid.choices.sheet ? `The sheet ${quoted(grid.choices.sheet)} of ${quoted(fileName)}` : quoted(fileName)
  const layout = findLayout(grid, choices)
  if (!layout)
    throw new Refusal('empty-file', `${place} is empty. Choose one that holds the data, or export them again.`)

  // Opening is most of the work on a workbook, and little of it on text.
  const opened = grid.delimited ? 0.05 : 0.8
  const report = (fraction: number): void => onProgress?.(opened + (0.95 - opened) * fraction)
  const { stores, fileRows, warnings: ragged } = gather(grid, layout, choices.skipRows ?? [], report)
  const positions = Array.from(
    { length: Math.max(stores.length, layout.names.length) },
    (_, position) => position,
  ).filter((position) => layout.names[position] || stores[position]?.census.some(Boolean))
  const nameWarnings: ImportWarning[] = []
  const names = nameColumns(layout.names, positions, nameWarnings)
  const given = withExactNames(choices, names)
  const shortened = new Map(
    given.columns
      ?.filter(({ dittos, entities }) => dittos || entities)
      .map((one) => [positions[names.indexOf(one.column)], one]),
  )
  const cells = shortened.size > 0 ? writtenOut(grid, shortened, fileRows) : grid
  const filled = shortened.size > 0 ? gather(cells, layout, choices.skipRows ?? [], () => undefined).stores : stores
  const named = positions.map((position, index) => ({
    position,
    name: names[index],
    store: filled[position] ?? new ColumnStore(fileRows.length),
  }))
  const typed = typeColumns(cells, named, fileRows, given)
  const table = { columns: typed.columns, fileRows }

  const found = [
    grid.warnings(layout.firstRow),
    layout.warnings,
    unsplitWarning(table, grid.delimited),
    footerWarnings(table),
    ragged,
    nameWarnings,
    typed.warnings,
  ].flat()
  if (fileRows.length === 0) found.push({ code: 'no-rows', message: `${place} has column names but no rows of data.` })
  // A remedy builds on the given choices, not the detected ones, so that taking it confirms no other guess.
  const warnings = found.map(({ remedy, ...warning }) =>
    remedy ? { ...warning, remedy: { ...remedy, choices: combineChoices(given, remedy.choices) } } : warning,
  )
  onProgress?.(1)
  const used = [grid.choices, layout.choices, typed.choices].reduce(combineChoices, given)
  return { table, warnings, sheets: grid.sheets, choices: used }
}

/** Says so if today's rules would give another table than the first ones did. */
async function earlierReadingWarning(
  bytes: Uint8Array,
  fileName: string,
  choices: ImportChoices,
  { table }: Reading,
): Promise<ImportWarning[]> {
  const current = Object.fromEntries(Object.entries(choices).filter(([key]) => key !== 'rules' && key !== 'edits'))
  const attempt = (given: ImportChoices): Promise<Reading | undefined> =>
    readAsChosen(bytes, fileName, given).catch((error: unknown) => {
      if (error instanceof Refusal) return undefined
      throw error
    })
  // The choices for single columns may use names that the file no longer has.
  const fallback = { ...current, columns: undefined }
  const first = await attempt(current)
  const today = first ?? (await attempt(fallback))
  if (!today || fingerprintOf(today.table) === fingerprintOf(table)) return []
  const size = ({ fileRows, columns }: Table): string =>
    `${counted(fileRows.length, 'row')} and ${counted(columns.length, 'column')}`
  const other = size(today.table) === size(table) ? 'with other names or values' : `as ${size(today.table)}`
  const message =
    `These data were read as Lacuna 0.1 read them, as ${size(table)}. This version would read them ${other}, ` +
    'which is more likely right. To do so, take "rules" out of the import choices, and check any edits of rows.'
  return [
    { code: 'earlier-reading', message, remedy: { label: 'Read them anew', choices: first ? current : fallback } },
  ]
}

/** Reads delimited text or a workbook as a typed table, or throws a `Refusal`. `fileName` serves only in messages. */
export async function readTable(
  bytes: Uint8Array,
  fileName: string,
  choices: ImportChoices = {},
  onProgress?: (fraction: number) => void,
): Promise<Reading> {
  const reading = await readAsChosen(bytes, fileName, choices, onProgress)
  if (!followsFirstRules(choices)) return reading
  const earlier = await earlierReadingWarning(bytes, fileName, choices, reading)
  return { ...reading, warnings: [...earlier, ...reading.warnings] }
}
