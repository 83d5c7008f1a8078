import { gaussian, type Gaussian } from '../../../latent/normal/gaussian'
import {
  apply,
  cholesky,
  forwardSolve,
  gram,
  identity,
  symmetricEigen,
  transpose,
  type Matrix,
} from '../../../numeric/matrix'
import { along, dot, indices, norm, scaled, type Vector } from '../../../numeric/vector'

/** Σ = loadings · loadings' + diag(uniquenesses), in standardised units. */
export interface Structure {
  mean: Vector
  /** columns × factors */
  loadings: Matrix
  uniquenesses: Vector
}

export function impliedCovariance({ loadings, uniquenesses }: Structure): Matrix {
  const covariance = gram(loadings)
  uniquenesses.forEach((value, i) => (covariance[i][i] += value))
  return covariance
}

export function distributionOf(structure: Structure): Gaussian {
  return gaussian(structure.mean, cholesky(impliedCovariance(structure)))
}

/**
 * The best loadings for given uniquenesses. With S = L L', they come from the least eigenvalues of L⁻¹ Ψ L'⁻¹, a form
 * that holds when a uniqueness is zero. A factor with nothing to explain keeps the strength `least`.
 */
export function bestLoadings(root: Matrix, uniquenesses: Vector, factors: number, least: number): Matrix {
  const whitened = identity(root.length).map((unit, i) => forwardSolve(root, scaled(unit, Math.sqrt(uniquenesses[i]))))
  const { values, vectors } = symmetricEigen(gram(transpose(whitened)))
  return transpose(
    indices(factors).map((k) => scaled(apply(root, vectors[k]), Math.sqrt(Math.max(least, 1 - values[k])))),
  )
}

function remainder(vector: Vector, axes: Matrix): Vector {
  return axes.reduce((rest, axis) => along(rest, axis, -dot(rest, axis)), vector)
}

/**
 * A point is the means, the roots of the uniquenesses, then the free loadings. Rotation is fixed by anchors: the k-th
 * anchor column loads on the first k factors only.
 */
export class Coordinates {
  readonly width: number
  readonly factors: number
  private readonly anchors: number[] = []
  private readonly free: [column: number, factor: number][]

  /** The anchors are the columns whose loadings in `guide` are furthest from being dependent. */
  constructor(guide: Matrix) {
    this.width = guide.length
    this.factors = guide[0].length
    const axes: Matrix = []
    while (axes.length < this.factors) {
      const rests = guide.map((row) => remainder(row, axes))
      const sizes = rests.map(norm)
      // The first of any near tie, so that rounding does not choose.
      const anchor = sizes.findIndex((size) => size >= Math.max(...sizes) * (1 - 1e-9))
      this.anchors.push(anchor)
      axes.push(scaled(rests[anchor], 1 / sizes[anchor]))
    }
    this.free = indices(this.width).flatMap((column) =>
      indices(this.anchors.indexOf(column) + 1 || this.factors).map((factor): [number, number] => [column, factor]),
    )
  }

  structureAt(point: Vector): Structure {
    const { width } = this
    const loadings = indices(width).map(() => new Float64Array(this.factors))
    this.free.forEach(([column, factor], at) => (loadings[column][factor] = point[2 * width + at]))
    return {
      mean: point.slice(0, width),
      uniquenesses: point.slice(width, 2 * width).map((root) => root * root),
      loadings,
    }
  }

  /** Lays three parts out as a point. */
  join(mean: Vector, roots: Vector, loadings: Matrix): Vector {
    return Float64Array.from([...mean, ...roots, ...this.free.map(([column, factor]) => loadings[column][factor])])
  }

  /** Turns the loadings to the anchors. Signs follow `near`, so that a map stays smooth. */
  pointOf({ mean, uniquenesses, loadings }: Structure, near?: Vector): Vector {
    const before = near && this.structureAt(near).loadings
    const axes: Matrix = []
    this.anchors.forEach((anchor, k) => {
      const rest = remainder(remainder(loadings[anchor], axes), axes)
      axes.push(scaled(rest, (before && before[anchor][k] < 0 ? -1 : 1) / norm(rest)))
    })
    const roots = uniquenesses.map((value, i) => (near && near[this.width + i] < 0 ? -1 : 1) * Math.sqrt(value))
    return this.join(
      mean,
      roots,
      loadings.map((row) => apply(axes, row)),
    )
  }
}
