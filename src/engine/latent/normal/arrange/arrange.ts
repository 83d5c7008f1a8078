import { countingSort } from '../../../numeric/counting-sort'
import { startThreads } from '../../../numeric/kernels/machine'
import type { Vector } from '../../../numeric/vector'
import type { Standardisation } from '../measurements'
import type { ArrangedRows, MissingPattern } from '../rows'
import { canonicalOrder, compareRows } from './order'
import { findPatterns } from './patterns'

/** Rows are copied this many at a time, so that their scattered positions stay in the cache between columns. */
const cachedRows = 128

function standardised(
  columns: Vector[],
  { centres, scales }: Standardisation,
  positionOf: Int32Array,
  positions: number,
): Vector {
  const width = columns.length
  const values = new Float64Array(positions * width)
  const [shifts, units] = [Float64Array.from(centres), Float64Array.from(scales)]
  const copyRows = (first: number, end: number): void => {
    for (let column = 0; column < width; column++) {
      const source = columns[column]
      for (let row = first; row < end; row++)
        values[positionOf[row] * width + column] = (source[row] - shifts[column]) / units[column] || 0
    }
  }
  for (let first = 0; first < positionOf.length; first += cachedRows)
    copyRows(first, Math.min(positionOf.length, first + cachedRows))
  return values
}

/** From this many cells, a pass repays the start of threads. */
const cellsForThreads = 200_000

/**
 * Standardises the rows and groups them by missing-data pattern. With `canonical`, they are also sorted and ties
 * merged, so that seeded draws do not depend on the file's order.
 */
export function arrange(
  columns: Vector[],
  frequencies: Vector,
  standardisation: Standardisation,
  canonical = false,
): ArrangedRows {
  const width = columns.length
  if (width * frequencies.length >= cellsForThreads) startThreads()
  const { patternOf, missing, patternCount } = findPatterns(columns)
  const order = canonical ? canonicalOrder(columns, patternOf, patternCount) : countingSort(patternOf, patternCount)
  const [positionOf, weights] = [new Int32Array(order.length), new Float64Array(order.length)]
  const patterns: MissingPattern[] = []
  let positions = 0
  for (let at = 0; at < order.length; at++) {
    const row = order[at]
    const opens = at === 0 || patternOf[row] !== patternOf[order[at - 1]]
    if (opens) patterns.push({ missing: missing(patternOf[row]), first: positions, end: positions, count: 0 })
    const pattern = patterns[patterns.length - 1]
    if (opens || !canonical || compareRows(columns, row, order[at - 1]) !== 0) pattern.end = ++positions
    positionOf[row] = positions - 1
    weights[positions - 1] += frequencies[row]
    pattern.count += frequencies[row]
  }
  const values = standardised(columns, standardisation, positionOf, positions)
  return { width, values, weights: weights.subarray(0, positions), patterns, positionOf }
}
