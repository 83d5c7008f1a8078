import { heldCoordinates } from '../em/boundary'
import type { Likelihood } from '../em/likelihood'
import { Objective } from '../em/objective'
import { jacobian } from '../numeric/differences'
import { apply, cholesky, choleskySolve, isFiniteMatrix, largestEigenvalue, zeros } from '../numeric/matrix'
import { projectOut } from '../numeric/orthogonal'
import { Random } from '../numeric/random'
import { along, difference, dot, finiteOrNull, norm, scaled, type Vector } from '../numeric/vector'
import type { Uncertainty } from './covariance'

/** Up to this many coordinates the whole Jacobian is differenced; beyond, one direction at a time. */
const mostForJacobian = 12
/** Of a forward difference. */
const differenceStep = 1e-6
/** A vector with less than this outside the Krylov basis adds nothing to it. */
const leastNewPart = 1e-7
/** The largest eigenvalue is the first to converge. */
const mostArnoldiSteps = 30

/** The derivative of the plain EM map at the solution, applied to a direction. */
export type MapDerivative = (direction: Vector) => Vector

/** DG = I - (complete information)⁻¹ (observed information), or differences of the map where that is not declared (Dempster, Laird and Rubin 1977). */
export function mapDerivative(likelihood: Likelihood, maximum: Vector, uncertainty?: Uncertainty): MapDerivative {
  if (likelihood.derivatives?.completeInformation && uncertainty) {
    const complete = cholesky(
      new Objective(likelihood).withPrior(likelihood.derivatives.completeInformation(maximum), maximum),
    )
    if (isFiniteMatrix(complete))
      return (direction) => difference(direction, choleskySolve(complete, apply(uncertainty.information, direction)))
  }
  const map = (point: Vector): Vector => likelihood.emStep(point).next
  if (maximum.length <= mostForJacobian) {
    const matrix = jacobian(map, maximum)
    return (direction) => apply(matrix, direction)
  }
  const image = map(maximum)
  return (direction) => {
    const length = differenceStep / (norm(direction) || 1)
    return scaled(difference(map(along(maximum, direction, length)), image), 1 / length)
  }
}

/** The largest eigenvalue of DG among the coordinates that are free and identified, by Arnoldi's method. */
export function convergenceRate(
  likelihood: Likelihood,
  maximum: Vector,
  derivative: MapDerivative,
  uncertainty?: Uncertainty,
): number | null {
  const held = heldCoordinates(likelihood, maximum)
  const random = new Random(1)
  const free = (vector: Vector): Vector => vector.map((value, i) => (held.has(i) ? 0 : value))
  const rootMeanSquare = (vector: Vector): number => norm(vector) / Math.sqrt(vector.length)
  const basis: Vector[] = []
  /** Adds what is new in a vector to the basis, and returns its coefficients there. */
  const extend = (vector: Vector): number[] => {
    const coefficients = [...projectOut(vector, basis), rootMeanSquare(vector)]
    if (rootMeanSquare(vector) > leastNewPart) basis.push(scaled(vector, 1 / rootMeanSquare(vector)))
    return coefficients
  }
  // The map is the identity along a flat direction, which says nothing of convergence.
  for (const flat of uncertainty?.flatDirections ?? []) extend(flat.slice())
  const skipped = basis.length
  const most = Math.min(maximum.length - held.size - skipped, mostArnoldiSteps)
  if (most <= 0) return null
  extend(free(maximum.map(() => random.normal())))

  const columns: number[][] = []
  while (columns.length < Math.min(most, basis.length - skipped))
    columns.push(extend(free(derivative(basis[skipped + columns.length]))).slice(skipped))
  const projected = zeros(columns.length).map((row, i) => row.map((_, j) => columns[j][i] ?? 0))
  return isFiniteMatrix(projected) ? Math.max(0, largestEigenvalue(projected)) : null
}

/** The share of an estimate's variance that is due to the missing data: g' DG V g / g' V g. */
export function missingFraction(
  gradient: Vector,
  derivative: MapDerivative,
  { covariance }: Uncertainty,
): number | null {
  const direction = apply(covariance, gradient)
  const fraction = finiteOrNull(dot(gradient, derivative(direction)) / dot(gradient, direction))
  return fraction === null ? null : Math.min(1, Math.max(0, fraction))
}
