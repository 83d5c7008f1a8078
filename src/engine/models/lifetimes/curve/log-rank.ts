import { chiSquareTest } from '../../../inference/tests'
import { symmetricEigen, zeros, type Matrix } from '../../../numeric/matrix'
import { dot, sum, type Vector } from '../../../numeric/vector'
import type { Test } from '../../../result/result'
import type { Intervals } from '../data/times'
import { accumulate, countUpTo, distinctSorted } from './atoms'
import { estimateCurve } from './curve'

export interface LogRank {
  test: Test
  /** Per group: observed less expected events. */
  excess: Vector
}

/** A group that is never at risk beside another adds no degree of freedom. */
function testOf(name: string, excess: Vector, covariance: Matrix): LogRank {
  const { values, vectors } = symmetricEigen(covariance)
  const parts = values.flatMap((value, k) =>
    value > 1e-10 * Math.max(1, ...values) ? dot(vectors[k], excess) ** 2 / value : [],
  )
  return { test: chiSquareTest(name, sum(parts), parts.length), excess }
}

/** For exact and right-censored times, with the hypergeometric variance. */
export function logRank(pooled: Intervals, groups: Intervals[]): LogRank {
  const times = distinctSorted(pooled.upper)
  const counts = groups.map(({ lower, upper, weights, entry, origin }) => {
    const [atRisk, events] = zeros(2, times.length + 1)
    weights.forEach((weight, i) => {
      const end = countUpTo(times, lower[i])
      atRisk[entry && entry[i] > origin ? countUpTo(times, entry[i]) : 0] += weight
      atRisk[end] -= weight
      if (upper[i] < Infinity) events[end - 1] += weight
    })
    return { atRisk: accumulate(atRisk), events }
  })
  const excess = new Float64Array(groups.length)
  const covariance = zeros(groups.length)
  for (let j = 0; j < times.length; j++) {
    let [units, events] = [0, 0]
    for (const own of counts) {
      units += own.atRisk[j]
      events += own.events[j]
    }
    const spread = units > 1 ? (events * (units - events)) / (units - 1) : 0
    for (let g = 0; g < counts.length; g++) {
      const share = counts[g].atRisk[j] / units
      excess[g] += counts[g].events[j] - events * share
      for (let h = 0; h < counts.length; h++)
        covariance[g][h] += spread * share * (Number(g === h) - counts[h].atRisk[j] / units)
    }
  }
  return testOf('Log-rank', excess, covariance)
}

/** For untruncated intervals: the proportional-hazards scores under the pooled curve, with their permutation variance. */
export function intervalLogRank(pooled: Intervals, groups: Intervals[]): LogRank {
  const drops = estimateCurve(pooled)
  const times = drops.map(({ to }) => to)
  const after = (count: number): number => (count > 0 ? drops[count - 1].survival : 1)
  const entropy = (survival: number): number => (survival > 0 ? survival * Math.log(survival) : 0)
  const scores = groups.map(({ lower, upper, origin }) =>
    lower.map((from, i) => {
      const end = countUpTo(times, upper[i])
      const isLeft = from === origin && upper[i] < Infinity
      const before = after(from === upper[i] ? end - 1 : isLeft ? 0 : countUpTo(times, from))
      const beyond = upper[i] < Infinity ? after(end) : 0
      return (entropy(before) - entropy(beyond)) / (before - beyond)
    }),
  )
  const sizes = groups.map(({ weights }) => sum(weights))
  const total = sum(sizes)
  // The scores add up to zero at the maximum.
  const excess = Float64Array.from(groups, ({ weights }, g) => dot(weights, scores[g]))
  const squares = sum(
    groups.map(({ weights }, g) =>
      dot(
        weights,
        scores[g].map((score) => score * score),
      ),
    ),
  )
  const covariance = sizes.map((size, g) =>
    Float64Array.from(sizes, (other, h) => (squares / (total - 1)) * size * (Number(g === h) - other / total)),
  )
  return testOf('Log-rank (interval-censored)', excess, covariance)
}
