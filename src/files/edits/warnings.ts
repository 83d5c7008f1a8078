import {
  isBeyondLimit,
  isMostlyNumbers,
  listed,
  parseNumber,
  quoted,
  type Column,
  type Table,
  type TextColumn,
} from '../../engine'
import { isBound } from '../cells/numbers'
import { informativeAdvice, isInformative } from '../cells/strays'
import { similarLevelsWarning } from '../columns/levels'
import type { ImportWarning } from '../warnings'
import { withColumn, type EditState } from './state'

/** The warnings that describe what a column holds now, and not how it was read. */
const aboutContent = ['stray-text', 'limits-among-numbers', 'similar-levels']

function strayWarning(column: TextColumn, { fileRows }: Table): ImportWarning[] {
  if (!isMostlyNumbers(column)) return []
  const { name, levels, codes } = column
  const stray = levels.map(
    (level) => Number.isNaN(parseNumber(level)) && !isBound(level, { decimal: '.' }) && !isBeyondLimit(level),
  )
  const cells: string[] = []
  for (let row = 0; row < codes.length && cells.length < 5; row++)
    if (stray[codes[row]]) cells.push(`${quoted(levels[codes[row]])} in row ${fileRows[row]}`)
  const advice = levels.some((level, code) => stray[code] && isInformative(level)) ? ` ${informativeAdvice}` : ''
  const message =
    `Column ${quoted(name)} holds mostly numbers, but is text because of ${listed(cells)}. ` +
    `Correct such cells, or clear them if nothing is known of their values.${advice}`
  return cells.length > 0 ? [{ code: 'stray-text', column: name, message }] : []
}

/** The workbench with a changed column, and the warnings about its content brought up to date. */
export function withChanged(state: EditState, column: Column): EditState {
  const table = withColumn(state.table, column)
  const kept = state.warnings.filter(
    (warning) => warning.column !== column.name || !aboutContent.includes(warning.code),
  )
  const found = column.type === 'text' ? [...strayWarning(column, table), ...similarLevelsWarning(column)] : []
  // Their remedies would act on the file as it was read.
  return { ...state, table, warnings: [...kept, ...found.map((warning) => ({ ...warning, remedy: undefined }))] }
}
