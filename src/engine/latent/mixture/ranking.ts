import type { Likelihood } from '../../em/likelihood'
import type { Run } from '../../em/run'
import { informationCriteria } from '../../inference/criteria'
import { indices, sum } from '../../numeric/vector'
import { smallComponent } from './degeneracy'
import type { ComponentFamily, MixtureUnits } from './family'
import { mixtureLikelihood } from './likelihood'
import { membershipsOf } from './memberships'

export interface RankedMixture<Form extends string = string> {
  count: number
  form: Form
  parameters: number
  outcome: Run['outcome']
  /** NaN unless the fit converged, as are the criteria. */
  logLikelihood: number
  bic: number
  icl: number
  hasSmallComponent: boolean
}

export interface RankingRequest<Form extends string> {
  forms: Form[]
  /** Every number of components from 1 to this is fitted. */
  most: number
  concentration?: number
  /** The n of BIC. */
  observations: number
  /** A candidate that is fitted already. */
  fitted?: { count: number; form: Form; run: Run }
  refit(likelihood: Likelihood): Run
}

/**
 * Fits every candidate and sorts them by BIC, those that did not converge last. ICL is BIC − 2 Σᵢ wᵢ log maxₖ τᵢₖ
 * (Biernacki, Celeux and Govaert 2000).
 */
export function rankMixtures<Data extends MixtureUnits, Form extends string>(
  family: ComponentFamily<Data, Form>,
  { forms, most, concentration, observations, fitted, refit }: RankingRequest<Form>,
): RankedMixture<Form>[] {
  const candidate = (count: number, form: Form): RankedMixture<Form> => {
    const mixture = { data: family.data(form), components: family.components(count, form), concentration }
    const isFitted = count === fitted?.count && form === fitted.form
    const { last, outcome } = isFitted ? fitted.run : refit(mixtureLikelihood(mixture))
    const memberships = membershipsOf(mixture, last.point)
    const logLikelihood = outcome === 'converged' ? last.logLikelihood : NaN
    const parameters = last.point.length
    const objective =
      (mixture.components.prior ?? concentration) === undefined ? 'likelihood' : 'regularised-likelihood'
    const { bic } = informationCriteria({ logLikelihood, parameters, observations, objective })
    const icl =
      bic - 2 * sum(mixture.data.weights.map((weight, unit) => weight * Math.log(Math.max(...memberships(unit)))))
    const hasSmallComponent = smallComponent(mixture, last.point) !== undefined
    return { count, form, parameters, outcome, logLikelihood, bic, icl, hasSmallComponent }
  }
  return forms
    .flatMap((form) => indices(most).map((index) => candidate(index + 1, form)))
    .sort((first, second) => (first.bic || Infinity) - (second.bic || Infinity))
}
