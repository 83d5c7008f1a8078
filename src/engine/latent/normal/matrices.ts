import { mirrorLower, zeros, type Matrix } from '../../numeric/matrix'
import { indices, type Vector } from '../../numeric/vector'

/**
 * Adds a multiple of the first `count` entries of `source`. A zero multiple costs nothing, so sparse matrices are
 * quick.
 */
export function addMultiple(target: Vector, source: Vector, multiple: number, count = target.length): void {
  if (multiple !== 0) for (let at = 0; at < count; at++) target[at] += multiple * source[at]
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

/** A variance this small, in standardised units, is zero but for rounding. */
const leastPivot = 1e-14

/** A Cholesky factor that stays finite for a singular matrix, so that a collapse can be detected from it. */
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
