import { along, type Vector } from '../numeric/vector'
import type { Likelihood } from './likelihood'
import { isNoWorse, roundingErrorOf, type Move, type Objective, type Evaluation } from './objective'

/** So many of the nearest faces are also tried one at a time. */
const mostFacesAlone = 8
/** A saddle point that no step this long can leave is a maximum, to within rounding. */
const shortestEscape = 1e-5

/** The coordinates that sit on a face of the boundary, or `within` this of it. */
export function heldCoordinates({ geometry }: Likelihood, point: Vector, within = 0): Set<number> {
  return new Set(geometry?.boundaries?.filter((face) => face.every((index) => Math.abs(point[index]) <= within)).flat())
}

/** Steps exactly onto the faces within `reach`, where that loses nothing. */
export function snapToBoundary(objective: Objective, current: Evaluation, reach: number): Move | undefined {
  const distance = (face: number[]): number => Math.max(...face.map((index) => Math.abs(current.point[index])))
  const near = (objective.likelihood.geometry?.boundaries ?? [])
    .filter((face) => distance(face) > 0 && distance(face) < reach)
    .sort((first, second) => distance(first) - distance(second))
  // The nearest faces together, halving their number; then the few nearest alone.
  const attempts: number[][] = []
  for (let count = near.length; count > 1; count >>= 1) attempts.push(near.slice(0, count).flat())
  for (const coordinates of [...attempts, ...near.slice(0, mostFacesAlone)]) {
    const point = current.point.slice()
    for (const index of coordinates) point[index] = 0
    const to = objective.at(point)
    if (isNoWorse(to, current)) return { to, kind: 'boundary' }
  }
  return undefined
}

/** Leaves a saddle point along a direction in which the objective curves upwards. */
export function leaveSaddle(objective: Objective, current: Evaluation, direction: Vector): Move | undefined {
  for (let length = 0.5; length > shortestEscape; length /= 2) {
    const [one, other] = [length, -length].map((signed) => objective.at(along(current.point, direction, signed)))
    const to = one.value >= other.value ? one : other
    if (to.value > current.value + 10 * roundingErrorOf(current.value)) return { to, kind: 'leave-saddle' }
  }
  return undefined
}
