import { zeros, type Matrix } from '../../numeric/matrix'
import type { Random } from '../../numeric/random'
import { addMultiple, indices, type Vector } from '../../numeric/vector'
import { drawIndex } from './sampling'

/** Distances within this relative margin are tied, and the earlier centre wins whatever the rounding. */
const tieTolerance = 1e-9
const lloydIterations = 3

function squaredDistance(first: Vector, second: Vector): number {
  let total = 0
  for (let j = 0; j < first.length; j++) total += (first[j] - second[j]) ** 2
  return total
}

/** Centres, and the nearest of them to each point. */
interface Clusters {
  centres: Matrix
  nearest: Int32Array
}

/**
 * Centres at distinct random points. If `refined`, they are seeded by k-means++ (Arthur and Vassilvitskii 2007) and
 * moved by a few of Lloyd's iterations.
 */
export function cluster(points: Matrix, weights: Vector, count: number, random: Random, refined: boolean): Clusters {
  const [distances, nearest] = [weights.map(() => Infinity), new Int32Array(weights.length)]
  const assign = (centre: Vector, k: number): void => {
    for (let at = 0; at < points.length; at++) {
      const squared = squaredDistance(points[at], centre)
      if (!(squared < distances[at] * (1 - tieTolerance))) continue
      distances[at] = squared
      nearest[at] = k
    }
  }
  let centres: Matrix = indices(count).map((k) => {
    const probabilities = weights.map(
      (weight, at) => weight * (k === 0 ? 1 : refined ? distances[at] : Math.sign(distances[at])),
    )
    const centre = points[drawIndex(probabilities, random)]
    assign(centre, k)
    return centre
  })
  for (let round = 0; refined && round < lloydIterations; round++) {
    const [sums, counts] = [zeros(count, centres[0].length), new Float64Array(count)]
    for (let at = 0; at < points.length; at++) {
      counts[nearest[at]] += weights[at]
      addMultiple(sums[nearest[at]], points[at], weights[at])
    }
    centres = sums.map((total, k) => (counts[k] > 0 ? total.map((value) => value / counts[k]) : centres[k]))
    distances.fill(Infinity)
    centres.forEach(assign)
  }
  return { centres, nearest }
}
