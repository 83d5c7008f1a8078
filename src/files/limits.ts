import { Refusal } from '../engine'

export const limits = {
  /** Rows times columns, whether filled or not. */
  textCells: 60_000_000,
  /** Filled cells, over all sheets. */
  workbookCells: 6_000_000,
  /** A `Map`, which collects a column's levels, holds at most 2^24 entries. */
  rows: 16_000_000,
  columns: 100_000,
  /** Each part of a workbook must fit in one string, of at most 2^29 characters. */
  unzippedBytes: 500_000_000,
  rowCharacters: 16_000_000,
} as const

export function checkLimit(count: number, limit: number, things: string): void {
  if (count <= limit) return
  const [found, most] = [count, limit].map((number) => number.toLocaleString('en-US'))
  throw new Refusal(
    'too-large',
    `The file holds ${found} ${things}, and Lacuna reads at most ${most}. ` +
      'Save only the rows and columns that the analysis needs, preferably as CSV.',
  )
}
