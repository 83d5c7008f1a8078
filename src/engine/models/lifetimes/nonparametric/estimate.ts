import type { Vector } from '../../../numeric/vector'
import type { CensoredIntervals } from '../times/intervals/intervals'
import { infiniteHazard, innermostIntervalsOf, type InnermostIntervals } from './innermost-intervals'
import { maximumHazards, withExactZeros } from './solver/maximum'

/** A downward jump of the curve, somewhere in (from, to], or at that time if they are equal. */
export interface CurveJump {
  from: number
  to: number
  before: number
  survival: number
  /** Of the cumulative hazard after it; NaN where it is not known. */
  variance: number
  /** These two are counts only where every event is exact. */
  atRisk: number
  events: number
}

/** With cutoffs an infinite hazard is only approached, so one above this with no survivors ends the curve. */
const nearlyInfiniteHazard = 15

/** `varianceOf` gives the variance of the cumulative hazard after the jump of that index. */
export function jumpsOf(
  innermost: InnermostIntervals,
  hazards: Vector,
  varianceOf?: (index: number) => number,
): CurveJump[] {
  const jumps: CurveJump[] = []
  for (let j = 0, before = 1; j < innermost.places.length && before > 0; j++) {
    const hazard = innermost.places[j] === infiniteHazard ? Infinity : (hazards[innermost.places[j]] ?? 0)
    if (hazard === 0) continue
    const survival = hazard > nearlyInfiniteHazard && innermost.survivors[j] === 0 ? 0 : before * Math.exp(-hazard)
    const variance = survival > 0 ? (varianceOf?.(jumps.length) ?? NaN) : NaN
    const events = innermost.events[j]
    jumps.push({
      from: innermost.from[j],
      to: innermost.to[j],
      before,
      survival,
      variance,
      atRisk: innermost.survivors[j] + events,
      events,
    })
    before = survival
  }
  return jumps
}

/** The nonparametric curve, without its uncertainty. */
export function estimateCurve(intervals: CensoredIntervals): CurveJump[] {
  const innermost = innermostIntervalsOf(intervals)
  return jumpsOf(innermost, withExactZeros(innermost.terms, maximumHazards(innermost.terms)))
}

/** Pointwise limits on the scale log(-log survival), `critical` standard errors either way. */
export function logLogLimits({ survival, variance }: CurveJump, critical: number): [number, number] {
  const factor = Math.exp((critical * Math.sqrt(variance)) / -Math.log(survival))
  return [survival ** factor, survival ** (1 / factor)]
}
