import { zeros } from '../../../../numeric/matrix'
import type { Basis } from '../../../../numeric/orthogonal'
import { scaled, sum, type Vector } from '../../../../numeric/vector'
import { pick } from '../../../../table/table'
import { mergeTies } from '../../times/intervals/ties'
import { spreadRows } from '../../times/subsample'
import type { Times } from '../../times/times'
import type { LifetimeDistribution } from '../distributions/distributions'
import { logProbability, type StandardDistribution, type StandardFamily } from '../distributions/standard'
import { regressorsOf, type Regressors } from './regressors'

/**
 * Intervals of y = (log time - offset - centre) / spread, which is free of the unit of time. The normal takes no log.
 */
export interface TermBounds {
  lower: Vector
  upper: Vector
  /** upper - lower, to full precision. */
  width: Vector
}

/** A point holds the coefficients of y's location, one per column of the design, then the ancillary coordinate. */
export interface LifetimeTerms extends TermBounds {
  weights: Vector
  design: Regressors
  /** Where each lifetime had to lie for its unit to be in the data at all. */
  window?: TermBounds
  /** log(dy / dt) at an exact term: it turns a density of y into one of time. */
  logJacobian?(term: number): number
}

export interface TimeScaling {
  centre: number
  spread: number
}

/** The linear predictor on the sample's rows. */
export interface LifetimePredictor {
  intercept: boolean
  columns: Vector[]
  offset?: Vector
}

export interface StandardisedLifetimes {
  terms: LifetimeTerms
  scaling: TimeScaling
  basis: Omit<Basis, 'columns'>
}

/** Stands for an interval in starting values: its middle, or its only finite end. */
export function representativeValue(lower: number, upper: number): number {
  if (upper === Infinity) return lower === -Infinity ? 0 : lower
  return lower === -Infinity ? upper : (lower + upper) / 2
}

/** Below this, a difference of two logs would lose the digits of an interval's width. */
const narrowLogWidth = 0.01

function boundsOf(from: Vector, to: Vector, logged: boolean, offset?: Vector): TermBounds {
  const [lower, upper, width] = zeros(3, from.length)
  for (let i = 0; i < from.length; i++) {
    const low = logged ? Math.log(from[i]) : from[i]
    let high = from[i] === to[i] ? low : to[i]
    if (from[i] < to[i]) {
      if (logged && high < Infinity) high = Math.log(high)
      width[i] = logged && high - low < narrowLogWidth ? Math.log1p((to[i] - from[i]) / from[i]) : high - low
    }
    lower[i] = offset ? low - offset[i] : low
    upper[i] = offset ? high - offset[i] : high
  }
  return { lower, upper, width }
}

function scalingOf(
  { lower, upper }: TermBounds,
  weights: Vector,
  { ancillary }: StandardFamily,
  intercept: boolean,
): TimeScaling {
  let total = 0
  let mean = 0
  let squares = 0
  for (let i = 0; i < weights.length; i++) {
    if (lower[i] === -Infinity && upper[i] === Infinity) continue
    const gap = representativeValue(lower[i], upper[i]) - mean
    const share = weights[i] / (total + weights[i])
    mean += share * gap
    squares += total * share * gap * gap
    total += weights[i]
  }
  return { centre: intercept ? mean : 0, spread: ancillary === 'sigma' && squares > 0 ? Math.sqrt(squares / total) : 1 }
}

function rescale({ lower, upper, width }: TermBounds, { centre, spread }: TimeScaling): void {
  for (let i = 0; i < lower.length; i++) {
    lower[i] = (lower[i] - centre) / spread
    upper[i] = (upper[i] - centre) / spread
    width[i] /= spread
  }
}

export function standardise(
  times: Times,
  predictor: LifetimePredictor,
  distribution: LifetimeDistribution,
): StandardisedLifetimes {
  const { logged } = distribution
  const keys = [times.lower, times.upper, times.entry, times.cutoff, predictor.offset, ...predictor.columns]
  const { weights, take } = mergeTies(keys, times.weights)
  const offset = predictor.offset && take(predictor.offset)
  const bounds = boundsOf(take(times.lower), take(times.upper), logged, offset)
  const ends = (given: Vector | undefined, open: number): Vector => (given ? take(given) : weights.map(() => open))
  const window =
    (times.entry ?? times.cutoff) &&
    boundsOf(ends(times.entry, times.origin), ends(times.cutoff, Infinity), logged, offset)
  const scaling = scalingOf(bounds, weights, distribution, predictor.intercept)
  const { centre, spread } = scaling
  const logSpread = Math.log(spread)
  const logJacobian = (i: number): number =>
    -logSpread - (logged ? centre + spread * bounds.lower[i] + (offset ? offset[i] : 0) : 0)
  rescale(bounds, scaling)
  if (window) rescale(window, scaling)
  const { design, basis } = regressorsOf(predictor.columns.map(take), weights)
  return { terms: { ...bounds, weights, design, window, logJacobian }, scaling, basis }
}

export function takeTerms(terms: LifetimeTerms, kept: Int32Array, weights = pick(terms.weights, kept)): LifetimeTerms {
  const take = (values: Vector): Vector => pick(values, kept)
  const bounds = ({ lower, upper, width }: TermBounds): TermBounds => ({
    lower: take(lower),
    upper: take(upper),
    width: take(width),
  })
  const { design, window, logJacobian } = terms
  return {
    ...bounds(terms),
    weights,
    design: design.on(kept),
    window: window && bounds(window),
    logJacobian: logJacobian && ((i) => logJacobian(kept[i])),
  }
}

/** At most `most` terms from all through the data, weighted up to stand for the whole. */
export function sampleTerms(terms: LifetimeTerms, most: number): LifetimeTerms {
  const some = takeTerms(terms, spreadRows(terms.weights.length, most))
  const factor = sum(terms.weights) / sum(some.weights)
  return { ...some, weights: scaled(some.weights, factor) }
}

export function standardAndSigmaAt(
  family: StandardFamily,
  point: Vector,
): { standard: StandardDistribution; sigma: number } {
  const ancillary = point[point.length - 1]
  return { standard: family.standardAt(ancillary), sigma: family.ancillary === 'sigma' ? Math.exp(ancillary) : 1 }
}

/** The log probability of each interval; an empty one has none. */
export function logProbabilities(
  { lower, upper, width }: TermBounds,
  design: Regressors,
  family: StandardFamily,
  point: Vector,
): Vector {
  const { standard, sigma } = standardAndSigmaAt(family, point)
  return lower.map((from, i) => {
    const location = design.locationAt(point, i)
    return logProbability(standard, (from - location) / sigma, (upper[i] - location) / sigma, width[i] / sigma)
  })
}

/** The units hidden on either side of a window count as two more censored terms. */
export function countCensored({ width, window }: LifetimeTerms): number {
  let censored = window ? 2 * width.length : 0
  for (let i = 0; i < width.length; i++) censored += Number(width[i] > 0)
  return censored
}
