import { apply, type Matrix } from './matrix'
import { along, difference, dot, type Vector } from './vector'

/** Maximises by BFGS, from a guess at minus the inverse Hessian. */
export function quasiNewton(
  objective: (point: Vector) => number,
  score: (point: Vector) => Vector,
  start: Vector,
  inverseGuess: Matrix,
): Vector {
  let [point, value, gradient, inverse] = [start, objective(start), score(start), inverseGuess]
  // Halvings are counted too, since against a cliff every step would take dozens.
  for (let iteration = 0, halvings = 0; iteration < 300 && halvings < 300; iteration++) {
    const direction = apply(inverse, gradient)
    const promise = dot(direction, gradient)
    if (!(promise > 1e-11 + 1e-14 * Math.abs(value))) break
    let length = 1
    let reached = objective(along(point, direction, length))
    while (!(reached >= value + 1e-4 * length * promise) && length > 1e-10) {
      length /= 2
      halvings++
      reached = objective(along(point, direction, length))
    }
    if (!(reached > value)) break

    const next = along(point, direction, length)
    const nextGradient = score(next)
    const [moved, change] = [difference(next, point), difference(gradient, nextGradient)]
    const curvature = dot(moved, change)
    if (curvature > 0) {
      const image = apply(inverse, change)
      const weight = (1 + dot(change, image) / curvature) / curvature
      inverse = inverse.map((row, i) =>
        along(along(row, moved, weight * moved[i] - image[i] / curvature), image, -moved[i] / curvature),
      )
    }
    ;[point, value, gradient] = [next, reached, nextGradient]
  }
  return point
}
