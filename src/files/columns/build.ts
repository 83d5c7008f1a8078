import { quoted, type Column, type NumericColumn, type TextColumn } from '../../engine'
import type { DateOrder } from '../cells/dates'
import { isIdentifier, withDecimalPoint, type ThousandsMark } from '../cells/numbers'
import { cellText, parseBoolean } from '../cells/text'
import type { ColumnChoices, ImportChoices } from '../choices'
import { columnRemedy, type ImportWarning } from '../warnings'
import { missingCodeWarning } from './codes'
import { attemptDates } from './dates'
import { merger, naturalRanking, similarLevelsWarning } from './levels'
import { attemptNumbers, serialDatesWarning } from './numbers'
import { shorthandWarnings } from './shorthand'
import { cellCount, entriesWhere, isMissingAmongValues, type Attempt, type Source } from './source'
import { writtenCells, type WrittenColumn } from './spellings'
import { Kind } from './store'
import { forcedWarning, missingWarnings, starsWarning, strayWarning, wordsAmong } from './strays'

export interface Built {
  column: Column
  warnings: ImportWarning[]
  /** What was detected for this column alone. */
  detected: Omit<ColumnChoices, 'column'>
  grouping: Set<ThousandsMark>
  /** Set for numbers that may also serve as labels. */
  written?: WrittenColumn
  /** It is text among numbers, and those were given a decimal point. */
  isRewritten?: boolean
}

/** Reuses the store's array, which halves the memory that a large file needs. */
function numericColumn({ name, store, fileRows, missingNumbers }: Source, attempt: Attempt): NumericColumn {
  const { kinds } = store
  const values = store.values.subarray(0, fileRows.length)
  const hasCodes = missingNumbers.size > 0
  for (let row = 0; row < values.length; row++) {
    if (kinds[row] === Kind.entry) values[row] = attempt.values[values[row]]
    else if (kinds[row] === Kind.blank || (hasCodes && missingNumbers.has(values[row]))) values[row] = NaN
  }
  return { name, type: attempt.type, values }
}

/** For a column that stays text. A model that reads its limits takes 9999 for a value, so this has a code of its own. */
function codesAmongText({ name, store, fileRows }: Source, attempt: Attempt): ImportWarning[] {
  const valueAt = (_: number, row: number): number =>
    store.kinds[row] === Kind.entry ? attempt.values[store.values[row]] : NaN
  const numbers: NumericColumn = { name, type: 'number', values: Float64Array.from(fileRows, valueAt) }
  return missingCodeWarning(numbers, fileRows).map((warning) => ({ ...warning, code: 'possible-code-in-text' }))
}

function textColumn(source: Source, amongNumbers: boolean): TextColumn {
  const { name, store, missing, choices, style } = source
  const merged = merger(choices.merge ?? [])
  const present = entriesWhere(source, (index) => !missing[index])
  const texts = present.map((index) => {
    const entry = store.entries[index]
    if (typeof entry === 'number') return merged(amongNumbers ? String(entry) : cellText(entry))
    return merged(amongNumbers ? withDecimalPoint(entry, style) : entry)
  })
  const levels: string[] = []
  const codeOfEntry = new Int32Array(store.entries.length).fill(-1)
  for (const index of naturalRanking(texts)) {
    if (texts[index] !== levels.at(-1)) levels.push(texts[index])
    codeOfEntry[present[index]] = levels.length - 1
  }
  const codes = new Int32Array(source.fileRows.length)
  for (let row = 0; row < codes.length; row++)
    codes[row] = store.kinds[row] === Kind.entry ? codeOfEntry[store.values[row]] : -1
  return { name, type: 'text', codes, levels }
}

/** Only a column that the user set to boolean takes 0 and 1. */
function attemptBooleans({ store, missing, choices }: Source): Attempt {
  const values = Float64Array.from(store.entries, (entry, index) => {
    if (missing[index]) return NaN
    return choices.type && /^[01]$/.test(String(entry)) ? Number(entry) : parseBoolean(String(entry))
  })
  return { type: 'boolean', values }
}

/** Whole numbers of which some would lose digits. Beside fractions or signs, a leading zero is only padding. */
function identifiersIn(source: Source, numbers: Attempt): string[] {
  const fitting = source.store.entries.filter((_, index) => !Number.isNaN(numbers.values[index]))
  const identifiers = fitting.filter((entry) => typeof entry === 'string' && isIdentifier(entry)).map(String)
  return identifiers.length > 0 && fitting.every((entry) => /^\d+$/.test(String(entry))) ? identifiers : []
}

function longIdentifiersWarning({ name: column }: Source, example: string): ImportWarning {
  const message =
    `Column ${quoted(column)} was read as text, since ${quoted(example)} has more digits than a number keeps. ` +
    "If it is a measurement, set the column's type to number."
  return {
    code: 'long-identifiers',
    column,
    message,
    remedy: columnRemedy('Read as numbers', { column, type: 'number' }),
  }
}

/** Whether the values outweigh the words: in cells, or in variety, as when one code fills most of a column. */
function isMostly(source: Source, attempt: Attempt, strays: number[]): boolean {
  const fitting = entriesWhere(source, (index) => !Number.isNaN(attempt.values[index]))
  const words = wordsAmong(source, attempt.type, strays)
  const valueCells =
    source.store.plainCells + cellCount(source, fitting) + cellCount(source, strays) - cellCount(source, words)
  return valueCells > 0 && (valueCells >= cellCount(source, words) || fitting.length >= 5 * words.length)
}

/** Types a column from all its cells. Its store has plain cells only if it is to be numbers. */
export function buildColumn(source: Source, given: ImportChoices, usualOrder: DateOrder): Built {
  const { store, missing, choices } = source
  const numbers = attemptNumbers(source)
  const warnings = [...missingWarnings(source), ...shorthandWarnings(source)]
  const detected: Built['detected'] = {}
  const built = { warnings, detected, grouping: numbers.grouping }
  const asText = (reason: 'words' | 'among-numbers' | 'declared'): Built => {
    const column = textColumn(source, reason === 'among-numbers')
    warnings.push(...similarLevelsWarning(column))
    if (reason === 'declared') return { ...built, column: { ...column, declared: true } }
    return { ...built, column, isRewritten: reason === 'among-numbers' }
  }
  const isSpelling = (index: number): boolean => isMissingAmongValues(store.entries[index], given)
  if (choices.type === 'text') return asText('declared')

  for (const type of choices.type ? [choices.type] : (['number', 'date', 'boolean'] as const)) {
    const dates = type === 'date' ? attemptDates(source, choices.dateOrder ?? given.dateOrder, usualOrder) : undefined
    const attempt = dates ?? (type === 'number' ? numbers : attemptBooleans(source))
    const unfit = entriesWhere(source, (index) => !missing[index] && Number.isNaN(attempt.values[index]))
    const strays = unfit.filter((index) => !isSpelling(index))
    if (!choices.type && !isMostly(source, attempt, strays)) continue

    // Among genotypes such as 120/124, "null" is an allele.
    const entry = (index: number): string => String(store.entries[index])
    const hasGenotypes = !choices.type && strays.some((index) => /^\d+[/|]\d+$/.test(entry(index)))
    const spellings = unfit.filter((index) => isSpelling(index) && !(hasGenotypes && /^null$/i.test(entry(index))))
    for (const index of spellings) missing[index] = 1
    if (spellings.length > 0) detected.missing = spellings.map((index) => store.entries[index])
    const star = spellings.find((index) => store.entries[index] === '*')
    if (star !== undefined) warnings.push(starsWarning(source, star))
    const identifiers = type === 'number' && !choices.type ? identifiersIn(source, numbers) : []
    if (identifiers.length > 0) {
      if (!identifiers.some((text) => text.startsWith('0')))
        warnings.push(longIdentifiersWarning(source, identifiers[0]))
      return asText('declared')
    }
    if (strays.length > 0) warnings.push((choices.type ? forcedWarning : strayWarning)(source, type, strays))
    if (dates?.order) detected.dateOrder = dates.order
    if (strays.length > 0 && !choices.type && type === 'number') warnings.push(...codesAmongText(source, attempt))
    if (strays.length > 0 && !choices.type) return asText(type === 'number' ? 'among-numbers' : 'words')

    const spelling = type === 'number' && !choices.type ? writtenCells(source) : undefined
    const column = numericColumn(source, attempt)
    if (dates) warnings.push(...dates.warnings)
    if (type === 'number')
      warnings.push(...numbers.warnings, ...missingCodeWarning(column, source.fileRows), ...serialDatesWarning(column))
    const written = spelling && { column, source, written: (row: number) => spelling(row, column.values[row]) }
    return { ...built, column, written }
  }
  return asText('words')
}
