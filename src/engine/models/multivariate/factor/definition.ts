import type { Model } from '../../../contract/model'
import type { Problem } from '../../../contract/problem'
import { guessMeasurements } from '../../../latent/normal/guess'
import { comparabilityOf } from '../../../latent/normal/measurements'
import { mostFactors, readFactorData, type FactorData } from './data'
import { factorEstimands } from './estimands'
import { factorLikelihood } from './likelihood/likelihood'
import { factorStarts } from './likelihood/starts'
import { options } from './options'
import { factorFindings } from './report/findings'
import { scoresTable } from './report/scores'

/** The form starts with at most this many columns. */
const mostGuessed = 30

function build(checked: FactorData): Problem {
  const { data, rows, prior } = checked
  const starts = factorStarts(checked)
  const likelihood = factorLikelihood(rows, checked, starts)
  const estimands = factorEstimands(checked, starts.coordinates)
  return {
    likelihood,
    estimands: [...estimands.uniquenesses, ...estimands.loadings, ...estimands.correlations],
    alignLabels: estimands.alignLabels,
    sample: data.sample,
    parameters: likelihood.start.length,
    prior: prior?.description,
    comparability: () => comparabilityOf(data),
    describe: (fit) => factorFindings(checked, estimands, fit),
    rowTables: ({ point }) => [scoresTable(checked, estimands, point)],
  }
}

export const factorAnalysis: Model<typeof options, FactorData> = {
  key: 'factor',
  title: 'Factor analysis',
  family: 'Multivariate',
  summary: 'Explains the correlations among many columns by a few unseen factors, with or without missing cells.',
  options,
  guess: (table) => {
    const { measured, count } = guessMeasurements(table)
    const names = measured.slice(0, mostGuessed).map(({ name }) => name)
    return { columns: names.length > 0 ? names : undefined, factors: mostFactors(names.length) > 2 ? 2 : 1, count }
  },
  check: readFactorData,
  build,
}
