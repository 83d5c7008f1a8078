import type { Model } from '../../../contract/model'
import type { Problem } from '../../../contract/problem'
import { comparabilityOf, guessMeasurements, readMeasurements, scalingOf } from '../../../latent/normal/data'
import { covariancePrior, wishartOptions } from '../../../latent/normal/prior'
import { arrange, unseenPairs } from '../../../latent/normal/rows'
import { columns, countOption, wholeNumber, withDefault, type SettingsOf } from '../../../options/option'
import { Refusal } from '../../../result/refusal'
import { counted } from '../../../result/words'
import type { Table } from '../../../table/table'
import { estimandsOf } from './estimands'
import { imputationTables } from './impute'
import { normalLikelihood } from './model'
import { describeNormal } from './results'

/** The information matrix grows with the fourth power of this. */
const mostColumns = 40

const options = {
  columns: columns(
    { label: 'Columns', help: 'Include any column that predicts the missing values, or who lacks them.' },
    ['number'],
  ),
  count: { ...countOption, section: 'more' as const },
  imputations: withDefault(
    5,
    wholeNumber(
      { label: 'Imputations', help: 'How many completed data sets to draw when rows are exported.', section: 'more' },
      0,
      200,
    ),
  ),
  ...wishartOptions(
    'A prior on the covariance, for few rows or nearly collinear columns. The number of columns plus 2 is weak.',
  ),
}

function prepare(settings: SettingsOf<typeof options>, table: Table): Problem {
  const data = readMeasurements(table, settings, [2, mostColumns])
  const { names, sample } = data
  const scaling = scalingOf(data)
  const target = {
    subject: 'the covariance',
    order: names.length,
    names,
    scales: scaling.scales,
    usual: names.map(() => 1),
  }
  const prior = covariancePrior(settings, target)
  if (!prior && sample.rows.length <= names.length) {
    const fault = `${counted(sample.rows.length, 'row')} cannot determine the covariance of ${names.length} columns.`
    throw new Refusal('too-few-rows', `${fault} Use fewer columns, or give an inverse-Wishart prior.`, 'columns')
  }
  const rows = arrange(data.columns, sample.weights, scaling)
  const specification = { names, scaling, prior }
  const likelihood = normalLikelihood(rows, specification)
  const estimands = estimandsOf(specification)
  const study = { data, rows, specification, estimands, count: settings.count }
  return {
    likelihood,
    estimands: Object.values(estimands).flat(),
    sample,
    parameters: likelihood.start.length - unseenPairs(rows).length,
    prior: prior?.words,
    comparability: () => comparabilityOf(data),
    describe: (fit) => describeNormal(study, fit),
    rowTables: (fit) => imputationTables(study, likelihood, settings.imputations, fit),
  }
}

export const missingNormal: Model<typeof options, Problem> = {
  key: 'missing-normal',
  title: 'Missing values',
  family: 'Multivariate',
  summary: 'Means, covariances and correlations from every observed value, with Little’s test and imputations.',
  options,
  guess: (table) => {
    const { measured, count } = guessMeasurements(table)
    return { columns: measured.length > 0 ? measured.slice(0, 12).map(({ name }) => name) : undefined, count }
  },
  check: prepare,
  build: (problem) => problem,
  equalityTest: 'Same means and covariances',
}
