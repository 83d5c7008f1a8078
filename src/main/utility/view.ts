import type { Result } from '../../engine'
import type { Report, View } from '../../protocol/replies'
import { displayTable } from '../../report/display'
import { documentOf, type ReportDocument } from '../../report/document'

export function viewOf(document: ReportDocument): View {
  let tables = 0
  return {
    ...document,
    sections: document.sections.map((section) => ({
      ...section,
      blocks: section.blocks.map((block) =>
        block.kind === 'table'
          ? { kind: 'table', id: block.table.id, index: tables++, table: displayTable(block.table) }
          : block,
      ),
    })),
  }
}

export function reportOf(result: Result): Omit<Report, 'result'> {
  const hasRCode = [result, ...(result.levels ?? []).map((level) => level.result)].some((one) => one?.rCode)
  return { view: viewOf(documentOf(result)), hasWarnings: result.warnings.length > 0, hasRCode }
}
