// A column with each row's own limit.
import { sum, type Vector } from '../../../numeric/vector'
import { Refusal } from '../../../result/refusal'
import { counted, countedRows, quoted } from '../../../result/words'
import { censoredSide } from '../../../table/censored-words'
import { textOf, type Column } from '../../../table/table'
import { isUnquantified, limitOf, wordsIn, type Limits } from './limits'
import type { TimeSettings } from './options'
import { namesDetectionLimit, namesQuantitationLimit } from './qualifiers'
import { filledFrom, type Context, type Source, type TimeColumn } from './source'
import { excludesUpper, includesLower } from './typed'

type Kind = 'measured' | 'blank' | 'undetected' | 'trace' | 'above' | 'traceWithLimit'

/** The rows of each kind. Those typed with a limit, such as "<5", are of none. */
type Kinds = Record<Kind, number[]>

function kindOfWord(word: string): Kind | undefined {
  const side = censoredSide(word)
  return side === 'below' ? (isUnquantified(word) ? 'trace' : 'undetected') : side
}

/** The words such as "trace" that `limits` bounds above, and the row's limit below, as it does the non-detects above. */
export function tracesWithLimit(column: Column, limits?: Limits): string[] {
  const hasOwn = (word: string): boolean => limitOf(word, limits) !== undefined
  if (column.type !== 'text' || !wordsIn(column).some((word) => kindOfWord(word) === 'undetected' && !hasOwn(word)))
    return []
  return column.levels.filter((word) => kindOfWord(word) === 'trace' && hasOwn(word))
}

/** Without a flag or a word for them, the blanks are all that the limits can be for. */
export function blanksAreNonDetects(column: Column, { event, censoring, lastSeen }: TimeSettings): boolean {
  if (event !== undefined || lastSeen !== undefined) return false
  return censoring === undefined ? wordsIn(column).length === 0 : censoring === 'left'
}

function kindsOf({ from, to }: Source, column: Column, { settings, events }: Context): Kinds {
  const kinds: Kinds = { measured: [], blank: [], undetected: [], trace: [], above: [], traceWithLimit: [] }
  const traces = tracesWithLimit(column, settings.limits)
  const levels = column.type === 'text' ? column.levels : []
  const words = levels.map((text) => (traces.includes(text) ? 'traceWithLimit' : kindOfWord(text)))
  const flags = events?.column.type === 'text' ? events.column : undefined
  const marks = flags?.levels.map(kindOfWord) ?? []
  for (let row = 0; row < from.values.length; row++) {
    const isBlank = Number.isNaN(from.values[row])
    const word = column.type === 'text' ? words[column.codes[row]] : undefined
    if (word && (isBlank || word === 'traceWithLimit')) kinds[word].push(row)
    else if (from.values[row] < to.values[row]) continue
    else if (events?.states[row] !== 0) kinds[isBlank ? 'blank' : 'measured'].push(row)
    else if (settings.censoring === 'left' && !events.isAbove(row))
      kinds[flags && marks[flags.codes[row]] === 'trace' ? 'trace' : 'undetected'].push(row)
  }
  return kinds
}

/** NaN where all are blank. */
function medianOn(values: Vector, rows: number[]): number {
  const sorted = Float64Array.from(rows, (row) => values[row])
    .filter((value) => !Number.isNaN(value))
    .sort()
  return sorted[sorted.length >> 1] ?? NaN
}

/** A column of detection limits must not also serve as the most that can be counted. */
function requireUpperLimits(kinds: Kinds, values: Vector, column: Column, limit: TimeColumn): void {
  if (kinds.above.length === 0) return
  const exceeding = kinds.measured.filter((row) => values[row] > limit.values[row])
  const lowerLimits = new Set([...kinds.undetected, ...kinds.trace, ...exceeding].map((row) => limit.values[row]))
  const median = medianOn(values, kinds.measured)
  const greatest = kinds.measured.reduce((most, row) => Math.max(most, values[row]), -Infinity)
  const floor = namesDetectionLimit(limit.name) || namesQuantitationLimit(limit.name) ? greatest : median
  const row = kinds.above.find((one) => lowerLimits.has(limit.values[one]) || limit.values[one] < floor)
  if (row === undefined || Number.isNaN(limit.values[row])) return
  const word = quoted(textOf(column, row))
  throw new Refusal(
    'missing-option',
    `${word} in column ${quoted(column.name)} lies above the most that can be measured, but ${quoted(limit.name)} gives it ${limit.values[row]}, which seems to be a lower limit. Give the upper limit of ${word} (“limits”), or write it in each such cell, as in >300.`,
    'limits',
  )
}

/** A quantitation limit is about three times the detection limit, so the traces' limits show which the column holds. */
function requireQuantitationLimits(kinds: Kinds, column: Column, limit: TimeColumn, { events }: Context): void {
  if (kinds.trace.length === 0 || namesQuantitationLimit(limit.name)) return
  const isNamed = namesDetectionLimit(limit.name)
  const detection = medianOn(limit.values, kinds.undetected.length > 0 || !isNamed ? kinds.undetected : kinds.measured)
  const own = medianOn(limit.values, kinds.trace)
  if (Number.isNaN(own) || (Number.isNaN(detection) ? !isNamed : own > 1.5 * detection)) return
  const [row] = kinds.trace
  const isWord = !events || kindOfWord(textOf(column, row)) === 'trace'
  const word = quoted(textOf(isWord ? column : events.column, row))
  const remedy = isWord
    ? `Give the quantitation limit of ${word} (“limits”), or write each such cell as a range, as in 0.5-1.`
    : `Write each such value with its quantitation limit, as in <1.`
  throw new Refusal(
    'missing-option',
    `${word} marks a value below the quantitation limit, but ${quoted(limit.name)} seems to hold the detection limit, which is lower. ${remedy}`,
    isWord ? 'limits' : 'limitColumn',
  )
}

/** With no flag to say what the blanks and the values under their limit are, `censoring` does. */
function warnOfUnflagged(
  { blanks, under, equal }: Record<'blanks' | 'under' | 'equal', number[]>,
  column: Column,
  limit: TimeColumn,
  context: Context,
): void {
  const { reader, settings } = context
  const where = (rows: number[]): string => {
    const fileRows = rows.map((row) => reader.table.fileRows[row])
    return `In ${countedRows(fileRows)}, ${quoted(column.name)}`
  }
  const messages = [
    blanks.length > 0 &&
      `${where(blanks)} is blank beside a limit in ${quoted(limit.name)}. Each was ${blanksAreNonDetects(column, settings) ? 'read as a non-detect' : 'left out'}. Set “censoring” to left if they are non-detects, or to right if they were not measured.`,
    under.length > 0 &&
      `${where(under)} is below the row’s limit in ${quoted(limit.name)}. Each was read as a measured value. If they stand in for non-detects, as 0 and half the limit do, set “censoring” to left; to confirm that they were measured, set it to right.`,
    equal.length > 1 &&
      `${where(equal)} equals the row’s limit in ${quoted(limit.name)}, and no row was read as a non-detect. If these are non-detects, write each as in <0.5. To confirm that they were measured, set “censoring” to right.`,
  ]
  for (const message of messages) if (message) reader.warnings.push({ code: 'censoring-side', message })
}

/**
 * Gives its row's own limit to each word such as "ND", and to each flagged non-detect. The number beside such a flag is
 * often a stand-in, such as 0 or half the limit, so it serves only where the limit is blank.
 */
export function withLimits(source: Source, column: Column, limit: TimeColumn, context: Context): Source {
  const { settings, events, reader } = context
  const { values } = source.from
  const kinds = kindsOf(source, column, context)
  requireUpperLimits(kinds, values, column, limit)
  requireQuantitationLimits(kinds, column, limit, context)
  const isUnflagged = !events && settings.lastSeen === undefined
  const blanks = isUnflagged ? kinds.blank.filter((row) => !Number.isNaN(limit.values[row])) : []
  const holdsUpperLimits = kinds.above.length > 0 && kinds.undetected.length === 0 && settings.censoring !== 'left'
  const under = isUnflagged && !holdsUpperLimits ? kinds.measured.filter((row) => values[row] < limit.values[row]) : []
  const isUnmarked =
    isUnflagged && values === source.to.values && wordsIn(column).length + blanks.length + under.length === 0
  const equal = isUnmarked ? kinds.measured.filter((row) => values[row] === limit.values[row]) : []
  if (settings.censoring === undefined || (settings.censoring === 'left' && isUnmarked))
    warnOfUnflagged({ blanks, under, equal }, column, limit, context)

  const [lower, upper] = [values.slice(), source.to.values.slice()]
  const ends = source.ends?.slice() ?? new Uint8Array(lower.length)
  const isFilled = new Uint8Array(lower.length)
  const unmarked = [blanksAreNonDetects(column, settings) ? blanks : [], settings.censoring === 'left' ? under : []]
  const sides = { below: [kinds.undetected, kinds.trace, ...unmarked].flat(), above: kinds.above }
  for (const [side, rows] of Object.entries(sides))
    for (const row of rows) {
      if (Number.isNaN(limit.values[row])) {
        if (Number.isNaN(values[row]))
          limit.refuse(row, `the value lies ${side} a limit, but none is given. Fill it in.`)
        continue
      }
      lower[row] = side === 'below' ? -Infinity : limit.values[row]
      upper[row] = side === 'below' ? limit.values[row] : Infinity
      ends[row] = side === 'below' ? excludesUpper : 0
      isFilled[row] = 1
    }
  for (const row of kinds.traceWithLimit) {
    if (limit.values[row] > upper[row])
      limit.refuse(
        row,
        `${limit.values[row]} is above ${upper[row]}, the limit given for ${quoted(textOf(column, row))}. Write this row’s value as a range, as in 0.5-1.`,
      )
    if (!(limit.values[row] < upper[row])) continue
    lower[row] = limit.values[row]
    ends[row] = includesLower | excludesUpper
    isFilled[row] = 1
  }
  const filled = sum(isFilled)
  reader.readings.push(
    `${filled > 0 ? counted(filled, 'censored row') : 'No row'} took a limit from ${quoted(limit.name)}.`,
  )
  if (kinds.traceWithLimit.length > 0)
    reader.readings.push(
      `${quoted(textOf(column, kinds.traceWithLimit[0]))} was also read as at least its row’s limit.`,
    )
  if (isUnflagged && settings.censoring === 'left')
    reader.readings.push('Blanks, and values below their row’s limit, were read as non-detects.')
  return { ...filledFrom(source, limit, lower, upper, isFilled), ends }
}
