// The nonparametric maximum-likelihood estimate of each group's survival curve (Turnbull 1976, JRSS B). For exact and
// right-censored times it is the product-limit estimate (Kaplan and Meier 1958, JASA).
// With a hazard λ[j] ≥ 0 in each innermost interval, S(t) = exp(−Σ λ[j] up to t), and
//   ℓ = Σ w [log P(censoring interval) − log P(truncation window)].
// Missing data: the innermost interval that holds each event, and the units that a cutoff hid.
// E-step: each interval's expected events d[j] and expected survivors s[j].
// M-step: λ[j] = log(1 + d[j] / s[j]).
import type { Likelihood } from '../../../em/likelihood'
import { memoised, sum, type Vector } from '../../../numeric/vector'
import { hasClosedForm, type HazardTerms } from '../nonparametric/hazard-terms'
import { emStep, productLimit } from '../nonparametric/solver/em'
import { evaluate, type HazardState } from '../nonparametric/solver/evaluate'
import { hybridStep, predictedGain } from '../nonparametric/solver/hybrid'
import { withExactZeros } from '../nonparametric/solver/maximum'
import { supportInformation } from './information'

/** A point holds the square roots of the hazards, group after group. */
export function hazardsAt(groups: HazardTerms[], point: Vector): Vector[] {
  let used = 0
  return groups.map(({ survivors }) => point.subarray(used, (used += survivors.length)).map((root) => root * root))
}

function pointOf(hazards: Vector[]): Vector {
  const point = new Float64Array(sum(hazards.map(({ length }) => length)))
  let used = 0
  for (const own of hazards) for (let j = 0; j < own.length; j++) point[used++] = Math.sqrt(own[j])
  return point
}

/** Below this predicted gain, a further step would change only the rounding errors. */
const negligibleGain = 1e-13

/** `hazardsOf` gives each group's hazards as they are reported. */
export function curveLikelihood(groups: HazardTerms[]): Likelihood & { hazardsOf(point: Vector): Vector[] } {
  const hazardsOf = memoised((point) =>
    hazardsAt(groups, point).map((own, group) => withExactZeros(groups[group], own)),
  )
  // A step has already evaluated the point that it leads to.
  const known = new WeakMap<Vector, HazardState[]>()
  const statesAt = (point: Vector): HazardState[] => {
    const states = known.get(point) ?? hazardsAt(groups, point).map((own, group) => evaluate(groups[group], own))
    known.set(point, states)
    return states
  }
  const logLikelihood = (point: Vector): number => sum(statesAt(point).map(({ value }) => value))
  return {
    start: pointOf(groups.map(productLimit)),
    size: sum(groups.map(({ weights }) => weights.length)),
    hazardsOf,
    logLikelihood,
    reducedInformation: (point) => hazardsOf(point).map((own, group) => supportInformation(groups[group], own)),
    emStep: (point) => ({
      logLikelihood: logLikelihood(point),
      next: pointOf(statesAt(point).map((state, group) => emStep(groups[group], state))),
    }),
    steps: {
      closedForm: groups.every(hasClosedForm),
      fastStep: {
        kind: 'em-icm',
        map(point) {
          const states = statesAt(point).map((state, group) =>
            predictedGain(groups[group], state) > negligibleGain ? hybridStep(groups[group], state) : state,
          )
          const still = states.every((state, group) => state === statesAt(point)[group])
          const next = still ? point : pointOf(states.map(({ hazards }) => hazards))
          known.set(next, states)
          return { logLikelihood: logLikelihood(point), next }
        },
      },
      remainingGain: (point) => sum(statesAt(point).map((state, group) => predictedGain(groups[group], state))),
    },
  }
}
