import { curvatureOf, spectrumOf } from '../../em/curvature'
import { roundingErrorOf } from '../../em/objective'
import { cholesky, choleskySolve, type Matrix } from '../../numeric/matrix'
import { along, dot, sum, type Vector } from '../../numeric/vector'
import type { Expansion } from './expand'
import { expectedCumulativeHazard } from './laws/extreme-value'
import type { Family } from './laws/law'
import type { Terms } from './terms'

/** A gamma distribution of the exponential's rate. */
export interface GammaPrior {
  shape: number
  rate: number
}

/** The exponential's EM map without covariates, rate = n / Σ E[T], with the prior's pseudo-counts added to both. */
export function exponentialStep(terms: Terms, [location]: Vector, prior: GammaPrior = { shape: 1, rate: 0 }): Vector {
  const { lower, upper, width, weights } = terms
  let hazard = 0
  for (let i = 0; i < weights.length; i++)
    hazard += weights[i] * expectedCumulativeHazard(lower[i] - location, upper[i] - location, width[i])
  return Float64Array.of(Math.log((hazard * Math.exp(location) + prior.rate) / (sum(weights) + prior.shape - 1)))
}

/**
 * The normal's EM map: least squares on E[y], then the mean expected squared residual.
 * The score holds Σ x E[z] and Σ (E[z²] - 1), and the complete information X'X and 2 Σ E[z²].
 */
export function leastSquaresStep(point: Vector, score: Vector, complete: Matrix): Vector {
  const last = point.length - 1
  const slopes = score.subarray(0, last)
  const step = choleskySolve(cholesky(complete.slice(0, last)), slopes)
  const units = complete[last][last] / 2 - score[last]
  const change = Math.log1p((score[last] - dot(step, slopes)) / units) / 2
  return point.map((held, i) => held + (i < last ? step[i] : change))
}

/** Halves a step until the log-likelihood does not fall. */
function halve(
  at: (point: Vector) => Expansion,
  point: Vector,
  longest: number,
  to: (length: number) => Vector,
): Vector {
  const { value } = at(point)
  for (let halvings = 0, length = longest; halvings < 40 && length > 0; halvings++, length /= 2) {
    const next = to(length)
    if (next.every(Number.isFinite) && at(next).value >= value - roundingErrorOf(value)) return next
  }
  return point
}

/** A Newton step in the first coordinates, as many as `information` has, with every axis turned uphill. */
export function plainStep(at: (point: Vector) => Expansion, point: Vector, information: Matrix, from = point): Vector {
  const size = information.length
  // A very unlikely window hides so many units that the information's squares would overflow.
  const usable = information.every((row) => row.every((value) => Math.abs(value) < 1e100))
  const spectrum = usable && spectrumOf(information, point.subarray(0, size))
  if (!spectrum) return from
  const step = new Float64Array(point.length)
  step.set(curvatureOf(spectrum, at(point).score.subarray(0, size)).step)
  return halve(at, point, Math.min(1, 2 / Math.max(...step.map(Math.abs))), (length) => along(from, step, length))
}

/** In sigmas. Where the surface is nearly flat, Newton's step is far too long for halving alone. */
const longestStep = 30

/**
 * One Newton step with the given information, halved until the log-likelihood does not fall.
 * With a sigma it is taken in (coefficients / sigma, 1 / sigma), in which Q and the untruncated likelihood are concave.
 */
export function ascend(family: Family, at: (point: Vector) => Expansion, point: Vector, information: Matrix): Vector {
  if (family.last === 'shape') return plainStep(at, point, information)
  const { value, score } = at(point)
  const last = family.last ? point.length - 1 : point.length
  // The change of coordinates takes the score out of the row of log sigma.
  const concave = information.map((row, i) => (i === last ? along(row, score, -1) : row.slice()))
  concave.forEach((row, i) => (row[i] += 1e-13 * row[i] + 1e-100))
  const step = choleskySolve(cholesky(concave), score)
  if (!step.every(Number.isFinite)) return plainStep(at, point, information)
  const to = (length: number): Vector => {
    const shrink = 1 - length * (step[last] ?? 0)
    return point.map((held, i) => (i === last ? held - Math.log(shrink) : held + (length * step[i]) / shrink))
  }
  const reach = Math.max(...step.subarray(0, last).map(Math.abs)) / Math.exp(point[last] ?? 0)
  // A pass could not tell so small a step from rounding.
  if (reach < 1e-4 && dot(step, score) < roundingErrorOf(value)) return to(1)
  return halve(at, point, Math.min(1, longestStep / reach), to)
}
