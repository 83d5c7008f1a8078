import { Refusal } from '../result/refusal'
import { quoted } from '../result/words'
import { findColumn, parseNumber } from '../table/columns'
import { spellingsOf } from '../table/spellings'
import type { Column, Table } from '../table/table'

/** Values by column name: text for a text column, and otherwise numbers as the column stores them. */
export type Case = Map<string, string | number>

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
