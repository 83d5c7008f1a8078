import type { LifetimeDistribution } from '../distributions/distributions'

/** A gamma distribution of the exponential's rate. */
export interface GammaPrior {
  shape: number
  rate: number
}

export interface LifetimeSpecification {
  distribution: LifetimeDistribution
  /** The design's first column is constant. */
  intercept: boolean
  populations: number
  cure: boolean
  /** In the standardised unit of time, exp(centre). */
  prior?: GammaPrior
}
