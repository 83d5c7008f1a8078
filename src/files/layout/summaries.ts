// Rows that summarise those above them: a block of means, SDs and the like under the table, or under each group.

import { indices, isMissing, type Table, type TextColumn } from '../../engine'
import { skeleton } from './likeness'
import { Moments, summaryLabel, type Label, type Statistic } from './statistics'

/** The longest block that is looked for, and the most columns that are compared with it. */
const [mostRows, mostColumns] = [20, 40]
/** Statistics that a row of data equals only by chance, unlike a median or an extreme. */
const computed: Statistic[] = ['mean', 'sd', 'sem', 'variance', 'sum']
const counted: Statistic[] = ['median', 'min', 'max', 'count']

interface Numbers {
  values: Float64Array
  above: Moments
}

function numbersFrom({ columns }: Table, start: number): Numbers[] {
  return columns
    .flatMap((column) =>
      column.type === 'number' ? { values: column.values, above: new Moments(column.values, start) } : [],
    )
    .slice(0, mostColumns)
}

/** Half a unit in the last decimal place. */
function roundingOf(value: number): number {
  let scale = 1
  while (scale < 1e9 && Math.abs(value * scale - Math.round(value * scale)) > 1e-6) scale *= 10
  return 0.5 / scale + 1e-7 * Math.abs(value)
}

/**
 * Roughly the chance that a row of data would come as close to the statistic, or nothing unless half its numbers equal
 * it. They may be rounded, or off by the fraction `slack`.
 */
function chanceOf(numbers: Numbers[], row: number, statistic: Statistic, slack = 0): number | undefined {
  const filled = numbers.filter(({ values, above }) => !Number.isNaN(values[row]) && above.count >= 2)
  const chances = filled.flatMap(({ values, above }) => {
    const value = values[row]
    const tolerance = Math.max(roundingOf(value), slack * Math.abs(value))
    const isNear = (target: number): boolean => Math.abs(value - target) <= Math.min(tolerance, Math.abs(target) / 10)
    if (!above.of(statistic).some(isNear)) return []
    return value === 0 || Number.isInteger(value) ? 1 : Math.min(1, (2 * tolerance) / above.sd)
  })
  if (chances.length === 0 || chances.length < filled.length / 2) return undefined
  return chances.reduce((product, chance) => product * chance)
}

function textColumns({ columns }: Table): TextColumn[] {
  return columns.filter((column) => column.type === 'text').slice(0, mostColumns)
}

/** A text that no other row of its column has, unlike a level that happens to be called "total". */
export function loneText({ codes, levels }: TextColumn, row: number): string | undefined {
  const code = codes[row]
  return code >= 0 && codes.indexOf(code) === row && codes.lastIndexOf(code) === row ? levels[code] : undefined
}

function labelOf(texts: TextColumn[], row: number): Label | undefined {
  for (const column of texts) {
    const label = column.codes[row] < 0 ? undefined : summaryLabel(column.levels[column.codes[row]])
    if (label && loneText(column, row)) return label
  }
  return undefined
}

/** Whether a row is called as those before `start` are: by one of their levels, or with another number. */
function isNamedAsData(texts: TextColumn[], row: number, start: number): boolean {
  return texts.slice(0, 1).some((column) => {
    const { codes, levels } = column
    if (codes[row] < 0) return false
    return !loneText(column, row) || skeleton(levels[codes[row]]) === skeleton(levels[codes[start - 1]] ?? '')
  })
}

/** `isTotal` and `isNote` tell the rows that are known to be such. Notes are no part of the block. */
export function summariesAtFoot(
  table: Table,
  isTotal: (row: number) => boolean,
  isNote: (row: number) => boolean,
): number[] {
  const { columns, fileRows } = table
  const first = Math.max(1, fileRows.length - mostRows)
  const texts = textColumns(table)
  const foot = indices(Math.max(0, fileRows.length - first))
    .map((index) => first + index)
    .filter((row) => !isNote(row))
    .map((row) => ({ row, label: labelOf(texts, row) }))
  const numbers = numbersFrom(table, 0)

  for (const [place, { row: start }] of foot.entries()) {
    // A table may itself be a list of statistics.
    if (start <= 2 && labelOf(texts, start - 1)?.isPlain) return []
    for (const { above } of numbers) above.extendTo(start)
    const judge = ({ row, label }: (typeof foot)[number]): { fits: boolean; isSure: boolean; chance: number } => {
      if (label) {
        const isSure = (label.isPlain && start >= 4) || chanceOf(numbers, row, label.statistic, 0.01) !== undefined
        return { fits: true, isSure, chance: 0.01 }
      }
      const chances = computed.flatMap((statistic) => chanceOf(numbers, row, statistic) ?? [])
      const isUnnamed = texts.every((column) => isMissing(column, row))
      const fits = chances.length > 0 && !isNamedAsData(texts, row, start)
      const follows = (): boolean =>
        row > start && isUnnamed && counted.some((statistic) => chanceOf(numbers, row, statistic) !== undefined)
      return { fits: fits || follows(), isSure: false, chance: fits ? Math.min(...chances) : 1 }
    }
    const block = foot.slice(place)
    const opening = judge(block[0])
    const opensWithTotal =
      (block.length === 1 || block.slice(1).some(({ label }) => label) || opening.fits) && isTotal(start)
    if (!opening.fits && !opensWithTotal) continue
    const isSetOff =
      fileRows[start] > fileRows[start - 1] + 1 ||
      columns.some(
        (column) => isMissing(column, start) && [1, 2, 3].every((up) => up > start || !isMissing(column, start - up)),
      )
    // A row that merely happens to stand above the block is no part of it.
    if (!opensWithTotal && !opening.isSure && !isSetOff && opening.chance > 0.02) continue

    const others = block.slice(1).map((one) => {
      const verdict = judge(one)
      return { ...verdict, ...one, fits: verdict.fits || isTotal(one.row) }
    })
    const unknown = others.filter(({ fits }) => !fits)
    if (2 * unknown.length > block.length || unknown.some(({ row }) => isNamedAsData(texts, row, start))) continue
    if (unknown.length > 0 && texts.length === 0 && !isSetOff) continue
    const hasLabel = block[0].label !== undefined
    const chance = others.reduce(
      (product, one) => product * (one.label ? 1 : one.chance),
      hasLabel ? 1 : opening.chance,
    )
    const isSure = opensWithTotal || opening.isSure || (hasLabel && (isSetOff || others.some((one) => one.isSure)))
    if (isSure || chance < (isSetOff ? 0.02 : 1e-5)) return block.map(({ row }) => row)
  }
  return []
}

/** Runs of labelled rows anywhere in the table, of which one has the mean or sum of the rows since the last run. */
export function summariesOfGroups(table: Table): number[] {
  const found = new Set<number>()
  for (const { codes, levels } of textColumns(table).filter(({ levels }) => levels.length <= 5000)) {
    const labels = levels.map(summaryLabel)
    if (!labels.some((label) => label?.isPlain)) continue
    const runs: number[][] = []
    let [start, proven] = [0, 0]
    for (let row = 0; row < codes.length; row++) {
      if (!labels[codes[row]]) continue
      const run = [row]
      while (labels[codes[row + 1]]) run.push(++row)
      const numbers = run[0] - start >= 2 ? numbersFrom(table, start) : []
      for (const { above } of numbers) above.extendTo(run[0])
      const isProven = run.some((one) => {
        const { statistic = 'other', isPlain } = labels[codes[one]] ?? {}
        return isPlain && chanceOf(numbers, one, statistic) !== undefined
      })
      proven += Number(isProven)
      runs.push(run)
      start = row + 1
    }
    // A level called "average" hits the mean of the rows above it now and then.
    if (proven > 0.6 * runs.length) for (const row of runs.flat()) found.add(row)
  }
  return [...found]
}
