import { findModel } from '../models/registry'
import type { Warning } from '../result/refusal'
import type { Result } from '../result/result'
import { watchLabels } from '../table/spellings'
import type { Table } from '../table/table'
import { fitByLevel } from './by'
import { fitTable } from './fit'
import type { Host } from './host'
import { parseAnalysis } from './parse'

/** The engine's entry: an analysis and a table give a result, or throw a Refusal. */
export async function runAnalysis(analysis: unknown, data: Table, host: Host = {}): Promise<Result> {
  const request = parseAnalysis(analysis)
  const { by } = request.settings
  const { table, warnings } = watchLabels(data)
  const result = await (by === undefined ? fitTable(request, table, host) : fitByLevel(request, by, table, host))
  const labelled = result.columns.filter((name) => !result.understood?.includes(name))
  return { ...result, warnings: [...result.warnings, ...warnings(labelled)] }
}

/** The import warnings about a column's cells that are settled once a model has understood them all. */
const aboutCells = ['limits-among-numbers', 'stray-text', 'lists-of-numbers']

function isSettled(result: Result, code: string, column: string): boolean {
  if (aboutCells.includes(code)) return result.understood?.includes(column) === true
  return findModel(result.model).settles?.(result, code, column) === true
}

/** Adds what was doubtful in reading the file, where it concerns the whole table or a column that the fit used. */
export function withReadingWarnings(result: Result, warnings: (Warning & { column?: string })[]): Result {
  const relevant = warnings.filter(
    ({ code, column }) => column === undefined || (result.columns.includes(column) && !isSettled(result, code, column)),
  )
  return { ...result, warnings: [...result.warnings, ...relevant.map(({ code, message }) => ({ code, message }))] }
}
