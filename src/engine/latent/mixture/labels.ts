import { indices, type Vector } from '../../numeric/vector'
import type { Components } from './family'
import { logitsOf, logWeightsAt } from './weights'

/** Resolves label switching: the same mixture with its components sorted. Nothing when the point is that already. */
export function canonicalForm(components: Components, given: Vector): Vector | undefined {
  const { count, ownCoordinates: own, sortKey, snapToBoundary } = components
  const point = snapToBoundary?.(given) ?? given
  const order = indices(count).sort((first, second) => sortKey(point, first) - sortKey(point, second))
  if (order.every((from, k) => from === k)) return point.some((value, at) => value !== given[at]) ? point : undefined
  const logWeights = logWeightsAt(point, count)
  const sorted = point.slice()
  sorted.set(logitsOf(Float64Array.from(order, (from) => logWeights[from])))
  order.forEach((from, k) => sorted.set(point.subarray(count - 1 + from * own).subarray(0, own), count - 1 + k * own))
  return sorted
}
