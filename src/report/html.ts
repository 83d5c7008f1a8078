import type { Chart } from '../engine'
import { displayTable, splitTable, type DisplayCell, type DisplayTable } from './display'
import type { Block, ReportDocument, Section, Verdict } from './document'
import { escapeHtml } from './escape'
import pageStyle from './page.css?raw'
import reportStyle from './report.css?raw'
import { chartSvg } from './svg'

/** What fits between the margins of A4 and Letter: pixels, and characters of a table. */
const page = { width: 680, chartGap: 24, characters: 92 }
const policy = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'"

function element(tag: string, text?: string, className?: string): string {
  return text ? `<${tag}${className ? ` class="${className}"` : ''}>${escapeHtml(text)}</${tag}>` : ''
}

function verdictHtml({ tone, headline, statements }: Verdict): string {
  const items = statements.map((statement) => element('li', statement.text, statement.tone)).join('')
  return `<div class="verdict ${tone}">${element('p', headline, 'headline')}<ul>${items}</ul></div>`
}

/** A very long word may break, so that it cannot push a column off the page. */
function breakable(text: string): string {
  const pieces = text
    .split(/(\S{24,})/u)
    .map((piece, at) => (at % 2 === 1 ? (piece.match(/.{1,12}/gu) ?? []) : [piece]))
  return pieces.map((parts) => parts.map(escapeHtml).join('<wbr>')).join('')
}

function cellHtml({ text, numeric, pad }: DisplayCell): string {
  return `<td${numeric ? ' class="numeric"' : ''}${pad > 0 ? ` style="--pad:${pad}"` : ''}>${breakable(text)}</td>`
}

function tableHtml({ title, note, headers, rows, omitted }: DisplayTable): string {
  const head = headers.map(
    ({ label, numeric }) => `<th scope="col"${numeric ? ' class="numeric"' : ''}>${breakable(label)}</th>`,
  )
  const body = rows.map((row) => `<tr>${row.map(cellHtml).join('')}</tr>`)
  if (omitted > 0) body.splice(-1, 0, `<tr class="omitted"><td colspan="${headers.length}">⋮</td></tr>`)
  return `<div class="table${rows.length > 15 ? ' long' : ''}"><table>${element('caption', title)}
<thead><tr>${head.join('')}</tr></thead>
<tbody>${body.join('\n')}</tbody></table>${element('p', note, 'table-note')}</div>`
}

/** Rows of charts: two that are narrow share one. */
function chartRows(charts: Chart[]): Chart[][] {
  const rows: Chart[][] = []
  let open: Chart[] | undefined
  for (const chart of charts) {
    if (chart.shape === 'wide') rows.push([chart])
    else if (open?.length === 1) open.push(chart)
    else rows.push((open = [chart]))
  }
  return rows
}

function chartRowHtml(row: Chart[]): string {
  const width = row.length === 1 ? page.width : (page.width - page.chartGap) / 2
  const figures = row.map(
    (chart) =>
      `<figure${row.length === 1 ? ' class="wide"' : ''}>${element('figcaption', chart.title)}` +
      `<div role="img" aria-label="${escapeHtml(chart.title)}">${chartSvg(chart, width)}</div>` +
      `${element('p', chart.caption, 'chart-note')}</figure>`,
  )
  return `<div class="charts">${figures.join('\n')}</div>`
}

function blockHtml(block: Block): string {
  switch (block.kind) {
    case 'verdict':
      return verdictHtml(block)
    case 'paragraph':
      return element('p', block.text)
    case 'table':
      return splitTable(displayTable(block.table), page.characters).map(tableHtml).join('\n')
    case 'charts':
      return chartRows(block.charts).map(chartRowHtml).join('\n')
    case 'list':
      return `<ul class="list">${block.items.map((item) => element('li', item)).join('')}</ul>`
    case 'code':
      return element('pre', block.text)
  }
}

/** A closed `details` cannot be opened for printing without a script, so folded sections start open. */
function sectionHtml({ heading, folded, blocks }: Section): string {
  const [title, body] = [element('h2', heading), blocks.map(blockHtml).join('\n')]
  return folded ? `<details open><summary>${title}</summary>${body}</details>` : `<section>${title}${body}</section>`
}

function articleHtml({ title, subtitle, sections }: ReportDocument): string {
  return `<article class="report"><header>${element('h1', title)}${element('p', subtitle, 'subtitle')}</header>
${sections.map(sectionHtml).join('\n')}</article>`
}

/** One self-contained page, to read in a browser or to print. */
export function reportHtml(documents: ReportDocument[]): string {
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
${element('title', documents.length === 1 ? documents[0].title : 'Lacuna report')}
<style>${reportStyle}${pageStyle}</style></head>
<body>${documents.map(articleHtml).join('\n')}</body></html>
`
}
