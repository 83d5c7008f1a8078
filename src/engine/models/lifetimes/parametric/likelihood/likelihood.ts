// The accelerated failure time model (Meeker and Escobar 1998, Statistical Methods for Reliability Data):
//   y = x'β + σz,  with y the log time (for the normal, the time) and z from a standard distribution F.
// A unit is known only to lie in (a, b], and is in the data only because it lay in its truncation window (u, v]:
//   ℓ = Σ w [log P(a < y ≤ b) − log P(u < y ≤ v)],  with the density in place of the first P where a = b.
// single.ts gives EM for this, and mixture-cure.ts for two such populations or a cured fraction.
import type { Likelihood } from '../../../../em/likelihood'
import { mixtureCureLikelihood } from './mixture-cure'
import { singleLikelihood } from './single'
import type { LifetimeSpecification } from './specification'
import type { LifetimeTerms } from './terms'

export function lifetimeLikelihood(model: LifetimeSpecification & { terms: LifetimeTerms }): Likelihood {
  const { terms, populations, cure } = model
  return populations === 1 && !cure ? singleLikelihood(terms, model) : mixtureCureLikelihood(terms, model)
}
