import { quoted, Refusal, suggestion, type Column } from '../../engine'
import { numberWithin, otherMark, parseNumber, type DecimalMark } from '../cells/numbers'
import { usualMissingCodes } from '../cells/text'
import { combineChoices, followsFirstRules, type ColumnChoices, type ImportChoices } from '../choices'
import type { Grid } from '../grid'
import { matchName } from '../layout/names'
import { columnRemedy, type ImportWarning } from '../warnings'
import { buildColumn } from './build'
import { fileDateOrder } from './dates'
import { chosenDecimal, evidenceOf, favoured, fileDecimal, markInDoubt, pooled } from './decimal'
import { gatherAsWritten } from './gather'
import { areLists, findLists, listsWarning } from './lists'
import { withNotation } from './notation'
import { cellsNamed, flagMissing, isMissingAmongValues, numbersAmong, type Source } from './source'
import { speltColumns } from './spellings'
import { Kind, type ColumnStore } from './store'

export interface NamedStore {
  name: string
  position: number
  store: ColumnStore
}

export interface Typed {
  columns: Column[]
  choices: ImportChoices
  warnings: ImportWarning[]
}

const markNames = { '.': 'point', ',': 'comma' }

/** The same choices, with each column called exactly as in the table and listed once. */
export function withExactNames(choices: ImportChoices, names: string[]): ImportChoices {
  if (!choices.columns) return choices
  const known = new Set(names)
  const columns = choices.columns.map((entry) => {
    const column = known.has(entry.column) ? entry.column : matchName(entry.column, names)
    if (column !== undefined) return { ...entry, column }
    const message = `The import choices name a column ${quoted(entry.column)} that the file does not have. ${suggestion(entry.column, names)}`
    throw new Refusal('unknown-column', message, 'import')
  })
  return combineChoices({}, { ...choices, columns })
}

/** Whether the cells that were converted as they were gathered must be read again as they were written. */
function needsSpelling({ store, missing, choices, style }: Source, given: ImportChoices): boolean {
  if (store.plainCells === 0) return false
  const otherKinds = style.decimal === '.' ? [Kind.comma, Kind.commaOrThousands] : [Kind.point, Kind.pointOrThousands]
  const isMissing = (entry: string | number, index: number): boolean =>
    missing[index] > 0 || isMissingAmongValues(entry, given)
  return (
    (choices.type ?? 'number') !== 'number' ||
    otherKinds.some((kind) => store.census[kind] > 0) ||
    !store.entries.every(isMissing)
  )
}

function doubtWarning(source: Source, mark: DecimalMark): ImportWarning {
  const { name: column, store, style, fileRows } = source
  const plainRow = store.kinds.indexOf(mark === '.' ? Kind.pointOrThousands : Kind.commaOrThousands)
  const entry = store.entries.findIndex(
    (cell) =>
      typeof cell === 'string' && parseNumber(numberWithin(cell), { decimal: otherMark(mark) })?.grouping === mark,
  )
  const example =
    plainRow < 0
      ? cellsNamed(source, [entry], 1)
      : `${quoted(store.values[plainRow].toFixed(3).replace('.', mark))} in row ${fileRows[plainRow]}`
  const [taken, other] = mark === style.decimal ? ['decimals', 'thousands'] : ['thousands', 'decimals']
  return {
    code: 'ambiguous-numbers',
    column,
    message:
      `In column ${quoted(column)}, the ${markNames[mark]} of ${example} could mark decimals or thousands. ` +
      `It was taken to mark ${taken}. Set "decimal" in the import choices to confirm or change this.`,
    remedy: columnRemedy(`It marks ${other}`, { column, decimal: otherMark(style.decimal) }),
  }
}

function ownMarkWarning({ name: column, style }: Source): ImportWarning {
  const message =
    `Column ${quoted(column)} was read with a decimal ${markNames[style.decimal]}, unlike the rest of the file. ` +
    "If its cells are codes or lists, set the column's type to text."
  return {
    code: 'mixed-decimal-marks',
    column,
    message,
    remedy: columnRemedy('Read as text', { column, type: 'text' }),
  }
}

/** Settles the decimal mark across the file, then types each column. */
export function typeColumns(grid: Grid, stores: NamedStore[], fileRows: Int32Array, given: ImportChoices): Typed {
  const { separator } = grid.choices
  const { thousands } = given
  const missingCodes = given.missing ?? [...usualMissingCodes]
  const choicesByName = new Map(given.columns?.map((choices) => [choices.column, choices]))
  const columns = stores.map(({ name, store, position }) => {
    const choices: ColumnChoices = choicesByName.get(name) ?? { column: name }
    const codes = [...missingCodes, ...(choices.missing ?? [])]
    const missing = flagMissing(store, codes)
    const found = choices.type || followsFirstRules(given) ? undefined : findLists(store, missing, given)
    const lists = found?.strength === 'certain' || !(choices.decimal ?? chosenDecimal(given)) ? found : undefined
    return { name, store, position, choices, codes, missing, lists, evidence: evidenceOf(store, missing, thousands) }
  })
  const warnings: ImportWarning[] = []
  const detected: ColumnChoices[] = []
  const others = pooled(
    columns.filter(({ choices, lists }) => choices.type !== 'text' && !lists).map(({ evidence }) => evidence),
  )
  for (const column of columns) {
    const isText = column.lists && areLists(column.lists, others, separator)
    if (!column.lists || isText === undefined) continue
    warnings.push(listsWarning(column.name, column.lists, isText))
    if (isText) detected.push((column.choices = { ...column.choices, type: 'text' }))
  }
  const file = pooled(
    columns
      .filter(({ choices }) => choices.type !== 'text')
      .map(({ store, missing, evidence }) =>
        followsFirstRules(given) ? evidenceOf(store, missing, thousands, false) : evidence,
      ),
  )
  const decimal = chosenDecimal(given) ?? fileDecimal(file, separator)
  const sources = columns.map(({ name, store, choices, codes, missing, evidence }): Source => {
    const own = choices.decimal ?? chosenDecimal(given) ?? favoured(evidence.certain) ?? decimal
    const style = { decimal: own, thousands }
    return { name, store, fileRows, choices, style, missing, missingNumbers: numbersAmong(codes, style) }
  })

  const respelt = sources.flatMap((source, index) => (needsSpelling(source, given) ? [index] : []))
  const positions = respelt.map((index) => columns[index].position)
  gatherAsWritten(grid, positions, fileRows).forEach((store, order) => {
    const index = respelt[order]
    sources[index] = { ...sources[index], store, missing: flagMissing(store, columns[index].codes) }
  })

  const usualOrder = fileDateOrder(sources)
  const built = sources.map((source, index) => {
    const { name, choices, style } = source
    const { evidence, store } = columns[index]
    const guessed = !choices.decimal && !chosenDecimal(given) && (choices.type ?? 'number') === 'number'
    const mark = guessed && markInDoubt(evidence, file, style.decimal, separator, store.census[Kind.unmarked] > 0)
    if (mark) warnings.push(doubtWarning(source, mark))
    const result = buildColumn(source, given, usualOrder)
    if (guessed && !mark && style.decimal !== decimal && result.column.type === 'number')
      warnings.push(ownMarkWarning(source))
    warnings.push(...result.warnings)
    const own = { ...result.detected, ...(style.decimal === decimal ? {} : { decimal: style.decimal }) }
    if (Object.keys(own).length > 0) detected.push({ column: name, ...own })
    return { ...result, column: withNotation(result, style.decimal) }
  })

  const choices: ImportChoices = { decimal, missing: missingCodes }
  const [grouping, ...otherGroupings] = new Set(built.flatMap((result) => [...result.grouping]))
  if (grouping && grouping !== decimal && otherGroupings.length === 0) choices.thousands = grouping
  if (detected.length > 0) choices.columns = detected
  const spelt = speltColumns(built.map(({ written }) => written))
  return { columns: built.map(({ column }) => spelt.get(column) ?? column), choices, warnings }
}
