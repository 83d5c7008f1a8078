import { basename } from 'node:path'
import { counted, listed, quoted, type ResultTable } from '../engine'
import { inspectReading, type Inspection } from '../files/inspect'
import type { ReportDocument } from '../report/document'
import { reportText } from '../report/text'
import { readData } from '../library/input'
import { checkOutput, formatOf, withProgress, writeOutput, type OutputOptions } from './output'

function inspectionDocument({ rows, columns, warnings, sheets, choices }: Inspection, title: string): ReportDocument {
  const table: ResultTable = {
    id: 'columns',
    title: 'Columns',
    columns: ['name', 'type', 'missing', 'first'],
    labels: ['Name', 'Type', 'Missing', 'First values'],
    formats: ['text', 'text', 'integer', 'text'],
    rows: columns.map(({ name, type, missing, first }) => [
      name,
      type,
      missing,
      first.map((cell) => cell ?? '–').join(', '),
    ]),
  }
  const statements = warnings.map(({ message }) => ({ tone: 'warning', text: message }) as const)
  const headline = warnings.length > 0 ? `Read with ${counted(warnings.length, 'warning')}` : 'Read without warnings'
  const among = sheets.length > 1 ? ` Its sheets are ${listed(sheets.map(quoted), 'and', Infinity)}.` : ''
  return {
    title,
    subtitle: `${counted(rows, 'row')}, ${counted(columns.length, 'column')}.${among}`,
    sections: [
      {
        id: 'verdict',
        blocks: [{ kind: 'verdict', tone: warnings.length > 0 ? 'warning' : 'good', headline, statements }],
      },
      { id: 'columns', blocks: [{ kind: 'table', table }] },
      { id: 'choices', heading: 'Read as', blocks: [{ kind: 'code', text: `"import": ${JSON.stringify(choices)}` }] },
    ],
  }
}

export async function inspect(path: string, options: OutputOptions & { sheet?: string }): Promise<void> {
  checkOutput(options, [path])
  const choices = options.sheet === undefined ? {} : { sheet: options.sheet }
  const inspection = inspectReading(await withProgress((onProgress) => readData(path, choices, onProgress)))
  const json = formatOf(options) === 'json'
  writeOutput(
    json ? `${JSON.stringify(inspection)}\n` : reportText(inspectionDocument(inspection, basename(path)), Infinity),
    options.out,
  )
}
