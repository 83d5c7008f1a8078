import { quoted } from '../../engine'
import { parseDate } from '../cells/dates'
import { isBound, parseNumber } from '../cells/numbers'
import { cellText, isBlankRow, isErrorCell, otherMissingSpelling, parseBoolean, usualMissingCodes } from '../cells/text'
import { followsFirstRules, type ImportChoices } from '../choices'
import { commonest } from '../commonest'
import type { Grid } from '../grid'

/** One of the first rows, described by how it differs from the data further down. */
export interface SampleRow {
  fileRow: number
  texts: string[]
  filled: number
  /** Cells that hold words in columns of numbers, dates or booleans: the mark of a header. */
  words: number
  /** Cells that hold values in those columns: the mark of data. */
  values: number
  afterBlank: boolean
}

/** `%` and `//` must stand apart, since "%cover" is a name. */
export const commentMark = /^(?:#+|(?:%+|\/\/)(?= |$))/

export function isMarked({ texts }: Pick<SampleRow, 'texts'>): boolean {
  return commentMark.test(texts[0]) && !isErrorCell(texts[0])
}

export function shown(row: SampleRow): string {
  return quoted(row.texts.filter(Boolean).join(', '))
}

export function hasOnlyNames(row: SampleRow): boolean {
  return row.words > 0 && row.values === 0
}

export function isValue(text: string): boolean {
  const isNumber = (['.', ','] as const).some((decimal) => parseNumber(text, { decimal }) ?? isBound(text, { decimal }))
  return isNumber || parseDate(text) !== undefined || !Number.isNaN(parseBoolean(text))
}

/** The votes of the lower rows of data. Comments and prose may fill most of a short file, but hold few values. */
function votesOfData(rows: SampleRow[], votes: number[][]): number[][] {
  const lowerHalf = (all: number[][]): number[][] => all.slice(all.length >> 1)
  const unmarked = votes.filter((_, index) => !isMarked(rows[index]))
  const lower = lowerHalf(unmarked.length > 1 ? unmarked : votes)
  const width = commonest(
    lower.map(({ length }) => length),
    lower.map((row) => row.filter((cast) => cast > 0).length / row.length),
  )
  const even = unmarked.filter(({ length }) => length === width)
  return lower.every(({ length }) => length === width) || even.length < 3 ? lower : lowerHalf(even)
}

/** The first rows that hold something, reaching well past a chosen header row. */
export function sampleRows(grid: Grid, choices: ImportChoices): SampleRow[] {
  const skipped = new Set(choices.skipRows)
  const { headerRow = 0, groupRow } = choices
  const rows: SampleRow[] = []
  const passesComments = grid.delimited && !followsFirstRules(choices)
  let [cellCount, leadingComments] = [0, 0]
  grid.scan((cells, fileRow) => {
    if (fileRow < headerRow - 1 && fileRow !== groupRow) return false
    if (isBlankRow(cells) || (skipped.has(fileRow) && fileRow !== headerRow)) return false
    const texts = cells.map((cell) => cellText(cell).replace(/\s+/g, ' '))
    const afterBlank = fileRow > (rows.at(-1)?.fileRow ?? 0) + 1 && !skipped.has(fileRow - 1)
    rows.push({ fileRow, texts, filled: texts.filter(Boolean).length, words: 0, values: 0, afterBlank })
    if (passesComments && rows.length === leadingComments + 1 && rows.length < 5000 && isMarked({ texts }))
      leadingComments++
    else cellCount += cells.length
    const count = rows.length - leadingComments
    return count >= 200 || (cellCount > 20_000 && count >= 20)
  })

  const missing = new Set(['', '-', '?', ...usualMissingCodes, ...(choices.missing ?? []).map(String)])
  if (!followsFirstRules(choices)) missing.add('*')
  const vote = (text: string): number => {
    if (missing.has(text) || otherMissingSpelling.test(text) || isErrorCell(text)) return 0
    return isValue(text) ? 1 : -1
  }
  const votes = rows.map(({ texts }) => texts.map(vote))
  const balance: number[] = []
  const voters = passesComments ? votesOfData(rows, votes) : votes.slice(rows.length >> 1)
  for (const row of voters) row.forEach((cast, column) => (balance[column] = (balance[column] ?? 0) + cast))
  rows.forEach((row, index) => {
    const inValueColumns = votes[index].filter((_, column) => balance[column] > 0)
    row.words = inValueColumns.filter((cast) => cast < 0).length
    row.values = inValueColumns.filter((cast) => cast > 0).length
  })
  return rows
}
