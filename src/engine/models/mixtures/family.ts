import type { Estimand } from '../../inference/estimand'
import type { Rows } from '../../latent/normal/rows'
import type { Matrix } from '../../numeric/matrix'
import type { Random } from '../../numeric/random'
import type { Vector } from '../../numeric/vector'

/** One E-step, with the components' part of what follows from it. */
export interface Expectation {
  logLikelihood: number
  /** Expected rows in each component. */
  counts: Vector
  q(point: Vector): number
  /** The gradient of `q`, in the components' coordinates only. */
  slope(point: Vector): number[]
  /** Those coordinates after the M-step. */
  maximiser(): number[]
}

/** Rows without gaps, one vector each. */
export interface Points {
  values: Matrix
  weights: Vector
}

/** The total weight of some rows, their mean, and their sums of squares and products about it. */
export interface Group {
  count: number
  mean: Vector
  scatter: Matrix
}

/** Components of one kind. A point is the weights' logits, then each component's `own` coordinates, then any shared. */
export interface Family {
  components: number
  own: number
  /** Fills `memberships` (rows × components) when it is given. */
  expect(rows: Rows, point: Vector, memberships?: Vector): Expectation
  /** The variance of the complete-data score given the data. It needs rows without gaps. */
  missingInformation?(rows: Rows, point: Vector): Matrix
  /** A row's place in the space where starts are clustered. */
  locate(row: Vector): Vector
  /** Components at those places, with that variance in each direction. */
  startAt(centres: Matrix, variances: Vector): number[]
  /** Components with the means and covariances of these groups. */
  startFrom?(groups: Group[]): number[]
  /** Rises with the component's mean in the first column. */
  position(point: Vector, component: number): number
  /** A component's mean by column, in the data's units. */
  centre?(point: Vector, component: number): [name: string, value: number][]
  collapsed(point: Vector, component: number, rows: Rows): boolean
  sizes?(point: Vector): Vector
  /** Whether a component of `count` rows is narrow only because so few rows happen to lie close together. */
  squeezed?(point: Vector, component: number, count: number): boolean
  boundaries?: number[][]
  /** Puts a point that is within rounding of a boundary on it. */
  settle?(point: Vector): Vector
  prior?: {
    description: string
    log(point: Vector): number
    slope(point: Vector): number[]
    /** For each column, the share of a component's variance that comes from the prior, given the components' rows. */
    shares?(point: Vector, component: number, counts: Vector): number[]
  }
  estimands(component: number): Estimand[]
  /** Draws a row like `template` from a component, in the rows' units. */
  sampler(point: Vector): (component: number, template: Vector, random: Random) => Vector
}

/** The last component's logit is zero. */
export function logWeightsAt(point: Vector, components: number): Vector {
  const logits = point.slice(0, components).fill(0, components - 1)
  const total = normalise(logits.slice())
  return logits.map((logit) => logit - total)
}

/** Turns log terms into shares in place, and returns the log of their sum. */
export function normalise(terms: Vector): number {
  let [top, total] = [-Infinity, 0]
  for (let k = 0; k < terms.length; k++) if (terms[k] > top) top = terms[k]
  for (let k = 0; k < terms.length; k++) total += terms[k] = Math.exp(terms[k] - top)
  for (let k = 0; k < terms.length; k++) terms[k] /= total
  return top + Math.log(total)
}
