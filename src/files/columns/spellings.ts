import { findTwoSpellings, isFraction, spellingsOf, type Column, type NumericColumn } from '../../engine'
import { withDecimalPoint } from '../cells/numbers'
import { mayDiffer } from './padding'
import type { Source } from './source'

/** A column of numbers, with how each cell was written where that may not be as its number prints. */
export interface WrittenColumn {
  column: NumericColumn
  source: Source
  written(row: number): string | undefined
}

/** Columns with more distinct numbers are not searched for spellings that differ from their neighbours'. */
const mostSharedLabels = 500

/** To be called before the store's array is overwritten with numbers. */
export function writtenCells({ store, style, missing }: Source): (row: number, value: number) => string | undefined {
  if (store.plainCells > 0 || missing.every(Boolean)) return (row, value) => store.padding.spelling(row, value)
  const entryOfRow = Int32Array.from(store.values)
  const texts = store.entries.map((entry) => (typeof entry === 'string' ? withDecimalPoint(entry, style) : undefined))
  return (row) => texts[entryOfRow[row]]
}

function areWorthSearching(columns: WrittenColumn[]): boolean {
  const stores = columns.map(({ source }) => source.store)
  return stores.some(({ plainCells }) => plainCells === 0) || mayDiffer(stores.map(({ padding }) => padding))
}

function hasTwoSpellings({ column: { values }, written }: WrittenColumn): boolean {
  const unusual = new Map<number, string>()
  let [least, greatest] = [Infinity, -Infinity]
  for (let row = 0; row < values.length; row++) {
    const value = values[row]
    const text = Number.isNaN(value) ? undefined : written(row)
    if (text === undefined || text === String(value)) continue
    if ((unusual.get(value) ?? text) !== text) return true
    unusual.set(value, text)
    least = Math.min(least, value)
    greatest = Math.max(greatest, value)
  }
  for (let row = 0; row < values.length; row++) {
    const value = values[row]
    if (value >= least && value <= greatest && unusual.has(value) && written(row) !== unusual.get(value)) return true
  }
  return false
}

function hasFewValues({ column: { values } }: WrittenColumn): boolean {
  const seen = new Set<number>()
  return values.every((value) => seen.add(value).size <= mostSharedLabels)
}

/** Runs of neighbours named alike, such as a locus's two alleles, whose labels are compared with one another. */
function alikeRuns(columns: (WrittenColumn | undefined)[]): WrittenColumn[][] {
  const stem = (name: string): string => name.replace(/[\s._-]*(?:\d+|[ab])\)?$/i, '')
  const runs: WrittenColumn[][] = []
  columns.forEach((one, index) => {
    if (!one) return
    const [name, before] = [one.column.name, columns[index - 1]?.column.name]
    const isAlike =
      before !== undefined && (stem(name) === stem(before) || stem(name) === before || name === `Column ${index + 1}`)
    if (isAlike) runs[runs.length - 1].push(one)
    else runs.push([one])
  })
  return runs
}

function spelt({ column, written }: WrittenColumn): NumericColumn {
  return { ...column, spellings: spellingsOf(column.values, written) }
}

/** The columns that need their spellings, because one number has two of them, each with its replacement. */
export function speltColumns(columns: (WrittenColumn | undefined)[]): Map<Column, Column> {
  const replacements = new Map<Column, Column>()
  for (const run of alikeRuns(columns).filter(areWorthSearching)) {
    const differing = run.filter((one) => areWorthSearching([one]) && hasTwoSpellings(one))
    const labels = run.length > 1 ? run.filter(hasFewValues) : []
    const differTogether =
      labels.some((one) => differing.includes(one)) || findTwoSpellings(labels.map(spelt), isFraction)
    for (const one of new Set([...differing, ...(differTogether ? labels : [])]))
      replacements.set(one.column, spelt(one))
  }
  return replacements
}
