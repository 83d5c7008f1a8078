import { transpose, type Matrix } from './matrix'
import { difference, indices, scaled, type Vector } from './vector'

/** A coordinate's natural size. Models standardise their coordinates, so this is 1 unless it has gone far. */
export function sizeOf(coordinate: number): number {
  return Math.max(1, Math.abs(coordinate))
}

/** Central differences; row i holds the derivatives of output i. Steps are relative to `sizes`. */
export function jacobian(outputs: (point: Vector) => Vector, point: Vector, step = 1e-5, scales?: Vector): Matrix {
  return transpose(
    indices(point.length).map((index) => {
      const [above, below] = [point.slice(), point.slice()]
      // A step must stay well above the rounding of its coordinate.
      const size = scales ? Math.max(scales[index], 1e-5 * Math.abs(point[index])) : sizeOf(point[index])
      above[index] += step * size
      below[index] -= step * size
      return scaled(difference(outputs(above), outputs(below)), 1 / (above[index] - below[index]))
    }),
  )
}

export function gradient(output: (point: Vector) => number, point: Vector, step?: number, scales?: Vector): Vector {
  return jacobian((at) => Float64Array.of(output(at)), point, step, scales)[0] ?? new Float64Array(0)
}
