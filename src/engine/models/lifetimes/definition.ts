import { z } from 'zod'
import type { Model } from '../../contract/model'
import type { Problem } from '../../contract/problem'
import { fingerprint } from '../../numeric/hash'
import {
  choice,
  number,
  onlyWhen,
  optional,
  toggle,
  withDefault,
  type Option,
  type SettingsOf,
} from '../../options/option'
import type { Table } from '../../table/table'
import { covariateOptions, scenariosOf } from './covariates'
import { guessTimes } from './data/guess'
import { quantilesOption, settlesStars, timeOptions, timesOption } from './data/options'
import { distributions, type DistributionName } from './distributions'
import { estimandsOf } from './estimands'
import { unitTable } from './report/units'
import { describeLifetimes } from './results'
import { priorOf, studyOf } from './study'

const labels = Object.fromEntries(Object.entries(distributions).map(([name, { label }]) => [name, label]))

function priorNumber(label: string, help: string): Option<number | undefined> {
  return onlyWhen(
    'to the exponential distribution, with one population, no cure and no covariates',
    ({ distribution, covariates, populations, cure }) =>
      distribution === 'exponential' && covariates === undefined && populations === 1 && !cure,
    optional(number({ label, help, section: 'prior' }, z.number().positive(), 'a positive number', 'No prior')),
  )
}

const populations: Option<number> = {
  label: 'Populations',
  help: 'Two suit a mix of early failures and wear-out. Each has its own scale and shape.',
  section: 'more',
  schema: z.literal([1, 2]),
  expects: '1 or 2',
  control: () => ({ kind: 'choice', choices: ['One', 'Two'].map((label, index) => ({ value: index + 1, label })) }),
}

const options = {
  distribution: withDefault(
    'weibull',
    choice<DistributionName>(
      { label: 'Distribution', help: 'The Weibull’s hazard rises or falls. The normal suits detection limits.' },
      labels as Record<DistributionName, string>,
    ),
  ),
  rankDistributions: toggle({ label: 'Rank all distributions', help: 'Fits all six, and ranks them by AIC and BIC.' }),
  ...timeOptions,
  ...covariateOptions,
  quantiles: quantilesOption([0.1, 0.5]),
  times: timesOption,
  populations: withDefault(1, populations),
  cure: toggle({ label: 'Cure fraction', help: 'A share of the units never has the event.', section: 'more' }),
  'prior.gamma.shape': priorNumber('Gamma prior’s shape', 'For the rate. It counts as shape − 1 further events.'),
  'prior.gamma.rate': priorNumber('Gamma prior’s rate', 'It counts as this much further time at risk.'),
}

export type Settings = SettingsOf<typeof options>

function prepare(settings: Settings, table: Table): Problem {
  const study = studyOf(settings, table)
  const { times, design, basis, distribution, cure } = study
  const { sample } = times
  const { scenarios, held } = scenariosOf(study.formula, design, settings, table, sample)
  const estimands = estimandsOf(study, scenarios)
  const prior = priorOf(settings)
  // A mixture has no chi-square test against one population.
  const family = (name: string): string => `${name} × ${settings.populations}, ${fingerprint([design.offset ?? ''])}`
  return {
    likelihood: study.likelihood,
    estimands: Object.values(estimands).flat(),
    sample,
    parameters: study.layout.size,
    prior: prior && `a gamma prior on the rate (shape ${prior.shape}, rate ${prior.rate})`,
    comparability() {
      // The open lower end is 0 for some distributions and -Infinity for others.
      const fromZero = (bounds?: Float64Array): Float64Array | string =>
        bounds && times.origin < 0 ? bounds.map((bound) => (bound === -Infinity ? 0 : bound)) : (bounds ?? '')
      const { lower, upper, weights, entry, cutoff = '' } = times
      const cured = cure ? ['(Cure fraction)'] : []
      return {
        outcome: fingerprint([sample.rows, fromZero(lower), upper, weights, fromZero(entry), cutoff]),
        families: [settings.distribution, ...(distribution.within ?? [])].map(family),
        terms: [...basis.kept.map((column) => design.coefficients[column].key), ...cured],
        boundaryTerms: cured,
      }
    },
    describe: (fit) => describeLifetimes({ study, table, estimands, scenarios, held }, fit),
    rowTables: (fit) => [unitTable(study, table, fit.point)],
  }
}

export const lifetime: Model<typeof options, Problem> = {
  key: 'lifetime',
  title: 'Lifetime distribution',
  family: 'Lifetimes',
  settles: settlesStars,
  summary: 'Fits a distribution to times to an event, with any censoring or truncation, and covariates.',
  options,
  guess: guessTimes,
  check: prepare,
  build: (problem) => problem,
  equalityTest: 'Same distribution',
}
