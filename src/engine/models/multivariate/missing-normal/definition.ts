import type { Model } from '../../../contract/model'
import type { Problem } from '../../../contract/problem'
import { guessMeasurements } from '../../../latent/normal/guess'
import { comparabilityOf } from '../../../latent/normal/measurements'
import { unobservedPairs } from '../../../latent/normal/rows'
import { readMissingNormal, type MissingNormalData } from './data'
import { missingNormalEstimands } from './estimands'
import { missingNormalLikelihood } from './likelihood'
import { options } from './options'
import { missingNormalFindings } from './report/findings'
import { imputationTables } from './report/imputations'

/** The form starts with at most this many columns. */
const mostGuessed = 12

function build(checked: MissingNormalData): Problem {
  const { data, rows, specification } = checked
  const likelihood = missingNormalLikelihood(checked)
  const estimands = missingNormalEstimands(specification)
  return {
    likelihood,
    estimands: Object.values(estimands).flat(),
    sample: data.sample,
    parameters: likelihood.start.length - unobservedPairs(rows).length,
    prior: specification.prior?.description,
    comparability: () => comparabilityOf(data),
    describe: (fit) => missingNormalFindings(checked, estimands, fit),
    rowTables: (fit) => imputationTables(checked, likelihood, fit),
  }
}

export const missingNormal: Model<typeof options, MissingNormalData> = {
  key: 'missing-normal',
  title: 'Missing values',
  family: 'Multivariate',
  summary: 'Means, covariances and correlations from every observed value, with Little’s test and imputations.',
  options,
  guess: (table) => {
    const { measured, count } = guessMeasurements(table)
    return { columns: measured.length > 0 ? measured.slice(0, mostGuessed).map(({ name }) => name) : undefined, count }
  },
  check: readMissingNormal,
  build,
  equalityTest: 'Same means and covariances',
}
