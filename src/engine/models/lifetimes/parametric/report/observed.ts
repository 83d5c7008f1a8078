// Nonparametric curves to compare the fit with.
import type { Vector } from '../../../../numeric/vector'
import { Refusal } from '../../../../result/refusal'
import type { Scenario } from '../../covariates/scenarios'
import { estimateCurve, type CurveJump } from '../../nonparametric/estimate'
import { takeIntervals, type CensoredIntervals } from '../../times/intervals/intervals'
import { strictIntervals } from '../../times/intervals/strict-ends'
import { spreadRows } from '../../times/subsample'
import type { LifetimeData } from '../data'
import { fittedDistributionAt, fittedDistributionOfRow, type FittedDistribution } from '../fitted-distribution'

export const mostRowsDrawn = 4000

/** The rows that the plots use, each with its fitted distribution. */
export interface DrawnRows {
  indices: Int32Array
  fittedByRow: FittedDistribution[]
}

export function drawnRows(data: LifetimeData, point: Vector): DrawnRows {
  const indices = spreadRows(data.times.weights.length, mostRowsDrawn)
  const shared = data.hasNoCovariates ? fittedDistributionOfRow(data, point, 0) : undefined
  return { indices, fittedByRow: Array.from(indices, (index) => shared ?? fittedDistributionOfRow(data, point, index)) }
}

function mapTimes(intervals: CensoredIntervals, map: (time: number, i: number) => number): CensoredIntervals {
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
function pinnedCurve(intervals: CensoredIntervals, survival: (time: number) => number): CurveJump[] {
  const atFirstEntry = intervals.entry ? survival(Math.min(...intervals.entry)) : 1
  const atLastCutoff = intervals.cutoff ? survival(Math.max(...intervals.cutoff)) : 0
  const pinned = (share: number): number => atLastCutoff + share * (atFirstEntry - atLastCutoff)
  try {
    return estimateCurve(intervals).map((jump) => ({
      ...jump,
      before: pinned(jump.before),
      survival: pinned(jump.survival),
    }))
  } catch (error) {
    if (error instanceof Refusal) return []
    throw error
  }
}

/** The curve of a scenario's rows, with their times moved to its covariate values by the fitted coefficients. */
export function observedCurve(
  data: LifetimeData,
  point: Vector,
  { indices, fittedByRow }: DrawnRows,
  scenario: Scenario,
): { jumps: CurveJump[]; intervals: CensoredIntervals } {
  const { times, distribution } = data
  const fitted = fittedDistributionAt(data, scenario.values, scenario.offset)(point)
  const own = indices.map((_, i) => i).filter((i) => scenario.holds(times.sample.rows[indices[i]]))
  const intervals = mapTimes(
    takeIntervals(
      strictIntervals(times).intervals,
      own.map((i) => indices[i]),
    ),
    (time, i) => {
      const shift = fitted.populations[0].location - fittedByRow[own[i]].populations[0].location
      return distribution.logged ? time * Math.exp(shift) : time + shift
    },
  )
  return {
    intervals,
    jumps: own.length > 0 ? pinnedCurve(intervals, (time) => Math.exp(fitted.logSurvival(time))) : [],
  }
}

/** The curve of the Cox-Snell residuals, which are censored and truncated as the times are. */
export function residualCurve({ times }: LifetimeData, { indices, fittedByRow }: DrawnRows): CurveJump[] {
  const residuals = mapTimes(takeIntervals(strictIntervals(times).intervals, indices), (time, i) =>
    Math.abs(fittedByRow[i].logSurvival(time)),
  )
  return pinnedCurve({ ...residuals, origin: 0 }, (residual) => Math.exp(-residual))
}
