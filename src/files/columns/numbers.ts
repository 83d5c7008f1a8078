import { quoted, type NumericColumn } from '../../engine'
import { parseNumber, splitBound, type ThousandsMark } from '../cells/numbers'
import type { ImportWarning } from '../warnings'
import { cellsNamed, type Attempt, type Source } from './source'

export interface NumberAttempt extends Attempt {
  grouping: Set<ThousandsMark>
  warnings: ImportWarning[]
}

export function attemptNumbers(source: Source): NumberAttempt {
  const { name, store, missing, style } = source
  const values = new Float64Array(store.entries.length).fill(NaN)
  const grouping = new Set<ThousandsMark>()
  const firstWithUnit = new Map<string, number>()
  store.entries.forEach((entry, index) => {
    if (missing[index]) return
    const number =
      typeof entry === 'number' ? { value: entry, unit: '', grouping: undefined } : parseNumber(entry, style)
    if (!number) {
      const mark = /^[<>≤≥]|[+*]$/.test(String(entry)) && parseNumber(splitBound(String(entry))[1], style)?.grouping
      if (mark) grouping.add(mark)
      return
    }
    if (source.missingNumbers.has(number.value)) {
      missing[index] = 1
      return
    }
    values[index] = number.value
    if (number.grouping) grouping.add(number.grouping)
    if (!firstWithUnit.has(number.unit)) firstWithUnit.set(number.unit, index)
  })

  const warnings: ImportWarning[] = []
  const percentage = firstWithUnit.get('%')
  if (percentage !== undefined) {
    const message = `Percentages in column ${quoted(name)} were read as fractions: ${cellsNamed(source, [percentage], 1)} became ${values[percentage]}.`
    warnings.push({ code: 'percentages', column: name, message })
  }
  if (firstWithUnit.size > (firstWithUnit.has('') && percentage === undefined ? 2 : 1)) {
    const [first, second] = [...firstWithUnit.values()].slice(-2).map((index) => cellsNamed(source, [index], 1))
    const message = `Column ${quoted(name)} mixes units, as with ${first} and ${second}. Write every value in the same unit.`
    warnings.push({ code: 'mixed-units', column: name, message })
  }
  return { type: 'number', values, grouping, warnings }
}

/** A spreadsheet writes a date that has lost its format as a count of days; these bounds are 1927 and 2064. */
export function serialDatesWarning({ name, values }: NumericColumn): ImportWarning[] {
  if (!/(?:^|[^a-z])(?:date|datum|fecha|dob|when)(?![a-z])/i.test(name.replace(/([a-z])([A-Z])/g, '$1 $2'))) return []
  const first = values.find((value) => !Number.isNaN(value))
  if (first === undefined || values.some((value) => value < 10_000 || value > 60_000)) return []
  const message =
    `Column ${quoted(name)} was read as numbers, but ${first} may be a spreadsheet's count of days. ` +
    'If these are dates, format them as dates and save the file again.'
  return [{ code: 'serial-dates', column: name, message }]
}
