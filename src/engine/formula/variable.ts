import { orthogonalPolynomials } from '../numeric/polynomials'
import { indices, type Vector } from '../numeric/vector'
import { Refusal } from '../result/refusal'
import { listed, quoted, suggestion } from '../result/words'
import {
  cellRefusal,
  factorOf,
  findColumn,
  isBeyondLimit,
  isMostlyNumbers,
  numbersOf,
  parseNumber,
} from '../table/columns'
import type { RowFilter } from '../table/rows'
import { isMissing, onRows, textOf, type Column, type Table } from '../table/table'
import { basisArguments, basisColumns, isBasis } from './bases'
import { evaluate, evaluateNumbers, scopeOf } from './evaluate'
import { childrenOf, columnsIn, type Expression } from './expression'
import { isOrdered } from './factors'
import { printExpression, variableName } from './print'
import type { Constants } from './scope'

/** Reference levels, by the name of a column or of a variable such as `factor(dose)`. */
export type References = Map<string, string>

/** One variable of a design, with what was learnt of it from the fitted rows. */
export interface Variable {
  name: string
  expression: Expression
  /** A factor's levels, the reference first. */
  levels?: string[]
  /** A factor's level in each fitted row. */
  codes?(): Int32Array
  /** For an ordered factor: each polynomial contrast's value at each level. These parts follow the indicators. */
  ordered?: Vector[]
  /** One per part, to follow the name: `[Male]`, `[2]` for a polynomial, or nothing. */
  suffixes: string[]
  /** Its parts on any rows: an indicator per level, a column per degree, or the numbers themselves. Only to be read. */
  partsAt(table: Table, rows: Int32Array): (part: number) => Vector
}

/** The parts with which a variable enters a term. */
export function partsOf({ levels, suffixes, ordered }: Variable, contrasted: boolean): number[] {
  const parts = indices(suffixes.length)
  if (!levels) return parts
  return contrasted ? parts.slice(ordered ? levels.length : 1) : parts.slice(0, levels.length)
}

/** The value of one of a factor's parts at one of its levels. */
export function partAtLevel({ levels = [], ordered }: Variable, part: number, level: number): number {
  return ordered && part >= levels.length ? ordered[part - levels.length][level] : Number(part === level)
}

/** Whether an expression can have a value in a row where a column that it reads is blank. */
function allowsBlanks(node: Expression): boolean {
  if (node.kind === 'call' && (node.name === 'ifelse' || node.name === 'is.na')) return true
  return (node.kind === 'binary' && /^[&|%]/.test(node.operator)) || childrenOf(node).some(allowsBlanks)
}

/** Drops the rows in which an expression has no value because a column that it reads is blank. */
export function requireColumns(filter: RowFilter, table: Table, expressions: Expression[]): void {
  const columnsOf = (some: Expression[]): Column[] =>
    [...new Set(some.flatMap(columnsIn))].map((name) => findColumn(table, name))
  for (const column of columnsOf(expressions.filter((one) => !allowsBlanks(one)))) filter.require(column)
  for (const expression of new Set(expressions.filter(allowsBlanks))) {
    const values = evaluate(isBasis(expression) ? basisArguments(expression).x : expression, table)
    for (const column of columnsOf([expression])) {
      filter.uses(column)
      filter.drop(`${quoted(column.name)} is missing`, (row) => isMissing(values, row) && isMissing(column, row))
    }
  }
}

/** An expression's numbers on some rows. An undefined or infinite one, such as log(0), is refused. Only to be read. */
export function finiteNumbers(expression: Expression, table: Table, rows: Int32Array, constants?: Constants): Vector {
  return finiteOn(evaluateNumbers(expression, table, constants), expression, table, rows)
}

function finiteOn(values: Vector, expression: Expression, table: Table, rows: Int32Array): Vector {
  const picked = onRows(values, rows)
  const stray = firstNotFinite(picked)
  return stray < 0 ? picked : refuseUndefined(expression, table, rows[stray])
}

function firstNotFinite(values: Vector): number {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return i
  return -1
}

function indicatorOf(codes: Int32Array, code: number): Vector {
  const indicator = new Float64Array(codes.length)
  if (code >= 0) for (let i = 0; i < codes.length; i++) if (codes[i] === code) indicator[i] = 1
  return indicator
}

export function refuseUndefined(expression: Expression, table: Table, row: number): never {
  const sources = [...new Set(columnsIn(expression))].map(
    (name) => `${quoted(name)} is ${textOf(findColumn(table, name), row) || 'missing'}`,
  )
  const cause = sources.length > 0 ? `, where ${listed(sources)}` : ''
  const fault = (lack: string): string =>
    `${quoted(variableName(expression))} has no ${lack} in row ${table.fileRows[row]}${cause}.`
  const name = expression.kind === 'call' ? expression.name : ''
  const message =
    name === 'cut'
      ? `${fault('interval')} Widen the breaks, or add include.lowest = TRUE if the value is the outermost break.`
      : /factor$|ordered$/.test(name)
        ? `${fault('level')} Add it to the levels, or leave such rows out with a filter.`
        : `${fault('finite value')} Correct the cell, or change the formula.`
  throw new Refusal('bad-value', message)
}

export function learnVariable(expression: Expression, table: Table, rows: Int32Array, chosen: References): Variable {
  const name = variableName(expression)
  const constants: Constants = new Map()
  const numeric = (suffixes: string[], parts: (table: Table) => Vector[]): Variable => ({
    name,
    expression,
    suffixes,
    partsAt: (source, at) => {
      const picked = parts(source).map((values) => finiteOn(values, expression, source, at))
      return (part) => picked[part]
    },
  })
  if (isBasis(expression)) {
    const columnsAt = (source: Table): Vector[] => basisColumns(expression, scopeOf(source, constants))
    return numeric(
      columnsAt(table).map((_, index) => `[${index + 1}]`),
      columnsAt,
    )
  }
  const column = evaluate(expression, table, constants)
  if (column.type === 'number' || column.type === 'date')
    return numeric([''], (source) => [numbersOf(source, evaluate(expression, source, constants))])

  refuseStrayText(column, expression, table)
  const fitted = factorOf(column, rows)
  const levels = withReferenceFirst(expression, fitted.levels, isOrdered(expression) ? new Map() : chosen)
  const ordered = isOrdered(expression) ? polynomialContrasts(name, levels.length) : undefined
  const places = new Map(levels.map((level, place) => [level, place]))
  const partsAt: Variable['partsAt'] = (source, at) => {
    const found = source === table && at === rows ? fitted : factorOf(evaluate(expression, source, constants), at)
    if (found.codes.includes(-1)) refuseUndefined(expression, source, at[found.codes.indexOf(-1)])
    const recoded = Int32Array.from(found.levels, (level) => places.get(level) ?? refuseLevel(name, level, levels))
    return (part) =>
      ordered && part >= levels.length
        ? Float64Array.from(found.codes, (code) => ordered[part - levels.length][recoded[code]])
        : indicatorOf(found.codes, recoded.indexOf(part))
  }
  const codes = (): Int32Array => {
    const recoded = fitted.levels.map((level) => places.get(level) ?? -1)
    return fitted.codes.map((code) => recoded[code])
  }
  const trends = (ordered ?? []).map((_, index) => ['linear', 'quadratic', 'cubic'][index] ?? `degree ${index + 1}`)
  const suffixes = [...levels, ...trends].map((part) => `[${part}]`)
  return { name, expression, levels, codes, ordered, suffixes, partsAt }
}

/** Beyond this the recurrence for the contrasts loses their orthogonality. */
const mostOrderedLevels = 25

function polynomialContrasts(name: string, count: number): Vector[] {
  if (count > mostOrderedLevels)
    throw new Refusal(
      'too-large',
      `${quoted(name)} has ${count} levels, and an ordered factor may have ${mostOrderedLevels}. Use factor( ), or a spline.`,
    )
  const positions = Float64Array.from(indices(count))
  return orthogonalPolynomials(positions, count - 1)(positions)
}

/** One typing slip makes a column of numbers text, which would otherwise be fitted with a level for each number. */
function refuseStrayText(column: Column, expression: Expression, table: Table): void {
  if (column.type !== 'text' || !isMostlyNumbers(column)) return
  const firstRow = (test: (level: string) => boolean): number => {
    const holds = column.levels.map(test)
    return column.codes.findIndex((code) => holds[code])
  }
  const censored = firstRow(isBeyondLimit)
  const row = censored >= 0 ? censored : firstRow((level) => Number.isNaN(parseNumber(level)))
  if (row < 0) return
  const asFactor = `factor(${printExpression(expression)}) if these are categories.`
  const fault =
    censored >= 0
      ? `stands for a value beyond a limit, and a predictor must be exact. Leaving such cells out, or putting a number in their place, can bias the result. Group the column’s values into classes, with these in one, or write ${asFactor}`
      : `is not a number, though most of the column is. Correct it, or write ${asFactor}`
  throw cellRefusal(table, column, row, `${quoted(textOf(column, row))} ${fault}`)
}

function refuseLevel(name: string, level: string, levels: string[], key?: string): never {
  const fault = `${quoted(name)} has no level ${quoted(level)} in the rows used.`
  throw new Refusal('unknown-level', `${fault} ${suggestion(level, levels)}`, key)
}

/** The names by which a factor's reference level may be chosen. */
export function referenceNames(expression: Expression): string[] {
  const columns = columnsIn(expression)
  return [variableName(expression), ...(columns.length === 1 ? columns : [])]
}

function withReferenceFirst(expression: Expression, levels: string[], chosen: References): string[] {
  const name = variableName(expression)
  if (levels.length === 1) {
    const fault = `${quoted(name)} is ${quoted(levels[0])} in every row used, so it has no effect to estimate.`
    throw new Refusal('one-level', `${fault} Remove it from the formula.`)
  }
  const [reference] = referenceNames(expression).flatMap((key) => chosen.get(key) ?? [])
  if (reference === undefined) return levels
  if (!levels.includes(reference)) refuseLevel(name, reference, levels, 'reference')
  return [reference, ...levels.filter((level) => level !== reference)]
}
