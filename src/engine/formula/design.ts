import { combinations, type Vector } from '../numeric/vector'
import { Refusal } from '../result/refusal'
import { counted, quoted } from '../result/words'
import { everyRow, onesOn, type Table } from '../table/table'
import type { Terms } from './formula'
import { printExpression, termName } from './print'
import type { Constants } from './scope'
import { finiteNumbers, learnVariable, partsOf, type References, type Variable } from './variable'

export const interceptName = '(Intercept)'

export interface DesignTerm {
  name: string
  /** None for the intercept. */
  variables: Variable[]
  /** Per variable: it is a factor that enters by its contrasts, and not with an indicator for every level. */
  contrasted: boolean[]
}

export interface Coefficient {
  name: string
  /** The same however the formula orders the variables. */
  key: string
  term: DesignTerm
  /** Its column is the product of this part of each of the term's variables. */
  parts: number[]
}

export interface DesignRows {
  /** One per coefficient. They may be the table's own, and are only to be read. */
  columns: Vector[]
  /** The sum of the offsets, if there are any. */
  offset?: Vector
}

/** A model matrix as R makes it, with treatment contrasts, or polynomial ones for an ordered factor. */
export interface Design extends DesignRows {
  variables: Variable[]
  terms: DesignTerm[]
  coefficients: Coefficient[]
  /** The same coding on other data, with the levels, scaling and polynomials of the fitted rows. */
  at(table: Table): DesignRows
  /** On the fitted rows, the product of one part of each variable, whether or not it is a column. */
  productOf(variables: Variable[], parts: number[]): Vector
}

const mostColumns = 500
const mostCells = 100_000_000

/** `rows` must be complete in the columns that the terms read: see `requireColumns`. */
export function buildDesign(given: Terms, table: Table, rows: Int32Array, references: References = new Map()): Design {
  const learnt = new Map<string, Variable>()
  const terms = given.terms.map((term): DesignTerm => {
    const variables = term.map((expression) => {
      const key = printExpression(expression)
      const variable = learnt.get(key) ?? learnVariable(expression, table, rows, references)
      learnt.set(key, variable)
      return variable
    })
    return { name: termName(term), variables, contrasted: [] }
  })
  chooseContrasts(terms, given.intercept)
  if (given.intercept) terms.unshift({ name: interceptName, variables: [], contrasted: [] })
  refuseIfHuge(terms, rows.length)

  const variables = [...learnt.values()]
  const coefficients = terms.flatMap(coefficientsOf)
  const constants: Constants = new Map()
  const fill = (source: Table, at: Int32Array): DesignRows => {
    const productOf = productsOn(variables, source, at)
    const columns = coefficients.map(({ term, parts }) => productOf(term.variables, parts))
    const [offset, ...more] = given.offsets.map((expression) => finiteNumbers(expression, source, at, constants))
    return { columns, offset: more.reduce((total, next) => total.map((value, i) => value + next[i]), offset) }
  }
  const at = (source: Table): DesignRows => fill(source, everyRow(source.fileRows.length))
  let products: Design['productOf'] | undefined
  const productOf: Design['productOf'] = (...chosen) => (products ??= productsOn(variables, table, rows))(...chosen)
  return { variables, terms, coefficients, at, productOf, ...fill(table, rows) }
}

function productsOn(all: Variable[], table: Table, rows: Int32Array): Design['productOf'] {
  const partOf = new Map(all.map((variable) => [variable, madeOnce(variable.partsAt(table, rows))]))
  return (variables, parts) => {
    const [first, ...others] = variables.flatMap((variable, i) => partOf.get(variable)?.(parts[i]) ?? [])
    return first ? others.reduce(product, first) : onesOn(rows)
  }
}

/** An indicator serves its main effect and every interaction. */
function madeOnce(make: (part: number) => Vector): (part: number) => Vector {
  const made: Vector[] = []
  return (part) => (made[part] ??= make(part))
}

function product(first: Vector, second: Vector): Vector {
  const result = new Float64Array(first.length)
  for (let i = 0; i < result.length; i++) result[i] = first[i] * second[i]
  return result
}

/**
 * Marginality: a factor loses its reference level when the rest of its term lies within an earlier term.
 * With no intercept, the first factor keeps all its levels.
 */
function chooseContrasts(terms: DesignTerm[], intercept: boolean): void {
  let spanned = intercept
  terms.forEach((term, position) => {
    term.contrasted = term.variables.map((variable) => {
      if (!variable.levels) return false
      if (!spanned) {
        spanned = true
        return false
      }
      const rest = term.variables.filter((other) => other !== variable)
      const holdsRest = (earlier: DesignTerm): boolean => rest.every((other) => earlier.variables.includes(other))
      return rest.length === 0 || terms.slice(0, position).some(holdsRest)
    })
  })
}

function refuseIfHuge(terms: DesignTerm[], rows: number): void {
  const widths = terms.map(({ variables, contrasted }) =>
    variables.reduce((width, variable, i) => width * partsOf(variable, contrasted[i]).length, 1),
  )
  const most = Math.min(mostColumns, Math.floor(mostCells / rows))
  if (widths.reduce((total, width) => total + width, 0) <= most) return
  const widest = Math.max(...widths)
  throw new Refusal(
    'too-large',
    `The formula needs more than ${counted(most, 'coefficient')}, the limit for ${counted(rows, 'row')}; ` +
      `${quoted(terms[widths.indexOf(widest)].name)} alone needs ${widest}. Merge levels, or drop terms.`,
  )
}

/** The first variable's parts change fastest. */
function coefficientsOf(term: DesignTerm): Coefficient[] {
  const { variables, contrasted } = term
  const choices = combinations(variables.map((variable, i) => partsOf(variable, contrasted[i])))
  return choices.map((parts) => {
    const pieces = variables.map(({ name, suffixes }, i) => name + suffixes[parts[i]])
    return { name: pieces.join(':') || term.name, key: pieces.sort().join(':') || term.name, term, parts }
  })
}
