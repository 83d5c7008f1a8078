import {
  dateText,
  extent,
  findTwoSpellings,
  isMissing,
  textOf,
  type Column,
  type NumericColumn,
  type Table,
} from '../../engine'
import type { Edited } from '../../files/edits/apply'
import { asText } from '../../files/edits/typing'
import type { Cells, ColumnSummary, Sheet } from '../../protocol/replies'
import type { RequestOf } from '../../protocol/requests'

const binCount = 16
const mostLevelsListed = 100

function summariseNumbers({ type, values }: NumericColumn): Pick<ColumnSummary, 'missing' | 'bars' | 'facts'> {
  const [least, greatest] = extent(values)
  const bars = new Array<number>(binCount).fill(0)
  let [count, mean, squares] = [0, 0, 0]
  for (const value of values) {
    if (Number.isNaN(value)) continue
    bars[Math.min(binCount - 1, Math.floor((binCount * (value - least)) / (greatest - least)) || 0)]++
    const departure = value - mean
    mean += departure / ++count
    squares += departure * (value - mean)
  }
  const missing = values.length - count
  if (count === 0) return { missing, bars: [], facts: [] }
  if (type === 'date')
    return {
      missing,
      bars,
      facts: [
        ['Earliest', dateText(least)],
        ['Latest', dateText(greatest)],
      ],
    }
  const numbers = Object.entries({
    Least: least,
    Greatest: greatest,
    Mean: mean,
    'Std. deviation': Math.sqrt(squares / (count - 1)),
  })
  return {
    missing,
    bars,
    facts: numbers.flatMap(([label, value]) =>
      Number.isNaN(value) ? [] : [[label, String(Number(value.toPrecision(7)))]],
    ),
  }
}

function summarise(column: Column): Omit<ColumnSummary, 'origin' | 'formula'> {
  const { name, type } = column
  if (type === 'number' || type === 'date') {
    const spellings = column.spellings && (findTwoSpellings([column]) ?? [])
    return { name, type, levels: [], spellings, ...summariseNumbers(column) }
  }
  const { codes, levels } = asText(column)
  const counts = new Int32Array(levels.length + 1)
  for (const code of codes) counts[code + 1]++
  const present = levels.flatMap((level, code) => (counts[code + 1] > 0 ? { level, count: counts[code + 1] } : []))
  return {
    name,
    type,
    missing: counts[0],
    bars: present.slice(0, binCount).map(({ count }) => count),
    facts: [['Levels', present.length.toLocaleString('en-US')]],
    levels: present.slice(0, mostLevelsListed),
  }
}

export function sheetOf({ table, state, warnings, sheets, choices }: Edited): Sheet {
  return {
    rows: table.fileRows.length,
    unfilteredRows: state.table.fileRows.length,
    nextRow: (state.table.fileRows.at(-1) ?? 1) + 1,
    columns: table.columns.map((column) => ({
      ...summarise(column),
      origin: state.origins.get(column.name),
      formula: state.formulas.get(column.name),
    })),
    filter: state.filter,
    warnings: warnings.filter(
      ({ message }, index) => warnings.findIndex((other) => other.message === message) === index,
    ),
    sheets,
    choices,
  }
}

export function cellsOf(table: Table, { rows: [first, count], columns: [left, width] }: RequestOf<'cells'>): Cells {
  const fileRows = [...table.fileRows.subarray(first, first + count)]
  const columns = table.columns.slice(left, left + width)
  const texts = fileRows.map((_, offset) =>
    columns.map((column) => (isMissing(column, first + offset) ? null : textOf(column, first + offset))),
  )
  return { fileRows, texts }
}
