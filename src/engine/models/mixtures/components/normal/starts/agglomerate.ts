import {
  apply,
  cholesky,
  gram,
  logDeterminant,
  symmetricEigen,
  transpose,
  zeros,
  type Matrix,
} from '../../../../../numeric/matrix'
import { dot, indices, scaled, sum, type Vector } from '../../../../../numeric/vector'
import type { WeightedPoints } from './points'

/** The second group joins the first. Each is named by its first row. */
export type ClusterMerge = [kept: number, joined: number]

interface Cluster {
  /** Distinct rows. */
  size: number
  count: number
  mean: Vector
  /** The lower triangle of the sums of squares and products, which a single row lacks. */
  scatter?: Matrix
  trace: number
  criterion: number
}

/** Keeps the scaling finite along a direction with no variance. */
const leastEigenvalue = 1e-12

/** Principal components, each scaled to the square root of its SD: halfway to whitening, on the log scale. */
function halfWhitened({ values, weights }: WeightedPoints): Matrix {
  const moments = gram(transpose(values.map((row, at) => scaled(row, Math.sqrt(weights[at])))))
  const { values: squares, vectors } = symmetricEigen(moments)
  const axes = vectors.map((axis, k) => scaled(axis, Math.max(squares[k], leastEigenvalue) ** -0.25))
  return values.map((row) => apply(axes, row))
}

/**
 * Model-based agglomeration (Fraley 1998, SIAM Journal on Scientific Computing): each step merges the two groups that
 * least raise Σ n log(|W / n| + (tr W + α) / n), where W is a group's scatter and α the mean variance of the
 * columns. The trace stands in for the determinant while a group has too few rows to have one.
 */
export function agglomerate(points: WeightedPoints): ClusterMerge[] {
  const { weights } = points
  const values = halfWhitened(points)
  const [rows, width] = [values.length, values[0].length]
  const alpha = sum(values.map((row, at) => weights[at] * dot(row, row))) / (sum(weights) * width)
  const [meanDifference, pooled, factor] = [new Float64Array(width), zeros(width), zeros(width)]

  /** Leaves the difference of the means in `meanDifference`, and returns the trace of the union's scatter. */
  const traceOf = (first: Cluster, second: Cluster): number => {
    let squares = 0
    for (let j = 0; j < width; j++) squares += (meanDifference[j] = second.mean[j] - first.mean[j]) ** 2
    return first.trace + second.trace + (squares * first.count * second.count) / (first.count + second.count)
  }
  const scatterInto = (target: Matrix, first: Cluster, second: Cluster): Matrix => {
    const multiplier = (first.count * second.count) / (first.count + second.count)
    for (let i = 0; i < width; i++)
      for (let j = 0; j <= i; j++)
        target[i][j] =
          multiplier * meanDifference[i] * meanDifference[j] +
          (first.scatter?.[i][j] ?? 0) +
          (second.scatter?.[i][j] ?? 0)
    return target
  }
  const criterionOf = (first: Cluster, second: Cluster): number => {
    const count = first.count + second.count
    const traceTerm = (traceOf(first, second) + alpha) / count
    if (first.size + second.size <= width) return count * Math.log(traceTerm)
    const logScatter = logDeterminant(cholesky(scatterInto(pooled, first, second), factor))
    return count * Math.log((Math.exp(logScatter - width * Math.log(count)) || 0) + traceTerm)
  }

  const clusters = values.map((mean, at): Cluster => {
    const count = weights[at]
    return { size: 1, count, mean, trace: 0, criterion: count * Math.log(alpha / count) }
  })
  const costOf = (i: number, j: number): number =>
    criterionOf(clusters[i], clusters[j]) - clusters[i].criterion - clusters[j].criterion
  // Row i holds the costs of merging with each j < i, and `nearest` the cheapest of them.
  const costs = indices(rows).map((i) => new Float64Array(i).map((_, j) => costOf(i, j)))
  const cheapest = (i: number): number => {
    let best = 0
    for (let j = 1; j < i; j++) if (costs[i][j] < costs[i][best]) best = j
    return best
  }
  const nearest = indices(rows).map(cheapest)
  let active = indices(rows).slice(1)

  return indices(rows - 1).map((): ClusterMerge => {
    const joined = active.reduce((best, i) => (costs[i][nearest[i]] < costs[best][nearest[best]] ? i : best))
    const kept = nearest[joined]
    const [first, second] = [clusters[kept], clusters[joined]]
    const count = first.count + second.count
    clusters[kept] = {
      size: first.size + second.size,
      count,
      criterion: criterionOf(first, second),
      trace: traceOf(first, second),
      scatter: scatterInto(zeros(width), first, second),
      mean: first.mean.map((value, j) => value + (meanDifference[j] * second.count) / count),
    }
    active = active.filter((i) => i !== joined)
    if (kept > 0) costs[kept][0] = costOf(kept, 0)
    for (const i of active) {
      if (i > joined) costs[i][joined] = Infinity
      if (i < kept) costs[kept][i] = costOf(kept, i)
      if (i <= kept) continue
      costs[i][kept] = costOf(i, kept)
      if (nearest[i] === kept || nearest[i] === joined) nearest[i] = cheapest(i)
      else if (costs[i][kept] < costs[i][nearest[i]]) nearest[i] = kept
    }
    nearest[kept] = cheapest(kept)
    return [kept, joined]
  })
}

/** The rows of each group, when `count` groups are left. */
export function cutTree(merges: ClusterMerge[], count: number): number[][] {
  const groups = indices(merges.length + 1).map((row) => [row])
  for (const [kept, joined] of merges.slice(0, Math.max(0, groups.length - count)))
    groups[kept].push(...groups[joined].splice(0))
  return groups.filter((members) => members.length > 0)
}
