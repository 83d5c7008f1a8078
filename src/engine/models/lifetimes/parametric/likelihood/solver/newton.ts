// One Newton step, θ + I⁻¹ score, with step-halving. With the observed information as I it is Newton-Raphson; with the
// complete information, the EM-gradient step (Lange 1995, JRSS B).
import { curvatureOf, spectrumOf } from '../../../../../em/curvature'
import { roundingErrorOf } from '../../../../../em/objective'
import { cholesky, choleskySolve, type Matrix } from '../../../../../numeric/matrix'
import { along, dot, type Vector } from '../../../../../numeric/vector'
import type { StandardFamily } from '../../distributions/standard'
import type { LifetimeDerivatives } from '../derivatives'

const mostHalvings = 40

/** Halves a step until the log-likelihood does not fall. */
function stepHalving(
  at: (point: Vector) => LifetimeDerivatives,
  point: Vector,
  longest: number,
  to: (length: number) => Vector,
): Vector {
  const { value } = at(point)
  for (let halvings = 0, length = longest; halvings < mostHalvings && length > 0; halvings++, length /= 2) {
    const next = to(length)
    if (next.every(Number.isFinite) && at(next).value >= value - roundingErrorOf(value)) return next
  }
  return point
}

/** A very unlikely window hides so many units that the squares of larger entries would overflow. */
const largestInformation = 1e100
/** In any one coordinate. */
const longestModifiedStep = 2

/** A Newton step in the first coordinates, as many as `information` has, with its eigenvalues made positive. */
export function modifiedNewtonStep(
  at: (point: Vector) => LifetimeDerivatives,
  point: Vector,
  information: Matrix,
  from = point,
): Vector {
  const size = information.length
  const usable = information.every((row) => row.every((value) => Math.abs(value) < largestInformation))
  const spectrum = usable && spectrumOf(information, point.subarray(0, size))
  if (!spectrum) return from
  const step = new Float64Array(point.length)
  step.set(curvatureOf(spectrum, at(point).score.subarray(0, size)).step)
  return stepHalving(at, point, Math.min(1, longestModifiedStep / Math.max(...step.map(Math.abs))), (length) =>
    along(from, step, length),
  )
}

/** In sigmas. Where the surface is nearly flat, Newton's step is far too long for halving alone. */
const longestStep = 30

/** Added to the diagonal, so that a singular information still has a Cholesky factor. */
const relativeRidge = 1e-13
const absoluteRidge = 1e-100
/** In sigmas. A shorter step whose predicted gain is within rounding is taken unchecked. */
const negligibleStep = 1e-4

/**
 * One Newton step with the given information, halved until the log-likelihood does not fall.
 * With a sigma it is taken in (coefficients / sigma, 1 / sigma), in which Q and the untruncated likelihood are concave
 * (Burridge 1981, JRSS B).
 */
export function dampedNewtonStep(
  family: StandardFamily,
  at: (point: Vector) => LifetimeDerivatives,
  point: Vector,
  information: Matrix,
): Vector {
  if (family.ancillary === 'shape') return modifiedNewtonStep(at, point, information)
  const { value, score } = at(point)
  const last = family.ancillary ? point.length - 1 : point.length
  // The change of coordinates takes the score out of the row of log sigma.
  const concave = information.map((row, i) => (i === last ? along(row, score, -1) : row.slice()))
  concave.forEach((row, i) => (row[i] += relativeRidge * row[i] + absoluteRidge))
  const step = choleskySolve(cholesky(concave), score)
  if (!step.every(Number.isFinite)) return modifiedNewtonStep(at, point, information)
  const to = (length: number): Vector => {
    const shrink = 1 - length * (step[last] ?? 0)
    return point.map((held, i) => (i === last ? held - Math.log(shrink) : held + (length * step[i]) / shrink))
  }
  const largestChange = Math.max(...step.subarray(0, last).map(Math.abs)) / Math.exp(point[last] ?? 0)
  if (largestChange < negligibleStep && dot(step, score) < roundingErrorOf(value)) return to(1)
  return stepHalving(at, point, Math.min(1, longestStep / largestChange), to)
}
