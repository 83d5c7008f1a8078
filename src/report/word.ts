import {
  AlignmentType,
  BorderStyle,
  Document,
  Footer,
  HeadingLevel,
  ImageRun,
  Packer,
  PageNumber,
  Paragraph,
  Table,
  TableBorders,
  TableCell,
  TableLayoutType,
  TableRow,
  TextRun,
  type IRunOptions,
} from 'docx'
import { sum, type Chart } from '../engine'
import { chartHeight } from './chart-options'
import { columnWidths, displayTable, splitTable, type DisplayTable } from './display'
import type { Block, ReportDocument } from './document'
import { oneLine } from './escape'
import { figureWidth } from './figure'

type Content = Paragraph | Table

/** In twentieths of a point. */
const papers = { A4: { width: 11906, height: 16838 }, Letter: { width: 12240, height: 15840 } }
const [margin, characterWidth, pageCharacters] = [1134, 108, 88]
const signs = { good: '✓', note: 'Note:', warning: 'Warning:' }
const rule = { style: BorderStyle.SINGLE, size: 8, color: '000000' }

function paragraph(text: string, style: Omit<IRunOptions, 'text'> = {}, keepNext = false): Paragraph {
  return new Paragraph({
    keepNext,
    spacing: { before: keepNext ? 200 : 0, after: 100 },
    children: [new TextRun({ ...style, text: oneLine(text) })],
  })
}

function noteOf(text?: string): Paragraph[] {
  return text ? [paragraph(text, { size: 16, color: '555555' })] : []
}

function tableOf(table: DisplayTable): Content[] {
  const { title, note, headers, rows, omitted } = table
  const widths = columnWidths(table, pageCharacters / 3).map((characters) => characters + 2)
  const unit = characterWidth * Math.min(1, pageCharacters / sum(widths))
  const line = (texts: string[], heading: boolean): TableRow =>
    new TableRow({
      tableHeader: heading || undefined,
      cantSplit: true,
      children: texts.map((text, column) => {
        const alignment = headers[column].numeric ? AlignmentType.RIGHT : AlignmentType.LEFT
        const content = new Paragraph({
          alignment,
          keepNext: heading,
          children: [new TextRun({ text: oneLine(text), size: 18 })],
        })
        return new TableCell({ borders: heading ? { bottom: rule } : undefined, children: [content] })
      }),
    })
  // A figure space is as wide as a digit, which aligns the decimal points.
  const body = rows.map((row) =>
    line(
      row.map(({ text, pad }) => text + '\u2007'.repeat(pad)),
      false,
    ),
  )
  if (omitted > 0)
    body.splice(
      -1,
      0,
      line(
        headers.map(() => '⋮'),
        false,
      ),
    )
  const grid = new Table({
    layout: TableLayoutType.FIXED,
    columnWidths: widths.map((characters) => Math.round(characters * unit)),
    width: { size: Math.round(sum(widths) * unit), type: 'dxa' },
    margins: { top: 30, bottom: 30, left: 60, right: 60 },
    borders: { ...TableBorders.NONE, top: rule, bottom: rule },
    rows: [
      line(
        headers.map(({ label }) => label),
        true,
      ),
      ...body,
    ],
  })
  return [paragraph(title, { bold: true }, true), grid, ...noteOf(note)]
}

function figureOf(chart: Chart, png: Uint8Array): Content[] {
  const transformation = { width: figureWidth, height: chartHeight(chart) }
  const picture = new ImageRun({
    type: 'png',
    data: png,
    transformation,
    altText: { name: 'Chart', description: oneLine(chart.title) },
  })
  return [
    paragraph(chart.title, { bold: true }, true),
    new Paragraph({ children: [picture] }),
    ...noteOf(chart.caption),
  ]
}

function blockOf(block: Block, pictures: Uint8Array[]): Content[] {
  switch (block.kind) {
    case 'verdict':
      return [
        paragraph(block.headline, { bold: true, color: block.tone === 'warning' ? 'A33C00' : undefined }, true),
        ...block.statements.map(({ tone, text }) => paragraph(`${signs[tone]} ${text}`, { bold: tone === 'warning' })),
      ]
    case 'paragraph':
      return [paragraph(block.text)]
    case 'table':
      return splitTable(displayTable(block.table), pageCharacters).flatMap(tableOf)
    case 'charts':
      return block.charts.flatMap((chart) => figureOf(chart, pictures.shift() as Uint8Array))
    case 'list':
      return block.items.map((item) => paragraph(item))
    case 'code':
      return block.text
        .split('\n')
        .map((text) => new Paragraph({ children: [new TextRun({ text: oneLine(text), font: 'Consolas', size: 16 })] }))
  }
}

/** `pictures` holds a PNG for each chart, in the order of the documents. */
export async function reportWord(
  documents: ReportDocument[],
  pictures: Uint8Array[],
  paper: keyof typeof papers,
): Promise<Uint8Array> {
  const waiting = [...pictures]
  const pageNumber = new Paragraph({
    alignment: AlignmentType.CENTER,
    children: [new TextRun({ children: [PageNumber.CURRENT], size: 16 })],
  })
  const file = new Document({
    creator: 'Lacuna',
    title: oneLine(documents[0].title),
    styles: { default: { document: { run: { font: 'Calibri', size: 21 } } } },
    sections: documents.map(({ title, subtitle, sections }) => ({
      properties: {
        page: { size: papers[paper], margin: { top: margin, bottom: margin, left: margin, right: margin } },
      },
      footers: { default: new Footer({ children: [pageNumber] }) },
      children: [
        new Paragraph({ heading: HeadingLevel.TITLE, text: oneLine(title) }),
        paragraph(subtitle, { color: '555555' }),
        ...sections.flatMap(({ heading, blocks }) => [
          ...(heading
            ? [
                new Paragraph({
                  heading: HeadingLevel.HEADING_1,
                  keepNext: true,
                  spacing: { before: 300, after: 80 },
                  text: oneLine(heading),
                }),
              ]
            : []),
          ...blocks.flatMap((block) => blockOf(block, waiting)),
        ]),
      ],
    })),
  })
  return Packer.toBuffer(file)
}
