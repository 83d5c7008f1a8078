import { quoted, Refusal } from '../../engine'
import { followsFirstRules, type ImportChoices } from '../choices'
import type { Grid, RowVisitor } from '../grid'
import { wrongKind } from '../kind'
import { limits } from '../limits'
import { rowsNamed, type ImportWarning } from '../warnings'
import { columnSpans } from './aligned'
import { separatorBelowPreamble } from './block'
import { detectSeparator } from './dialect'
import type { DecodedText } from './encoding'
import { countLines, firstLines, linesPastComments, wholeLines } from './lines'
import { detectQuoting } from './quoting'
import { parseRecords, type Dialect } from './records'

/** The line with which a file tells Excel its separator. */
const separatorLine = /^"?sep=([^"\n])"?[,;\t]*(?=\n)/i

function checkIsTable(sample: string, fileName: string): void {
  const start = sample.slice(0, 4000)
  const controls = start.replace(/[^\p{Cc}]|[\s\0\x80-\x9f]/gu, '').length
  const zeros = start.split('\0').length - 1
  if ((controls > 3 && controls > start.length / 20) || zeros > start.length / 2)
    throw wrongKind(fileName, 'a binary file')
  if (/^\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:|^\s*\[\s*\[/.test(start)) throw wrongKind(fileName, 'a JSON file')
}

function unclosedQuote(fileRow: number, start: string): Refusal {
  return new Refusal(
    'unclosed-quote',
    `Row ${fileRow} opens a quotation mark that is not closed at the end of its field, near ` +
      `${quoted(start.split('\n', 1)[0])}. The file may be truncated. Close the quotation mark, or, ` +
      'if such marks are part of the data, set "quoting" to "bare" in the import choices.',
  )
}

function chooseDialect(
  text: DecodedText,
  sample: string,
  separator: string | undefined,
  choices: ImportChoices,
): { dialect: Dialect; warnings: ImportWarning[] } {
  const { quote = '"', quoting = 'standard' } = choices
  if (followsFirstRules(choices))
    return {
      dialect: { quote, quoting, separator: separator ?? detectSeparator(sample, { quote, quoting }) },
      warnings: [],
    }
  const lines = linesPastComments(text)
  const dialectOf = (quoting: Dialect['quoting']): Dialect => {
    const marks = { quote, quoting }
    return { ...marks, separator: separator ?? separatorBelowPreamble(lines, marks, detectSeparator(sample, marks)) }
  }
  const { dialect, warnings } =
    choices.quoting || quote === 'none'
      ? { dialect: dialectOf(quoting), warnings: [] }
      : detectQuoting(text, lines, dialectOf)
  return { dialect: dialect.separator === ' ' ? { ...dialect, spans: columnSpans(lines) } : dialect, warnings }
}

export function openText(text: DecodedText, fileName: string, choices: ImportChoices): Grid {
  const sample = firstLines(text)
  checkIsTable(sample, fileName)
  const declared = separatorLine.exec(sample)
  const { dialect, warnings: aboutQuoting } = chooseDialect(text, sample, choices.separator ?? declared?.[1], choices)
  const placedRows = new Set<number>()
  const misquotedRows = new Set<number>()
  // Text copied from a chat or a README comes with its code fence.
  const fenced = /^\s*```/.test(sample)

  function scan(visit: RowVisitor, onProgress?: (fraction: number) => void): void {
    let fileRow = 0
    let unfinished = ''
    for (const [lines, fraction] of wholeLines(text)) {
      const body = fileRow === 0 && declared ? lines.replace(separatorLine, '') : lines
      const { rows, misquoted, placed, rest } = parseRecords(unfinished + body, dialect)
      for (let index = 0; index < rows.length; index++) {
        fileRow++
        if (misquoted.size > 0 && misquoted.has(index)) {
          // A stray mark that reaches over a line end has swallowed whole rows.
          const swallowing = rows[index].find((field) => field.includes('\n'))
          if (swallowing) throw unclosedQuote(fileRow, swallowing)
          misquotedRows.add(fileRow)
        }
        if (placed?.has(index)) placedRows.add(fileRow)
        if (fenced && /^```\w*$/.test(rows[index].join(''))) continue
        if (visit(rows[index], fileRow)) return
      }
      unfinished = rest
      if (unfinished.length > limits.rowCharacters / 4) break
      onProgress?.(fraction)
    }
    if (unfinished !== '') throw unclosedQuote(fileRow + 1, unfinished)
  }

  function warnings(firstRow: number): ImportWarning[] {
    const found = [...text.warnings, ...aboutQuoting]
    if (misquotedRows.size > 0) {
      const message =
        `A quoted field holds a lone quotation mark in ${rowsNamed([...misquotedRows])}, so it may have run into ` +
        'the next field. Check the values, and double any quotation mark inside a field.'
      found.push({ code: 'stray-quote', message })
    }
    const placed = [...placedRows].filter((row) => row >= firstRow)
    if (placed.length > 0) {
      const message =
        `There is not one word to each column in ${rowsNamed(placed)}, so the values there were put in the columns ` +
        'that they stand under. Check them.'
      found.push({ code: 'placed-by-position', message })
    }
    return found
  }

  const { separator, quote, quoting } = dialect
  const used = { encoding: text.encoding, separator, quote, quoting }
  return { scan, warnings, mostRows: countLines(text), delimited: true, sheets: [], choices: used }
}
