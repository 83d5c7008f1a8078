import { isBasis } from '../../formula/bases'
import { tableOfCases, typicalCase } from '../../formula/cases'
import { evaluate } from '../../formula/evaluate'
import { columnsIn, type Expression } from '../../formula/expression'
import { withoutArrangement } from '../../formula/factors'
import { variableName } from '../../formula/print'
import { referenceNames, type Variable } from '../../formula/variable'
import type { Estimand } from '../../inference/estimand'
import { apply, transpose } from '../../numeric/matrix'
import { combinations, indices, sum, type Vector } from '../../numeric/vector'
import type { ReferenceGrid } from '../../regression/reference-grid'
import { Refusal } from '../../result/refusal'
import { counted, quoted, suggestion } from '../../result/words'
import { findColumn } from '../../table/columns'
import { pick, type Table } from '../../table/table'
import type { Terms } from '../../formula/formula'
import type { MixedData } from './data'
import { combination, type Mixed } from './estimands'

/** The marginal means of one factor, or of the combinations of several. */
export interface MeansGrid {
  name: string
  factors: { name: string; levels: string[] }[]
  variables: Variable[]
  /** The first factor changes fastest. `weights` are on all the columns of the design. Nesting rules some cells out. */
  cells: { levels: string[]; weights: Vector; possible: boolean }[]
  offset: number
  /** The covariates' values at which the means are taken. */
  held: [name: string, value: string | number][]
  /** Whether a combination of the design's columns is determined despite those that were dropped. */
  isEstimable(weights: Vector): boolean
}

const mostCells = 200

function refuse(message: string, code = 'bad-option'): never {
  throw new Refusal(code, message, 'means')
}

/** `factor(dose)` is called `dose`, unless the formula makes another factor of that column. */
function shortName(expression: Expression, factors: Expression[]): string {
  const inner = withoutArrangement(expression)
  const isFree = inner.kind === 'column' && !factors.some((other) => variableName(other) === inner.name)
  return variableName(isFree ? inner : expression)
}

/** What the form offers: each factor, and each interaction's factors together. */
export function meansChoices({ terms }: Terms, table: Table): string[] {
  const factors = [...new Set(terms.flat())].filter(
    (variable) => !isBasis(variable) && ['text', 'boolean'].includes(evaluate(variable, table).type),
  )
  const sets = terms.map((term) => term.filter((variable) => factors.includes(variable)))
  const all = [...factors.map((factor) => [factor]), ...sets.filter(({ length }) => length > 1)]
  return [...new Set(all.map((set) => set.map((factor) => shortName(factor, factors)).join(':')))]
}

function nameAmong({ expression }: Variable, factors: Variable[]): string {
  return shortName(
    expression,
    factors.map((factor) => factor.expression),
  )
}

function factorsNamed(text: string, factors: Variable[]): Variable[] {
  const loose = (name: string): string =>
    name
      .trim()
      .replace(/^`(.*)`$/, '$1')
      .toLowerCase()
  const find = (name: string): Variable | undefined => {
    const near = factors.filter(({ expression }) => referenceNames(expression).map(loose).includes(loose(name)))
    return factors.find((factor) => factor.name === name) ?? (near.length === 1 ? near[0] : undefined)
  }
  const remedy = (name: string): string =>
    suggestion(
      name,
      factors.map((factor) => nameAmong(factor, factors)),
    ) || 'Add it to the formula, in factor( ) if it holds numbers.'
  const names = find(text) ? [text] : text.split(/[:*]/)
  const found = names.map(
    (name) =>
      find(name) ?? refuse(`The fixed effects have no factor ${quoted(name.trim())} to take means of. ${remedy(name)}`),
  )
  return [...new Set(found)]
}

/** One row, with each column of numbers at its mean. */
function centreOf({ table, sample, fixed }: MixedData): { centre: Table; held: MeansGrid['held'] } {
  const covariates = fixed.variables.flatMap(({ levels, expression }) => (levels ? [] : expression))
  const names = [...new Set(covariates.flatMap(columnsIn))]
  const held = names.map((name): [string, string | number] => {
    const column = findColumn(table, name)
    if (column.type === 'number' || column.type === 'date') {
      const known = pick(column.values, sample.rows).filter(Number.isFinite)
      return [name, sum(known) / known.length]
    }
    return [name, typicalCase(table, [name], sample.rows).get(name) ?? NaN]
  })
  return { centre: tableOfCases(table, [new Map(held)]), held }
}

/** Means weigh the levels of every other factor equally, and hold each covariate and any offset at its mean. */
export function meansGrids(mixed: Mixed, reference: ReferenceGrid, wanted: string[]): MeansGrid[] {
  if (wanted.length === 0) return []
  const { fixed } = mixed.data
  const factors = fixed.variables.filter(({ levels }) => levels)
  const { centre, held } = centreOf(mixed.data)
  const only = Int32Array.of(0)
  const covariates = new Map(
    fixed.variables.flatMap((variable) =>
      variable.levels ? [] : [[variable, variable.partsAt(centre, only)] as const],
    ),
  )
  const products = new Map(
    fixed.coefficients.map((coefficient) => {
      const values = coefficient.term.variables.map((one, i) => covariates.get(one)?.(coefficient.parts[i])[0] ?? 1)
      return [coefficient, values.reduce((product, value) => product * value, 1)]
    }),
  )
  const offset = fixed.offset ? sum(fixed.offset) / fixed.offset.length : 0
  const isEstimable = (weights: Vector): boolean => reference.isEstimable(weights)

  const grids = wanted.map((text): MeansGrid => {
    const chosen = factorsNamed(text, factors)
    const named = chosen.map((factor) => ({ name: nameAmong(factor, factors), levels: factor.levels ?? [] }))
    const count = named.reduce((product, { levels }) => product * levels.length, 1)
    if (count > mostCells)
      refuse(
        `${quoted(text)} has ${counted(count, 'mean')}, and the limit is ${mostCells}. Choose fewer factors.`,
        'too-large',
      )
    const cells = combinations(named.map(({ levels }) => indices(levels.length))).map((place) => {
      const cell = new Map(chosen.map((factor, i) => [factor, place[i]]))
      return {
        levels: place.map((level, i) => named[i].levels[level]),
        weights: reference.weightsAt(cell, (coefficient) => products.get(coefficient) ?? NaN),
        possible: reference.nesting.allows(cell),
      }
    })
    return {
      name: named.map(({ name }) => name).join(':'),
      factors: named,
      variables: chosen,
      cells,
      offset,
      held,
      isEstimable,
    }
  })
  return [...new Map(grids.map((grid) => [grid.name, grid])).values()]
}

/** A combination of the design's columns, which is undefined when it needs one that was dropped. */
export function gridEstimand(mixed: Mixed, grid: MeansGrid, name: string, weights: Vector, offset = 0): Estimand {
  const { kept, toOriginal } = mixed.standardised.fixed
  const own = combination(
    mixed,
    name,
    apply(
      transpose(toOriginal),
      Float64Array.from(kept, (column) => weights[column]),
    ),
  )
  const shift = grid.isEstimable(weights) ? offset : NaN
  return { ...own, role: 'derived', value: (point) => own.value(point) + shift }
}

export function meanEstimands(mixed: Mixed, grid: MeansGrid): Estimand[] {
  return grid.cells.map(({ levels, weights }) => {
    const name = `mean[${levels.map((level, i) => `${grid.factors[i].name}=${level}`).join(', ')}]`
    return { ...gridEstimand(mixed, grid, name, weights, grid.offset), label: levels.join(', ') }
  })
}
