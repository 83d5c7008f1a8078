import type { Likelihood } from '../../../em/likelihood'
import { unrestrictedLikelihood } from '../unrestricted/likelihood'
import type { MissingNormalData } from './data'

/**
 * x ~ N(μ, Σ) with Σ unrestricted and cells missing at random. Factor analysis is tested against the same likelihood,
 * so it stands, with its E-step and M-step, in ../unrestricted.
 */
export function missingNormalLikelihood({ rows, specification }: MissingNormalData): Likelihood {
  return unrestrictedLikelihood(rows, specification)
}
