import type { Vector } from '../../../numeric/vector'
import type { Intervals } from '../data/times'
import { atomsOf, final, type Atoms } from './atoms'
import { maximumHazards, tidied } from './model'

/** A fall of the curve, somewhere in (from, to], or at that time if they are equal. */
export interface Drop {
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

export function dropsOf(atoms: Atoms, hazards: Vector, varianceOf?: (drop: number) => number): Drop[] {
  const drops: Drop[] = []
  for (let j = 0, before = 1; j < atoms.places.length && before > 0; j++) {
    const hazard = atoms.places[j] === final ? Infinity : (hazards[atoms.places[j]] ?? 0)
    if (hazard === 0) continue
    // Beside cutoffs an infinite hazard is only approached.
    const survival = hazard > 15 && atoms.survivors[j] === 0 ? 0 : before * Math.exp(-hazard)
    const variance = survival > 0 ? (varianceOf?.(drops.length) ?? NaN) : NaN
    const events = atoms.events[j]
    drops.push({
      from: atoms.from[j],
      to: atoms.to[j],
      before,
      survival,
      variance,
      atRisk: atoms.survivors[j] + events,
      events,
    })
    before = survival
  }
  return drops
}

/** The nonparametric curve, without its uncertainty. */
export function estimateCurve(intervals: Intervals): Drop[] {
  const atoms = atomsOf(intervals)
  return dropsOf(atoms, tidied(atoms.spans, maximumHazards(atoms.spans)))
}

/** Pointwise limits on the scale log(-log survival), `critical` standard errors either way. */
export function limitsOf({ survival, variance }: Drop, critical: number): [number, number] {
  const factor = Math.exp((critical * Math.sqrt(variance)) / -Math.log(survival))
  return [survival ** factor, survival ** (1 / factor)]
}

/** The earliest and latest finite times that the data mention. */
export function rangeOf({ lower, upper }: Intervals): { earliest: number; latest: number } {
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

/** About five round times from `from` to `to`. */
export function roundTimes(from: number, to: number): number[] {
  if (!(to > from)) return [from]
  const power = 10 ** Math.floor(Math.log10((to - from) / 6))
  const step = power * ([1, 2, 5].find((multiple) => (to - from) / (multiple * power) <= 7) ?? 10)
  const first = Math.ceil(from / step)
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  )
}
