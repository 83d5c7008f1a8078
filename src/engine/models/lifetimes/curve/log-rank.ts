import { chiSquareTest } from '../../../inference/tests'
import { symmetricEigen, zeros, type Matrix } from '../../../numeric/matrix'
import { dot, sum, type Vector } from '../../../numeric/vector'
import type { Test } from '../../../result/result'
import { estimateCurve } from '../nonparametric/estimate'
import { accumulate, countUpTo, distinctSorted } from '../nonparametric/sorted'
import type { CensoredIntervals } from '../times/intervals/intervals'

export interface LogRank {
  test: Test
  /** Events, per group. For intervals it is the sum of the group's scores. */
  observedMinusExpected: Vector
}

/** An eigenvalue of the covariance counts as zero below this fraction of the largest, or of 1. */
const rankTolerance = 1e-10

/** A group that is never at risk beside another adds no degree of freedom. */
function testOf(name: string, observedMinusExpected: Vector, covariance: Matrix): LogRank {
  const { values, vectors } = symmetricEigen(covariance)
  const components = values.flatMap((value, k) =>
    value > rankTolerance * Math.max(1, ...values) ? dot(vectors[k], observedMinusExpected) ** 2 / value : [],
  )
  return { test: chiSquareTest(name, sum(components), components.length), observedMinusExpected }
}

/** For exact and right-censored times, with the hypergeometric variance (Mantel 1966, Cancer Chemotherapy Reports). */
export function logRank(pooled: CensoredIntervals, groups: CensoredIntervals[]): LogRank {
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
  const observedMinusExpected = new Float64Array(groups.length)
  const covariance = zeros(groups.length)
  for (let j = 0; j < times.length; j++) {
    let [units, events] = [0, 0]
    for (const own of counts) {
      units += own.atRisk[j]
      events += own.events[j]
    }
    const varianceFactor = units > 1 ? (events * (units - events)) / (units - 1) : 0
    for (let g = 0; g < counts.length; g++) {
      const share = counts[g].atRisk[j] / units
      observedMinusExpected[g] += counts[g].events[j] - events * share
      for (let h = 0; h < counts.length; h++)
        covariance[g][h] += varianceFactor * share * (Number(g === h) - counts[h].atRisk[j] / units)
    }
  }
  return testOf('Log-rank', observedMinusExpected, covariance)
}

/**
 * For untruncated intervals: the log-rank scores under the pooled curve, with their permutation variance (Peto and Peto
 * 1972, JRSS A).
 */
export function intervalLogRank(pooled: CensoredIntervals, groups: CensoredIntervals[]): LogRank {
  const jumps = estimateCurve(pooled)
  const times = jumps.map(({ to }) => to)
  const after = (count: number): number => (count > 0 ? jumps[count - 1].survival : 1)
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
  const observedMinusExpected = Float64Array.from(groups, ({ weights }, g) => dot(weights, scores[g]))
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
  return testOf('Log-rank (interval-censored)', observedMinusExpected, covariance)
}
