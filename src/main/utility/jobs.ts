import {
  describeForm,
  draftOf,
  findModel,
  isFingerprintOf,
  models,
  runAnalysis,
  withReadingWarnings,
  type Analysis,
  type Draft,
  type Form,
} from '../../engine'
import { applyEdits } from '../../files/edits/apply'
import type { Edit } from '../../files/edits/schema'
import { zipParts } from '../../files/project/archive'
import type { Parts } from '../../files/project/manifest'
import { readProject, type StoredProject } from '../../files/project/read'
import { readTable, type ImportChoices, type Reading } from '../../files/read'
import type { ModelSummary, Report, View } from '../../protocol/replies'
import { csvFile, dataTable, resultTables, tablesCsv, type PlainTable } from '../../report/csv'
import { rScript } from '../../report/r-script'
import { threadedHost } from '../../threads/host'
import type { OnProgress } from './messages'
import type { Prepared } from './readings'
import { clip, documentsOf, render, resultOf, type StoredReport } from './rendering'
import { sharedTable } from './shared-table'
import { sheetOf } from './sheet'
import { reportOf, viewOf } from './view'

export interface FileContent {
  name: string
  bytes: Uint8Array
}

/** The work that may take long. A job that takes a `reading` is called with a recipe in its place. */
export const jobs = {
  models: (): ModelSummary[] =>
    models.map(({ key, title, family, summary, withoutData }) => ({ key, title, family, summary, withoutData })),

  draft: ({ analysis }: { analysis: Analysis }): Draft => draftOf(analysis),

  async read(
    { name, bytes, choices }: FileContent & { choices: ImportChoices },
    onProgress: OnProgress,
  ): Promise<Reading> {
    const reading = await readTable(bytes, name, choices, (fraction) => onProgress({ stage: 'read', fraction }))
    return { ...reading, table: sharedTable(reading.table) }
  },

  edit({ start, edits, done }: { start: Reading; edits: Edit[]; done: number }): Prepared {
    const edited = applyEdits(start, edits, done)
    const state = { ...edited.state, table: sharedTable(edited.state.table) }
    const reading = { ...edited, state, table: state.filter ? sharedTable(edited.table) : state.table }
    return { reading, sheet: sheetOf(reading) }
  },

  dataCsv: ({ reading }: { reading: Reading }): string => csvFile(tablesCsv([dataTable(reading.table)])),

  guess: ({ model, reading }: { model: string; reading: Reading }): Draft => findModel(model).guess(reading.table),

  form: ({ model, draft, reading }: { model: string; draft: Draft; reading: Reading }): Form =>
    describeForm(model, draft, reading.table),

  async fit(
    { analysis, reading }: { analysis: Analysis; reading: Reading },
    onProgress: OnProgress,
  ): Promise<Omit<Report, 'result'> & { json: Uint8Array }> {
    const fitted = await runAnalysis(analysis, reading.table, threadedHost({ onProgress }))
    const result = withReadingWarnings(fitted, reading.warnings)
    return { json: new TextEncoder().encode(JSON.stringify(result)), ...reportOf(result) }
  },

  /** Fits again, since a result does not keep them. Intervals and comparisons of methods would only cost time. */
  async rowTables(input: { json: Uint8Array; reading: Reading }, onProgress: OnProgress): Promise<PlainTable[]> {
    const analysis = {
      ...resultOf(input).analysis,
      intervals: undefined,
      replicates: undefined,
      diagnostics: undefined,
    }
    const result = await runAnalysis(analysis, input.reading.table, threadedHost({ onProgress, rowTables: true }))
    return resultTables(result).filter(({ section }) => section === 'rows')
  },

  restore: (input: { json: Uint8Array }): Omit<Report, 'result'> => reportOf(resultOf(input)),

  matches: (input: { json: Uint8Array; reading: Reading }): boolean => {
    const { data, columns } = resultOf(input)
    return isFingerprintOf(input.reading.table, data.fingerprint, columns)
  },

  compare: ({ reports }: { reports: StoredReport[] }): View => viewOf(documentsOf({ reports, compared: true })[0]),

  rScript: ({ report, reading }: { report: StoredReport; reading: Reading }): string =>
    rScript(resultOf(report), reading.table, report.dataName),
  render,
  clip,

  zipProject: ({ parts }: { parts: Parts }): Uint8Array => zipParts(parts),
  readProject: ({ content, name }: { content: Uint8Array | Parts; name: string }): StoredProject =>
    readProject(content, name),
}

export type Jobs = typeof jobs
