import { weightedMeanProduct } from '../../../../../numeric/orthogonal'
import type { Vector } from '../../../../../numeric/vector'
import { cached, truncatedDerivatives } from '../derivatives'
import type { LifetimeSpecification } from '../specification'
import { representativeValue, sampleTerms, type LifetimeTerms } from '../terms'
import { dampedNewtonStep } from './newton'

/** From the maximum of this many terms, two Newton steps reach that of any number. */
export const termsForStart = 16_000

/** A sigma from the spread, and the location at which the cumulative hazards add up to the number of events. */
export function roughStart(
  { lower, upper, weights, design }: LifetimeTerms,
  { distribution, intercept }: LifetimeSpecification,
): Vector {
  const typical = new Float64Array(weights.length)
  let latest = -Infinity
  for (let i = 0; i < typical.length; i++)
    latest = Math.max(latest, (typical[i] = representativeValue(lower[i], upper[i])))
  // One far outlier would otherwise hold all the hazard.
  const sigma = distribution.ancillary === 'sigma' ? Math.max(1, latest / 10) : 1
  let [events, hazard] = [0, 0]
  for (let i = 0; i < weights.length; i++) {
    if (upper[i] < Infinity) events += weights[i]
    if (lower[i] > -Infinity || upper[i] < Infinity) hazard += weights[i] * Math.exp((typical[i] - latest) / sigma)
  }
  const start = new Float64Array(design.length + (distribution.ancillary ? 1 : 0))
  if (intercept) start[0] = latest + sigma * Math.log(hazard / Math.max(events, 1))
  else design.columns().forEach((column, j) => (start[j] = weightedMeanProduct(column, typical, weights)))
  if (distribution.ancillary) start[design.length] = Math.log(sigma)
  return start
}

const mostPilotSteps = 15
/** The relative gain in log-likelihood at which the pilot fit stops. */
const pilotTolerance = 1e-6

/** The maximum of one population on a sample of the terms, or a rough start when that is not found at once. */
export function pilotFit(terms: LifetimeTerms, specification: LifetimeSpecification): Vector {
  const some = sampleTerms(terms, termsForStart)
  const at = cached((point) => truncatedDerivatives(some, specification.distribution, point))
  const start = roughStart(some, specification)
  for (let iteration = 0, point = start; iteration < mostPilotSteps; iteration++) {
    const next = dampedNewtonStep(specification.distribution, at, point, at(point).information)
    if (at(next).value - at(point).value < pilotTolerance * Math.abs(at(point).value)) return next
    point = next
  }
  return start
}
