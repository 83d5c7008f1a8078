import { addScaled, apply, innerProduct, logDeterminant, mirrorLower, zeros, type Matrix } from '../../numeric/matrix'
import { addMultiple, along, difference, scaled, type Vector } from '../../numeric/vector'
import { symmetricSandwich } from './matrices'
import { scatterAbout, type NormalMoments } from './moments'

export const logTwoPi = Math.log(2 * Math.PI)

/** A multivariate normal distribution. An impossible one holds NaN. */
export interface Gaussian {
  mean: Vector
  /** The lower Cholesky factor of the covariance. */
  factor: Matrix
  /** L⁻¹, which whitens a residual. */
  inverseFactor: Matrix
  precision: Matrix
  logDeterminant: number
}

export function gaussian(mean: Vector, factor: Matrix): Gaussian {
  const [inverseFactor, precision] = [zeros(mean.length), zeros(mean.length)]
  inverseFactor.forEach((row, i) => {
    row[i] = 1 / factor[i][i]
    for (let k = 0; k < i; k++) addMultiple(row, inverseFactor[k], -factor[i][k] * row[i], k + 1)
    for (let k = 0; k <= i; k++) addMultiple(precision[k], row, row[k], k + 1)
  })
  return { mean, factor, inverseFactor, precision: mirrorLower(precision), logDeterminant: logDeterminant(factor) }
}

/** The expected complete-data log-likelihood. */
export function expectedLogDensity(moments: NormalMoments, { mean, precision, logDeterminant }: Gaussian): number {
  const sumOfSquares = innerProduct(precision, scatterAbout(moments, mean))
  return -(moments.count * (mean.length * logTwoPi + logDeterminant) + sumOfSquares) / 2
}

/** The derivative of −(count · log|Σ| + tr(scatter Σ⁻¹)) / 2 in each entry of Σ. */
export function covarianceGradient(count: number, scatter: Matrix, precision: Matrix): Matrix {
  return addScaled(symmetricSandwich(precision, scatter), precision, -count).map((row) => scaled(row, 0.5))
}

/** The gradient of `expectedLogDensity`. At the E-step's own point it is the score (Fisher's identity). */
export function expectedGradients(
  moments: NormalMoments,
  { mean, precision }: Gaussian,
): { mean: Vector; covariance: Matrix } {
  return {
    mean: apply(precision, along(moments.sums, difference(mean, moments.origin), -moments.count)),
    covariance: covarianceGradient(moments.count, scatterAbout(moments, mean), precision),
  }
}
