import logGamma from '@stdlib/math-base-special-gammaln'
import type { Random } from '../../../../numeric/random'
import { poissonVariate } from '../../../../numeric/variates'

/**
 * A log density of the form events · log θ + exposure · exposureTerm(θ) + constant. θ is in units that make it about 1.
 */
export interface RateDistribution {
  parameter(coordinate: number): number
  coordinate(parameter: number): number
  exposureTerm(coordinate: number): number
  /** The derivatives of log θ and of `exposureTerm` in the coordinate. */
  derivatives(coordinate: number): [number, number]
  /** `unit` is the column's mean, or for the binomial the row's trials. */
  events(x: number): number
  exposure(x: number, unit: number): number
  constant(x: number, unit: number): number
  draw(parameter: number, unit: number, random: Random): number
}

/** Keeps an exponential component on exact zeros finite, so that its collapse can be detected. */
const greatestRate = 1e14

/** The coordinates are √θ, asin √θ and log θ, so that a zero mean or probability is at coordinate zero. */
export const rateDistributions = {
  poisson: {
    parameter: (root) => root ** 2,
    coordinate: Math.sqrt,
    exposureTerm: (root) => -(root ** 2),
    derivatives: (root) => [2 / root, -2 * root],
    events: (x) => x,
    exposure: (_, unit) => unit,
    constant: (x, unit) => x * Math.log(unit) - logGamma(x + 1),
    draw: (mean, unit, random) => poissonVariate(random, mean * unit),
  },
  binomial: {
    parameter: (angle) => Math.sin(angle) ** 2,
    coordinate: (probability) => Math.asin(Math.sqrt(probability)),
    exposureTerm: (angle) => Math.log(Math.cos(angle) ** 2),
    derivatives: (angle) => [2 / Math.tan(angle), -2 * Math.tan(angle)],
    events: (x) => x,
    exposure: (x, trials) => trials - x,
    constant: (x, trials) => logGamma(trials + 1) - logGamma(x + 1) - logGamma(trials - x + 1),
    draw: (probability, trials, random) => random.binomial(trials, probability),
  },
  exponential: {
    parameter: Math.exp,
    coordinate: (rate) => Math.log(Math.min(rate, greatestRate)),
    exposureTerm: (logRate) => -Math.exp(logRate),
    derivatives: (logRate) => [1, -Math.exp(logRate)],
    events: () => 1,
    exposure: (x, unit) => x / unit,
    constant: (_, unit) => -Math.log(unit),
    draw: (rate, unit, random) => (unit * random.exponential()) / rate,
  },
} satisfies Record<string, RateDistribution>
export type RateKind = keyof typeof rateDistributions
