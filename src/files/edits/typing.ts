import {
  factorOf,
  findTwoSpellings,
  spellingsOf,
  type Column,
  type ColumnType,
  type NumericColumn,
  type TextColumn,
} from '../../engine'
import { parseDate } from '../cells/dates'
import { isIdentifier, parseNumber, withDecimalPoint } from '../cells/numbers'
import { parseBoolean } from '../cells/text'
import { naturalRanking } from '../columns/levels'

/** A typed cell's value; NaN when it is not of the type, or has two readings, as 1,500 and 01/02/2024 have. */
export function typedValue(text: string, type: Exclude<ColumnType, 'text'>): number {
  if (type === 'boolean') return parseBoolean(text)
  if (type === 'date') {
    const date = parseDate(text)
    const readings = new Set([date?.['day-first'], date?.['month-first']].filter(Number.isFinite))
    return readings.size === 1 ? ([...readings][0] ?? NaN) : NaN
  }
  // The sheet shows decimal points, so a point is never taken to group thousands.
  const [withPoint, withComma] = (['.', ','] as const).map((decimal) => parseNumber(text, { decimal }))
  return withPoint?.grouping === ',' && withComma ? NaN : ((withPoint ?? withComma)?.value ?? NaN)
}

export function asText(column: Column): TextColumn {
  return column.type === 'text' ? column : { name: column.name, type: 'text', ...factorOf(column) }
}

/** The column with only the levels in use, each once. They keep their order if it is the user's own. */
export function tidied(column: TextColumn, keepOrder: boolean): TextColumn {
  const used = new Uint8Array(column.levels.length)
  for (const code of column.codes) used[code] = 1
  const present = [...new Set(column.levels.filter((_, code) => used[code]))]
  const levels = keepOrder ? present : naturalRanking(present).map((index) => present[index])
  return withLevels(column, levels)
}

export function withLevels(column: TextColumn, levels: string[]): TextColumn {
  const places = new Map(levels.map((level, place) => [level, place]))
  const recoded = column.levels.map((level) => places.get(level) ?? -1)
  return { ...column, levels, codes: column.codes.map((code) => (code < 0 ? code : recoded[code])) }
}

export function hasOwnOrder({ levels }: TextColumn): boolean {
  return naturalRanking(levels).some((index, place) => index !== place)
}

/** A typed number as a label: with a decimal point, and no grouping. */
export function typedSpelling(text: string): string {
  return withDecimalPoint(text, { decimal: parseNumber(text, { decimal: '.' }) ? '.' : ',' })
}

/** The column with the spellings of its cells, if it had them or now needs them. */
export function withSpellings(column: NumericColumn, written: (row: number) => string | undefined): NumericColumn {
  if (column.type !== 'number') return column
  const spellings = spellingsOf(column.values, written)
  const spelt = { ...column, spellings }
  if (column.spellings) return spelt
  const unusual = new Set(column.values.filter((_, row) => spellings.codes[row] >= 0))
  return unusual.size > 0 && findTwoSpellings([spelt], (value) => unusual.has(value)) ? spelt : column
}

export function converted(
  { name, codes }: TextColumn,
  type: Exclude<ColumnType, 'text'>,
  byLevel: number[],
): NumericColumn {
  return { name, type, values: Float64Array.from(codes, (code) => (code < 0 ? NaN : byLevel[code])) }
}

/** Numbers, dates or booleans if every level is one, as when the last stray cell has been corrected. */
export function inferred(column: TextColumn): Column {
  const { levels, declared } = column
  if (declared || levels.some(isIdentifier)) return column
  for (const type of ['number', 'date', 'boolean'] as const) {
    if (levels.some((level) => Number.isNaN(typedValue(level, type)))) continue
    const values = levels.map((level) => typedValue(level, type))
    const spellings = levels.map(typedSpelling)
    return withSpellings(converted(column, type, values), (row) => spellings[column.codes[row]])
  }
  return column
}
