// Numbers that are written in more than one way, as plots 1.1 and 1.10 are: one measurement, but two labels.

import type { Warning } from '../result/refusal'
import { listed, quoted } from '../result/words'
import type { NumericColumn, Spellings, Table } from './table'

/** The spellings of a column's cells. `written` may give nothing for a cell that is written as its number prints. */
export function spellingsOf(values: Float64Array, written: (row: number) => string | undefined): Spellings {
  const places = new Map<string, number>()
  const codes = new Int32Array(values.length).fill(-1)
  for (let row = 0; row < values.length; row++) {
    const text = Number.isNaN(values[row]) ? undefined : written(row)
    if (text !== undefined && text !== String(values[row]))
      codes[row] = places.get(text) ?? places.set(text, places.size).size - 1
  }
  return { codes, texts: [...places.keys()] }
}

export function spellingAt({ values, spellings }: NumericColumn, row: number): string {
  return spellings?.texts[spellings.codes[row]] ?? String(values[row])
}

/** Two spellings of one number among the cells of these columns, if there are any. */
export function findTwoSpellings(
  columns: NumericColumn[],
  counts: (value: number) => boolean = () => true,
): [string, string] | undefined {
  const seen = new Map<number, string>()
  for (const column of columns)
    for (let row = 0; row < column.values.length; row++) {
      const value = column.values[row]
      if (Number.isNaN(value) || !counts(value)) continue
      const [earlier, text] = [seen.get(value), spellingAt(column, row)]
      if (earlier === undefined) seen.set(value, text)
      else if (earlier !== text) return [earlier, text]
    }
  return undefined
}

/** Between columns, 120 and 120.0 are one label: many programs write the point only in a column that has blanks. */
export function isFraction(value: number): boolean {
  return !Number.isInteger(value)
}

/** The spellings that were taken for labels. Every selection of a column's rows shares its `texts`. */
const usedAsLabels = new WeakSet<string[]>()

export function noteUseAsLabels({ texts }: Spellings): void {
  usedAsLabels.add(texts)
}

function keptApartWarning(columns: NumericColumn[], pair: [string, string] | undefined): Warning[] {
  if (!pair) return []
  const subject = `${columns.length > 1 ? 'Columns' : 'Column'} ${listed(columns.map(({ name }) => quoted(name)))}`
  const message =
    `${subject} served as labels, so spellings of one number, such as ${listed(pair.map(quoted))}, were kept apart. ` +
    'If they mean the same, choose “Read them as one” in the sheet’s Column tab, or set the column’s "type" to "number" in the import choices. If they differ, set its type to text, which ends this warning.'
  return [{ code: 'spellings-kept-apart', message }]
}

/** The table for one analysis, and afterwards the warnings about those of `names` whose spellings it kept apart. */
export function watchLabels(source: Table): { table: Table; warnings(names: string[]): Warning[] } {
  const columns = source.columns.map((column) =>
    column.type !== 'text' && column.spellings
      ? { ...column, spellings: { ...column.spellings, texts: [...column.spellings.texts] } }
      : column,
  )
  const warnings = (names: string[]): Warning[] => {
    const used = columns
      .filter((column) => column.type !== 'text')
      .filter(({ name, spellings }) => spellings && usedAsLabels.has(spellings.texts) && names.includes(name))
    const within = used.flatMap((column) => keptApartWarning([column], findTwoSpellings([column])))
    return within.length > 0 ? within : keptApartWarning(used, findTwoSpellings(used, isFraction))
  }
  return { table: { ...source, columns }, warnings }
}
