import { basename } from 'node:path'
import type { ExportFormat, RequestOf } from '../protocol/requests'
import { exportedDataName } from '../report/r-script'
import { copyText } from './clipboard'
import type { Context } from './context'
import { askWhereToSave, type FileKind } from './dialogs'
import { writeUserFile } from './disk'
import { printPdf } from './pdf'
import type { OnProgress } from './utility/messages'

const kinds: Record<ExportFormat | 'svg' | 'png', FileKind> = {
  pdf: ['PDF report', 'pdf'],
  docx: ['Word document', 'docx'],
  html: ['Web page', 'html'],
  xlsx: ['Excel workbook', 'xlsx'],
  csv: ['CSV', 'csv'],
  rows: ['CSV', 'csv'],
  svg: ['SVG drawing', 'svg'],
  png: ['PNG picture', 'png'],
}

/** Gives the saved file's name, or nothing when the user backs out. */
async function saveAs(
  context: Context,
  name: string,
  kind: FileKind,
  make: () => Promise<string | Uint8Array>,
): Promise<string | undefined> {
  const path = await askWhereToSave(context, name, kind)
  if (path !== undefined) await writeUserFile(path, await make())
  return path && basename(path)
}

export function exportReports(
  context: Context,
  request: RequestOf<'export'>,
  onProgress: OnProgress,
): Promise<string | undefined> {
  const { store, engine, preferences } = context
  const { format, name, paper, semicolons, job } = request
  const reports = store.reports(request.reports)
  preferences.change({ paper, semicolons })
  return saveAs(context, format === 'rows' ? `${name} by row` : name, kinds[format], async () => {
    for (const report of format === 'rows' || request.withRows ? reports : [])
      report.rowTables = await engine.call('rowTables', { recipe: report.recipe, json: report.json }, job, onProgress)
    const content = await engine.call('render', { ...request, reports }, job)
    return format === 'pdf' ? printPdf(String(content), paper) : content
  })
}

export function exportData(context: Context, { recipe }: RequestOf<'exportData'>): Promise<string | undefined> {
  const name = exportedDataName(context.store.file(recipe.source).name)
  return saveAs(context, name, kinds.csv, () => context.engine.call('dataCsv', { recipe }))
}

export function saveChart(
  context: Context,
  { name, format, bytes }: RequestOf<'saveChart'>,
): Promise<string | undefined> {
  return saveAs(context, name, kinds[format], async () => bytes)
}

export async function copyTable(
  { store, engine, preferences }: Context,
  request: RequestOf<'copyTable'>,
): Promise<undefined> {
  const reports = store.reports(request.reports)
  const { text, html } = await engine.call('clip', { ...request, reports, decimalComma: preferences.values.semicolons })
  await copyText(text, html)
}
