import { Refusal } from '../result/refusal'
import { quoted } from '../result/words'
import { findColumn, parseNumber } from '../table/columns'
import { spellingAt, spellingsOf } from '../table/spellings'
import { pick, type Column, type Table } from '../table/table'

/** Values by column name: text for a text column, and otherwise numbers as the column stores them. */
export type Case = Map<string, string | number>

/** A value of each column that really occurs in the rows: the lower median, or the commonest text. */
export function typicalCase(table: Table, names: string[], rows: Int32Array): Case {
  const typical = (column: Column): string | number => {
    if (column.type !== 'text') {
      // Blanks sort last. Filtering them out would cost several copies of the column.
      const sorted = pick(column.values, rows).sort()
      const median = sorted[sorted.findLastIndex((value) => !Number.isNaN(value)) >> 1] ?? NaN
      const row = column.spellings && rows.find((row) => column.values[row] === median)
      return row === undefined ? median : spellingAt(column, row)
    }
    const counts = new Int32Array(column.levels.length)
    for (const row of rows) if (column.codes[row] >= 0) counts[column.codes[row]]++
    return column.levels[counts.reduce((best, count, code) => (count > counts[best] ? code : best), 0)]
  }
  return new Map(names.map((name) => [name, typical(findColumn(table, name))]))
}

/** New covariate values as a table for `Design.at`, with a row per case and the types that `like` has. */
export function tableOfCases(like: Table, cases: Case[]): Table {
  const names = new Set(cases.flatMap((values) => [...values.keys()]))
  const columns = [...names].map((given): Column => {
    const column = findColumn(like, given)
    const { name, type } = column
    const cells = cases.map((values) => values.get(given))
    if (type !== 'text') {
      const values = column.spellings && Float64Array.from(cells, (cell) => parseNumber(String(cell)))
      if (values?.every(Number.isFinite))
        return { name, type, values, spellings: spellingsOf(values, (row) => String(cells[row])) }
      const stray = cells.find((cell) => typeof cell === 'string')
      if (stray !== undefined) throw new Refusal('bad-value', `${quoted(name)} needs a number, not ${quoted(stray)}.`)
      return { name, type, values: Float64Array.from(cells, Number) }
    }
    const levels = [...new Set(cells.flatMap((cell) => (cell === undefined ? [] : String(cell))))]
    const codes = Int32Array.from(cells, (cell) => (cell === undefined ? -1 : levels.indexOf(String(cell))))
    return { name, type, levels, codes }
  })
  return { columns, fileRows: Int32Array.from(cases, (_, index) => index + 1) }
}
