import type { VarianceOf } from '../../../inference/reduced-information'
import type { Vector } from '../../../numeric/vector'
import { jumpsOf, logLogLimits, type CurveJump } from '../nonparametric/estimate'
import { timeRange, type CensoredIntervals } from '../times/intervals/intervals'
import type { CurveData } from './data'

// What is read off a fitted curve. These are step functions of the hazards, so none is an `Estimand` for the delta
// method.

export interface GroupCurve {
  level: string
  intervals: CensoredIntervals
  jumps: CurveJump[]
}

export interface GroupCurves {
  curves: GroupCurve[]
  /** The column that makes the groups. */
  group?: string
  /** Every event is exact and there is no cutoff. */
  kaplanMeier: boolean
  confidence: number
}

/** `hazards` has one vector for each group. The parameters of a group's information are its cumulative hazards. */
export function fittedCurves(data: CurveData, hazards: Vector[], varianceOf: VarianceOf): GroupCurve[] {
  const { groups, pooled, times, original } = data
  const asGiven = (jump: CurveJump): CurveJump =>
    pooled === times ? jump : { ...jump, from: original(jump.from), to: original(jump.to) }
  return groups.map(({ level, intervals, innermost }, block) => {
    const cumulativeHazardVariance = (jump: number): number => varianceOf({ block, gradient: jump })
    return { level, intervals, jumps: jumpsOf(innermost, hazards[block], cumulativeHazardVariance).map(asGiven) }
  })
}

/** Survival after a jump, its standard error by the delta method, and its limits. */
export function survivalAfter(jump: CurveJump, critical: number): number[] {
  return [jump.survival, jump.survival * Math.sqrt(jump.variance), ...logLogLimits(jump, critical)]
}

/** A curve within this of a level has reached it. */
const levelTolerance = 1e-9

/** NaN where the level is not reached. */
export interface CurveQuantile {
  /** The left end of the jump that crosses the level. */
  after: number
  time: number
  limits: [number, number]
}

/**
 * Where the curve and its limits first reach 1 − probability. A Kaplan-Meier curve that rests there gives the middle.
 */
export function curveQuantile(
  { jumps, intervals }: GroupCurve,
  probability: number,
  critical: number,
  kaplanMeier: boolean,
): CurveQuantile {
  const crossing = (ordinate: (jump: CurveJump) => number): CurveJump | undefined =>
    jumps.find((jump) => ordinate(jump) <= 1 - probability + levelTolerance)
  const jump = crossing(({ survival }) => survival)
  const rests = jump && kaplanMeier && jump.survival > 1 - probability - levelTolerance
  const next = rests ? (jumps[jumps.indexOf(jump) + 1]?.to ?? timeRange(intervals).latest) : jump?.to
  const [lower, upper] = [0, 1].map((side) => crossing((one) => logLogLimits(one, critical)[side]))
  return {
    after: jump?.from ?? NaN,
    time: ((jump?.to ?? NaN) + (next ?? NaN)) / 2,
    limits: [lower?.from ?? NaN, upper?.to ?? NaN],
  }
}
