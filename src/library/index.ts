// What `import … from 'lacuna'` gives. docs/library.md describes it.
import {
  failureOf,
  parseAnalysis,
  Refusal,
  refusalOf,
  solveUserMap,
  type Analysis,
  type EmProblem,
  type EmSolution,
  type Result,
} from '../engine'
import { parseImportChoices, type ImportChoices } from '../files/choices'
import { inspectReading, type Inspection } from '../files/inspect'
import { readingOf, type Columns } from './columns'
import { needsNoData, readAndFit, readNothing, type Read } from './fitting'
import { readData } from './input'

export interface FitOptions {
  /** Adds the tables with a row per observation, such as residuals. */
  rows?: boolean
}

/** Gives what the command line prints as JSON, and rejects with its `code` and message. */
async function asCommand<Value>(work: () => Promise<Value>): Promise<Value> {
  try {
    return JSON.parse(JSON.stringify(await work()))
  } catch (error) {
    throw error instanceof Refusal ? error : Object.assign(refusalOf(failureOf(error)), { cause: error })
  }
}

function readerOf(data: unknown): Read {
  if (typeof data === 'string' && data !== '') return (choices) => readData(data, choices)
  if (typeof data === 'object' && data !== null) return readingOf(data as Columns)
  throw new Refusal(
    'no-data',
    'There are no data. Give a path or columns as the second argument, or a path as “data”.',
    'data',
  )
}

/** Fits an analysis, which has the keys of an analysis file. `data` is a path or columns, in place of its own `data`. */
export function fit<Data extends Columns<Data>>(
  analysis: Analysis,
  data?: string | Data,
  options?: FitOptions,
): Promise<Result> {
  return asCommand(() => {
    const { model } = parseAnalysis(analysis)
    const source = data ?? analysis.data
    const read = data === undefined && needsNoData(model, analysis) ? readNothing : readerOf(source)
    return readAndFit({ ...analysis, data: typeof source === 'string' ? source : undefined }, read, {
      rowTables: options?.rows,
    })
  })
}

/** Says how a data file is read: its columns, any warnings, and the choices that were made. */
export function inspect(path: string, choices?: ImportChoices): Promise<Inspection> {
  return asCommand(async () => {
    if (typeof path !== 'string') throw new Refusal('no-data', 'inspect takes the path of a file, as text.')
    return inspectReading(await readData(path, parseImportChoices(choices ?? {})))
  })
}

/** Accelerates an EM map of your own, or any fixed-point map. An error thrown by your functions is passed on as it is. */
export async function solveEm(problem: EmProblem): Promise<EmSolution> {
  return solveUserMap(problem)
}
