import { subsample } from '../../../../../latent/mixture/sampling'
import { completeCount, rowAt, subsetRows, type Rows } from '../../../../../latent/normal/rows'
import { addScaled, gram, identity, scaleMatrix, transpose } from '../../../../../numeric/matrix'
import { concatenated, difference, dot, indices, scaled, sum, type Vector } from '../../../../../numeric/vector'
import type { NormalCoordinates } from '../coordinates'
import { agglomerate, cutTree, type ClusterMerge } from './agglomerate'
import { divide } from './divide'
import type { GroupMoments, WeightedPoints } from './points'

/** Agglomeration costs the square of the rows, so beyond `whole` of them it takes a subsample. */
const agglomerated = { whole: 1200, subsample: 400 }
/** Divisive and quantile starts take a subsample of about this size. */
const mostDivided = 1000
/** A group with too few rows for a covariance would collapse at once, so it starts a tenth as wide as the data. */
const smallGroupVariance = 0.01

/** The complete rows, where they are most of the rows. Otherwise all, with missing cells at their column's mean. */
function usableRows(rows: Rows): Rows {
  const count = completeCount(rows)
  if (count === rows.weights.length || 2 * count < rows.weights.length) return rows
  return subsetRows(rows, Int32Array.from(indices(count)), rows.weights.subarray(0, count))
}

function pointsOf(rows: Rows): WeightedPoints {
  return { values: indices(rows.weights.length).map((position) => rowAt(rows, position)), weights: rows.weights }
}

function groupOf({ values, weights }: WeightedPoints, members: number[]): GroupMoments {
  const own = Float64Array.from(members, (at) => weights[at])
  const count = sum(own)
  const mean = Float64Array.from(transpose(members.map((at) => values[at])), (column) => dot(column, own) / count)
  const scatter = gram(transpose(members.map((at) => scaled(difference(values[at], mean), Math.sqrt(weights[at])))))
  const ridge = members.length <= mean.length ? smallGroupVariance * count : 0
  return { count, mean, scatter: addScaled(scatter, identity(mean.length), ridge) }
}

/** Runs of equal weight along the one column, in which the rows are sorted. */
function quantileGroups({ weights }: WeightedPoints, count: number): number[][] {
  const groups = indices(count).map((): number[] => [])
  const share = sum(weights) / count
  let cumulative = 0
  weights.forEach((weight, at) => groups[Math.floor(((cumulative += weight) - weight / 2) / share)].push(at))
  return groups
}

/** One tree serves every number of components and every form of covariance. */
const trees = new WeakMap<Rows, { points: WeightedPoints; merges: ClusterMerge[] }>()

function treeOf(rows: Rows): { points: WeightedPoints; merges: ClusterMerge[] } {
  let tree = trees.get(rows)
  if (!tree) {
    const usable = usableRows(rows)
    const points = pointsOf(
      usable.weights.length > agglomerated.whole ? subsample(usable, agglomerated.subsample, subsetRows) : usable,
    )
    trees.set(rows, (tree = { points, merges: agglomerate(points) }))
  }
  return tree
}

/** The components' coordinates, from the means and covariances of these groups. */
function fittedToGroups({ pools, layOut, covarianceCoordinates }: NormalCoordinates, groups: GroupMoments[]): number[] {
  const covariances = pools.map((pool) => {
    const members = pool.map((k) => groups[k])
    const scatter = members.map((group) => group.scatter).reduce((first, second) => addScaled(first, second))
    return covarianceCoordinates(scaleMatrix(scatter, 1 / sum(members.map(({ count }) => count))))
  })
  return layOut(
    groups.map(({ mean }) => mean),
    covariances,
  )
}

/**
 * Starts from an agglomerative, a divisive and, for one column, a quantile partition. Each is made when it is needed.
 */
export function hierarchicalStarts(rows: Rows, coordinates: NormalCoordinates): (() => Vector)[] {
  const components = coordinates.count
  const startOf = (points: WeightedPoints, partition: number[][]): Vector => {
    // Where the rows give too few groups, the other components start on all of them.
    const groups = indices(components).map((k) =>
      groupOf(points, partition[k]?.length ? partition[k] : indices(points.weights.length)),
    )
    const logits = groups.slice(0, -1).map(({ count }) => Math.log(count / groups[components - 1].count))
    return concatenated([logits, fittedToGroups(coordinates, groups)])
  }
  const byAgglomeration = (): Vector => {
    const { points, merges } = treeOf(rows)
    return startOf(points, cutTree(merges, components))
  }
  const by = (partition: (points: WeightedPoints, count: number) => number[][]) => (): Vector => {
    const points = pointsOf(subsample(usableRows(rows), mostDivided, subsetRows))
    return startOf(points, partition(points, components))
  }
  return [byAgglomeration, by(divide), ...(rows.width === 1 ? [by(quantileGroups)] : [])]
}
