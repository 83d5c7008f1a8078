import { compareResults, Refusal, type Comparison, type Result, type ResultTable } from '../../engine'
import type { ReportReference, RequestOf } from '../../protocol/requests'
import { tableClip, type Clip } from '../../report/clipboard'
import { comparisonTables, csvFile, resultTables, tablesCsv, type PlainTable } from '../../report/csv'
import { comparisonDocument, documentOf, type ReportDocument } from '../../report/document'

/** A result as JSON, which crosses processes far faster than its many small objects would. */
export interface StoredReport extends ReportReference {
  json: Uint8Array
  /** The tables with a row per observation, when they were asked for. */
  rowTables?: PlainTable[]
}

/** A request with the results that it refers to. */
export type WithResults<Request> = Omit<Request, 'reports'> & { reports: StoredReport[] }
type Subject = { reports: StoredReport[]; compared?: boolean }

export const resultOf = ({ json }: { json: Uint8Array }): Result => JSON.parse(new TextDecoder().decode(json))

function comparisonOf(reports: StoredReport[]): Comparison {
  return compareResults(reports.map((report) => ({ name: report.name, result: resultOf(report) })))
}

export function documentsOf({ reports, compared }: Subject): ReportDocument[] {
  return compared
    ? [comparisonDocument(comparisonOf(reports))]
    : reports.map((report) => documentOf(resultOf(report), report))
}

function tablesIn({ sections }: ReportDocument): ResultTable[] {
  return sections.flatMap(({ blocks }) => blocks.flatMap((block) => (block.kind === 'table' ? block.table : [])))
}

function tablesOf(subject: Subject, rowsOnly: boolean): PlainTable[] {
  if (subject.compared) return comparisonTables(comparisonOf(subject.reports))
  return subject.reports.flatMap((report) => {
    const tables = [...(rowsOnly ? [] : resultTables(resultOf(report))), ...(report.rowTables ?? [])]
    return subject.reports.length > 1
      ? tables.map((table) => ({ ...table, title: `${table.title} (${report.name})` }))
      : tables
  })
}

/** A file's content; for a PDF, the page to print. The large libraries are loaded only when their format is asked for. */
export async function render(request: WithResults<RequestOf<'export'>>): Promise<string | Uint8Array> {
  const { format, paper, semicolons, pictures = [] } = request
  if (format === 'docx') return (await import('../../report/word')).reportWord(documentsOf(request), pictures, paper)
  if (format === 'pdf' || format === 'html') return (await import('../../report/html')).reportHtml(documentsOf(request))
  const tables = tablesOf(request, format === 'rows')
  if (tables.length === 0) throw new Refusal('no-rows', 'This model has no results with a row per observation.')
  return format === 'xlsx'
    ? (await import('../../report/workbook')).tablesWorkbook(tables)
    : csvFile(tablesCsv(tables, { semicolons }))
}

export function clip(request: WithResults<RequestOf<'copyTable'>> & { decimalComma: boolean }): Clip {
  return tableClip(documentsOf(request).flatMap(tablesIn)[request.table], request.target, request.decimalComma)
}
