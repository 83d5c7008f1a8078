import {
  parseAnalysis,
  Refusal,
  runAnalysis,
  withReadingWarnings,
  type Analysis,
  type Host,
  type Result,
} from '../engine'
import { parseImportChoices } from '../files/choices'
import type { ImportChoices, Reading } from '../files/read'
import { threadedHost } from '../threads/host'
import { dataPathOf, readAnalysis, readContent, readData } from './input'
import { checkOutput, withProgress, type OutputOptions } from './output'
import type { ProjectAnalysis } from './project'

export interface FitOptions extends OutputOptions {
  data?: string
  analysis?: string
  rows?: boolean
  table?: string
  semicolons?: boolean
}

const noData = { table: { columns: [], fileRows: new Int32Array(0) }, warnings: [] }

type Read = (choices: ImportChoices, onProgress?: Host['onProgress']) => Promise<Pick<Reading, 'table' | 'warnings'>>

function fitData(analysis: Analysis, readWith: Read, { data, rows }: FitOptions): Promise<Result> {
  const choices = parseImportChoices(analysis.import ?? {})
  return withProgress(async (onProgress) => {
    const started = performance.now()
    const { table, warnings } = await (data === undefined
      ? readWith(choices, onProgress)
      : readData(data, choices, onProgress))
    const read = (performance.now() - started) / 1000
    const result = await runAnalysis(
      { ...analysis, data: data ?? analysis.data },
      table,
      threadedHost({ onProgress, rowTables: rows }),
    )
    return withReadingWarnings({ ...result, seconds: { ...result.seconds, read } }, warnings)
  })
}

export function fitSaved({ analysis, bytes }: ProjectAnalysis, options: FitOptions): Promise<Result> {
  return fitData(analysis, (...rest) => readContent(bytes, String(analysis.data), ...rest), options)
}

export async function fitFile(path: string, options: FitOptions): Promise<Result> {
  checkOutput(options, [path, options.data ?? path])
  if (/\.lacuna$/i.test(path)) {
    const { analysesOf, whichOf } = await import('./project')
    const saved = analysesOf(path, options.analysis)
    if (saved.length > 1) throw whichOf(path, saved)
    return fitSaved(saved[0], options)
  }
  if (options.analysis !== undefined) throw new Refusal('usage', '--analysis applies only to a .lacuna project.')
  // The analysis is checked first, so that a misspelt key is not kept waiting by a large file.
  const { analysis, model } = parseAnalysis(readAnalysis(path))
  if (model.withoutData && analysis.data === undefined && analysis.counts !== undefined)
    return fitData(analysis, async () => noData, options)
  const dataPath = dataPathOf(analysis, path, options.data)
  checkOutput(options, [dataPath])
  return fitData(analysis, (...rest) => readData(dataPath, ...rest), options)
}
