import { runAnalysis, withReadingWarnings, type Analysis, type Host, type Model, type Result } from '../engine'
import { parseImportChoices } from '../files/choices'
import type { ImportChoices, Reading } from '../files/read'
import { threadedHost } from '../threads/host'

export type Read = (
  choices: ImportChoices,
  onProgress?: Host['onProgress'],
) => Promise<Pick<Reading, 'table' | 'warnings'>>

export const readNothing: Read = async () => ({ table: { columns: [], fileRows: new Int32Array(0) }, warnings: [] })

/** Whether the data are typed into the analysis itself. */
export function needsNoData(model: Model, { data, counts }: Analysis): boolean {
  return model.withoutData !== undefined && data === undefined && counts !== undefined
}

/** Reads the data by the analysis's `import`, and fits on all processors. */
export async function readAndFit(analysis: Analysis, read: Read, host: Host): Promise<Result> {
  const choices = parseImportChoices(analysis.import ?? {})
  const started = performance.now()
  const { table, warnings } = await read(choices, host.onProgress)
  const seconds = (performance.now() - started) / 1000
  const result = await runAnalysis(analysis, table, threadedHost(host))
  return withReadingWarnings({ ...result, seconds: { ...result.seconds, read: seconds } }, warnings)
}
