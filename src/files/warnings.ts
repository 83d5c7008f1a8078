import { counted, listed, type Warning } from '../engine'
import type { ColumnChoices, ImportChoices } from './choices'

export interface Remedy {
  /** Fit for a button. */
  label: string
  /** In a `Reading`, all the choices to read the file with again. Within this folder, just the change. */
  choices: ImportChoices
}

export interface ImportWarning extends Warning {
  /** Set when the warning concerns this column only. */
  column?: string
  remedy?: Remedy
}

export function columnRemedy(label: string, change: ColumnChoices): Remedy {
  return { label, choices: { columns: [change] } }
}

/** "row 4" or "rows 4, 9 and 12". */
export function rowsNamed(rows: readonly number[]): string {
  if (rows.length === 1) return `row ${rows[0]}`
  const shown = rows.length > 6 ? [...rows.slice(0, 5), counted(rows.length - 5, 'other')] : rows
  return `rows ${listed(shown)}`
}
