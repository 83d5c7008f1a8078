import type { Likelihood } from '../../em/likelihood'
import type { Design } from '../../formula/design'
import { expressionsOf } from '../../formula/terms'
import { requireColumns } from '../../formula/variable'
import { Refusal } from '../../result/refusal'
import type { Table } from '../../table/table'
import { layoutOf, type Layout } from './blend'
import { blendLikelihood } from './blend-model'
import { designOf, formulaOf } from './covariates'
import { readTimes, type Times } from './data/times'
import type { Settings } from './definition'
import { distributions } from './distributions'
import { whyNoMaximum } from './existence'
import { lifetimeLikelihood, type Specification } from './model'
import type { GammaPrior } from './steps'
import { standardise, type Standardised } from './terms'
import type { Terms as Formula } from '../../formula/formula'

/** One distribution on one data set. */
export interface Study extends Standardised, Specification {
  settings: Settings
  times: Times
  formula: Formula
  design: Design
  layout: Layout
  likelihood: Likelihood
  /** There are no covariates. */
  plain: boolean
  /** There is one population and no cure. */
  single: boolean
}

export function priorOf({ 'prior.gamma.shape': shape, 'prior.gamma.rate': rate }: Settings): GammaPrior | undefined {
  if (shape !== undefined && rate !== undefined) return { shape, rate }
  if (shape === undefined && rate === undefined) return undefined
  const key = `prior.gamma.${shape === undefined ? 'shape' : 'rate'}`
  throw new Refusal('missing-option', `A gamma prior needs both its shape and its rate. Give “${key}” too.`, key)
}

export function studyOf(settings: Settings, table: Table): Study {
  const { populations, cure } = settings
  const distribution = distributions[settings.distribution]
  const formula = formulaOf(settings.covariates, table)
  const { intercept } = formula
  const single = populations === 1 && !cure
  if (!intercept && (!single || settings.distribution === 'gamma'))
    throw new Refusal('bad-option', 'This model needs its intercept. Remove the “0” or “- 1”.', 'covariates')
  if (cure && settings.cutoff !== undefined)
    throw new Refusal(
      'bad-option',
      'With a cutoff, cured units are never seen, so their share cannot be estimated. Turn off “cure”: the fit then describes the units that have the event.',
      'cure',
    )
  const expressions = expressionsOf(formula)
  const times = readTimes(settings, table, distribution.logged ? 'positive' : 'real', (filter) =>
    requireColumns(filter, table, expressions),
  )
  const design = designOf(formula, settings, table, times.sample)
  const standardised = standardise(times, { ...design, intercept }, distribution)
  const { terms, scaling } = standardised
  const given = priorOf(settings)
  const prior = given && { shape: given.shape, rate: given.rate * Math.exp(-scaling.centre) }
  const specification = { distribution, intercept, populations, cure, prior }
  const noMaximum = whyNoMaximum(terms, specification)
  // A misread column is the likeliest cause.
  if (noMaximum) throw new Refusal('no-maximum', [...times.warnings.map(({ message }) => message), noMaximum].join(' '))
  const layout = layoutOf(specification, terms.design.length)
  const likelihood = (single ? lifetimeLikelihood : blendLikelihood)(terms, specification)
  const plain = expressions.length === 0
  return { ...standardised, ...specification, settings, times, formula, design, layout, likelihood, plain, single }
}
