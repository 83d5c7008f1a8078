import type { Random } from '../../numeric/random'
import { sum, type Vector } from '../../numeric/vector'
import type { Components, MixtureUnits } from './family'

/**
 * A systematic sample of about `size` observations, weighted up to the whole. Up to twice that many units are all kept.
 */
export function subsample<Data extends MixtureUnits>(
  data: Data,
  size: number,
  subset: Components<Data>['subset'],
): Data {
  if (data.weights.length <= 2 * size) return data
  const step = sum(data.weights) / size
  const [units, weights]: number[][] = [[], []]
  for (let unit = 0, cumulative = step / 2; unit < data.weights.length; unit++) {
    const hits = Math.floor((cumulative += data.weights[unit]) / step)
    cumulative -= hits * step
    if (hits === 0) continue
    units.push(unit)
    weights.push(hits * step)
  }
  return subset(data, Int32Array.from(units), Float64Array.from(weights))
}

/** An index drawn with probability proportional to its weight. */
export function drawIndex(weights: Vector, random: Random): number {
  let remaining = random.uniform() * sum(weights)
  for (let at = 0; at < weights.length; at++) if ((remaining -= weights[at]) < 0) return at
  return 0
}
