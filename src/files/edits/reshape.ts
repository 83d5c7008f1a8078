import { findColumn, listed, quoted, takeRows, type Column } from '../../engine'
import { checkLimit, limits } from '../limits'
import { filtered } from './formulas'
import type { EditOf } from './schema'
import { asText, tidied, withSpellings } from './typing'
import { checkNameIsFree, inheritedWarnings, refuseEdit, type EditState } from './state'

/** Row by row, so that the measurements of one subject stay together. */
function stacked(columns: Column[], rows: number, name: string): Column {
  const count = columns.length
  const filled = columns.filter((column) => column.type === 'text' || column.values.some(Number.isFinite))
  const [{ type }] = [...filled, ...columns]
  const odd = filled.find((column) => column.type !== type)
  if (odd)
    refuseEdit(
      `${listed([filled[0].name, odd.name].map(quoted))} are of different types, so they cannot be stacked. Give them one type first.`,
    )
  if (type !== 'text') {
    const values = new Float64Array(rows * count).fill(NaN)
    columns.forEach(
      (column, at) =>
        column.type !== 'text' && column.values.forEach((value, row) => (values[row * count + at] = value)),
    )
    const spellings = columns.map((column) => (column.type === 'text' ? undefined : column.spellings))
    if (!spellings.some(Boolean)) return { name, type, values }
    return withSpellings({ name, type, values }, (row) => {
      const own = spellings[row % count]
      return own?.texts[own.codes[Math.floor(row / count)]]
    })
  }
  const texts = columns.map(asText)
  const codes = new Int32Array(rows * count)
  let offset = 0
  texts.forEach((column, at) => {
    column.codes.forEach((code, row) => (codes[row * count + at] = code < 0 ? code : code + offset))
    offset += column.levels.length
  })
  return tidied(
    {
      name,
      type,
      codes,
      levels: texts.flatMap(({ levels }) => levels),
      declared: texts.every(({ declared }) => declared),
    },
    false,
  )
}

/** Names that differ only in a number, such as week 0, week 2 and week 8, give that number. Others give levels. */
function occasions(names: string[], rows: number, name: string): Column {
  const parts = names.map((text) => /^(\D*)(\d+(?:\.\d+)?)(\D*)$/.exec(text))
  const alike = parts.every((part) => part && part[1] === parts[0]?.[1] && part[3] === parts[0][3])
  // In "t-1" the dash may be a minus or a hyphen.
  const numbers = parts.map((part) => (part && !/[-−]$/.test(part[1]) ? Number(part[2]) : NaN))
  const length = rows * names.length
  if (alike && numbers.every(Number.isFinite) && new Set(numbers).size === names.length)
    return { name, type: 'number', values: Float64Array.from({ length }, (_, row) => numbers[row % names.length]) }
  return {
    name,
    type: 'text',
    levels: names,
    declared: true,
    codes: Int32Array.from({ length }, (_, row) => row % names.length),
  }
}

/** Wide to long. The filter and the computed columns become fixed, and the rows are numbered afresh. */
export function reshape(state: EditState, edit: EditOf<'reshape'>): EditState {
  const { table, warnings } = filtered(state)
  const measures = [...new Set(edit.columns.map((name) => findColumn(table, name)))]
  const names = measures.map(({ name }) => name)
  const kept = table.columns.filter((column) => !measures.includes(column))
  const rows = table.fileRows.length
  const length = rows * measures.length
  checkLimit(length, limits.rows, 'rows once reshaped')
  checkLimit(length * (kept.length + 2), limits.textCells, 'cells once reshaped')

  const identifiers: Column[] = edit.id
    ? [{ name: edit.id, type: 'number', values: Float64Array.from(table.fileRows) }]
    : []
  const repeated = takeRows(
    { ...table, columns: [...identifiers, ...kept] },
    Int32Array.from({ length }, (_, row) => Math.floor(row / measures.length)),
  )
  const columns = [...repeated.columns, occasions(names, rows, edit.names), stacked(measures, rows, edit.values)]
  for (const name of [edit.id, edit.names, edit.values]) {
    const first = columns.findIndex((column) => column.name === name)
    if (name !== undefined) checkNameIsFree(columns.slice(first + 1), name)
  }
  const isKept = (name?: string): boolean => !names.some((measure) => measure === name)
  return {
    table: { columns, fileRows: Int32Array.from({ length }, (_, row) => row + 2) },
    warnings: [...warnings.filter(({ column }) => isKept(column)), ...inheritedWarnings(warnings, names, edit.values)],
    formulas: new Map(),
    origins: new Map([...state.origins].filter(([name]) => isKept(name))),
    filter: '',
  }
}
