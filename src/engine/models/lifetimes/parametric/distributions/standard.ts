/**
 * A row's log-likelihood in z = (y - location) / sigma, with its first derivatives and minus its second ones.
 * The location is measured in sigmas and the scale is log sigma or, for the gamma, log shape.
 */
export class RowContribution {
  value = 0
  location = 0
  scale = 0
  locationLocation = 0
  locationScale = 0
  scaleScale = 0
}

/**
 * The distribution of z. An interval is (lower, upper], infinite at an open end and of no width at an exact time.
 * Its `width` comes separately, because upper - lower would lose the digits of a narrow one.
 */
export interface StandardDistribution {
  /** Writes the log probability of the interval, or the log density of an exact z. */
  contribute(lower: number, upper: number, width: number, into: RowContribution): void
  /** A kernel that does the same for a block of rows, and defers those far in a tail to `contribute`. */
  kernel?: string
  /** The z that has the shares `below` and `above` of the interval's probability on either side of it. */
  quantileWithin(lower: number, upper: number, width: number, below: number, above: number): number
  logDensity(z: number): number
  /** log E[exp(sigma z); z > lower], from which mean lifetimes follow. */
  logMeanExp(sigma: number, lower: number): number
  /** Where the E-step has a closed form: turns a censored row's information into that expected of its exact z. */
  complete?(row: RowContribution): void
}

/** What a pass over the rows needs. */
export type RowContributor = Pick<StandardDistribution, 'contribute' | 'kernel'>

/** The standard distributions of one family, indexed by the ancillary coordinate, which follows the coefficients. */
export interface StandardFamily {
  /** That coordinate is the logarithm of this. The exponential has none. */
  ancillary?: 'sigma' | 'shape'
  standardAt(ancillary: number): StandardDistribution
}

const scratch = new RowContribution()

/** The log probability of an interval that is not a single point. */
export function logProbability(
  standard: StandardDistribution,
  lower: number,
  upper: number,
  width = upper - lower,
): number {
  if (!(width > 0)) return -Infinity
  standard.contribute(lower, upper, width, scratch)
  return scratch.value
}

export function quantileOf(standard: StandardDistribution, probability: number): number {
  return standard.quantileWithin(-Infinity, Infinity, Infinity, probability, 1 - probability)
}
