import { fingerprint } from '../../../numeric/hash'
import type { Vector } from '../../../numeric/vector'
import type { Warning } from '../../../result/refusal'
import type { Comparability, ResultTable, Statement } from '../../../result/result'
import { listed, quoted } from '../../../result/words'
import { cellRefusal, factorOf, findColumn } from '../../../table/columns'
import { RowFilter, type Sample } from '../../../table/rows'
import { naturalOrder, type Table } from '../../../table/table'
import { isUsualFailure, matcherOf } from '../calls/codings/failure-codes'
import { failureRemedy } from '../calls/locus/source'
import type { ObservedCell } from '../multinomial/cells'

/** The classes that a column may hold, and how its texts are read as them. */
export interface Classification {
  cells: ObservedCell[]
  /** The name of the class that a text stands for. Any other answer means that it is none. */
  read(text: string): string | undefined
  /** Completes "… is not", such as "an ABO type". */
  kind: string
}

export interface Tally {
  sample: Sample
  /** The model's classes, then any partial ones that occur. */
  cells: ObservedCell[]
  /** One per class. */
  counts: Vector
  /** These say how the data were read. */
  statements: Statement[]
  warnings: Warning[]
  tables: ResultTable[]
  understood?: string[]
  comparability(): Comparability
}

export interface ClassSettings {
  phenotype?: string
  count?: string
  missing?: (string | number)[]
}

/** Reads a name exactly, or in upper or lower case if only one name matches. */
export function nameReader(names: string[]): Classification['read'] {
  return (text) => {
    const alike = names.filter((name) => name.trim().toLowerCase() === text.toLowerCase())
    return alike.length === 1 ? alike[0] : alike.find((name) => name.trim() === text)
  }
}

export function classesOf(levels: string[], { cells, read }: Classification): number[] {
  const places = new Map<string | undefined, number>(cells.map(({ name }, index) => [name, index]))
  return levels.map((level) => places.get(read(level.trim())) ?? -1)
}

/** Reduces the sample to one count per class. Classes of one name are one class. */
export function tallyOf(
  sample: Sample,
  own: ObservedCell[],
  classOf: (row: number) => ObservedCell | undefined,
): Tally {
  const totals = new Map<ObservedCell | undefined, number>()
  sample.rows.forEach((row, at) => {
    const cell = classOf(row)
    totals.set(cell, (totals.get(cell) ?? 0) + sample.weights[at])
  })
  const occurring = [...totals.keys()].filter((cell) => cell !== undefined)
  const partial = new Map(occurring.filter((cell) => cell.partial).map((cell) => [cell.name, cell]))
  const cells = [...own, ...[...partial.values()].sort((one, other) => naturalOrder(one.name, other.name))]
  const places = new Map(cells.map(({ name }, at) => [name, at]))
  const counts = new Float64Array(cells.length)
  for (const cell of occurring) counts[places.get(cell.name) ?? 0] += totals.get(cell) ?? 0
  const seen = cells.flatMap(({ name }, index) => (counts[index] > 0 ? `${name}\0${counts[index]}` : [])).sort()
  const comparability = (): Comparability => ({ outcome: fingerprint([sample.rows, ...seen]), families: [], terms: [] })
  return { sample, cells, counts, statements: [], warnings: [], tables: [], comparability }
}

/** Each row's class, with the failed typings left out. A text that names a class is no failure unless it is listed. */
export function classify(
  table: Table,
  { phenotype = '', count, missing }: ClassSettings,
  classes: Classification,
): { filter: RowFilter; placeOf: (row: number) => number; statements: Statement[] } {
  const column = findColumn(table, phenotype, 'phenotype')
  const { codes, levels } = factorOf(column)
  const places = classesOf(levels, classes)
  const isListed = matcherOf(missing)
  const isFailed = levels.map(
    (level, code) => isListed(level) || (places[code] < 0 && (isUsualFailure(level) || /^[-–—]+$/.test(level))),
  )
  const filter = new RowFilter(table, count)
  filter.uses(column)
  filter.drop(`${quoted(column.name)} is missing`, (row) => codes[row] < 0 || isFailed[codes[row]])

  const names = classes.cells.map(({ name }) => name)
  const unknown = filter.finish().rows.find((row) => places[codes[row]] < 0)
  if (unknown !== undefined) {
    const fault = `${quoted(levels[codes[unknown]])} is not ${classes.kind}. Write ${listed(names.map(quoted), 'or')}. ${failureRemedy}`
    throw cellRefusal(table, column, unknown, fault, 'phenotype')
  }
  const readings = [...names.entries(), [-1, 'a failed typing'] as const].flatMap(([index, name]) => {
    const spellings = levels.filter(
      (level, at) => (isFailed[at] ? index < 0 : index >= 0 && places[at] === index) && level.trim() !== name,
    )
    return spellings.length > 0 ? `${listed(spellings.map(quoted), 'and', 4)} as ${name}` : []
  })
  const statements: Statement[] = readings.length > 0 ? [{ tone: 'note', text: `Read ${readings.join('; ')}.` }] : []
  return { filter, placeOf: (row) => places[codes[row]], statements }
}

/** Reduces a column of classes, with or without counts, to one count per class. */
export function tally(table: Table, settings: ClassSettings, classes: Classification): Tally {
  const { filter, placeOf, statements } = classify(table, settings, classes)
  return { ...tallyOf(filter.finish(), classes.cells, (row) => classes.cells[placeOf(row)]), statements }
}
