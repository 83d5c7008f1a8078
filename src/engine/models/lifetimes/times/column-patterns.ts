import { isMissing, type Column, type Table } from '../../../table/table'
import { spreadRows } from './subsample'

// Patterns in a table's columns that the form, the first guess and the warnings all look for.

export const mostRowsSearched = 2000

export function namesLastContact({ name }: Column): boolean {
  return /last|follow|contact|seen|censor/i.test(name)
}

/** The shares of `time`'s blank rows, and of its other rows, in which a complement has a time. */
const leastFilledBesideBlanks = 0.8
const mostFilledBesideTimes = 0.1

/** A column that has a time in most of the rows where `time` has none, and in few of the others. */
export function complementOf(table: Table, time: Column): Column | undefined {
  const rows = spreadRows(table.fileRows.length, mostRowsSearched)
  const [blank, filled] = [true, false].map((wanted) => rows.filter((row) => isMissing(time, row) === wanted))
  const share = (column: Column, some: Int32Array): number =>
    some.filter((row) => !isMissing(column, row)).length / some.length
  const candidates = table.columns.filter(
    (column) =>
      column !== time &&
      column.type === time.type &&
      share(column, blank) >= leastFilledBesideBlanks &&
      (namesLastContact(column) || (blank.length > 2 && share(column, filled) <= mostFilledBesideTimes)),
  )
  return candidates.find(namesLastContact) ?? candidates[0]
}

/** The rows that share the longest time, if they are at least three, as are those still running when a study ends. */
export function rowsAtLongest(time: Column): number[] {
  if (time.type !== 'number') return []
  const { values } = time
  let longest = -Infinity
  for (let row = 0; row < values.length; row++) if (values[row] > longest) longest = values[row]
  const rows: number[] = []
  for (let row = values.indexOf(longest); row >= 0; row = values.indexOf(longest, row + 1)) rows.push(row)
  return rows.length >= 3 ? rows : []
}
