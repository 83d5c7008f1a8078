// The value at which a covariate is held: a category's commonest value, or the centre of a measurement.
import type { Vector } from '../numeric/vector'
import { factorOf } from '../table/columns'
import type { Sample } from '../table/rows'
import { onRows, pick, textOf, type Column } from '../table/table'

type WeightedRows = Pick<Sample, 'rows' | 'weights' | 'observations'>

/** A value's total frequency, and the first row that has it. */
interface Tally {
  row: number
  weight: number
}

/** Marginal means take the mean. Labels take it rounded, and a curve over the data takes a value that occurs. */
export type Centre = 'mean' | 'rounded-mean' | 'median'

/** A column of numbers with no more values than this may pass for categories without being a factor. */
export const fewValues = 4

/**
 * The commonest value, the lowest of any that tie, if there are at most `mostValues`; otherwise the centre. Blanks are
 * ignored. Text has no centre, so its first row stands in.
 */
export function typicalValue(
  column: Column,
  sample: WeightedRows,
  centre: Centre,
  mostValues = column.type === 'text' || column.type === 'boolean' ? Infinity : 0,
): string | number {
  const tallies = talliesOf(column, sample, mostValues)
  if (tallies?.length)
    return caseValue(column, tallies.reduce((best, one) => (one.weight > best.weight ? one : best)).row)
  if (column.type === 'text') return tallies ? column.levels[0] : caseValue(column, sample.rows[0])
  if (centre === 'mean') return meanOf(column.values, sample).mean
  if (centre === 'rounded-mean') return roundedMean(column.values, sample)
  const median = lowerMedian(column.values, sample.rows)
  const row = column.spellings && sample.rows.find((row) => column.values[row] === median)
  return row === undefined ? median : caseValue(column, row)
}

/** A cell as a `Case` holds it. */
export function caseValue(column: Column, row: number): string | number {
  return column.type === 'text' || column.spellings ? textOf(column, row) : column.values[row]
}

/** In rising order of value; nothing if there are more than `most`. Above `fewValues`, each spelling is a value. */
export function talliesOf(column: Column, sample: WeightedRows, most: number): Tally[] | undefined {
  if (column.type !== 'text' && !(column.spellings && most > fewValues))
    return tallyNumbers(column.values, sample, most)
  const { codes, levels } = column.type === 'text' ? column : factorOf(column)
  const { rows, weights } = sample
  const [firstRows, totals] = [new Int32Array(levels.length).fill(-1), new Float64Array(levels.length)]
  for (let i = 0; i < rows.length; i++) {
    const code = codes[rows[i]]
    if (code < 0) continue
    if (firstRows[code] < 0) firstRows[code] = rows[i]
    totals[code] += weights[i]
  }
  const tallies: Tally[] = []
  for (let code = 0; code < levels.length; code++)
    if (firstRows[code] >= 0) tallies.push({ row: firstRows[code], weight: totals[code] })
  return tallies.length > most ? undefined : tallies
}

function tallyNumbers(values: Vector, { rows, weights }: WeightedRows, most: number): Tally[] | undefined {
  const tallies = new Map<number, Tally>()
  for (let i = 0; i < rows.length && tallies.size <= most; i++) {
    const value = values[rows[i]]
    const tally = tallies.get(value)
    if (tally) tally.weight += weights[i]
    else if (!Number.isNaN(value)) tallies.set(value, { row: rows[i], weight: weights[i] })
  }
  return tallies.size > most ? undefined : [...tallies].sort(([one], [other]) => one - other).map(([, tally]) => tally)
}

function meanOf(column: Vector, sample: WeightedRows): Record<'mean' | 'least' | 'greatest', number> {
  const [values, { weights }] = [onRows(column, sample.rows), sample]
  let total = 0
  let blank = 0
  let least = Infinity
  let greatest = -Infinity
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    if (Number.isFinite(value)) {
      total += weights[i] * value
      if (value < least) least = value
      if (value > greatest) greatest = value
    } else blank += weights[i]
  }
  return { mean: total / (sample.observations - blank), least, greatest }
}

/** To about a hundredth of the range, or finer where a long right tail makes most of that. */
function roundedMean(column: Vector, sample: WeightedRows): number {
  const { mean, least, greatest } = meanOf(column, sample)
  const width = Math.min(greatest - least, 10 * (mean - least))
  const step = 10 ** Math.floor(Math.log10(width / 20))
  return Number((Math.round(mean / step) * step).toPrecision(14))
}

/** Of the rows, whatever their frequencies. */
function lowerMedian(column: Vector, rows: Int32Array): number {
  // Blanks sort last. Filtering them out would cost several copies of the column.
  const sorted = pick(column, rows).sort()
  return sorted[sorted.findLastIndex((value) => !Number.isNaN(value)) >> 1] ?? NaN
}
