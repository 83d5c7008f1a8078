import type { Matrix } from '../../../numeric/matrix'
import { dot, indices, scaled, sum, type Vector } from '../../../numeric/vector'

export const normalised = (values: Vector): Vector => scaled(values, 1 / sum(values))

/** A point beyond this squared norm is inverted in the unit sphere. */
const largestSquaredNorm = 2

/** Unconstrained coordinates for probabilities that add up to 1. */
export interface SimplexCoordinates {
  probabilities(point: Vector): Vector
  /** Row i holds the derivatives of the probabilities by coordinate i. */
  jacobianAt(point: Vector): Matrix
  /** Many points share their probabilities; `near` picks one, which keeps the EM map smooth. */
  pointOf(probabilities: Vector, near?: Vector): Vector
  /** As `Geometry.canonicalForm`. */
  canonicalForm(point: Vector): Vector | undefined
  boundaries: number[][]
}

/**
 * The square roots of the probabilities lie on a sphere, which is projected stereographically about the `reference`
 * axis. Any other probability is zero exactly when its coordinate is, so the reference should be a large one.
 */
export function simplexCoordinates(size: number, reference: number): SimplexCoordinates {
  const others = indices(size).filter((index) => index !== reference)
  const rootsAt = (point: Vector): Vector => {
    const squaredNorm = dot(point, point)
    const roots = new Float64Array(size).fill((1 - squaredNorm) / (1 + squaredNorm))
    others.forEach((index, i) => (roots[index] = (2 * point[i]) / (1 + squaredNorm)))
    return roots
  }
  return {
    probabilities: (point) => rootsAt(point).map((root) => root * root),
    jacobianAt(point) {
      const roots = rootsAt(point)
      const scale = 4 / (1 + dot(point, point))
      return others.map((own, i) =>
        roots.map((root, k) => scale * root * (Number(k === own) - point[i] * (root + Number(k === reference)))),
      )
    },
    pointOf(probabilities, near) {
      const signs = near && rootsAt(near)
      const roots = probabilities.map((probability, k) => (signs && signs[k] < 0 ? -1 : 1) * Math.sqrt(probability))
      return Float64Array.from(others, (index) => roots[index] / (1 + roots[reference]))
    },
    // Inversion in the unit sphere keeps the probabilities. Far outside it, the boundary lies at infinity.
    canonicalForm: (point) =>
      dot(point, point) > largestSquaredNorm ? scaled(point, 1 / dot(point, point)) : undefined,
    boundaries: others.map((_, i) => [i]),
  }
}

/** (θ, 1 - θ) with θ held between two ends. The end `nearer` is reached exactly. */
export function intervalCoordinates(nearer: number, farther: number): SimplexCoordinates {
  const unitInterval = simplexCoordinates(2, 1)
  const interpolate = ([far, near]: Vector): Vector =>
    Float64Array.of(far * farther + near * nearer, far * (1 - farther) + near * (1 - nearer))
  return {
    probabilities: (point) => interpolate(unitInterval.probabilities(point)),
    jacobianAt: (point) => unitInterval.jacobianAt(point).map(interpolate),
    pointOf([theta], near) {
      const far = Math.min(1, Math.max(0, (theta - nearer) / (farther - nearer)))
      return unitInterval.pointOf(Float64Array.of(far, 1 - far), near)
    },
    canonicalForm: unitInterval.canonicalForm,
    boundaries: unitInterval.boundaries,
  }
}
