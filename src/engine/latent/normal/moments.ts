import { scaleMatrix, type Matrix } from '../../numeric/matrix'
import { along, difference, type Vector } from '../../numeric/vector'
import { matrixOf, packedIndex } from './matrices'

/** Expected sufficient statistics: the count, and the sums and cross-products of x − origin. */
export interface NormalMoments {
  origin: Vector
  count: number
  sums: Vector
  products: Matrix
}

/** The number of moments of (1, x) up to the second: the packed lower triangle of its outer product. */
export function momentCount(width: number): number {
  return packedIndex(width + 1, 0)
}

export function unpackMoments(packed: Vector, origin: Vector): NormalMoments {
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

export function meanOf({ origin, sums, count }: NormalMoments): Vector {
  return along(origin, sums, 1 / count)
}

/** Σ (x − centre)(x − centre)' */
export function scatterAbout({ origin, count, sums, products }: NormalMoments, centre: Vector): Matrix {
  const shift = difference(centre, origin)
  return matrixOf(
    shift.length,
    (i, j) => products[i][j] - (sums[i] * shift[j] + shift[i] * sums[j]) + count * shift[i] * shift[j],
  )
}

/** The scatter over n. */
export function covarianceOf(moments: NormalMoments, centre = meanOf(moments)): Matrix {
  return scaleMatrix(scatterAbout(moments, centre), 1 / moments.count)
}
