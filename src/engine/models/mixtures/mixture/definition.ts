import type { Model } from '../../../contract/model'
import type { Problem } from '../../../contract/problem'
import { guessMeasurements } from '../../../latent/normal/guess'
import { comparabilityOf, isCount } from '../../../latent/normal/measurements'
import { readMixtureData, type MixtureData } from './data'
import { mixtureEstimands } from './estimands'
import { chosenLikelihood } from './likelihood'
import { options } from './options'
import { mixtureFindings } from './report/findings'
import { membershipTable } from './report/tables'

/** The form starts with at most this many columns. */
const mostGuessed = 4
/** A replicate of the bootstrap test costs about this many fits. */
const fitsPerReplicate = 10

function build(checked: MixtureData): Problem {
  const { measurements, kind, comparison } = checked
  const likelihood = chosenLikelihood(checked)
  const estimands = mixtureEstimands(checked.mixture.components)
  const refits = (comparison.upTo ?? 0) * comparison.forms.length + fitsPerReplicate * (comparison.replicates ?? 0)
  return {
    likelihood: { ...likelihood, size: likelihood.size * (1 + refits) },
    estimands,
    sample: measurements.sample,
    parameters: likelihood.start.length,
    prior: checked.prior,
    comparability: () =>
      comparabilityOf(measurements, kind === 'poisson' || kind === 'binomial' ? 'probability' : 'density'),
    describe: (fit) => mixtureFindings(checked, estimands, fit),
    rowTables: ({ point }) => [membershipTable(checked, point)],
  }
}

export const mixtureModel: Model<typeof options, MixtureData> = {
  key: 'mixture',
  title: 'Mixture',
  family: 'Mixtures',
  summary: 'Finds unlabelled groups: normal, Poisson, binomial or exponential components, and how many there are.',
  options,
  guess: (table) => {
    const { measured, count } = guessMeasurements(table)
    const tallied = count !== undefined && measured.length === 1 && measured[0].values.every(isCount)
    const names = measured.slice(0, mostGuessed).map(({ name }) => name)
    return {
      family: tallied ? 'poisson' : 'normal',
      columns: names.length > 0 ? names : undefined,
      components: 2,
      count,
    }
  },
  check: readMixtureData,
  build,
}
