import { basename } from 'node:path'
import { compareResults, failureOf, quoted, Refusal, suggestion, type Candidate, type Result } from '../engine'
import { comparisonDocument, documentOf, type ReportDocument } from '../report/document'
import { oneLine } from '../report/escape'
import { fitFile, fitSaved, type FitOptions } from './fitting'
import { checkOutput, formatOf, writeAs } from './output'

/** For output that has no place for them. */
function printWarnings(messages: string[]): void {
  for (const message of messages) process.stderr.write(`lacuna: warning: ${oneLine(message)}\n`)
}

async function csvOf(result: Result, { table: id, rows, semicolons }: FitOptions): Promise<string> {
  const { resultCsv, tablesCsv } = await import('../report/csv')
  if (id === undefined) return resultCsv(result, { semicolons })
  const table = result.tables.find((one) => one.id === id)
  if (!table) {
    const advice = suggestion(
      id,
      result.tables.map((one) => one.id),
    )
    const more = rows ? '' : ' Tables with a row per observation need --rows.'
    throw new Refusal('unknown-table', `The result has no table ${quoted(id)}. ${advice}${more}`)
  }
  printWarnings(result.warnings.map(({ message }) => message))
  return tablesCsv([table], { semicolons })
}

export async function fit(path: string, options: FitOptions): Promise<void> {
  const forCsv = options.table !== undefined || options.semicolons
  const format = formatOf(options, forCsv ? 'csv' : 'text')
  if (forCsv && format !== 'csv') throw new Refusal('usage', '--table and --semicolons apply only to --format csv.')
  if (options.rows && format !== 'csv' && format !== 'json')
    throw new Refusal('usage', 'A report does not show the tables of --rows. Add --format csv or --format json.')
  const result = await fitFile(path, options)
  const dataName = typeof result.analysis.data === 'string' ? basename(result.analysis.data) : undefined
  await writeAs(
    format,
    { json: result, csv: () => csvOf(result, options), reports: async () => [documentOf(result, { dataName })] },
    options.out,
  )
}

export async function compare(paths: string[], options: FitOptions): Promise<void> {
  checkOutput(options, paths)
  const short = paths.map((path) => basename(path, '.json'))
  const names = new Set(short).size === paths.length ? short : paths
  const candidates: Candidate[] = []
  for (const [index, name] of names.entries()) {
    const result = await fitFile(paths[index], options).catch((error: unknown) => {
      throw error instanceof Refusal ? new Refusal(error.code, `${name}: ${error.message}`, error.key) : error
    })
    candidates.push({ name, result })
  }
  const comparison = compareResults(candidates)
  const csv = async (): Promise<string> => {
    const { comparisonTables, tablesCsv } = await import('../report/csv')
    return tablesCsv(comparisonTables(comparison))
  }
  await writeAs(
    formatOf(options),
    { json: comparison, csv, reports: async () => [comparisonDocument(comparison)] },
    options.out,
  )
}

/** Fits every analysis of a project. One that is refused does not stop the rest. */
export async function refit(path: string, options: FitOptions): Promise<void> {
  checkOutput(options, [path])
  const { analysesOf } = await import('./project')
  const { resultTables, tablesCsv } = await import('../report/csv')
  const [json, documents, tables]: [object[], ReportDocument[], ReturnType<typeof resultTables>] = [[], [], []]
  for (const saved of analysesOf(path)) {
    const { name, notes, analysis } = saved
    try {
      const result = await fitSaved(saved, options)
      json.push({ name, result })
      documents.push(documentOf(result, { name, notes, dataName: basename(options.data ?? String(analysis.data)) }))
      tables.push(...resultTables(result).map((table) => ({ ...table, title: `${table.title} (${name})` })))
    } catch (error) {
      json.push({ name, error: failureOf(error) })
      process.stderr.write(`lacuna: ${oneLine(`${name}: ${failureOf(error).message}`)}\n`)
      process.exitCode = 2
    }
  }
  await writeAs(
    formatOf(options),
    { json, csv: async () => tablesCsv(tables), reports: async () => documents },
    options.out,
  )
}
