import type { Model } from '../../../contract/model'
import type { Problem } from '../../../contract/problem'
import { comparabilityOf, guessMeasurements, readMeasurements, scalingOf } from '../../../latent/normal/data'
import { covariancePrior, wishartOptions } from '../../../latent/normal/prior'
import { arrange, unseenPairs } from '../../../latent/normal/rows'
import { indices } from '../../../numeric/vector'
import { choice, columns, countOption, wholeNumber, withDefault, type SettingsOf } from '../../../options/option'
import { Refusal } from '../../../result/refusal'
import { counted } from '../../../result/words'
import type { Table } from '../../../table/table'
import { estimandsOf } from './estimands'
import { factorLikelihood, specify } from './model'
import { describeFactors } from './results'
import type { Rotation } from './rotation'
import { scoresTable } from './scores'

const mostColumns = 100
/** The standard errors take two evaluations of the score, and two rotations, for each parameter. */
const mostParameters = 1000

const options = {
  columns: columns(
    { label: 'Columns', help: 'The measurements that the factors should explain. Blank cells are allowed.' },
    ['number'],
  ),
  factors: wholeNumber({ label: 'Factors', help: 'The scree plot in the report suggests how many.' }, 1, mostColumns),
  rotation: withDefault(
    'varimax',
    choice<Rotation>(
      {
        label: 'Rotation',
        help: 'Varimax keeps the factors uncorrelated; promax lets them correlate. The fit is the same.',
      },
      { none: 'None', varimax: 'Varimax', promax: 'Promax' },
    ),
  ),
  count: { ...countOption, section: 'more' as const },
  ...wishartOptions('A prior on each uniqueness, which keeps it above zero. 1 is weak.'),
}

/** The covariances that the data inform, less the parameters that the factors spend on them. */
function degreesOfFreedom(width: number, factors: number, unseen = 0): number {
  return ((width - factors) ** 2 - width - factors) / 2 - unseen
}

function mostFactors(width: number, unseen = 0): number {
  return indices(width).findLast((factors) => degreesOfFreedom(width, factors, unseen) >= 0) ?? 0
}

function prepare(settings: SettingsOf<typeof options>, table: Table): Problem {
  const { factors, rotation, count } = settings
  const data = readMeasurements(table, settings, [3, mostColumns])
  const { names, sample } = data
  const scaling = scalingOf(data)
  const rows = arrange(data.columns, sample.weights, scaling)
  const unseen = unseenPairs(rows).length
  const most = mostFactors(names.length, unseen)
  if (factors > most) {
    const gaps = unseen > 0 ? `, with ${counted(unseen, 'pair')} never observed together,` : ''
    const fault = `${names.length} columns${gaps} can identify at most ${counted(most, 'factor')}, not ${factors}.`
    throw new Refusal('not-identified', `${fault} Ask for fewer factors, or add columns.`, 'factors')
  }
  const parametersOf = (size: number): number => names.length * (size + 2) - (size * (size - 1)) / 2
  if (parametersOf(factors) > mostParameters) {
    const allowed = indices(factors).findLast((size) => parametersOf(size) <= mostParameters) ?? 0
    const fault = `${factors} factors of ${names.length} columns have over ${mostParameters} parameters.`
    throw new Refusal(
      'too-large',
      `${fault} Ask for at most ${counted(allowed, 'factor')}, or use fewer columns.`,
      'factors',
    )
  }
  if (sample.rows.length <= names.length) {
    const fault = `Factor analysis needs more rows than columns, and there are ${counted(sample.rows.length, 'row')} for ${names.length} columns.`
    throw new Refusal('too-few-rows', `${fault} Use fewer columns.`, 'columns')
  }
  const target = { subject: 'each uniqueness', order: 1, names, scales: scaling.scales, usual: names.map(() => 1) }
  const prior = covariancePrior(settings, target)
  const specification = specify(rows, factors, { names, scaling, prior })
  const likelihood = factorLikelihood(rows, specification)
  const estimands = estimandsOf(specification, rotation)
  const study = {
    data,
    rows,
    specification,
    estimands,
    rotation,
    count,
    df: degreesOfFreedom(names.length, factors, unseen),
  }
  return {
    likelihood,
    estimands: [...estimands.uniquenesses, ...estimands.loadings, ...estimands.correlations],
    alignLabels: estimands.anchor,
    sample,
    parameters: likelihood.start.length,
    prior: prior?.words,
    comparability: () => comparabilityOf(data),
    describe: (fit) => describeFactors(study, fit),
    rowTables: ({ point }) => [scoresTable(study, point)],
  }
}

export const factorAnalysis: Model<typeof options, Problem> = {
  key: 'factor',
  title: 'Factor analysis',
  family: 'Multivariate',
  summary: 'Explains the correlations among many columns by a few unseen factors, with or without missing cells.',
  options,
  guess: (table) => {
    const { measured, count } = guessMeasurements(table)
    const names = measured.slice(0, 30).map(({ name }) => name)
    return { columns: names.length > 0 ? names : undefined, factors: mostFactors(names.length) > 2 ? 2 : 1, count }
  },
  check: prepare,
  build: (problem) => problem,
}
