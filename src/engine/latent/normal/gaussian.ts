import { addScaled, apply, innerProduct, logDeterminant, mirrorLower, zeros, type Matrix } from '../../numeric/matrix'
import { along, difference, indices, scaled, type Vector } from '../../numeric/vector'

export const logTwoPi = Math.log(2 * Math.PI)

/** A multivariate normal distribution. An impossible one holds NaN. */
export interface Gaussian {
  mean: Vector
  /** The lower Cholesky factor of the covariance. */
  factor: Matrix
  /** The factor's inverse. */
  whitener: Matrix
  precision: Matrix
  logDeterminant: number
}

/** Adds a multiple of the first `count` entries of `source`. A zero multiple costs nothing, so sparse matrices are quick. */
export function addMultiple(target: Vector, source: Vector, multiple: number, count = target.length): void {
  if (multiple !== 0) for (let at = 0; at < count; at++) target[at] += multiple * source[at]
}

export function gaussian(mean: Vector, factor: Matrix): Gaussian {
  const [whitener, precision] = [zeros(mean.length), zeros(mean.length)]
  whitener.forEach((row, i) => {
    row[i] = 1 / factor[i][i]
    for (let k = 0; k < i; k++) addMultiple(row, whitener[k], -factor[i][k] * row[i], k + 1)
    for (let k = 0; k <= i; k++) addMultiple(precision[k], row, row[k], k + 1)
  })
  return { mean, factor, whitener, precision: mirrorLower(precision), logDeterminant: logDeterminant(factor) }
}

/** Expected sufficient statistics: the count, and the sums and cross-products of x − origin. */
export interface Moments {
  origin: Vector
  count: number
  sums: Vector
  products: Matrix
}

/** Where (i, j) stands in a lower triangle stored by rows. */
export function packedIndex(i: number, j: number): number {
  return i >= j ? (i * (i + 1)) / 2 + j : (j * (j + 1)) / 2 + i
}

/** The cells (i, j) of a lower triangle, by rows. */
export function lowerCells(size: number): [number, number][] {
  return indices(size).flatMap((i) => indices(i + 1).map((j): [number, number] => [i, j]))
}

export function matrixOf(size: number, entry: (i: number, j: number) => number): Matrix {
  const matrix = zeros(size)
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) matrix[i][j] = entry(i, j)
  return matrix
}

/** The number of moments of (1, x) up to the second: the packed lower triangle of its outer product. */
export function momentCount(width: number): number {
  return packedIndex(width + 1, 0)
}

export function unpackMoments(packed: Vector, origin: Vector): Moments {
  return {
    origin,
    count: packed[0],
    sums: origin.map((_, i) => packed[packedIndex(i + 1, 0)]),
    products: matrixOf(origin.length, (i, j) => packed[packedIndex(i + 1, j + 1)]),
  }
}

/** Adds weight · (1, x)(1, x)' to packed moments that begin at `at`. */
export function addMoments(packed: Vector, at: number, x: Vector, from: number, width: number, weight: number): void {
  packed[at++] += weight
  for (let i = 0; i < width; i++) {
    const value = weight * x[from + i]
    packed[at++] += value
    for (let j = 0; j <= i; j++) packed[at++] += value * x[from + j]
  }
}

export function meanOf({ origin, sums, count }: Moments): Vector {
  return along(origin, sums, 1 / count)
}

/** Σ (x − centre)(x − centre)' */
export function scatterAbout({ origin, count, sums, products }: Moments, centre: Vector): Matrix {
  const shift = difference(centre, origin)
  return matrixOf(
    shift.length,
    (i, j) => products[i][j] - (sums[i] * shift[j] + shift[i] * sums[j]) + count * shift[i] * shift[j],
  )
}

/** The expected complete-data log-likelihood. */
export function expectedLogDensity(moments: Moments, { mean, precision, logDeterminant }: Gaussian): number {
  const misfit = innerProduct(precision, scatterAbout(moments, mean))
  return -(moments.count * (mean.length * logTwoPi + logDeterminant) + misfit) / 2
}

/** A B A, for symmetric A and B. */
export function symmetricSandwich(outer: Matrix, inner: Matrix): Matrix {
  const size = outer.length
  const [product, half] = [zeros(size), new Float64Array(size)]
  for (let i = 0; i < size; i++) {
    half.fill(0)
    for (let k = 0; k < size; k++) addMultiple(half, inner[k], outer[i][k])
    for (let k = 0; k < size; k++) addMultiple(product[i], outer[k], half[k], i + 1)
  }
  return mirrorLower(product)
}

/** The derivative of −(count · log|Σ| + tr(scatter Σ⁻¹)) / 2 in each entry of Σ. */
export function covarianceSlope(count: number, scatter: Matrix, precision: Matrix): Matrix {
  return addScaled(symmetricSandwich(precision, scatter), precision, -count).map((row) => scaled(row, 0.5))
}

/** The derivatives of `expectedLogDensity`, which at the E-step's own point are the score. */
export function expectedSlopes(moments: Moments, { mean, precision }: Gaussian): { mean: Vector; covariance: Matrix } {
  return {
    mean: apply(precision, along(moments.sums, difference(mean, moments.origin), -moments.count)),
    covariance: covarianceSlope(moments.count, scatterAbout(moments, mean), precision),
  }
}

/** A variance this small, in standardised units, is zero but for rounding. */
const leastPivot = 1e-14

/** A Cholesky factor that stays finite for a singular matrix, so that a collapse is seen and not stumbled over. */
export function flooredCholesky(matrix: Matrix, least = leastPivot): Matrix {
  const factor = zeros(matrix.length)
  factor.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      let value = matrix[i][j]
      for (let k = 0; k < j; k++) value -= row[k] * factor[j][k]
      row[j] = i > j ? value / factor[j][j] : Math.sqrt(Math.max(value, least, leastPivot * Math.min(1, matrix[i][i])))
    }
  })
  return factor
}
