import type { Vector } from '../../../../numeric/vector'
import { pick } from '../../../../table/table'

/**
 * Each lifetime lies in (lower, upper], and within (entry, cutoff] if those are given. Equal bounds are an exact time.
 */
export interface CensoredIntervals {
  lower: Vector
  upper: Vector
  weights: Vector
  entry?: Vector
  cutoff?: Vector
  /** The open lower end: 0, or -Infinity where times may be negative. The open upper end is Infinity. */
  origin: number
}

export type Censoring = 'exact' | 'right' | 'left' | 'interval'

export function censoringOf({ lower, upper, entry, cutoff, origin }: CensoredIntervals, row: number): Censoring {
  if (lower[row] === upper[row]) return 'exact'
  if (upper[row] === (cutoff ? cutoff[row] : Infinity)) return 'right'
  return lower[row] === (entry ? entry[row] : origin) ? 'left' : 'interval'
}

export function takeIntervals(
  { lower, upper, weights, entry, cutoff, origin }: CensoredIntervals,
  rows: Int32Array,
): CensoredIntervals {
  const take = (values: Vector): Vector => pick(values, rows)
  const window = { entry: entry && take(entry), cutoff: cutoff && take(cutoff) }
  return { lower: take(lower), upper: take(upper), weights: take(weights), ...window, origin }
}

/** The earliest and latest finite times that the data mention. */
export function timeRange({ lower, upper }: CensoredIntervals): { earliest: number; latest: number } {
  let earliest = Infinity
  let latest = -Infinity
  for (let i = 0; i < lower.length; i++) {
    const low = lower[i] > -Infinity ? lower[i] : upper[i]
    const high = upper[i] < Infinity ? upper[i] : lower[i]
    if (low < earliest) earliest = low
    if (high > latest) latest = high
  }
  return { earliest, latest }
}
