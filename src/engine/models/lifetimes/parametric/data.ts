import type { Design } from '../../../formula/design'
import type { Terms as Formula } from '../../../formula/formula'
import { expressionsOf } from '../../../formula/terms'
import { requireColumns } from '../../../formula/variable'
import { meansGrids, type MeansGrid } from '../../../regression/marginal-means'
import { ReferenceGrid } from '../../../regression/reference-grid'
import { Refusal } from '../../../result/refusal'
import type { Table } from '../../../table/table'
import { designOf } from '../covariates/design'
import { formulaOf } from '../covariates/options'
import { scenariosOf, type Scenario } from '../covariates/scenarios'
import { readTimes } from '../times/read'
import type { Times } from '../times/times'
import { distributions } from './distributions/distributions'
import { whyNoMaximum } from './likelihood/existence'
import { layoutOf, type MixtureCureLayout } from './likelihood/layout'
import type { GammaPrior, LifetimeSpecification } from './likelihood/specification'
import { standardise, type StandardisedLifetimes } from './likelihood/terms'
import type { LifetimeSettings } from './options'

/** One distribution on one data set. */
export interface LifetimeData extends StandardisedLifetimes, LifetimeSpecification {
  settings: LifetimeSettings
  times: Times
  formula: Formula
  design: Design
  layout: MixtureCureLayout
  hasNoCovariates: boolean
  /** There is one population and no cure. */
  single: boolean
}

export function priorOf({
  'prior.gamma.shape': shape,
  'prior.gamma.rate': rate,
}: LifetimeSettings): GammaPrior | undefined {
  if (shape !== undefined && rate !== undefined) return { shape, rate }
  if (shape === undefined && rate === undefined) return undefined
  const key = `prior.gamma.${shape === undefined ? 'shape' : 'rate'}`
  throw new Refusal('missing-option', `A gamma prior needs both its shape and its rate. Give “${key}” too.`, key)
}

export function readLifetimeData(settings: LifetimeSettings, table: Table): LifetimeData {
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
  const hasNoCovariates = expressions.length === 0
  return { ...standardised, ...specification, settings, times, formula, design, layout, hasNoCovariates, single }
}

/** The data, with the covariate values at which the report describes the fit. */
export interface CheckedLifetimes {
  data: LifetimeData
  table: Table
  scenarios: Scenario[]
  /** The covariate values that all scenarios share, as a sentence. */
  held: string
  /** Only where marginal means or tests of terms were asked for. */
  reference?: ReferenceGrid
  grids: MeansGrid[]
}

function checkMeansAndTests(data: LifetimeData, table: Table): Pick<CheckedLifetimes, 'reference' | 'grids'> {
  const { means = [], termTests = 'none' } = data.settings
  const { sample } = data.times
  const hasMeans = [means].flat().length > 0
  if (!hasMeans && termTests === 'none') return { grids: [] }
  if (hasMeans && data.populations > 1)
    throw new Refusal(
      'bad-option',
      'Each of two populations has its own intercept, so a level has no single marginal mean. Remove “means”, or fit one population. The coefficients and tests of terms hold for both populations.',
      'means',
    )
  const reference = new ReferenceGrid(data.design, data.basis.kept, sample.weights)
  return { reference, grids: meansGrids(reference, means, { table, sample }, 'covariates') }
}

export function checkLifetimes(settings: LifetimeSettings, table: Table): CheckedLifetimes {
  const data = readLifetimeData(settings, table)
  return {
    data,
    table,
    ...scenariosOf(data.formula, data.design, settings, table, data.times.sample),
    ...checkMeansAndTests(data, table),
  }
}
