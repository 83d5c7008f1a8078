import { apply, type Matrix } from '../../../../numeric/matrix'
import { along, dot, indices, norm, scaled, type Vector } from '../../../../numeric/vector'
import type { FactorStructure } from '../structure'

/** Norms within this relative distance are tied, and the first is taken, so that rounding does not choose. */
const tieTolerance = 1e-9

/** The part of a vector orthogonal to orthonormal axes (Gram-Schmidt). */
function orthogonalPart(vector: Vector, axes: Matrix): Vector {
  return axes.reduce((residual, axis) => along(residual, axis, -dot(residual, axis)), vector)
}

/**
 * A point is the means, the square roots of the uniquenesses, then the free loadings. Rotation is fixed by an
 * echelon form: the k-th anchor column loads on the first k factors only.
 */
export class FactorCoordinates {
  readonly width: number
  readonly factors: number
  private readonly anchors: number[] = []
  private readonly free: [column: number, factor: number][]

  /** The anchors are the columns whose loadings in `reference` are furthest from being dependent. */
  constructor(reference: Matrix) {
    this.width = reference.length
    this.factors = reference[0].length
    const axes: Matrix = []
    while (axes.length < this.factors) {
      const residuals = reference.map((row) => orthogonalPart(row, axes))
      const norms = residuals.map(norm)
      const anchor = norms.findIndex((size) => size >= Math.max(...norms) * (1 - tieTolerance))
      this.anchors.push(anchor)
      axes.push(scaled(residuals[anchor], 1 / norms[anchor]))
    }
    this.free = indices(this.width).flatMap((column) =>
      indices(this.anchors.indexOf(column) + 1 || this.factors).map((factor): [number, number] => [column, factor]),
    )
  }

  structureAt(point: Vector): FactorStructure {
    const { width } = this
    const loadings = indices(width).map(() => new Float64Array(this.factors))
    this.free.forEach(([column, factor], at) => (loadings[column][factor] = point[2 * width + at]))
    return {
      mean: point.slice(0, width),
      uniquenesses: point.slice(width, 2 * width).map((root) => root * root),
      loadings,
    }
  }

  /** A point, or a gradient, from its three parts. */
  join(mean: Vector, roots: Vector, loadings: Matrix): Vector {
    return Float64Array.from([...mean, ...roots, ...this.free.map(([column, factor]) => loadings[column][factor])])
  }

  /** Rotates the loadings to echelon form on the anchors. Signs follow `near`, so that a map stays smooth. */
  pointOf({ mean, uniquenesses, loadings }: FactorStructure, near?: Vector): Vector {
    const before = near && this.structureAt(near).loadings
    const axes: Matrix = []
    this.anchors.forEach((anchor, k) => {
      const residual = orthogonalPart(orthogonalPart(loadings[anchor], axes), axes)
      axes.push(scaled(residual, (before && before[anchor][k] < 0 ? -1 : 1) / norm(residual)))
    })
    const roots = uniquenesses.map((value, i) => (near && near[this.width + i] < 0 ? -1 : 1) * Math.sqrt(value))
    return this.join(
      mean,
      roots,
      loadings.map((row) => apply(axes, row)),
    )
  }
}
