import { mirrorLower, zeros, type Matrix } from '../../numeric/matrix'
import { addMultiple, indices } from '../../numeric/vector'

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
