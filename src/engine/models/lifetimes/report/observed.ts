// Nonparametric curves to hold the fit against.
import type { Vector } from '../../../numeric/vector'
import { Refusal } from '../../../result/refusal'
import type { Scenario } from '../covariates'
import { estimateCurve, type Drop } from '../curve/curve'
import { strictIntervals } from '../data/strict-ends'
import { spreadRows } from '../data/ties'
import { takeIntervals, type Intervals } from '../data/times'
import { lifeOf, lifeOfRow, type Life } from '../life'
import type { Study } from '../study'

export const mostRowsDrawn = 4000

/** The rows that the plots use, each with its fitted lifetime. */
export interface Drawn {
  indices: Int32Array
  lives: Life[]
}

export function drawnRows(study: Study, point: Vector): Drawn {
  const indices = spreadRows(study.times.weights.length, mostRowsDrawn)
  const shared = study.plain ? lifeOfRow(study, point, 0) : undefined
  return { indices, lives: Array.from(indices, (index) => shared ?? lifeOfRow(study, point, index)) }
}

function mapTimes(intervals: Intervals, map: (time: number, i: number) => number): Intervals {
  const { lower, upper, entry, cutoff } = intervals
  return {
    ...intervals,
    lower: lower.map(map),
    upper: upper.map(map),
    entry: entry?.map(map),
    cutoff: cutoff?.map(map),
  }
}

/**
 * Truncated data show only the shape of the curve between the first entry and the last cutoff, so it is pinned to the
 * fitted `survival` at both. Data that have no unique curve give none.
 */
function pinnedCurve(intervals: Intervals, survival: (time: number) => number): Drop[] {
  const top = intervals.entry ? survival(Math.min(...intervals.entry)) : 1
  const bottom = intervals.cutoff ? survival(Math.max(...intervals.cutoff)) : 0
  const pinned = (share: number): number => bottom + share * (top - bottom)
  try {
    return estimateCurve(intervals).map((drop) => ({
      ...drop,
      before: pinned(drop.before),
      survival: pinned(drop.survival),
    }))
  } catch (error) {
    if (error instanceof Refusal) return []
    throw error
  }
}

/** The curve of a scenario's rows, with their times moved to its covariate values by the fitted coefficients. */
export function observedCurve(
  study: Study,
  point: Vector,
  { indices, lives }: Drawn,
  scenario: Scenario,
): { drops: Drop[]; intervals: Intervals } {
  const { times, distribution } = study
  const life = lifeOf(study, scenario.values, scenario.offset)(point)
  const own = indices.map((_, i) => i).filter((i) => scenario.holds(times.sample.rows[indices[i]]))
  const intervals = mapTimes(
    takeIntervals(
      strictIntervals(times).intervals,
      own.map((i) => indices[i]),
    ),
    (time, i) => {
      const shift = life.parts[0].location - lives[own[i]].parts[0].location
      return distribution.logged ? time * Math.exp(shift) : time + shift
    },
  )
  return { intervals, drops: own.length > 0 ? pinnedCurve(intervals, (time) => Math.exp(life.logSurvival(time))) : [] }
}

/** The curve of the Cox-Snell residuals, which are censored and truncated as the times are. */
export function residualCurve({ times }: Study, { indices, lives }: Drawn): Drop[] {
  const residuals = mapTimes(takeIntervals(strictIntervals(times).intervals, indices), (time, i) =>
    Math.abs(lives[i].logSurvival(time)),
  )
  return pinnedCurve({ ...residuals, origin: 0 }, (residual) => Math.exp(-residual))
}
