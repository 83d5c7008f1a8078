import type { Model } from '../../contract/model'
import type { Problem } from '../../contract/problem'
import { proportion, type Estimand } from '../../inference/estimand'
import { arrange } from '../../latent/normal/arrange/arrange'
import { guessMeasurements } from '../../latent/normal/guess'
import {
  comparabilityOf,
  isCount,
  observedMoments,
  readMeasurements,
  standardisationOf,
  type Measurements,
} from '../../latent/normal/measurements'
import { covariancePrior } from '../../latent/normal/prior'
import type { ArrangedRows } from '../../latent/normal/rows'
import { extent, indices, sum, type Vector } from '../../numeric/vector'
import { Refusal } from '../../result/refusal'
import { counted, listed } from '../../result/words'
import { cellRefusal, findColumn, numbersOf } from '../../table/columns'
import { pick, type Table } from '../../table/table'
import { logWeightsAt, type Family } from './family'
import { mixtureLikelihood, type Mixture } from './model'
import { forms, normalFamily, type Form } from './normal'
import { options, type Settings } from './options'
import { rateFamily, type RateKind } from './rates'
import { describeMixture, membershipTable } from './results'
import { bootstrapTest, ranking } from './selection'

const mostParameters = 1000

type Builder = (components: number, form: Form) => { rows: ArrangedRows; family: Family }

function refuse(key: string, message: string, code = 'bad-option'): never {
  throw new Refusal(code, message, key)
}

function normalBuilder(settings: Settings, data: Measurements): Builder {
  const own = standardisationOf(data)
  const { names } = data
  const arranged = new Map<boolean, ArrangedRows>()
  return (components, form) => {
    // A sphere stays a sphere only when every column has the same scale.
    const round = form === 'spherical'
    const scales = round ? names.map(() => Math.hypot(...own.scales) / Math.sqrt(names.length)) : own.scales
    const standardisation = { ...own, scales }
    const rows = arranged.get(round) ?? arrange(data.columns, data.sample.weights, standardisation, true)
    arranged.set(round, rows)
    const defaultScale = names.map(() => components ** (-2 / names.length))
    const prior = covariancePrior(settings, {
      subject: 'each covariance',
      order: names.length,
      names,
      scales,
      defaultScale,
    })
    return { rows, family: normalFamily(components, form, names, standardisation, prior) }
  }
}

function readTrials({ trials, commonTrials }: Settings, table: Table, { sample }: Measurements): Vector {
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

function rateBuilder(
  settings: Settings,
  kind: RateKind,
  table: Table,
  { names, columns, sample }: Measurements,
  trials?: Vector,
): Builder {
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
  const most = trials && columns.length === 1 ? Math.floor((extent(trials)[1] + 1) / 2) : Infinity
  const means = columns.map((values) => observedMoments(values, sample.weights).mean || 1)
  const all = trials ? [...columns, trials] : columns
  const rows = arrange(all, sample.weights, { centres: all.map(() => 0), scales: all.map(() => 1) }, true)
  return (components) => {
    if (components > most)
      refuse(
        'components',
        `So few trials can identify at most ${counted(most, 'binomial component')}. Ask for fewer.`,
        'not-identified',
      )
    return { rows, family: rateFamily(components, kind, names, means, shape && rate ? { shape, rate } : undefined) }
  }
}

function prepare(settings: Settings, table: Table): Problem {
  const { family: kind, components, covariance: form = 'full', count, 'prior.dirichlet': concentration } = settings
  const { 'compare.upTo': upTo, 'compare.replicates': replicates } = settings
  const data = readMeasurements(table, settings, [1, 50], settings.trials)
  const trials = kind === 'binomial' ? readTrials(settings, table, data) : undefined
  const build = kind === 'normal' ? normalBuilder(settings, data) : rateBuilder(settings, kind, table, data, trials)
  const mixtureOf = (size: number, shape: Form, key = 'compare.upTo'): Mixture & { rows: ArrangedRows } => {
    const { rows, family } = build(size, shape)
    const distinct = rows.weights.length
    if (distinct < size + (kind === 'normal' ? 1 : 0))
      refuse(
        key,
        `The data have only ${counted(distinct, data.names.length > 1 ? 'distinct row' : 'distinct value')}, too few for ${counted(size, 'component')}. Ask for fewer.`,
        'too-few-values',
      )
    const common = kind === 'normal' && forms[shape].shared ? forms[shape].groups(rows.width).length : 0
    if (size * (family.own + 1) - 1 + common > mostParameters)
      refuse(
        key,
        `This mixture has over ${mostParameters} parameters. Use fewer components or columns, or a simpler covariance.`,
        'too-large',
      )
    return { rows, family, concentration }
  }
  const mixture = mixtureOf(components, form, 'components')
  const compared = settings['compare.covariances']
    ? (Object.keys(forms) as Form[]).slice(0, data.names.length > 1 ? 4 : 2)
    : [form]
  if (upTo) mixtureOf(upTo, compared[0])
  const priors = [
    concentration && `a Dirichlet(${concentration}) prior on the weights`,
    mixture.family.prior?.description,
  ].flatMap((description) => description || [])
  if (replicates && (components === 1 || priors.length > 0))
    refuse('compare.replicates', 'The bootstrap test needs at least two components, and no prior.')

  const likelihood = mixtureLikelihood(mixture)
  const estimands = indices(components).flatMap((k): Estimand[] => [
    {
      name: `weight[${k + 1}]`,
      label: `Component ${k + 1}: weight`,
      role: components > 1 ? 'parameter' : 'statistic',
      range: proportion,
      value: (point) => Math.exp(logWeightsAt(point, components)[k]),
    },
    ...mixture.family.estimands(k),
  ])
  const hasDefaultScale = settings['prior.inverseWishart.scale'] === undefined
  const study = {
    hasDefaultScale,
    data,
    kind,
    form,
    mixture,
    positionOf: mixture.rows.positionOf,
    mixtureOf,
    estimands,
    trials,
    count,
  }
  const refits = sum([(upTo ?? 0) * compared.length, 10 * (replicates ?? 0)])
  return {
    likelihood: { ...likelihood, size: likelihood.size * (1 + refits) },
    estimands,
    sample: data.sample,
    parameters: likelihood.start.length,
    prior: listed(priors) || undefined,
    comparability: () => comparabilityOf(data, kind === 'poisson' || kind === 'binomial' ? 'probability' : 'density'),
    describe: (fit) =>
      describeMixture(study, fit, [
        ...(upTo ? [ranking(study, fit, upTo, compared)] : []),
        ...(replicates ? [bootstrapTest(study, fit, replicates)] : []),
      ]),
    rowTables: ({ point }) => [membershipTable(study, point)],
  }
}

export const mixtureModel: Model<typeof options, Problem> = {
  key: 'mixture',
  title: 'Mixture',
  family: 'Mixtures',
  summary: 'Finds unlabelled groups: normal, Poisson, binomial or exponential components, and how many there are.',
  options,
  guess: (table) => {
    const { measured, count } = guessMeasurements(table)
    const tallied = count !== undefined && measured.length === 1 && measured[0].values.every(isCount)
    const names = measured.slice(0, 4).map(({ name }) => name)
    return {
      family: tallied ? 'poisson' : 'normal',
      columns: names.length > 0 ? names : undefined,
      components: 2,
      count,
    }
  },
  check: prepare,
  build: (problem) => problem,
}
