import { isCount, readMeasurements, type Measurements } from '../../../latent/normal/measurements'
import type { ArrangedRows } from '../../../latent/normal/rows'
import { extent, type Vector } from '../../../numeric/vector'
import { Refusal } from '../../../result/refusal'
import { counted, listed } from '../../../result/words'
import { cellRefusal, findColumn, numbersOf } from '../../../table/columns'
import { pick, type Table } from '../../../table/table'
import { normalFamily } from '../components/normal/family'
import type { RateKind } from '../components/rates/distributions'
import { rateFamily } from '../components/rates/family'
import type { RowFamily, RowMixture } from '../components/rows'
import type { MixtureKind, MixtureSettings } from './options'

const mostColumns = 50
const mostParameters = 1000

export interface MixtureData {
  measurements: Measurements
  trials?: Vector
  kind: MixtureKind
  family: RowFamily
  /** The chosen one of the family's forms. */
  form: string
  mixture: RowMixture & { data: ArrangedRows }
  /** The candidates of the ranking, and the size of the bootstrap test. */
  comparison: { upTo?: number; forms: string[]; replicates?: number }
  /** Every prior, in words. */
  prior?: string
  /** Any inverse-Wishart prior takes its scale from the columns. */
  hasDefaultScale: boolean
  /** The column of frequencies. */
  count?: string
}

function refuse(key: string, message: string, code = 'bad-option'): never {
  throw new Refusal(code, message, key)
}

function readTrials({ trials, commonTrials }: MixtureSettings, table: Table, { sample }: Measurements): Vector {
  if ((trials === undefined) === (commonTrials === undefined))
    refuse(
      'trials',
      'A binomial mixture needs either a column of trials (“trials”) or one number for every row (“commonTrials”).',
    )
  if (trials === undefined) return sample.weights.map(() => commonTrials ?? 1)
  const column = findColumn(table, trials, 'trials')
  const sizes = pick(numbersOf(table, column, 'trials'), sample.rows)
  const bad = sizes.findIndex((size) => !isCount(size) || size === 0)
  if (bad >= 0)
    throw cellRefusal(
      table,
      column,
      sample.rows[bad],
      `${sizes[bad]} is not a number of trials. Use whole numbers from 1 up.`,
      'trials',
    )
  return sizes
}

function readRateFamily(
  settings: MixtureSettings,
  kind: RateKind,
  table: Table,
  measurements: Measurements,
  trials?: Vector,
): RowFamily {
  const { names, columns, sample } = measurements
  const allowed = {
    exponential: 'numbers from 0 up',
    poisson: 'whole numbers from 0 up',
    binomial: 'whole numbers from 0 to the number of trials',
  }[kind]
  columns.forEach((values, j) => {
    const bad = values.findIndex(
      (x, row) => x < 0 || (kind !== 'exponential' && x % 1 > 0) || x > (trials?.[row] ?? Infinity),
    )
    if (bad >= 0)
      throw cellRefusal(
        table,
        findColumn(table, names[j]),
        sample.rows[bad],
        `${values[bad]} is impossible in this family. Use ${allowed}, or another family.`,
        'columns',
      )
  })
  const { 'prior.gamma.shape': shape, 'prior.gamma.rate': rate } = settings
  if ((shape === undefined) !== (rate === undefined))
    refuse(
      `prior.gamma.${shape ? 'rate' : 'shape'}`,
      'A gamma prior needs both its shape and its rate.',
      'missing-option',
    )
  return rateFamily(kind, measurements, trials, shape && rate ? { shape, rate } : undefined)
}

export function readMixtureData(settings: MixtureSettings, table: Table): MixtureData {
  const { family: kind, count, 'prior.dirichlet': concentration } = settings
  const { 'compare.upTo': upTo, 'compare.replicates': replicates } = settings
  const measurements = readMeasurements(table, settings, [1, mostColumns], settings.trials)
  const width = measurements.names.length
  const trials = kind === 'binomial' ? readTrials(settings, table, measurements) : undefined
  const family: RowFamily =
    kind === 'normal'
      ? normalFamily(measurements, settings)
      : readRateFamily(settings, kind, table, measurements, trials)
  // K binomial components of one column are identified only by 2K − 1 trials or more (Teicher 1963).
  const mostIdentified = trials && width === 1 ? Math.floor((extent(trials)[1] + 1) / 2) : Infinity

  const checkedMixture = (size: number, form: string, key: string): MixtureData['mixture'] => {
    if (size > mostIdentified)
      refuse(
        'components',
        `So few trials can identify at most ${counted(mostIdentified, 'binomial component')}. Ask for fewer.`,
        'not-identified',
      )
    const [data, components] = [family.data(form), family.components(size, form)]
    const distinct = data.weights.length
    if (distinct < size + (kind === 'normal' ? 1 : 0))
      refuse(
        key,
        `The data have only ${counted(distinct, width > 1 ? 'distinct row' : 'distinct value')}, too few for ${counted(size, 'component')}. Ask for fewer.`,
        'too-few-values',
      )
    if (size * (components.ownCoordinates + 1) - 1 + components.sharedCoordinates > mostParameters)
      refuse(
        key,
        `This mixture has over ${mostParameters} parameters. Use fewer components or columns, or a simpler covariance.`,
        'too-large',
      )
    return { data, components, concentration }
  }
  const form = settings.covariance ?? family.forms[0]
  const mixture = checkedMixture(settings.components, form, 'components')
  const forms = settings['compare.covariances'] ? family.forms : [form]
  // The largest candidate stands for them all.
  if (upTo) checkedMixture(upTo, forms[0], 'compare.upTo')
  const priors = [
    concentration && `a Dirichlet(${concentration}) prior on the weights`,
    mixture.components.prior?.description,
  ].flatMap((description) => description || [])
  if (replicates && (settings.components === 1 || priors.length > 0))
    refuse('compare.replicates', 'The bootstrap test needs at least two components, and no prior.')

  return {
    measurements,
    trials,
    kind,
    family,
    form,
    mixture,
    comparison: { upTo, forms, replicates },
    prior: listed(priors) || undefined,
    hasDefaultScale: settings['prior.inverseWishart.scale'] === undefined,
    count,
  }
}
