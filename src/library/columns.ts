import Papa from 'papaparse'
import { counted, quoted, Refusal } from '../engine'
import { readContent } from './input'
import type { Read } from './fitting'

/** Values by column name. Null, undefined and NaN are missing. */
export type Columns<Data = Record<string, unknown>> = Record<
  keyof Data,
  ArrayLike<string | number | boolean | Date | null | undefined>
>

function refuse(message: string): never {
  throw new Refusal('bad-data', message, 'data')
}

function fieldOf(value: unknown, name: string, index: number): string {
  if (value === null || value === undefined || Number.isNaN(value)) return ''
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? '' : value.toISOString().replace(/(?:T00:00:00)?\.000Z$|Z$/, '')
  if (['string', 'number', 'boolean', 'bigint'].includes(typeof value)) return String(value)
  return refuse(
    `Column ${quoted(name)} holds a value of type ${typeof value} at index ${index}. Give numbers, text, booleans, dates or null.`,
  )
}

/** Columns are read as the CSV file that holds them, so that they get the same types, choices and warnings. */
export function readingOf(columns: Columns): Read {
  const names = Array.isArray(columns) ? [] : Object.keys(columns)
  if (names.length === 0) refuse('The data must be a path, or columns such as { time: [3, 5], status: [1, 0] }.')
  const rows = columns[names[0]]?.length
  for (const name of names) {
    const values = columns[name]
    if (typeof values !== 'object' || typeof values?.length !== 'number')
      refuse(`Column ${quoted(name)} must be an array.`)
    if (values.length !== rows)
      refuse(
        `Column ${quoted(name)} has ${counted(values.length, 'value')}, and ${quoted(names[0])} has ${rows}. Fill the gaps with null.`,
      )
  }
  const fields = Array.from({ length: rows }, (_, row) => names.map((name) => fieldOf(columns[name][row], name, row)))
  const bytes = new TextEncoder().encode(
    `${Papa.unparse([names, ...fields], { quotes: (field) => /^\s*#/.test(field) })}\r\n`,
  )
  const layout = { encoding: 'utf-8', separator: ',', quote: '"', decimal: '.', headerRow: 1 } as const
  return (choices) => readContent(bytes, 'columns.csv', { ...layout, ...choices })
}
