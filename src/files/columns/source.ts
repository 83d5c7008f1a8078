import { counted, listed, quoted } from '../../engine'
import { parseNumber, type NumberStyle } from '../cells/numbers'
import { cellText, isErrorCell, otherMissingSpelling } from '../cells/text'
import { followsFirstRules, type ColumnChoices, type ImportChoices } from '../choices'
import type { RawCell } from '../grid'
import { Kind, type ColumnStore } from './store'

/** A gathered column, with all that is needed to type it. */
export interface Source {
  name: string
  store: ColumnStore
  fileRows: Int32Array
  choices: ColumnChoices
  style: NumberStyle
  /** Flags the entries that are missing-value codes or error cells. */
  missing: Uint8Array
  /** The missing-value codes that are numbers, so that -999 also matches -999.0. */
  missingNumbers: Set<number>
}

/** The entries of a column read as one type. */
export interface Attempt {
  type: 'number' | 'date' | 'boolean'
  /** For each entry; NaN where it is missing or does not fit. */
  values: Float64Array
}

export function numbersAmong(codes: readonly (string | number)[], style: NumberStyle): Set<number> {
  const values = codes.map((code) =>
    typeof code === 'number' ? code : (parseNumber(code, style) ?? parseNumber(code, { decimal: '.' }))?.value,
  )
  return new Set(values.filter((value) => value !== undefined))
}

/** Whether a cell is missing if its column holds numbers, dates or booleans, though it could be a level of text. */
export function isMissingAmongValues(entry: RawCell, given: ImportChoices): boolean {
  if (given.missing !== undefined) return false
  return otherMissingSpelling.test(String(entry)) || (entry === '*' && !followsFirstRules(given))
}

export function flagMissing({ entries }: ColumnStore, codes: readonly (string | number)[]): Uint8Array {
  const texts = new Set(codes.map(cellText))
  return Uint8Array.from(entries, (entry) =>
    Number(typeof entry === 'string' && (texts.has(entry) || isErrorCell(entry))),
  )
}

/** The indices of the entries that pass `test`. */
export function entriesWhere({ store }: Source, test: (index: number) => boolean): number[] {
  const found: number[] = []
  for (let index = 0; index < store.entries.length; index++) if (test(index)) found.push(index)
  return found
}

export function cellCount({ store }: Source, entries: readonly number[]): number {
  return entries.reduce((sum, index) => sum + store.counts[index], 0)
}

/** The first cells that hold any of `entries`: “n.d.” in row 4, “?” in row 9 and 3 more cells. */
export function cellsNamed(source: Source, entries: readonly number[], most = 5): string {
  const { store, fileRows } = source
  const wanted = new Set(entries)
  const cells: string[] = []
  for (let row = 0; row < fileRows.length && cells.length < most; row++)
    if (store.kinds[row] === Kind.entry && wanted.has(store.values[row]))
      cells.push(`${quoted(cellText(store.entries[store.values[row]]))} in row ${fileRows[row]}`)
  const others = cellCount(source, entries) - cells.length
  return listed(others > 0 && most > 1 ? [...cells, counted(others, 'more cell')] : cells)
}
