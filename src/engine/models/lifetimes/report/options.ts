import { z } from 'zod'
import { numbers, optional, withDefault, type Option } from '../../../options/option'

export function quantilesOption(fallback: number[]): Option<number[]> {
  return withDefault(
    fallback,
    numbers(
      { label: 'Quantiles', help: 'As fractions: 0.1 is the B10 life, and 0.5 the median.', section: 'more' },
      z.number().gt(0).lt(1),
      'a list of fractions between 0 and 1, such as [0.1, 0.5]',
    ),
  )
}

export const timesOption = optional(
  numbers(
    {
      label: 'Survival at times',
      help: 'Times at which to report the share still without the event.',
      section: 'more',
    },
    z.number(),
    'a list of times, such as [100, 500]',
  ),
)
