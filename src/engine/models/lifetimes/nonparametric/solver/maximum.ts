import type { Vector } from '../../../../numeric/vector'
import { hasClosedForm, type HazardTerms } from '../hazard-terms'
import { productLimit } from './em'
import { evaluate } from './evaluate'
import { hybridStep, predictedGain } from './hybrid'

/** Below this predicted gain, the Kuhn-Tucker conditions are taken to hold. */
export const kuhnTuckerTolerance = 1e-6

/** The predicted gain at which `maximumHazards` stops. */
const gainTolerance = 1e-10
const mostSteps = 200

/** The maximum without the driver, for curves that are only drawn or scored. */
export function maximumHazards(terms: HazardTerms): Vector {
  if (hasClosedForm(terms)) return productLimit(terms)
  let state = evaluate(terms, productLimit(terms))
  for (let step = 0; step < mostSteps && predictedGain(terms, state) > gainTolerance; step++)
    state = hybridStep(terms, state)
  return state.hazards
}

/** In numbers of units: a jump that may be tending to zero, and one that is taken to be zero. */
const smallJump = 0.05

const zeroJump = 1e-4

/** A converged fit takes a few more steps, down to this predicted gain, so that small jumps show their limits. */
const polishingTolerance = 1e-15
const mostPolishingSteps = 5
/** The log-likelihood that setting jumps to zero may cost. */
const mostLossFromZeros = 1e-3

/**
 * A hazard whose maximum is zero is only approached: by plain EM always, and by any method where its gradient is zero
 * too. Left in, it would count as a free parameter and inflate the standard errors of its neighbours.
 */
export function withExactZeros(terms: HazardTerms, given: Vector): Vector {
  const units = terms.weights.reduce((total, weight) => total + Math.max(0, weight), terms.survivors[0] ?? 0)
  if (hasClosedForm(terms) || !given.some((hazard) => hazard > 0 && hazard * units < smallJump)) return given
  let state = evaluate(terms, given)
  const steps = predictedGain(terms, state) < kuhnTuckerTolerance ? mostPolishingSteps : 0
  for (let step = 0; step < steps && predictedGain(terms, state) > polishingTolerance; step++)
    state = hybridStep(terms, state)
  const rounded = state.hazards.map((hazard) => (hazard * units < zeroJump ? 0 : hazard))
  return evaluate(terms, rounded).value > state.value - mostLossFromZeros ? rounded : state.hazards
}
