import { z } from 'zod'
import { wishartOptions } from '../../../latent/normal/prior'
import {
  choice,
  column,
  columns,
  countOption,
  number,
  onlyWhen,
  optional,
  toggle,
  wholeNumber,
  withDefault,
  type Draft,
  type Option,
  type SettingsOf,
} from '../../../options/option'
import type { CovarianceForm } from '../components/normal/covariance-forms'
import type { RateKind } from '../components/rates/distributions'

export type MixtureKind = 'normal' | RateKind

const mostComponents = 30
const normal = { condition: 'to normal mixtures', test: ({ family }: Draft): boolean => family === 'normal' }
const forBinomial = <Value>(option: Option<Value>): Option<Value | undefined> =>
  onlyWhen('to binomial mixtures', ({ family }) => family === 'binomial', optional(option))
const priorNumber = (label: string, help: string, least: number): Option<number | undefined> =>
  optional(
    number(
      { label, help, section: 'prior' },
      z.number().positive().min(least).max(1e15),
      least ? `a number from ${least} up` : 'a positive number',
      'No prior',
    ),
  )
const forRates = (option: Option<number | undefined>): Option<number | undefined> =>
  onlyWhen(
    'to Poisson and exponential mixtures',
    ({ family }) => family === 'poisson' || family === 'exponential',
    option,
  )

export const options = {
  family: withDefault(
    'normal',
    choice<MixtureKind>(
      { label: 'Family', help: 'The distribution within each component.' },
      { normal: 'Normal', poisson: 'Poisson', binomial: 'Binomial', exponential: 'Exponential' },
    ),
  ),
  columns: columns({ label: 'Columns', help: 'One or several. Rows with some blank cells are used too.' }, ['number']),
  trials: forBinomial(column({ label: 'Trials', help: 'The column with each row’s number of trials.' }, ['number'])),
  commonTrials: forBinomial(wholeNumber({ label: 'Or trials in every row', help: '1 for yes-or-no items.' }, 1, 1e9)),
  components: wholeNumber({ label: 'Components', help: 'How many groups are mixed.' }, 1, mostComponents),
  covariance: onlyWhen(
    normal.condition,
    normal.test,
    withDefault(
      'full',
      choice<CovarianceForm>(
        {
          label: 'Covariance',
          help: 'Full: each has its own. Equal: all share one. Diagonal: no correlation. Spherical: one variance each.',
        },
        { full: 'Full', equal: 'Equal', diagonal: 'Diagonal', spherical: 'Spherical' },
      ),
    ),
  ),
  count: countOption,
  'compare.upTo': optional(
    wholeNumber(
      { label: 'Compare up to', help: 'Ranks every number of components up to this by BIC and ICL.' },
      1,
      mostComponents,
      'No comparison',
    ),
  ),
  'compare.covariances': onlyWhen(
    'to normal mixtures with “compare.upTo”',
    (settings) => normal.test(settings) && settings['compare.upTo'] !== undefined,
    toggle({ label: 'Compare covariance forms too', help: 'Ranks every form at each number of components.' }),
  ),
  'compare.replicates': optional(
    wholeNumber(
      {
        label: 'Bootstrap test',
        help: 'Simulations for a likelihood-ratio test against one component fewer, such as 199.',
        section: 'more',
      },
      19,
      9999,
      'No test',
    ),
  ),
  'prior.dirichlet': priorNumber(
    'Dirichlet prior',
    'On the weights. A value of 5 adds 4 rows to each component; 1 adds none.',
    1,
  ),
  'prior.gamma.shape': forRates(
    priorNumber('Gamma prior’s shape', 'For each rate. It counts as shape − 1 further events.', 1),
  ),
  'prior.gamma.rate': forRates(priorNumber('Gamma prior’s rate', 'It counts as this much further exposure.', 0)),
  ...wishartOptions(
    'A prior on each covariance, which prevents collapse. The number of columns plus 2 is weak.',
    normal,
  ),
}

export type MixtureSettings = SettingsOf<typeof options>
