// The EM steps that have a closed form.
import { cholesky, choleskySolve, type Matrix } from '../../../../../numeric/matrix'
import { dot, sum, type Vector } from '../../../../../numeric/vector'
import { expectedCumulativeHazard } from '../../distributions/extreme-value'
import type { GammaPrior } from '../specification'
import type { LifetimeTerms } from '../terms'

/** The exponential's EM map without covariates, rate = n / Σ E[T], with the prior's pseudo-counts added to both. */
export function exponentialStep(
  terms: LifetimeTerms,
  [location]: Vector,
  prior: GammaPrior = { shape: 1, rate: 0 },
): Vector {
  const { lower, upper, width, weights } = terms
  let hazard = 0
  for (let i = 0; i < weights.length; i++)
    hazard += weights[i] * expectedCumulativeHazard(lower[i] - location, upper[i] - location, width[i])
  return Float64Array.of(Math.log((hazard * Math.exp(location) + prior.rate) / (sum(weights) + prior.shape - 1)))
}

/**
 * The normal's EM map: least squares on E[y], then the mean expected squared residual (Aitkin 1981, Technometrics).
 * The score holds Σ x E[z] and Σ (E[z²] - 1), and the complete information X'X and 2 Σ E[z²].
 */
export function leastSquaresStep(point: Vector, score: Vector, complete: Matrix): Vector {
  const last = point.length - 1
  const locationScore = score.subarray(0, last)
  const step = choleskySolve(cholesky(complete.slice(0, last)), locationScore)
  const units = complete[last][last] / 2 - score[last]
  const change = Math.log1p((score[last] - dot(step, locationScore)) / units) / 2
  return point.map((held, i) => held + (i < last ? step[i] : change))
}
