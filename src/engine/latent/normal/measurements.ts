import { fingerprint } from '../../numeric/hash'
import type { Vector } from '../../numeric/vector'
import { Refusal } from '../../result/refusal'
import type { Comparability } from '../../result/result'
import { counted, quoted } from '../../result/words'
import { findColumn, numbersOf } from '../../table/columns'
import { RowFilter, type Sample } from '../../table/rows'
import { pick, type Table } from '../../table/table'

/** Numeric columns on the rows that have at least one of them. */
export interface Measurements {
  names: string[]
  /** One value per row of the sample; NaN is missing. */
  columns: Vector[]
  sample: Sample
  fileRows: Int32Array
}

/** standardised = (value − centre) / scale */
export interface Standardisation {
  centres: number[]
  scales: number[]
}

export function readMeasurements(
  table: Table,
  settings: { columns: string[]; count?: string },
  [fewest, most]: [number, number],
  alsoRequired?: string,
): Measurements {
  const refuse = (message: string): never => {
    throw new Refusal('bad-option', message, 'columns')
  }
  const chosen = settings.columns.map((name) => findColumn(table, name, 'columns'))
  const names = chosen.map(({ name }) => name)
  if (names.length < fewest || names.length > most)
    refuse(
      `This model takes ${fewest} to ${most} columns, not ${names.length}. Choose ${names.length > most ? 'fewer' : 'more'}.`,
    )
  const twice = names.find((name, at) => names.indexOf(name) < at)
  if (twice !== undefined) refuse(`Column ${quoted(twice)} is listed twice. List it once.`)
  const counts = settings.count === undefined ? undefined : findColumn(table, settings.count, 'count').name
  if (counts !== undefined && names.includes(counts))
    refuse(`Column ${quoted(counts)} holds the counts, so it cannot be modelled too. Leave it out of the columns.`)

  const whole = chosen.map((column) => numbersOf(table, column, 'columns'))
  const filter = new RowFilter(table, settings.count)
  for (const column of chosen) filter.uses(column)
  const reason = names.length > 1 ? 'every chosen column is blank' : `${quoted(names[0])} is missing`
  filter.drop(reason, (row) => Number.isNaN(whole[0][row]) && whole.every((values) => Number.isNaN(values[row])))
  if (alsoRequired !== undefined) filter.require(findColumn(table, alsoRequired))
  const sample = filter.finish()
  const allKept = sample.rows.length === table.fileRows.length
  const columns = allKept ? whole : whole.map((values) => pick(values, sample.rows))
  const blank = columns.findIndex((values) => values.every(Number.isNaN))
  if (blank >= 0) refuse(`Column ${quoted(names[blank])} has no values. Leave it out.`)
  return { names, columns, sample, fileRows: allKept ? table.fileRows : sample.rows.map((row) => table.fileRows[row]) }
}

/** The mean and ML variance of the values that are present, and their number. */
export function observedMoments(values: Vector, weights: Vector): { count: number; mean: number; variance: number } {
  // Sums about one of the values are exact for a constant column, and keep their digits under a large offset.
  const origin = values.find((value) => !Number.isNaN(value)) ?? 0
  let count = 0
  let total = 0
  let squares = 0
  for (let row = 0; row < values.length; row++) {
    const deviation = values[row] - origin
    if (Number.isNaN(deviation)) continue
    count += weights[row]
    total += weights[row] * deviation
    squares += weights[row] * deviation * deviation
  }
  return { count, mean: origin + total / count, variance: squares / count - (total / count) ** 2 }
}

export function standardisationOf({ names, columns, sample }: Measurements): Standardisation {
  const moments = columns.map((values) => observedMoments(values, sample.weights))
  moments.forEach(({ count, mean, variance }, at) => {
    if (variance > 0 && variance < Infinity) return
    const fault =
      variance <= 0
        ? `has only one distinct value (${mean}, in ${counted(count, 'row')}), so it has no variance. Leave it out.`
        : 'has values too large to square. Give it in a larger unit.'
    throw new Refusal('no-variation', `Column ${quoted(names[at])} ${fault}`, 'columns')
  })
  return { centres: moments.map(({ mean }) => mean), scales: moments.map(({ variance }) => Math.sqrt(variance)) }
}

/** No chi-square test holds between numbers of components or factors, so these models are ranked but never nested. */
export function comparabilityOf({ names, columns, sample }: Measurements, measure = 'density'): Comparability {
  const ordered = [...names].sort().map((name) => columns[names.indexOf(name)])
  return { outcome: fingerprint([measure, sample.rows, sample.weights, ...ordered]), families: [], terms: [] }
}

export function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0
}
