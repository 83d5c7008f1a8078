import { along, dot, type Vector } from './vector'

const mostIterations = 200
/** Of the squared residual, relative to the squared right-hand side. */
const residualTolerance = 1e-8

/**
 * g' A⁻¹ g for a positive definite A that is known by its product with a vector (Hestenes and Stiefel 1952).
 * NaN when the iterations do not converge, as when A is singular along g.
 */
export function inverseQuadraticForm(times: (direction: Vector) => Vector, vector: Vector): number {
  let [residual, direction, total] = [vector, vector, 0]
  for (let iteration = 0; iteration < mostIterations; iteration++) {
    const [image, square] = [times(direction), dot(residual, residual)]
    const length = square / dot(direction, image)
    if (!(length > 0)) return NaN
    total += length * square
    residual = along(residual, image, -length)
    if (dot(residual, residual) < residualTolerance * dot(vector, vector)) return total
    direction = along(residual, direction, dot(residual, residual) / square)
  }
  return NaN
}
