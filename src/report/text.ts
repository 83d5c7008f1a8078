import type { Statement } from '../engine'
import { displayTable, splitTable, type DisplayCell, type DisplayTable } from './display'
import type { Block, ReportDocument } from './document'
import { oneLine } from './escape'

const width = 100
const signs: Record<Statement['tone'], string> = { good: '  ✓ ', note: '  • ', warning: '  ! ' }

function wrapped(text: string, opening = ''): string {
  const lines: string[] = []
  for (const word of oneLine(text).split(' ')) {
    const last = lines.length - 1
    if (last >= 0 && opening.length + lines[last].length + word.length < width) lines[last] += ` ${word}`
    else lines.push(word)
  }
  return opening + lines.join(`\n${' '.repeat(opening.length)}`)
}

function underlined(text: string, rule: string): string {
  return `${oneLine(text)}\n${rule.repeat(Math.min(width, text.length))}`
}

function tableText({ title, note, headers, rows, omitted }: DisplayTable): string {
  const texts = [
    headers.map(({ label }) => oneLine(label)),
    ...rows.map((row) => row.map(({ text, pad }: DisplayCell) => oneLine(text) + ' '.repeat(pad))),
  ]
  const widths = headers.map((_, column) => Math.max(...texts.map((row) => row[column].length)))
  const [head, ...body] = texts.map((row) =>
    row
      .map((text, column) => (headers[column].numeric ? text.padStart(widths[column]) : text.padEnd(widths[column])))
      .join('  '),
  )
  if (omitted > 0) body.splice(-1, 0, '⋮')
  const lines = [oneLine(title), head, '─'.repeat(head.length), ...body, ...(note ? [wrapped(note)] : [])]
  return lines.map((line) => line.trimEnd()).join('\n')
}

/** Charts have no form in a terminal. */
function blockTexts(block: Block, mostRows: number): string[] {
  switch (block.kind) {
    case 'verdict':
      return [[block.headline, ...block.statements.map(({ tone, text }) => wrapped(text, signs[tone]))].join('\n')]
    case 'paragraph':
      return [wrapped(block.text)]
    case 'table':
      return splitTable(displayTable(block.table, mostRows), width).map(tableText)
    case 'charts':
      return []
    case 'list':
      return [block.items.map((item) => wrapped(item, '- ')).join('\n')]
    case 'code':
      return [block.text.split('\n').map(oneLine).join('\n')]
  }
}

export function reportText({ title, subtitle, sections }: ReportDocument, mostRows = 30): string {
  const parts = sections.flatMap(({ heading, blocks }) => {
    const texts = blocks.flatMap((block) => blockTexts(block, mostRows))
    return heading && texts.length > 0 ? [underlined(heading, '-'), ...texts] : texts
  })
  return `${[`${underlined(title, '=')}\n${wrapped(subtitle)}`, ...parts].join('\n\n')}\n`
}
