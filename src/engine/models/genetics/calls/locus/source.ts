import { Refusal } from '../../../../result/refusal'
import { quoted } from '../../../../result/words'
import { cellRefusal } from '../../../../table/columns'
import type { Table } from '../../../../table/table'
import type { Call, Locus } from './call'

/** What every step of the reading needs. */
export interface CallSource {
  table: Table
  /** The analysis key that a refusal blames. */
  key: string
  /** Each row's number of individuals, where there is a column of counts. */
  counts?: Float64Array
  /** The user has said that a cell may hold one allele. */
  allowsSingles: boolean
  isListedMissing(text: string): boolean
}

/** A class that is listed with a count of 0 still shows the coding, so it has a small weight. */
const emptyClassWeight = 0.01

export function weightAt({ counts }: CallSource, row: number): number {
  return counts ? counts[row] || emptyClassWeight : 1
}

/** Leaving out a call that is merely odd biases the frequencies, so the remedy says when a code may be listed. */
export const failureRemedy =
  'Only if it means that nothing is known of the genotype, add it to the codes for a failed call ("missing"), with any others in use, such as 0, - or N.'

export function callRefusal(
  { table, key }: CallSource,
  { columns }: Locus,
  call: Call,
  fault: string,
  side = 0,
): Refusal {
  return cellRefusal(table, columns[side], call.row, `${quoted(call.cells[side])} ${fault}`, key)
}
