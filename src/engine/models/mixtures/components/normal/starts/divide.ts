import { indices } from '../../../../../numeric/vector'
import type { WeightedPoints } from './points'

interface Split {
  gain: number
  parts: number[][]
}

/**
 * For each leading run of the rows, its classification log-likelihood with a diagonal covariance, less constants:
 * n log n − (n / 2) Σ log variance. NaN where the run is too short, or tied in a column.
 */
function runningLogLikelihoods({ values, weights }: WeightedPoints, order: number[]): number[] {
  const width = values[0].length
  const [means, squares] = [new Float64Array(width), new Float64Array(width)]
  let count = 0
  return order.map((at, taken) => {
    count += weights[at]
    let logVariances = 0
    for (let j = 0; j < width; j++) {
      // Welford's update, which keeps the digits of a tight cluster.
      const deviation = values[at][j] - means[j]
      means[j] += taken === 0 ? deviation : (deviation * weights[at]) / count
      squares[j] += weights[at] * deviation * (values[at][j] - means[j])
      logVariances += Math.log(squares[j] / count)
    }
    return taken < width + 2 || logVariances === -Infinity ? NaN : count * (Math.log(count) - logVariances / 2)
  })
}

function bestSplit(points: WeightedPoints, members: number[]): Split {
  let best: Split = { gain: -Infinity, parts: [] }
  for (let column = 0; column < points.values[0].length; column++) {
    const order = [...members].sort((first, second) => points.values[first][column] - points.values[second][column])
    const [below, above] = [
      runningLogLikelihoods(points, order),
      runningLogLikelihoods(points, [...order].reverse()).reverse(),
    ]
    for (let cut = 1; cut < order.length; cut++) {
      const gain = below[cut - 1] + above[cut] - above[0]
      if (gain > best.gain) best = { gain, parts: [order.slice(0, cut), order.slice(cut)] }
    }
  }
  return best
}

/**
 * Up to `count` groups, by cutting one group at a time along one column. Each cut is judged by the spreads within
 * that group alone, so clusters are found at any scale.
 */
export function divide(points: WeightedPoints, count: number): number[][] {
  const withSplit = (members: number[]): Split & { members: number[] } => ({ members, ...bestSplit(points, members) })
  const groups = [withSplit(indices(points.weights.length))]
  while (groups.length < count) {
    const next = groups.reduce((best, group) => (group.gain > best.gain ? group : best))
    if (next.parts.length === 0) break
    groups.splice(groups.indexOf(next), 1, ...next.parts.map(withSplit))
  }
  return groups.map(({ members }) => members)
}
