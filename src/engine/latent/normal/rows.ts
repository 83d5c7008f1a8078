import { dot, indices, sum, type Vector } from '../../numeric/vector'
import type { Standardisation } from './measurements'

/** Rows `first` to `end` − 1, which all lack the same columns. */
export interface MissingPattern {
  missing: Int32Array
  first: number
  end: number
  count: number
}

/** Standardised rows, grouped by their pattern of missing cells. */
export interface Rows {
  width: number
  /** rows × width, with 0 in a missing cell. */
  values: Vector
  weights: Vector
  patterns: MissingPattern[]
}

/** Rows, with the position among them of each row of the sample. */
export interface ArrangedRows extends Rows {
  positionOf: Int32Array
}

/** The rows at `positions`, which must be increasing, with new weights. */
export function subsetRows(rows: Rows, positions: Int32Array, weights: Vector): Rows {
  const { width } = rows
  const values = new Float64Array(positions.length * width)
  for (let at = 0; at < positions.length; at++)
    for (let j = 0; j < width; j++) values[at * width + j] = rows.values[positions[at] * width + j]
  let end = 0
  const patterns = rows.patterns.flatMap((pattern) => {
    const first = end
    while (positions[end] < pattern.end) end++
    return end > first ? [{ missing: pattern.missing, first, end, count: sum(weights.subarray(first, end)) }] : []
  })
  return { width, values, weights, patterns }
}

export function rowAt({ values, width }: Rows, position: number): Vector {
  return values.subarray(position * width, (position + 1) * width)
}

/** The number of complete rows. They come first. */
export function completeCount({ patterns: [first] }: Rows): number {
  return first?.missing.length === 0 ? first.end : 0
}

export function hasMissingCells({ patterns }: Rows): boolean {
  return patterns.some(({ missing }) => missing.length > 0)
}

/** How many rows have both of two columns; on the diagonal, how many have the one. */
export function pairCounts({ width, patterns }: Rows): number[][] {
  const total = sum(patterns.map(({ count }) => count))
  const neither = indices(width).map(() => indices(width).fill(0))
  for (const { missing, count } of patterns)
    for (let a = 0; a < missing.length; a++)
      for (let b = 0; b < missing.length; b++) neither[missing[a]][missing[b]] += count
  return neither.map((row, i) => row.map((count, j) => total - neither[i][i] - neither[j][j] + count))
}

/** The pairs of columns that no row has together. */
export function unobservedPairs(rows: Rows): [number, number][] {
  return pairCounts(rows).flatMap((counts, i) =>
    counts.flatMap((count, j): [number, number][] => (j > i && count === 0 ? [[i, j]] : [])),
  )
}

/**
 * The log Jacobian of standardising: added to the log-likelihood of the standardised rows, it gives that of the data.
 */
export function logJacobian({ patterns }: Rows, { scales }: Standardisation): number {
  const counts = new Float64Array(scales.length).fill(sum(patterns.map(({ count }) => count)))
  for (const { missing, count } of patterns) for (let a = 0; a < missing.length; a++) counts[missing[a]] -= count
  return -dot(counts, scales.map(Math.log))
}
