import { dirname, resolve } from 'node:path'
import { Refusal, type Analysis } from '../engine'
import { readBytes } from '../library/input'

/** The file's JSON value, not yet checked. Windows editors may begin it with a byte-order mark, or write UTF-16. */
export function readAnalysis(path: string): unknown {
  const bytes = readBytes(path, 'analysis file')
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes)
  try {
    return JSON.parse(text)
  } catch (error) {
    const position = /at position (\d+)/.exec(String(error))?.[1]
    const place = position ? ` at line ${text.slice(0, Number(position)).split('\n').length}` : ''
    const remedy = text.trimStart().startsWith('{')
      ? 'Look for a missing quote or bracket, or a missing or stray comma.'
      : 'It must be one object, such as {"model": "mixed", "data": "sleep.csv", …}, which names the data file.'
    throw new Refusal('bad-analysis', `The analysis file “${path}” is not valid JSON${place}. ${remedy}`)
  }
}

/** `--data` is relative to the working folder, and the analysis's own `data` to the analysis file. */
export function dataPathOf({ data }: Analysis, analysisPath: string, given?: string): string {
  if (given !== undefined) return given
  if (typeof data === 'string' && data !== '') return resolve(dirname(analysisPath), data)
  const message = `“${analysisPath}” names no data file. Give its path as the text of “data”, or with --data.`
  throw new Refusal('no-data', message, 'data')
}
