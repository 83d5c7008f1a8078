import { dateText, quoted } from '../../engine'
import { parseDate, type DateOrder } from '../cells/dates'
import { columnRemedy, type ImportWarning } from '../warnings'
import { cellsNamed, type Attempt, type Source } from './source'

export interface DateAttempt extends Attempt {
  /** Set when the order matters to some cell. */
  order?: DateOrder
  warnings: ImportWarning[]
}

/** The order that the first cells of all columns show, for a column whose own cells do not. */
export function fileDateOrder(sources: readonly Source[]): DateOrder {
  let balance = 0
  for (const { store } of sources)
    for (const entry of store.entries.slice(0, 200)) {
      const date = parseDate(String(entry))
      if (date) balance += Number(Number.isNaN(date['day-first'])) - Number(Number.isNaN(date['month-first']))
    }
  return balance > 0 ? 'month-first' : 'day-first'
}

/** One cell such as 25/03/2024 settles the order for its whole column. */
export function attemptDates(source: Source, given: DateOrder | undefined, usual: DateOrder): DateAttempt {
  const { name, store, missing } = source
  const size = store.entries.length
  const readings = { 'day-first': new Float64Array(size).fill(NaN), 'month-first': new Float64Array(size).fill(NaN) }
  let [dayFirst, monthFirst, doubtful, shortYear] = [0, 0, -1, -1]
  store.entries.forEach((entry, index) => {
    const date = typeof entry === 'string' && !missing[index] ? parseDate(entry) : undefined
    if (!date) return
    readings['day-first'][index] = date['day-first']
    readings['month-first'][index] = date['month-first']
    if (Number.isNaN(date['month-first'])) dayFirst++
    else if (Number.isNaN(date['day-first'])) monthFirst++
    else if (doubtful < 0 && date['day-first'] !== date['month-first']) doubtful = index
    if (shortYear < 0 && date.shortYear) shortYear = index
  })

  const shown = monthFirst > dayFirst ? 'month-first' : 'day-first'
  const order = given ?? (monthFirst === dayFirst ? usual : shown)
  const other = order === 'day-first' ? 'month-first' : 'day-first'
  const values = readings[order]
  const example = (index: number): string => `${cellsNamed(source, [index], 1)} became ${dateText(values[index])}`
  const warnings: ImportWarning[] = []
  if (!given && doubtful >= 0 && dayFirst === monthFirst)
    warnings.push({
      code: 'ambiguous-dates',
      column: name,
      message:
        `The dates in column ${quoted(name)} could have the day or the month first. They were read ${order}: ` +
        `${example(doubtful)}. Set "dateOrder" in the import choices to confirm or change this.`,
      remedy: columnRemedy(`Read them ${other}`, { column: name, dateOrder: other }),
    })
  if (shortYear >= 0 && !Number.isNaN(values[shortYear]))
    warnings.push({
      code: 'two-digit-years',
      column: name,
      message:
        `Column ${quoted(name)} has two-digit years, which were placed from 1930 to 2029: ${example(shortYear)}. ` +
        'If that is wrong, write the years in full.',
    })
  return { type: 'date', values, order: doubtful >= 0 || dayFirst + monthFirst > 0 ? order : undefined, warnings }
}
