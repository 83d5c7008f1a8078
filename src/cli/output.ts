import { closeSync, openSync, realpathSync, statSync, writeFileSync } from 'node:fs'
import { extname } from 'node:path'
import { Refusal, type Progress } from '../engine'
import { causeOf } from '../files/file-faults'
import type { ReportDocument } from '../report/document'
import { jsonPieces } from './json'

const formats = ['text', 'json', 'csv', 'html'] as const
export type Format = (typeof formats)[number]

export interface OutputOptions {
  format?: Format
  out?: string
}

export function formatOf({ format, out = '' }: OutputOptions, fallback: Format = 'text'): Format {
  return format ?? formats.find((known) => extname(out).toLowerCase() === `.${known}`) ?? fallback
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true })
    // Some network drives on Windows number no file.
    return ino === 0n ? realpathSync.native(path) : `${dev} ${ino}`
  } catch {
    return undefined
  }
}

/** Refuses an output path that would destroy an input, or that promises a kind of file we do not write. */
export function checkOutput({ out }: OutputOptions, inputs: string[]): void {
  if (out === undefined) return
  const target = identityOf(out)
  if (target && inputs.some((input) => identityOf(input) === target))
    throw new Refusal('cannot-write', `“${out}” is one of the files being read. Give --out another path.`)
  if (/\.(?:pdf|xlsx|docx)$/i.test(out))
    throw new Refusal(
      'cannot-write',
      `The command line does not write ${extname(out)} files. End --out with .html, .csv, .json or .txt.`,
    )
}

export function writeOutput(text: string | Iterable<string>, out?: string): void {
  const pieces = typeof text === 'string' ? [text] : text
  if (out === undefined) {
    for (const piece of pieces) process.stdout.write(piece)
    return
  }
  try {
    const file = openSync(out, 'w')
    for (const piece of pieces) writeFileSync(file, piece)
    closeSync(file)
  } catch (error) {
    throw new Refusal(
      'cannot-write',
      `“${out}” cannot be written: ${causeOf(error, 'its folder does not exist')}. Give --out another path.`,
    )
  }
}

function* jsonLine(value: unknown): Generator<string> {
  yield* jsonPieces(value)
  yield '\n'
}

export interface Renderings {
  json: unknown
  csv(): Promise<string>
  reports(): Promise<ReportDocument[]>
}

export async function writeAs(format: Format, { json, csv, reports }: Renderings, out?: string): Promise<void> {
  const render: Record<Format, () => Promise<string | Iterable<string>>> = {
    json: async () => jsonLine(json),
    csv: async () => (out === undefined ? csv() : (await import('../report/csv')).csvFile(await csv())),
    async text() {
      const { reportText } = await import('../report/text')
      return (await reports()).map((report) => reportText(report)).join('\n')
    },
    html: async () => (await import('../report/html')).reportHtml(await reports()),
  }
  writeOutput(await render[format](), out)
}

function progressText(progress: Progress): string {
  if (progress.stage === 'inference') return 'Computing standard errors'
  if (progress.stage !== 'fit')
    return `${progress.stage === 'read' ? 'Reading' : 'Resampling'} ${Math.round(100 * progress.fraction)}%`
  return `Iteration ${progress.iteration}, log-likelihood ${progress.logLikelihood.toFixed(4)}`
}

/** Runs `work` with a line of progress on standard error, if that is a terminal. */
export async function withProgress<Value>(
  work: (onProgress?: (progress: Progress) => void) => Promise<Value>,
): Promise<Value> {
  if (!process.stderr.isTTY) return work()
  const clearLine = '\r\x1b[K'
  let shownAt = performance.now()
  try {
    return await work((progress) => {
      if (performance.now() - shownAt < 100) return
      shownAt = performance.now()
      process.stderr.write(clearLine + progressText(progress))
    })
  } finally {
    process.stderr.write(clearLine)
  }
}
