// A fitted lifetime distribution at given covariate values, in the user's unit of time.
import { dot, memoised, sum, type Vector } from '../../numeric/vector'
import { cureOdds, populationsAt } from './blend'
import { quadrature } from './impute'
import { logAdd, logChance, quantileOf, type Law } from './laws/law'
import type { Study } from './study'

/** log T, or T itself, is location + sigma z. */
export interface Part {
  /** Among the units that are not cured. */
  share: number
  law: Law
  location: number
  sigma: number
}

export class Life {
  constructor(
    readonly parts: Part[],
    readonly cure: number,
    private readonly logged: boolean,
  ) {}

  private standard({ location, sigma }: Part, time: number): number {
    return ((this.logged ? Math.log(Math.max(0, time)) : time) - location) / sigma
  }

  private timeOf({ location, sigma }: Part, z: number): number {
    return this.logged ? Math.exp(location + sigma * z) : location + sigma * z
  }

  /** Per part, the log probability of belonging to it with a lifetime in the interval, or the log density. */
  private logJoints(lower: number, upper: number): number[] {
    return this.parts.map((part) => {
      const [from, to] = [this.standard(part, lower), this.standard(part, upper)]
      const slope = part.sigma * (this.logged ? lower : 1)
      const own = from === to ? part.law.logDensity(from) - Math.log(slope) : logChance(part.law, from, to)
      return own + Math.log(part.share * (1 - this.cure))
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
    const ends = this.parts.map((part) => this.timeOf(part, quantileOf(part.law, among)))
    let [low, high] = [Math.min(...ends), Math.max(...ends)]
    for (let halvings = 0; halvings < 64 && low < high; halvings++) {
      const middle = this.logged ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2
      if (this.logSurvival(middle) > Math.log1p(-probability)) low = middle
      else high = middle
    }
    return high
  }

  private meanWithin(part: Part, lower: number, upper: number): number {
    const { law, location, sigma } = part
    const [from, to] = [this.standard(part, lower), this.standard(part, upper)]
    if (from === to) return lower
    if (this.logged && to === Infinity)
      return Math.exp(location + law.logMeanExp(sigma, from) - logChance(law, from, to))
    if (from === -Infinity && to === Infinity) return location
    const place = { below: 0, above: 0 }
    let mean = 0
    for (let node = 0; node < quadrature.shares.length; node++) {
      quadrature.place(node, place)
      mean +=
        quadrature.shares[node] * this.timeOf(part, law.quantileWithin(from, to, to - from, place.below, place.above))
    }
    return mean
  }

  /** The E-step for a unit known to lie in the interval. Its mean lifetime and its populations assume it is not cured. */
  given(lower: number, upper: number): { mean: number; chances: number[]; cured: number } {
    const joints = this.logJoints(lower, upper)
    const total = joints.reduce(logAdd)
    const chances = joints.map((joint) => Math.exp(joint - total))
    const means = this.parts.map((part, index) =>
      chances[index] > 0 ? chances[index] * this.meanWithin(part, lower, upper) : 0,
    )
    const cured = upper === Infinity ? Math.exp(Math.log(this.cure) - this.logSurvival(lower)) : 0
    return { mean: lower === upper ? lower : sum(means), chances, cured }
  }
}

/** The lifetime at each point, for a row of the design with these `values`. */
export function lifeOf(study: Study, values: number[], offset: number): (point: Vector) => Life {
  const { basis, scaling, distribution, layout } = study
  const kept = basis.kept.map((column) => values[column])
  const row = kept.map((_, k) => sum(kept.map((value, j) => value * basis.toOriginal[j][k])))
  return memoised((point) => {
    const parts = populationsAt(study, layout, point).map(({ share, law, sigma, point: own }) => ({
      share,
      law,
      location: offset + scaling.centre + scaling.spread * dot(row, own),
      sigma: scaling.spread * sigma,
    }))
    const odds = cureOdds(layout, point)
    return new Life(parts, odds / (1 + odds), distribution.logged)
  })
}

/** The fitted lifetime of the sample's row at this index. */
export function lifeOfRow(study: Study, point: Vector, index: number): Life {
  const { columns, offset } = study.design
  return lifeOf(
    study,
    columns.map((column) => column[index]),
    offset?.[index] ?? 0,
  )(point)
}
