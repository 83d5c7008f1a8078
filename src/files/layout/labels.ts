// Rows under the header that are not data: units, a survey's questions, a logger's statistics, types and rules.

import { isCensoredWord } from '../../engine'
import { isInformative } from '../cells/strays'
import { followsFirstRules, type ImportChoices } from '../choices'
import { rowsNamed, type ImportWarning } from '../warnings'
import { isNamedAlike } from './likeness'
import { hasOnlyNames, isValue, shown, type SampleRow } from './sample'

const simpleUnit =
  '(?:[kcdmµμunp]?(?:g|m|l|s|mol|pa|hz|v|w|j|cal|eq|iu|u)|°[cf]?|%|‰|\\p{Sc}|#|n|h|d|y|hrs?|min|sec|yrs?|mmhg|bpm|ppm|ppb|' +
  'lbs?|oz|ft|in|mph|ha|usd|eur|gbp|pcs|(?:second|minute|hour|day|week|month|year|unit|count|point|degree|cell)s?)[23²³]?'
const unit = new RegExp(
  `^(?:\\(.*\\)|\\[.*\\]|${simpleUnit}(?: ?[/·*] ?${simpleUnit})*|[dmy]{2,4}(?:[-/.][dmy]{2,4}){2})$`,
  'iu',
)
const instrumentUnit = `(?:${simpleUnit}|deg ?[cfkt]?|[cfk]|volts?|hpa|mbar|mo|dy|mn|kts?|knots|psu|ntu|lux|rh|met(?:er|re)s?|unitless)`
const power = '(?:\\^?[-+]?\\d|⁻?[¹²³])?'
const loggerUnit = new RegExp(`^${instrumentUnit}${power}(?:[ /·*.]+${instrumentUnit}${power})*$`, 'iu')

/** What SurveyMonkey writes under a question that has a single column. */
export const surveyPlaceholder = /^(?:Open-Ended )?Response$/
const typeName =
  /^(?:<\w{3,4}>|\d+[sdn]|numeric|number|integer|int|float|double|real|string|text|character|factor|date|datetime|boolean|logical|continuous|discrete|categorical|nominal|ordinal)$/i
const saysMissing = /^(?:not? |missing|unknown|lost|dead|died|absent|none|refused|n\.?[a-z]\.?$|[-?*x]+$)/i

function recursBelow(row: SampleRow, sample: SampleRow[], column: number): boolean {
  const text = row.texts[column]
  return text !== '' && sample.some(({ fileRow, texts }) => fileRow > row.fileRow && texts[column] === text)
}

/** `ofLoggers` also allows the spellings of instruments, such as "degC" and "W m-2". */
export function holdsUnits(row: SampleRow, sample: SampleRow[], ofLoggers = false): boolean {
  // A dash stands for "no unit". A row with a value, or with a level or code that recurs below, is data.
  const cells = row.texts.filter((text) => text !== '' && text !== '-')
  if (row.values > 0 || (row.words === 0 && cells.length === row.filled)) return false
  const recurs = row.texts.some((text, column) => recursBelow(row, sample, column) && (text !== '-' || row.words === 0))
  const units = cells.filter((text) => unit.test(text) || (ofLoggers && loggerUnit.test(text)))
  return !recurs && units.length >= cells.length / 2
}

/** A line drawn under the names. */
export function isRuler(texts: string[]): boolean {
  return texts.some((text) => text.length > 2) && texts.every((text) => /^[-=_+:| ]*$/.test(text))
}

/** Whether the row has a text of its own in every column of a few recurring levels. */
function standsOut(row: SampleRow, below: SampleRow[]): boolean {
  const levelsIn = (column: number): Set<string> => new Set(below.map(({ texts }) => texts[column]).filter(Boolean))
  const categorical = row.texts.flatMap((text, column) => {
    const levels = levelsIn(column)
    return text !== '' && levels.size > 0 && levels.size <= below.length / 3 ? !levels.has(text) : []
  })
  return categorical.length >= 2 && categorical.every(Boolean)
}

function isSurveyRow(row: SampleRow, header: SampleRow, sample: SampleRow[]): boolean {
  if (row.texts[0] === '' && /^respondent[ _]?id$/i.test(header.texts[0])) return true
  const marks = row.texts.filter((text, column) => surveyPlaceholder.test(text) && !recursBelow(row, sample, column))
  return marks.length > (row.texts[0] === '' ? 0 : 1)
}

/** Whether the second row is the header, because the first names questions or groups that span several columns. */
export function standsUnderGroups(sample: SampleRow[]): boolean {
  const [groups, names] = sample
  if (sample.length < 3 || names.fileRow !== groups.fileRow + 1 || groups.filled < 2) return false
  if (isSurveyRow(names, groups, sample)) return names.texts.some((text, column) => text && !groups.texts[column])
  const areGroups = new Set(groups.texts.filter(Boolean)).size <= (2 * groups.filled) / 3
  const areNames = hasOnlyNames(names) && names.filled >= groups.filled && !holdsUnits(names, sample, true)
  return areGroups && areNames && mayBeLabels(names) && !holdsIdentifiers(sample[2])
}

/** Qualtrics closes its labels with a row of identifiers in JSON. */
function holdsIdentifiers({ texts }: SampleRow): boolean {
  return texts.some((text) => /^\{.ImportId.:/.test(text))
}

/** False for words that may be data: "lost", "neg" or "5-10". */
function mayBeLabels({ texts }: SampleRow): boolean {
  const isDatum = (text: string): boolean =>
    saysMissing.test(text) ||
    /^[<>]?\d/.test(text) ||
    isCensoredWord(text) ||
    (/^\p{L}+$/u.test(text) && isInformative(text))
  return !texts.some(isDatum)
}

function holdsLabels(row: SampleRow, header: SampleRow, sample: SampleRow[], isUnderLabels: boolean): boolean {
  const cells = row.texts.filter(Boolean)
  const isFresh = !row.texts.some((_, column) => recursBelow(row, sample, column))
  if (isRuler(row.texts)) return isFresh
  const below = sample.filter(({ fileRow }) => fileRow > row.fileRow)
  if (row.values > 0 || isNamedAlike(row, below)) return false
  if (holdsUnits(row, sample, true)) return true
  if (isSurveyRow(row, header, sample)) return true
  if (!isFresh || cells.some(isCensoredWord)) return false
  if (cells.length > 1 && cells.every((text) => typeName.test(text))) return true
  const bare = (text = ''): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, '')
  const isQuestion = (text: string, column: number): boolean =>
    /\p{L}.*\?$/u.test(text) || (text.length > 2 && bare(text) === bare(header.texts[column]))
  if (row.texts.some(isQuestion)) return row.words > 0 || standsOut(row, below)
  if (row.words === 0 || !mayBeLabels(row)) return false
  // A lone letter is a flag, such as T for a trace of rain.
  const words = cells.filter(({ length }) => length > 1)
  return isUnderLabels || (row.words >= 2 && words.length >= 2 && new Set(cells).size > Math.max(1, cells.length / 2))
}

/** Chromosomes or positions: blank over the traits, and numbers over calls that are not. */
function holdsMap({ texts, values, words }: SampleRow, below: SampleRow[]): boolean {
  const filled = texts.flatMap((text, column) => (text === '' ? [] : column))
  const numbered = filled.filter((column) => isValue(texts[column]))
  if (texts[0] !== '' || values + words > 0 || below.length < 3 || numbered.length < Math.max(2, filled.length / 2))
    return false
  return numbered.every((column) => !below.some((row) => isValue(row.texts[column] ?? '')))
}

function countLabelRows(header: SampleRow, body: SampleRow[], given: ImportChoices): number {
  const least = given.unitsRow ? 1 : 0
  if (followsFirstRules(given)) return least || Number(body.length > 1 && holdsUnits(body[0], body))
  const identifiers = body.slice(0, 3).findIndex(holdsIdentifiers)
  if (identifiers >= 0) return identifiers + 1
  let count = least
  while (count < Math.min(6, body.length - 1) && holdsLabels(body[count], header, body, count > 0)) count++
  return count
}

/** How many rows under the header are left out. */
export function findLabelRows(
  header: SampleRow,
  body: SampleRow[],
  given: ImportChoices,
  warnings: ImportWarning[],
): number {
  if (given.labelRows !== undefined) return given.labelRows
  if (given.unitsRow === false) return 0
  const count = countLabelRows(header, body, given)
  const guessed = body.slice(given.unitsRow ? 1 : 0, count)
  if (guessed.length > 0) {
    const rows = rowsNamed(guessed.map(({ fileRow }) => fileRow))
    const labelRows = count - guessed.length
    warnings.push({
      code: 'units-row',
      message: `What looks like labels or units in ${rows} (${shown(guessed[0])}) was left out. If it is data, set "labelRows" to ${labelRows} in the import choices.`,
      remedy: { label: 'Read it as data', choices: { labelRows } },
    })
  }
  const isUnlike = (place: number): boolean => {
    const [row, below] = [body[place], body.slice(place + 1)]
    if (place < 2 && below.length > 0 && holdsMap(row, body.slice(2))) return true
    if (below.length === 0 || row.texts.some(isCensoredWord) || isNamedAlike(row, below)) return false
    return (hasOnlyNames(row) && row.words > 1) || (row.values === 0 && standsOut(row, below))
  }
  // R/qtl writes a row of chromosomes and then one of positions, and to leave out only the first is no remedy.
  let labelRows = count
  while (labelRows < count + 6 && isUnlike(labelRows)) labelRows++
  const unlike = body.slice(count, labelRows)
  if (unlike.length > 0) {
    const rows = rowsNamed(unlike.map(({ fileRow }) => fileRow))
    warnings.push({
      code: 'second-header',
      message: `What stands in ${rows} (${shown(unlike[0])}) is unlike the rows below, and was read as data. If it is units or labels, set "labelRows" to ${labelRows} in the import choices.`,
      remedy: { label: `Leave out ${rows}`, choices: { labelRows } },
    })
  }
  return count
}
