import { completeCount, rowAt, subsetRows, type Rows } from '../../latent/normal/rows'
import { addScaled, gram, identity, transpose } from '../../numeric/matrix'
import { concatenated, difference, dot, indices, scaled, sum, type Vector } from '../../numeric/vector'
import { agglomerate, cutTree, type Merge } from './agglomerate'
import { divide } from './divide'
import type { Family, Group, Points } from './family'
import { subsample } from './starts'

/** Agglomeration costs the square of the rows, so beyond `whole` of them it takes a subsample. */
const agglomerated = { whole: 1200, subsample: 400 }
const mostDivided = 1000

/** The complete rows, where they are most of the rows. Otherwise all, with gaps at their column's mean. */
function fullest(rows: Rows): Rows {
  const count = completeCount(rows)
  if (count === rows.weights.length || 2 * count < rows.weights.length) return rows
  return subsetRows(rows, Int32Array.from(indices(count)), rows.weights.subarray(0, count))
}

function pointsOf(rows: Rows): Points {
  return { values: indices(rows.weights.length).map((place) => rowAt(rows, place)), weights: rows.weights }
}

function groupOf({ values, weights }: Points, members: number[]): Group {
  const own = Float64Array.from(members, (at) => weights[at])
  const count = sum(own)
  const mean = Float64Array.from(transpose(members.map((at) => values[at])), (column) => dot(column, own) / count)
  const scatter = gram(transpose(members.map((at) => scaled(difference(values[at], mean), Math.sqrt(weights[at])))))
  // Too few rows for a covariance would collapse at once, so they start a tenth as wide as the data.
  const ridge = members.length <= mean.length ? 0.01 * count : 0
  return { count, mean, scatter: addScaled(scatter, identity(mean.length), ridge) }
}

/** Runs of equal weight along the one column, in which the rows are sorted. */
function quantileGroups({ weights }: Points, count: number): number[][] {
  const groups = indices(count).map((): number[] => [])
  const share = sum(weights) / count
  let passed = 0
  weights.forEach((weight, at) => groups[Math.floor(((passed += weight) - weight / 2) / share)].push(at))
  return groups
}

/** One tree serves every number of components and every form of covariance. */
const trees = new WeakMap<Rows, { points: Points; merges: Merge[] }>()

function treeOf(rows: Rows): { points: Points; merges: Merge[] } {
  let tree = trees.get(rows)
  if (!tree) {
    const usable = fullest(rows)
    const points = pointsOf(
      usable.weights.length > agglomerated.whole ? subsample(usable, agglomerated.subsample) : usable,
    )
    trees.set(rows, (tree = { points, merges: agglomerate(points) }))
  }
  return tree
}

/** Starts from a partition by merging, by splitting and, for one column, by quantiles. Each is made when it is needed. */
export function hierarchicalStarts(rows: Rows, { components, startFrom }: Family): (() => Vector)[] {
  if (!startFrom) return []
  const startOf = (points: Points, partition: number[][]): Vector => {
    // Where the rows give too few groups, the other components start on all of them.
    const groups = indices(components).map((k) =>
      groupOf(points, partition[k]?.length ? partition[k] : indices(points.weights.length)),
    )
    const logits = groups.slice(0, -1).map(({ count }) => Math.log(count / groups[components - 1].count))
    return concatenated([logits, startFrom(groups)])
  }
  const byMerging = (): Vector => {
    const { points, merges } = treeOf(rows)
    return startOf(points, cutTree(merges, components))
  }
  const by = (partition: (points: Points, count: number) => number[][]) => (): Vector => {
    const points = pointsOf(subsample(fullest(rows), mostDivided))
    return startOf(points, partition(points, components))
  }
  return [byMerging, by(divide), ...(rows.width === 1 ? [by(quantileGroups)] : [])]
}
