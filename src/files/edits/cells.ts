import { quoted, takeRows, textOf, type Column, type Table, type TextColumn } from '../../engine'
import { isIdentifier } from '../cells/numbers'
import { cleanText, usualMissingCodes } from '../cells/text'
import type { EditOf } from './schema'
import { asText, hasOwnOrder, inferred, tidied, typedSpelling, typedValue, withSpellings } from './typing'
import { withChanged } from './warnings'
import { checkNotComputed, refuseEdit, type EditState } from './state'

function lengthened(column: Column, rows: number): Column {
  const padded = (first: Int32Array): Int32Array => {
    const codes = new Int32Array(rows).fill(-1)
    codes.set(first)
    return codes
  }
  if (column.type === 'text') return { ...column, codes: padded(column.codes) }
  const values = new Float64Array(rows).fill(NaN)
  values.set(column.values)
  const { spellings } = column
  return { ...column, values, ...(spellings && { spellings: { ...spellings, codes: padded(spellings.codes) } }) }
}

/** The table with any of `rows` that lie beyond its end added, blank. */
function withRows(table: Table, rows: number[]): Table {
  const last = table.fileRows.at(-1) ?? 0
  const added = Int32Array.from(new Set(rows.filter((row) => row > last))).sort()
  if (added.length === 0) return table
  const fileRows = new Int32Array(table.fileRows.length + added.length)
  fileRows.set(table.fileRows)
  fileRows.set(added, table.fileRows.length)
  return { fileRows, columns: table.columns.map((column) => lengthened(column, fileRows.length)) }
}

/** By bisection, since the rows' numbers rise; -1 for a row that the import choices leave out. */
function placeOf({ fileRows }: Table, row: number): number {
  let [low, high] = [0, fileRows.length - 1]
  while (low < high) {
    const middle = (low + high) >> 1
    if (fileRows[middle] < row) low = middle + 1
    else high = middle
  }
  return fileRows[low] === row ? low : -1
}

type Entry = [place: number, text: string]

function withTexts(column: Column, typed: Entry[]): Column {
  const isLevel = (text: string): boolean => column.type === 'text' && column.levels.includes(text)
  const isBlank = (text: string): boolean => text === '' || (usualMissingCodes.includes(text) && !isLevel(text))
  if (column.type !== 'text') {
    const { type } = column
    const misfit = typed.find(
      ([, text]) => !isBlank(text) && (isIdentifier(text) || Number.isNaN(typedValue(text, type))),
    )
    if (!misfit) {
      const values = column.values.slice()
      for (const [place, text] of typed) values[place] = isBlank(text) ? NaN : typedValue(text, type)
      const [texts, { spellings }] = [new Map(typed), column]
      if (!spellings && typed.every(([place, text]) => isBlank(text) || typedSpelling(text) === String(values[place])))
        return { ...column, values }
      return withSpellings({ ...column, values }, (row) => {
        const text = texts.get(row)
        return text === undefined ? spellings?.texts[spellings.codes[row]] : typedSpelling(text)
      })
    }
    if (type === 'date' && column.values.some(Number.isFinite))
      refuseEdit(
        `Column ${quoted(column.name)} holds dates, and ${quoted(misfit[1])} is not plainly one. Write it as 2024-12-31.`,
      )
  }
  return inferred(
    withLevelsAt(
      column,
      typed.map(([place, text]) => [place, isBlank(text) ? '' : text]),
    ),
  )
}

function withLevelsAt(column: Column, entries: Entry[]): TextColumn {
  const text = asText(column)
  const [codes, levels] = [text.codes.slice(), [...text.levels]]
  for (const [place, entry] of entries) codes[place] = entry === '' ? -1 : levels.push(entry) - 1
  return tidied({ ...text, codes, levels }, column.type === 'text' && hasOwnOrder(column))
}

/** Cells copied from a sheet stay as they were shown, so that the level NA is not lost, nor 1.10 made 1.1. Among numbers or dates they are read as typed. */
function withCopies(column: Column, copies: Entry[]): Column {
  if (column.type !== 'text' && column.values.some(Number.isFinite)) return withTexts(column, copies)
  const plain = withLevelsAt(column, copies)
  const typed = inferred(plain)
  return copies.every(([place]) => textOf(typed, place) === textOf(plain, place)) ? typed : plain
}

/** Types into cells. A row beyond the last, or a column that is not there, is added. */
export function setCells(state: EditState, { rows, columns, values, verbatim }: EditOf<'cells'>): EditState {
  const table = withRows(state.table, rows)
  const places = rows.map((row) => placeOf(table, row))
  const warnings = state.warnings.filter(({ code }) => code !== 'no-rows')
  return columns.reduce<EditState>(
    (current, name, at) => {
      checkNotComputed(current, name)
      const column =
        table.columns.find((candidate) => candidate.name === name) ??
        lengthened({ name, type: 'number', values: new Float64Array(0) }, table.fileRows.length)
      const typed = places.flatMap((place, row): Entry[] =>
        place < 0 ? [] : [[place, cleanText(values[row]?.[at] ?? '')]],
      )
      return withChanged(current, (verbatim ? withCopies : withTexts)(column, typed))
    },
    { ...state, table, warnings },
  )
}

export function removeRows(state: EditState, edit: EditOf<'remove-rows'>): EditState {
  const gone = new Set(edit.rows)
  const { fileRows } = state.table
  const table = takeRows(
    state.table,
    Int32Array.from(fileRows.keys()).filter((place) => !gone.has(fileRows[place])),
  )
  const left = new Set(table.fileRows.subarray(-100))
  const isSettled = ({ code, remedy }: EditState['warnings'][number]): boolean =>
    (code === 'totals-row' || code === 'notes-row') && remedy?.choices.skipRows?.some((row) => left.has(row)) === false
  const start = { ...state, table, warnings: state.warnings.filter((warning) => !isSettled(warning)) }
  // A column that was text only because of these rows, as with the word "Total", takes its real type.
  return table.columns.reduce((current, column) => {
    const tidy = column.type === 'text' && tidied(column, true)
    return tidy && tidy.levels.length < column.levels.length ? withChanged(current, inferred(tidy)) : current
  }, start)
}
