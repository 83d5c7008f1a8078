import type { Likelihood } from '../../../em/likelihood'
import { mixtureLikelihood } from '../../../latent/mixture/likelihood'
import type { MixtureData } from './data'

/**
 * Each row has density Σₖ πₖ fₖ(x), and its component is the missing datum. latent/mixture has the steps for the
 * weights, and each family in ../components has those for its own parameters.
 */
export function chosenLikelihood({ mixture }: MixtureData): Likelihood {
  return mixtureLikelihood(mixture)
}
