import type { Likelihood, ReducedInformation } from '../../../em/likelihood'
import { zeros } from '../../../numeric/matrix'
import { memoised, sum, type Vector } from '../../../numeric/vector'
import { hybridStep, promisedGain, supportOf } from './ascent'
import type { Spans } from './atoms'
import { emStep, evaluate, productLimit, type State } from './hazards'

export function hasClosedForm({ first, end, weights }: Spans): boolean {
  return weights.every((weight, i) => weight > 0 && end[i] === first[i] + 1)
}

/** A point holds the square roots of the hazards, group after group. */
export function hazardsAt(groups: Spans[], point: Vector): Vector[] {
  let used = 0
  return groups.map(({ survivors }) => point.subarray(used, (used += survivors.length)).map((root) => root * root))
}

function pointOf(hazards: Vector[]): Vector {
  const point = new Float64Array(sum(hazards.map(({ length }) => length)))
  let used = 0
  for (const own of hazards) for (let j = 0; j < own.length; j++) point[used++] = Math.sqrt(own[j])
  return point
}

/** Below this promised gain, a further step would only stir the rounding. */
const settled = 1e-13

/** Inverting the information takes the cube of this. */
export const mostDropsWithErrors = 600

/** Of the cumulative hazards where the curve falls, the other hazards being held at zero. With exact times it gives Greenwood's sum. */
function supportInformation(spans: Spans, hazards: Vector): ReducedInformation | undefined {
  const { atoms, links, from, to, bends } = supportOf(spans, evaluate(spans, hazards))
  const size = atoms.length
  if (bends.length === 0) return { form: 'increments', precisions: links.slice(1, size + 1) }
  if (size > mostDropsWithErrors) return undefined
  const information = zeros(size)
  const join = (earlier: number, later: number, bend: number): void => {
    information[later - 1][later - 1] += bend
    if (earlier === 0) return
    information[earlier - 1][earlier - 1] += bend
    information[later - 1][earlier - 1] -= bend
  }
  for (let node = 1; node <= size; node++) join(node - 1, node, links[node])
  bends.forEach((bend, i) => join(from[i], to[i], bend))
  return { form: 'profiled', matrix: information }
}

/** In units: a fall that is worth looking at again, and one that is only what the iterations left of none. */
const smallFall = 0.05
const noFall = 1e-4

/**
 * A hazard whose maximum is zero is only approached: by plain EM always, and by any method where its gradient is zero
 * too. Left in, it would count as a free parameter and inflate the standard errors of its neighbours.
 */
export function tidied(spans: Spans, given: Vector): Vector {
  const units = spans.weights.reduce((total, weight) => total + Math.max(0, weight), spans.survivors[0] ?? 0)
  if (hasClosedForm(spans) || !given.some((hazard) => hazard > 0 && hazard * units < smallFall)) return given
  let state = evaluate(spans, given)
  const isConverged = promisedGain(spans, state) < 1e-6
  for (let step = 0; isConverged && step < 5 && promisedGain(spans, state) > 1e-15; step++)
    state = hybridStep(spans, state)
  const rounded = state.hazards.map((hazard) => (hazard * units < noFall ? 0 : hazard))
  return evaluate(spans, rounded).value > state.value - 1e-3 ? rounded : state.hazards
}

/** `hazardsOf` gives each group's hazards as they are reported. */
export function curveLikelihood(groups: Spans[]): Likelihood & { hazardsOf(point: Vector): Vector[] } {
  const hazardsOf = memoised((point) => hazardsAt(groups, point).map((own, group) => tidied(groups[group], own)))
  // A step has already evaluated the point that it leads to.
  const known = new WeakMap<Vector, State[]>()
  const statesAt = (point: Vector): State[] => {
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
            promisedGain(groups[group], state) > settled ? hybridStep(groups[group], state) : state,
          )
          const still = states.every((state, group) => state === statesAt(point)[group])
          const next = still ? point : pointOf(states.map(({ hazards }) => hazards))
          known.set(next, states)
          return { logLikelihood: logLikelihood(point), next }
        },
      },
      remainingGain: (point) => sum(statesAt(point).map((state, group) => promisedGain(groups[group], state))),
    },
  }
}

/** The maximum without the driver, for curves that are only drawn or scored. */
export function maximumHazards(spans: Spans): Vector {
  if (hasClosedForm(spans)) return productLimit(spans)
  let state = evaluate(spans, productLimit(spans))
  for (let step = 0; step < 200 && promisedGain(spans, state) > 1e-10; step++) state = hybridStep(spans, state)
  return state.hazards
}
