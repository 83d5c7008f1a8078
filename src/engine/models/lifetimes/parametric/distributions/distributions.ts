import { extremeValue, unitExponential } from './extreme-value'
import { standardLogGamma } from './gamma'
import type { StandardFamily } from './standard'
import { logistic, normal } from './symmetric'

/** A customary parameter, as a function of the intercept and of sigma or the gamma's shape. */
interface NaturalParameter {
  name: string
  label: string
  signed?: boolean
  value(intercept: number, ancillary: number): number
}

/** log T, or T itself where it is not `logged`, is location + sigma z, with z from the standard distribution. */
export interface LifetimeDistribution extends StandardFamily {
  label: string
  /** Completes "Lifetimes were modelled by …". */
  phrase: string
  logged: boolean
  /** What the linear predictor is. */
  location: string
  parameters: NaturalParameter[]
  /** How those follow from the intercept and sigma. */
  relation: string
  /** Covariates multiply the hazard too. */
  proportionalHazards?: boolean
  /** The M-step is least squares. */
  leastSquares?: boolean
  /** The distributions of which this is a special case. */
  within?: string[]
  /** Its name in R's survreg. */
  survreg?: string
}

const scale: NaturalParameter = { name: 'scale', label: 'Scale', value: (intercept) => Math.exp(intercept) }
const rate: NaturalParameter = { name: 'rate', label: 'Rate', value: (intercept) => Math.exp(-intercept) }
const shapeAndScale = {
  ancillary: 'sigma' as const,
  logged: true,
  parameters: [{ name: 'shape', label: 'Shape', value: (_: number, sigma: number): number => 1 / sigma }, scale],
  relation: 'The intercept is log(scale), and sigma is 1 / shape.',
}

function gaussian(suffix: string, of: string): Omit<LifetimeDistribution, 'label' | 'phrase' | 'logged' | 'location'> {
  return {
    ancillary: 'sigma',
    standardAt: () => normal,
    leastSquares: true,
    parameters: [
      { name: `mean${suffix}`, label: `Mean${of}`, signed: true, value: (intercept) => intercept },
      { name: `sd${suffix}`, label: `Standard deviation${of}`, value: (_, sigma) => sigma },
    ],
    relation: `The intercept and sigma are the mean and standard deviation${of}.`,
  }
}

export const distributions = {
  exponential: {
    label: 'Exponential',
    location: 'the log of the mean life',
    phrase: 'an exponential distribution, with survival function exp(−rate × t)',
    logged: true,
    standardAt: () => unitExponential,
    parameters: [rate],
    relation: 'The intercept is −log(rate).',
    proportionalHazards: true,
    within: ['weibull', 'gamma'],
    survreg: 'exponential',
  },
  weibull: {
    ...shapeAndScale,
    label: 'Weibull',
    location: 'the log of the scale, the time by which 63.2% have had the event',
    phrase: 'a Weibull distribution, with survival function exp(−(t / scale)^shape)',
    standardAt: () => extremeValue,
    proportionalHazards: true,
    survreg: 'weibull',
  },
  lognormal: {
    ...gaussian('log', ' of log time'),
    label: 'Lognormal',
    location: 'the log of the median life',
    phrase: 'a lognormal distribution',
    logged: true,
    survreg: 'lognormal',
  },
  loglogistic: {
    ...shapeAndScale,
    label: 'Log-logistic',
    location: 'the log of the median life',
    phrase: 'a log-logistic distribution, with survival function 1 / (1 + (t / scale)^shape)',
    standardAt: () => logistic,
    survreg: 'loglogistic',
  },
  gamma: {
    label: 'Gamma',
    location: 'the log of the scale, which is the mean life divided by the shape',
    phrase: 'a gamma distribution, with mean shape × scale',
    logged: true,
    ancillary: 'shape',
    standardAt: (logShape) => standardLogGamma(Math.exp(logShape)),
    parameters: [{ name: 'shape', label: 'Shape', value: (_, shape) => shape }, scale, rate],
    relation: 'The intercept is log(scale), and the rate is 1 / scale.',
  },
  normal: {
    ...gaussian('', ''),
    label: 'Normal',
    location: 'the mean on the scale of the data',
    phrase: 'a normal distribution',
    logged: false,
    survreg: 'gaussian',
  },
} satisfies Record<string, LifetimeDistribution>

export type DistributionName = keyof typeof distributions
