import { z } from 'zod'
import { commonSettings } from '../../../contract/model'
import { choice, column, countOption, onlyWhen, type Description, type Draft, type Option } from '../../../options/option'
import { Refusal } from '../../../result/refusal'
import { listed, quoted } from '../../../result/words'
import type { Table } from '../../../table/table'
import { classesOf, tally, type Classification, type ClassSettings, type Tally } from './tally'

type Counts = Record<string, number>
type Source = 'column' | 'typed'

interface CountSettings {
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

/** Reads typed counts as the table that a file of them would give. */
export function readTyped<Read extends { observed: Tally }>(
  settings: object,
  counts: Counts,
  read: (table: Table, columns: ClassSettings) => Read,
): Read {
  const levels = Object.keys(counts)
  if (!Object.values(counts).some((count) => count > 0))
    throw new Refusal('missing-option', 'Type the count of each class.', 'counts')
  if (commonSettings(settings).by !== undefined)
    throw new Refusal(
      'bad-option',
      'Typed counts cannot be split. Put each group’s counts in the data set, or do not split.',
      'by',
    )
  const table: Table = {
    fileRows: Int32Array.from(levels, (_, row) => row + 1),
    columns: [
      { name: 'class', type: 'text', levels, codes: Int32Array.from(levels.keys()) },
      { name: 'count', type: 'number', values: Float64Array.from(Object.values(counts)) },
    ],
  }
  const found = read(table, { phenotype: 'class', count: 'count' })
  const { observed } = found
  return { ...found, observed: { ...observed, sample: { ...observed.sample, columns: [] }, understood: undefined } }
}

export function readCounts(settings: CountSettings & ClassSettings, table: Table, classes: Classification): Tally {
  const { counts } = settings
  if (!counts) return tally(table, settings, classes)
  const typed = Object.keys(counts)
  const unknown = typed[classesOf(typed, classes).indexOf(-1)]
  if (unknown !== undefined) {
    const names = listed(
      classes.cells.map(({ name }) => quoted(name)),
      'or',
    )
    throw new Refusal('bad-value', `${quoted(unknown)} is not ${classes.kind}. Give counts for ${names}.`, 'counts')
  }
  return readTyped(settings, counts, (own, columns) => ({ observed: tally(own, columns, classes) })).observed
}
