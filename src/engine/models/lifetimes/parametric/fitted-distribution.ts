// A fitted lifetime distribution at given covariate values, in the user's unit of time.
import { logAdd } from '../../../numeric/log-sum-exp'
import { dot, memoised, sum, type Vector } from '../../../numeric/vector'
import type { LifetimeData } from './data'
import { quadrature } from './distributions/quantile-rules'
import { logProbability, quantileOf, type StandardDistribution } from './distributions/standard'
import { cureOdds, populationsAt } from './likelihood/layout'

/** log T, or T itself, is location + sigma z. */
export interface FittedPopulation {
  /** Among the units that are not cured. */
  mixingProportion: number
  standard: StandardDistribution
  location: number
  sigma: number
}

/** For a mixture's quantile: more than a double has bits. */
const bisections = 64

export class FittedDistribution {
  constructor(
    readonly populations: FittedPopulation[],
    readonly cure: number,
    private readonly logged: boolean,
  ) {}

  private standardised({ location, sigma }: FittedPopulation, time: number): number {
    return ((this.logged ? Math.log(Math.max(0, time)) : time) - location) / sigma
  }

  private timeOf({ location, sigma }: FittedPopulation, z: number): number {
    return this.logged ? Math.exp(location + sigma * z) : location + sigma * z
  }

  /** Per population, the log probability of belonging to it with a lifetime in the interval, or the log density. */
  private logJoints(lower: number, upper: number): number[] {
    return this.populations.map((population) => {
      const [from, to] = [this.standardised(population, lower), this.standardised(population, upper)]
      const jacobian = population.sigma * (this.logged ? lower : 1)
      const own =
        from === to
          ? population.standard.logDensity(from) - Math.log(jacobian)
          : logProbability(population.standard, from, to)
      return own + Math.log(population.mixingProportion * (1 - this.cure))
    })
  }

  logSurvival(time: number): number {
    return time === Infinity ? -Infinity : this.logJoints(time, Infinity).reduce(logAdd, Math.log(this.cure))
  }

  logHazard(time: number): number {
    return this.logJoints(time, time).reduce(logAdd) - this.logSurvival(time)
  }

  /** NaN where so many are cured that this share never has the event. */
  quantile(probability: number): number {
    const among = probability / (1 - this.cure)
    if (among >= 1) return NaN
    const ends = this.populations.map((population) => this.timeOf(population, quantileOf(population.standard, among)))
    let [low, high] = [Math.min(...ends), Math.max(...ends)]
    for (let halvings = 0; halvings < bisections && low < high; halvings++) {
      const middle = this.logged ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2
      if (this.logSurvival(middle) > Math.log1p(-probability)) low = middle
      else high = middle
    }
    return high
  }

  private meanWithin(population: FittedPopulation, lower: number, upper: number): number {
    const { standard, location, sigma } = population
    const [from, to] = [this.standardised(population, lower), this.standardised(population, upper)]
    if (from === to) return lower
    if (this.logged && to === Infinity)
      return Math.exp(location + standard.logMeanExp(sigma, from) - logProbability(standard, from, to))
    if (from === -Infinity && to === Infinity) return location
    const place = { below: 0, above: 0 }
    let mean = 0
    for (let node = 0; node < quadrature.nodeWeights.length; node++) {
      quadrature.place(node, place)
      mean +=
        quadrature.nodeWeights[node] *
        this.timeOf(population, standard.quantileWithin(from, to, to - from, place.below, place.above))
    }
    return mean
  }

  /**
   * The E-step for a unit known to lie in the interval. Its mean lifetime and its populations assume it is not cured.
   */
  given(lower: number, upper: number): { mean: number; responsibilities: number[]; cured: number } {
    const joints = this.logJoints(lower, upper)
    const total = joints.reduce(logAdd)
    const responsibilities = joints.map((joint) => Math.exp(joint - total))
    const means = this.populations.map((population, index) =>
      responsibilities[index] > 0 ? responsibilities[index] * this.meanWithin(population, lower, upper) : 0,
    )
    const cured = upper === Infinity ? Math.exp(Math.log(this.cure) - this.logSurvival(lower)) : 0
    return { mean: lower === upper ? lower : sum(means), responsibilities, cured }
  }
}

/** The fitted distribution at each point, for a row of the design with these `values`. */
export function fittedDistributionAt(
  data: LifetimeData,
  values: number[],
  offset: number,
): (point: Vector) => FittedDistribution {
  const { basis, scaling, distribution, layout } = data
  const kept = basis.kept.map((column) => values[column])
  const row = kept.map((_, k) => sum(kept.map((value, j) => value * basis.toOriginal[j][k])))
  return memoised((point) => {
    const populations = populationsAt(data, layout, point).map(({ mixingProportion, standard, sigma, point: own }) => ({
      mixingProportion,
      standard,
      location: offset + scaling.centre + scaling.spread * dot(row, own),
      sigma: scaling.spread * sigma,
    }))
    const odds = cureOdds(layout, point)
    return new FittedDistribution(populations, odds / (1 + odds), distribution.logged)
  })
}

/** The fitted distribution of the sample's row at this index. */
export function fittedDistributionOfRow(data: LifetimeData, point: Vector, index: number): FittedDistribution {
  const { columns, offset } = data.design
  return fittedDistributionAt(
    data,
    columns.map((column) => column[index]),
    offset?.[index] ?? 0,
  )(point)
}
