import { z } from 'zod'
import {
  choice,
  number,
  onlyWhen,
  optional,
  toggle,
  withDefault,
  type Option,
  type SettingsOf,
} from '../../../options/option'
import { covariateOptions } from '../covariates/options'
import { quantilesOption, timesOption } from '../report/options'
import { timeOptions } from '../times/options'
import { distributions, type DistributionName } from './distributions/distributions'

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

export const lifetimeOptions = {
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

export type LifetimeSettings = SettingsOf<typeof lifetimeOptions>
