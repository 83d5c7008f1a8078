import { commonSettings } from '../../../contract/model'
import { Refusal } from '../../../result/refusal'
import { listed, quoted } from '../../../result/words'
import type { Table } from '../../../table/table'
import type { Counts, CountSettings } from './options'
import { classesOf, tally, type Classification, type ClassSettings, type Tally } from './tally'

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
