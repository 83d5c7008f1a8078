import { cellOf, isMissing, type Cell, type Column, type ColumnType } from '../engine'
import type { ImportChoices } from './choices'
import type { Reading } from './read'
import type { ImportWarning } from './warnings'

export interface ColumnSummary {
  name: string
  type: ColumnType
  missing: number
  first: Cell[]
  /** For numbers only. */
  sum?: number
}

export interface Inspection {
  rows: number
  columns: ColumnSummary[]
  warnings: ImportWarning[]
  sheets: string[]
  choices: ImportChoices
}

/** Neumaier's compensated sum, so that the figure can be checked against another program's to the last digit. */
function sumOf(values: Float64Array): number {
  let sum = 0
  let lost = 0
  for (const value of values) {
    if (Number.isNaN(value)) continue
    const next = sum + value
    lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum
    sum = next
  }
  return sum + lost
}

function summarise(column: Column, rows: number): ColumnSummary {
  let missing = 0
  for (let row = 0; row < rows; row++) if (isMissing(column, row)) missing++
  const first = Array.from({ length: Math.min(3, rows) }, (_, row) => cellOf(column, row))
  const summary = { name: column.name, type: column.type, missing, first }
  return column.type === 'number' ? { ...summary, sum: sumOf(column.values) } : summary
}

export function inspectReading({ table, warnings, sheets, choices }: Reading): Inspection {
  const rows = table.fileRows.length
  return { rows, columns: table.columns.map((column) => summarise(column, rows)), warnings, sheets, choices }
}
