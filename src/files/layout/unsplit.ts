import { quoted, type Table } from '../../engine'
import type { ImportWarning } from '../warnings'

const separators: [separator: string, name: string, pattern: RegExp][] = [
  ['\t', 'tabs', /\t/],
  [';', 'semicolons', /;/],
  [',', 'commas', /,/],
  ['|', 'bars', /\|/],
  [' ', 'spaces', /\S {2,}\S|\d [-+.]?\d|\S \S+ [-+.]?\d|\d \S+ \S/],
  [':', 'colons', /\p{L}:|:\p{L}/u],
  ...['~', '^', '§', '¦', '\x1f', '\x01'].map((mark): [string, string, RegExp] => [
    mark,
    `the mark ${JSON.stringify(mark)}`,
    new RegExp(`.\\${mark}`),
  ]),
]

/** Flags a table whose only filled column is text full of separators, as it was most likely never split. */
export function unsplitWarning({ columns, fileRows }: Table, isText: boolean): ImportWarning[] {
  const filled = columns.filter((one) =>
    one.type === 'text' ? one.levels.length > 0 : one.values.some(Number.isFinite),
  )
  const [column] = filled
  if (filled.length !== 1 || column.type !== 'text') return []
  const step = Math.ceil(fileRows.length / 1000)
  const cells = Array.from(
    column.codes.filter((code, row) => code >= 0 && row % step === 0),
    (code) => column.levels[code],
  )
  const words = (text: string): number => text.split(' ').length
  const isEvenWords = (cell: string): boolean => words(cell) > 2 && words(cell) === words(column.name)
  const counts = separators.map(
    ([separator, , pattern]) =>
      cells.filter(
        (cell) =>
          pattern.test(cell) ||
          (separator === ' ' && (isEvenWords(cell) || (isText && words(column.name) === 2 && /^\S+ \S+$/.test(cell)))),
      ).length,
  )
  const best = counts.indexOf(Math.max(...counts))
  if (counts[best] === 0 || counts[best] < cells.length / 2) return []
  const [separator, name, pattern] = separators[best]
  const found = `The data were read as one column of text, though its cells hold ${name}, as in ${quoted(cells.find((cell) => pattern.test(cell)) ?? cells[0])}.`
  const code = 'one-column'
  if (!isText)
    return [
      {
        code,
        message: `${found} If these separate values, split the column in a spreadsheet program, or open the text file that it came from.`,
      },
    ]
  const message = `${found} If these separate values, set "separator" to ${JSON.stringify(separator)} in the import choices, and "quoting" to "wrapped" if whole rows are in quotation marks.`
  return [{ code, message, remedy: { label: `Split at ${name}`, choices: { separator } } }]
}
