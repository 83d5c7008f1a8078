import { isMissing, listed, quoted, textOf, type Column, type Table } from '../../engine'
import { rowsNamed, type ImportWarning } from '../warnings'
import { loneText, summariesAtFoot, summariesOfGroups } from './summaries'

const totalLabel =
  /^(?:(?:grand |sub-?|column )?totals?\b.*|.* total|sum|summe|gesamt\w*|insgesamt|total[ei]|totaal|suma|somme|summa|итого|всего|合计|总计|合計|합계):?$/i

/** Whether the cell is the sum of those above. */
function isSum(column: Column, row: number): boolean {
  if (column.type !== 'number' || !column.values[row]) return false
  const { values } = column
  let [sum, terms] = [0, 0]
  for (let above = 0; above < row; above++) {
    if (!values[above]) continue
    sum += values[above]
    terms++
  }
  return terms >= 2 && Math.abs(values[row] - sum) <= 1e-9 * Math.abs(sum)
}

function isTotal({ columns }: Table, row: number): boolean {
  const numbers = columns.filter((column) => column.type === 'number' && !isMissing(column, row))
  if (columns.some((column) => column.type === 'text' && totalLabel.test(textOf(column, row)) && loneText(column, row)))
    return true
  const blank = columns.some((column) => isMissing(column, row) && !isMissing(column, row - 1))
  // Without a label, a sum can be a coincidence (1, 2, 3), so more is asked.
  const sums = numbers.filter((column) => isSum(column, row)).length
  if (sums === 0 || sums < numbers.length / 2) return false
  return row >= 3 ? sums >= 2 || blank || row >= 10 : sums >= 2 && blank
}

function isNote({ columns, fileRows }: Table, row: number): boolean {
  const filled = columns.filter((column) => !isMissing(column, row))
  const [only] = filled
  const text = columns.length > 1 && filled.length === 1 && only.type === 'text' ? loneText(only, row) : undefined
  return text !== undefined && (fileRows[row] > fileRows[row - 1] + 1 || /^[*#†`(]|: | .* /.test(text))
}

/** Flags totals, other summaries and notes. They stay in it, since leaving out a real row would be worse. */
export function footerWarnings(table: Table): ImportWarning[] {
  const last = table.fileRows.length - 1
  const noted = (row: number): boolean => isNote(table, row)
  const summaries = new Set([
    ...summariesAtFoot(table, (row) => isTotal(table, row), noted),
    ...summariesOfGroups(table),
  ])
  const notes: number[] = []
  for (let row = last; row >= 1 && row > last - 32; row--) {
    if (summaries.has(row)) continue
    if (noted(row)) notes.unshift(row)
    else if (isTotal(table, row)) summaries.add(row)
    else break
  }
  const warn = (rows: number[], code: string, what: string): ImportWarning[] => {
    if (rows.length === 0) return []
    const skipRows = rows.map((row) => table.fileRows[row])
    const shown = (row: number): string =>
      quoted(
        table.columns
          .map((column) => textOf(column, row))
          .filter(Boolean)
          .join(', '),
      )
    const them = rows.length > 1 ? 'them' : 'it'
    const message =
      `What looks like ${what} in ${rowsNamed(skipRows)} (${listed(rows.map(shown), 'and', 4)}) was read as data. ` +
      `To leave ${them} out, set "skipRows" to [${skipRows.join(', ')}] in the import choices, or delete ${them} from the file.`
    return [{ code, message, remedy: { label: `Leave out ${rowsNamed(skipRows)}`, choices: { skipRows } } }]
  }
  const ordered = [...summaries].sort((one, other) => one - other)
  return [...warn(ordered, 'totals-row', 'a total or other summary'), ...warn(notes, 'notes-row', 'a note')]
}
