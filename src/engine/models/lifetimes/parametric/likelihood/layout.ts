import { indices, type Vector } from '../../../../numeric/vector'
import { pick } from '../../../../table/table'
import type { StandardDistribution } from '../distributions/standard'
import type { LifetimeSpecification } from './specification'
import { standardAndSigmaAt } from './terms'

/**
 * The order of a point: the first population's coordinates; the second's own intercept and ancillary coordinate;
 * the log odds of the first; and the square root of the odds of cure. The other coefficients are shared.
 */
export interface MixtureCureLayout {
  populations: Int32Array[]
  /** How many coordinates belong to the populations' distributions. */
  distributional: number
  /** The indices of the last two, where the model has them. */
  logit?: number
  cure?: number
  size: number
}

export function layoutOf(
  { distribution, populations, cure }: LifetimeSpecification,
  columns: number,
): MixtureCureLayout {
  const first = Int32Array.from(indices(columns + (distribution.ancillary ? 1 : 0)))
  let size = first.length
  const second = populations > 1 ? [first.map((index) => (index === 0 || index === columns ? size++ : index))] : []
  const distributional = size
  const logit = populations > 1 ? size++ : undefined
  return { populations: [first, ...second], distributional, logit, cure: cure ? size++ : undefined, size }
}

export interface LifetimePopulation {
  /** Among the units that are not cured. */
  mixingProportion: number
  /** Its own point, as if it were alone. */
  point: Vector
  standard: StandardDistribution
  sigma: number
}

export function populationsAt(
  { distribution }: LifetimeSpecification,
  layout: MixtureCureLayout,
  point: Vector,
): LifetimePopulation[] {
  return layout.populations.map((places, index) => {
    const own = pick(point, places)
    const mixingProportion = layout.logit === undefined ? 1 : 1 / (1 + Math.exp((index ? 1 : -1) * point[layout.logit]))
    return { mixingProportion, point: own, ...standardAndSigmaAt(distribution, own) }
  })
}

export function cureOdds({ cure }: MixtureCureLayout, point: Vector): number {
  return cure === undefined ? 0 : point[cure] ** 2
}
