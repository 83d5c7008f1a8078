import {
  choice,
  column,
  countOption,
  onlyWhen,
  type Description,
  type Draft,
  type Option,
} from '../../../options/option'
import { z } from 'zod'

export type Counts = Record<string, number>

type Source = 'column' | 'typed'

export interface CountSettings {
  source: Source
  phenotype: string | undefined
  count: string | undefined
  counts: Counts | undefined
}

const source = choice(
  { label: 'Data', help: 'Read the classes from the data set, or type their counts here.' },
  { column: 'From columns', typed: 'Typed counts' },
)

export const fromColumns = <Value>(option: Option<Value>): Option<Value | undefined> =>
  onlyWhen('when the counts are not typed', (settings) => settings.source !== 'typed', option)

/**
 * The options that say where counts come from. `namesFor` gives the classes to type counts for, or nothing when the
 * user names them.
 */
export function countOptions(
  phenotype: Description,
  namesFor: (settings: Draft) => string[] | undefined,
): { [Key in keyof CountSettings]: Option<CountSettings[Key]> } {
  return {
    source: {
      ...source,
      fallback: (draft) => (draft.counts ? 'typed' : 'column'),
      control: (context) => (context.table.fileRows.length > 0 ? source.control(context) : undefined),
    },
    phenotype: fromColumns(column(phenotype)),
    count: fromColumns(countOption),
    counts: onlyWhen('when “source” is “typed”', (settings) => settings.source === 'typed', {
      label: 'Counts',
      help: 'How many there are in each class. A blank is none.',
      schema: z.record(z.string(), z.int().min(0).max(1e15)),
      expects: 'a whole number from 0 up for each class',
      control: ({ settings }) => ({ kind: 'counts', names: namesFor(settings) }),
    }),
  }
}
