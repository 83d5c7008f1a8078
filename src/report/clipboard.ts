import type { ResultTable } from '../engine'
import { tabbedText } from './csv'
import { displayTable, type DisplayTable } from './display'
import { escapeHtml, oneLine } from './escape'

export type ClipboardTarget = 'word' | 'excel' | 'latex'

export interface Clip {
  text: string
  html?: string
}

/** Word keeps only inline styles. */
function wordHtml({ title, note, headers, rows }: DisplayTable): string {
  const rule = '1px solid black'
  const cell = (text: string, column: number, borders: string): string =>
    `<td style="padding:2px 8px;text-align:${headers[column].numeric ? 'right' : 'left'};${borders}">${escapeHtml(text)}</td>`
  const head = headers.map(({ label }, column) => cell(label, column, `border-top:${rule};border-bottom:${rule}`))
  const body = rows.map((row, index) =>
    row.map(({ text, numeric, pad }, column) =>
      cell(
        numeric ? text + '\u2007'.repeat(pad) : inert(text),
        column,
        index === rows.length - 1 ? `border-bottom:${rule}` : '',
      ),
    ),
  )
  const lines = [head, ...body].map((cells) => `<tr>${cells.join('')}</tr>`).join('')
  return `<p><b>${escapeHtml(title)}</b></p><table style="border-collapse:collapse">${lines}</table>${note ? `<p>${escapeHtml(note)}</p>` : ''}`
}

/** An invisible first character, in case the table is pasted into a spreadsheet after all. */
function inert(text: string): string {
  return /^\s*[=+@-]/.test(text) ? `\u2060${text}` : text
}

const latexSigns = new Map(
  Object.entries({
    '\\': '\\textbackslash{}',
    '~': '\\textasciitilde{}',
    '^': '\\textasciicircum{}',
    '<': '$<$',
    '>': '$>$',
    '|': '$|$',
    '[': '{[}',
    '*': '{*}',
    '−': '$-$',
    '–': '--',
    '×': '$\\times$',
    '≤': '$\\le$',
    '≥': '$\\ge$',
    '±': '$\\pm$',
    '′': "$'$",
    '∞': '$\\infty$',
    χ: '$\\chi$',
    θ: '$\\theta$',
    σ: '$\\sigma$',
    λ: '$\\lambda$',
    μ: '$\\mu$',
    Δ: '$\\Delta$',
  }),
)
const superscripts = '⁰¹²³⁴⁵⁶⁷⁸⁹⁻'

function latexText(text: string): string {
  return oneLine(text).replace(/[⁰¹²³⁴-⁹⁻]+|[^\p{L}\d ]|\p{Script=Greek}/gu, (sign) => {
    if (superscripts.includes(sign[0]))
      return `$^{${[...sign].map((one) => '0123456789-'[superscripts.indexOf(one)]).join('')}}$`
    return latexSigns.get(sign) ?? ('#$%&_{}'.includes(sign) ? `\\${sign}` : sign)
  })
}

function latex({ title, note, headers, rows }: DisplayTable): string {
  const line = (texts: string[]): string => `    ${texts.map(latexText).join(' & ')} \\\\`
  return [
    '% Needs \\usepackage{booktabs}',
    '\\begin{table}',
    '  \\centering',
    `  \\caption{${latexText(note ? `${title}. ${note}` : title)}}`,
    `  \\begin{tabular}{${headers.map(({ numeric }) => (numeric ? 'r' : 'l')).join('')}}`,
    '    \\toprule',
    line(headers.map(({ label }) => label)),
    '    \\midrule',
    ...rows.map((row) => line(row.map(({ text }) => text))),
    '    \\bottomrule',
    '  \\end{tabular}',
    '\\end{table}\n',
  ].join('\n')
}

/** The whole table: rounded as shown for Word and LaTeX, and at full precision for a spreadsheet. */
export function tableClip(table: ResultTable, target: ClipboardTarget, decimalComma = false): Clip {
  if (target === 'excel') return { text: tabbedText([table.labels, ...table.rows], decimalComma) }
  const shown = displayTable(table, Infinity)
  if (target === 'latex') return { text: latex(shown) }
  const rows = [shown.headers.map(({ label }) => label), ...shown.rows.map((row) => row.map(({ text }) => text))]
  return { text: tabbedText(rows), html: wordHtml(shown) }
}
