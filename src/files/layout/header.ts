import { Refusal } from '../../engine'
import { followsFirstRules, type ImportChoices } from '../choices'
import type { Grid } from '../grid'
import { rowsNamed, type ImportWarning } from '../warnings'
import { commentFilter, isComment, type CommentFilter } from './comments'
import { findLabelRows, holdsUnits, standsUnderGroups, surveyPlaceholder } from './labels'
import { isNumberedAlike, likenessToData } from './likeness'
import { repeatedNames, withGroups } from './names'
import { belowPreamble, namesIn, widthOf } from './preamble'
import { hasOnlyNames, isValue, sampleRows, shown, type SampleRow } from './sample'

export interface Layout {
  /** By position in the row; empty when the file has no header. */
  names: string[]
  /** The first row of the file that may hold data. */
  firstRow: number
  /** How many cells a row is expected to have. */
  width: number
  /** Set if comments among the data are left out. */
  withoutComments?: CommentFilter
  choices: ImportChoices
  warnings: ImportWarning[]
}

/** Whether `row` is a better header than `best`, which stands above it. `width` is that of a typical row of data. */
function outranks(row: SampleRow, best: SampleRow, width: number, sample: SampleRow[]): boolean {
  const adjacent = row.fileRow === best.fileRow + 1
  if (adjacent && best.filled >= Math.max(width, row.filled) && !best.texts[0].startsWith('#')) return false
  const fillsGaps = adjacent && row.texts.some((text, column) => text !== '' && !best.texts[column])
  if (adjacent && !fillsGaps && holdsUnits(row, sample)) return false
  if (hasOnlyNames(row)) {
    const setApart = (row.afterBlank || best.texts[0].startsWith('#')) && row.filled >= width
    return row.filled > best.filled || (fillsGaps && row.filled > 1) || setApart
  }
  // Text tables, and headers of years or doses, differ from a title only in their width.
  if (row.afterBlank && row.filled > best.filled && row.values === 0 && best.filled < width) return true
  const namesData =
    adjacent && row.words === 0 && (best.texts[0] === '' ? row.filled === best.filled + 1 : best.words > 1)
  return !namesData && 2 * best.filled <= Math.min(width, row.filled)
}

function findHeader(sample: SampleRow[]): SampleRow {
  const widths = sample.slice(sample.length >> 1).map(({ filled }) => filled)
  const width = widths.sort((first, second) => first - second)[widths.length >> 1]
  let best = sample[0]
  let dataRows = 0
  for (const row of sample.slice(1, -1)) {
    // Lines such as "Exported, 2024-01-31" are as wide as a narrow table, so there a blank line must tell them apart.
    const possible =
      dataRows === 0 || (width <= 2 && dataRows < 8 && row.afterBlank && hasOnlyNames(row) && best.values > 0)
    if (possible && outranks(row, best, width, sample)) [best, dataRows] = [row, 0]
    else if (row.filled >= width && !row.texts[0].startsWith('#')) dataRows++
  }
  return best
}

/** Years, doses and visit numbers: whole numbers that climb in even steps. */
function isSeries(texts: string[]): boolean {
  const numbers = texts.filter(isValue).map(Number)
  const step = numbers[1] - numbers[0]
  const even = numbers.every((value, index) => Number.isInteger(value) && value === numbers[0] + index * step)
  return (
    step > 0 && even && (numbers[0] >= 1800 || numbers[0] === 0 || texts.some((text) => text !== '' && !isValue(text)))
  )
}

/** Decides whether a first row without words over its numbers is data, and says so either way. */
function isHeaderless(row: SampleRow, sample: SampleRow[], given: ImportChoices, warnings: ImportWarning[]): boolean {
  if (row.words > 0) return false
  const below = sample.slice(sample.indexOf(row) + 1)
  const likeness = row.values === 0 ? likenessToData(row, below) : undefined
  if (row.values === 0 && !likeness) return false
  const isIdentifier = (text: string, column: number): boolean =>
    !followsFirstRules(given) && isNumberedAlike(text, column, below)
  const likeData = row.texts.every(
    (text, column) =>
      text === '' || isValue(text) || below.some(({ texts }) => texts[column] === text) || isIdentifier(text, column),
  )
  const headerless = likeness
    ? likeness === 'certain' && !followsFirstRules(given)
    : likeData && (!isSeries(row.texts) || row.texts.some(isIdentifier))
  const [code, reading, label, headerRow] = headerless
    ? ['no-header', 'data, as it holds no names', 'Use it as the header', row.fileRow]
    : ['numeric-header', 'the column names, though it holds values', 'Read it as data', 0]
  const message = `Row ${row.fileRow} (${shown(row)}) was read as ${reading}. If that is wrong, set "headerRow" to ${headerRow} in the import choices.`
  warnings.push({ code, message, remedy: { label, choices: { headerRow } } })
  return headerless
}

/** The row above the header, if the names need it. */
function findGroups(header: SampleRow, above: SampleRow | undefined): SampleRow | undefined {
  if (above?.fileRow !== header.fileRow - 1 || (above.filled < 2 && above.texts[0] !== '')) return undefined
  const completes = above.filled > 1 && above.texts.some((text, column) => text !== '' && !header.texts[column])
  return completes || repeatedNames(header.texts).size > 0 ? above : undefined
}

/** R's write.table leaves the column of row names out of the header, which then looks shifted to the left. */
function lacksRowNamesField(names: string[], body: SampleRow[]): boolean {
  const oneLonger = body.every(({ texts }) => texts.length === names.length + 1)
  const distinct = new Set(body.map(({ texts }) => texts[0])).size === body.length
  return oneLonger && distinct && names.every(Boolean) && body.some(({ texts }) => texts.at(-1) !== '')
}

function chosenRow(sample: SampleRow[], fileRow: number, key: string): SampleRow {
  const row = sample.find((candidate) => candidate.fileRow === fileRow)
  if (row) return row
  throw new Refusal(
    'no-such-row',
    `Row ${fileRow} is blank or past the end of the file. Choose another "${key}".`,
    'import',
  )
}

function rowsAboveWarning(above: SampleRow[], first: SampleRow): ImportWarning {
  const rows = rowsNamed(above.map(({ fileRow }) => fileRow))
  return {
    code: 'rows-above-header',
    message: `The table was taken to start in row ${first.fileRow}, leaving out ${rows} (${shown(above[0])}). If that is wrong, set "headerRow" in the import choices.`,
    remedy: { label: `Use row ${above[0].fileRow} as the header`, choices: { headerRow: above[0].fileRow } },
  }
}

/** Finds the names and where the data start. Gives undefined when every row is blank. */
export function findLayout(grid: Grid, given: ImportChoices): Layout | undefined {
  const sample = sampleRows(grid, given)
  const warnings: ImportWarning[] = []
  const detecting = given.headerRow === undefined
  if (sample.length === 0 && !given.headerRow) return undefined
  let header = sample[0]
  const isPlainText = grid.delimited && !followsFirstRules(given)
  const isAligned = grid.choices.separator === ' '
  const { rows, isSettled } =
    detecting && isPlainText ? belowPreamble(sample, isAligned) : { rows: sample, isSettled: false }
  if (detecting && !followsFirstRules(given) && standsUnderGroups(sample)) header = sample[1]
  else if (detecting) header = isSettled ? rows[0] : findHeader(rows)
  else if (given.headerRow) header = chosenRow(sample, given.headerRow, 'headerRow')
  const above = sample.slice(0, sample.indexOf(header))
  const below = sample.slice(above.length + 1)
  const width = widthOf(below.length > 0 ? below : sample) || header.texts.length
  // Where most full rows start with the mark, it belongs to the values.
  const marked = below.filter(({ texts }) => texts.length === width && isComment(texts, width, isAligned))
  const comments = given.comments ?? (isPlainText && marked.length <= below.length / 2)
  const withoutComments = comments ? commentFilter(below, width, isAligned) : undefined
  // Labels under aligned columns may look like prose, and are told from it later.
  const body = below.filter(({ texts }) => !comments || !isComment(texts, width, isAligned))

  if (
    given.headerRow === 0 ||
    (detecting && !isSettled && body.length > 0 && isHeaderless(header, sample, given, warnings))
  ) {
    const choices: ImportChoices = { headerRow: 0, comments }
    if (above.length > 0) {
      warnings.push(rowsAboveWarning(above, header))
      choices.skipRows = above.map(({ fileRow }) => fileRow)
    }
    return { names: [], firstRow: header.fileRow, width: header.texts.length, withoutComments, choices, warnings }
  }

  let groups =
    given.groupRow === undefined && rows.includes(above[above.length - 1])
      ? findGroups(header, above.at(-1))
      : undefined
  if (given.groupRow) groups = chosenRow(above, given.groupRow, 'groupRow')
  else if (groups) {
    const message = `Blank or repeated names in row ${header.fileRow} were completed from row ${groups.fileRow} (${shown(groups)}).`
    warnings.push({
      code: 'two-row-header',
      message,
      remedy: { label: 'Use the lower row only', choices: { groupRow: 0 } },
    })
  }
  const titles = above.filter((row) => row !== groups)
  if (detecting && titles.length > 0) warnings.push(rowsAboveWarning(titles, groups ?? header))

  let names = isPlainText ? namesIn(header, width, isAligned) : header.texts
  if (groups) {
    const isPlaceholder = (name: string): boolean => !followsFirstRules(given) && surveyPlaceholder.test(name)
    names = withGroups(
      names.map((name) => (isPlaceholder(name) ? '' : name)),
      groups.texts,
    )
  }
  const labelRows = findLabelRows(header, body, given, warnings)
  const data = isPlainText ? body.slice(labelRows).filter(({ texts }) => withoutComments?.(texts).length !== 0) : body
  if (grid.delimited && lacksRowNamesField(groups ? header.texts : names, data)) {
    names = ['', ...names]
    const message =
      `Every row has one more field than the header in row ${header.fileRow}, so the first was taken for row names, ` +
      'as R writes them. If the extra field is another one, add its name to the header.'
    warnings.push({ code: 'row-names', message })
  }
  const firstRow = 1 + (body.slice(0, labelRows).at(-1) ?? header).fileRow
  const choices = {
    headerRow: header.fileRow,
    groupRow: groups?.fileRow ?? 0,
    unitsRow: labelRows > 0,
    labelRows,
    comments,
  }
  return { names, firstRow, width: names.length, withoutComments, choices, warnings }
}
