// Turnbull's self-consistency step (1976, JRSS B), written in the hazards: 1 − exp(−λ[j]) becomes the expected events
// in interval j over the expected number at risk there, the units that a cutoff hid included.
import type { Vector } from '../../../../numeric/vector'
import type { HazardTerms } from '../hazard-terms'
import { accumulate } from '../sorted'
import { loadTerms, type HazardState } from './evaluate'

export function emStep(terms: HazardTerms, state: HazardState): Vector {
  const { arrays, size, run } = loadTerms(terms, state)
  run('curveEmStep', 'hazards', 'gradient', 'odds', 'target')
  return arrays.target.slice(0, size)
}

/** Keeps every starting hazard positive, since EM cannot leave zero. */
const leastStartingEvents = 1e-9

/**
 * The Kaplan-Meier maximum where `hasClosedForm`. Otherwise a start, with each event spread evenly over its intervals.
 */
export function productLimit({ first, end, weights, survivors }: HazardTerms): Vector {
  const [events, later] = [0, 1].map(() => new Float64Array(survivors.length + 1))
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] < 0) continue
    const length = end[i] - first[i]
    events[first[i]] += weights[i] / length
    events[end[i]] -= weights[i] / length
    if (length === 1) continue
    later[first[i]] += weights[i] / 2
    later[end[i] - 1] -= weights[i] / 2
  }
  accumulate(events)
  accumulate(later)
  return survivors.map((known, j) => Math.log1p(Math.max(events[j], leastStartingEvents) / (known + later[j] || 1)))
}
