import { parseAnalysis, Refusal, type Analysis, type Result } from '../engine'
import { needsNoData, readAndFit, readNothing, type Read } from '../library/fitting'
import { readContent, readData } from '../library/input'
import { dataPathOf, readAnalysis } from './analysis-file'
import { checkOutput, withProgress, type OutputOptions } from './output'
import type { ProjectAnalysis } from './project'

export interface FitOptions extends OutputOptions {
  data?: string
  analysis?: string
  rows?: boolean
  table?: string
  semicolons?: boolean
}

function fitData(analysis: Analysis, readOwn: Read, { data, rows }: FitOptions): Promise<Result> {
  const read: Read = data === undefined ? readOwn : (...rest) => readData(data, ...rest)
  return withProgress((onProgress) =>
    readAndFit({ ...analysis, data: data ?? analysis.data }, read, { onProgress, rowTables: rows }),
  )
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
  if (needsNoData(model, analysis)) return fitData(analysis, readNothing, options)
  const dataPath = dataPathOf(analysis, path, options.data)
  checkOutput(options, [dataPath])
  return fitData(analysis, (...rest) => readData(dataPath, ...rest), options)
}
