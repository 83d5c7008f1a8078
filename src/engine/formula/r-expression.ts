/**
 * Expressions in R, with Lacuna's meaning. Whatever a function learns from the whole column, such as a mean or a knot,
 * is written as a number, since R would learn it anew from repeated rows or from a grid of predictions.
 */
import { orthogonalPolynomials } from '../numeric/polynomials'
import { rNumber, rNumberVector, rString, rStrings } from '../result/r-code'
import { factorOf, findColumn } from '../table/columns'
import type { Column, ColumnType, Table } from '../table/table'
import { basisArguments, isBasis, splineOf } from './bases'
import { breaksOf, cut, cutArguments } from './cut'
import { scopeOf } from './evaluate'
import type { Expression, Node } from './expression'
import { factorFunctions, levelText } from './factors'
import { listOf } from './lists'
import { argumentsOf, flagOf, namedArgument, subjectOf, type Scope } from './scope'
import { centreAndSpread, knownValues, summaryNames, summaryOf } from './summaries'

/** Gives the name under which R finds a column: as it was read, or as numbers, with dates in days. */
export type ColumnNamer = (column: Column, asNumbers: boolean) => string

const isComparison = (operator: string): boolean => /^[<>=!]/.test(operator)
const constant = (value: number): string => (value < 0 ? `(${rNumber(value)})` : rNumber(value))
const flag = (value: boolean): string => (value ? 'TRUE' : 'FALSE')

/** Whether R writes a number as Lacuna does, which it does not for 100000 or 0.0001. */
const printsAlike = (label: string): boolean => /^-?\d{1,5}(\.\d{1,8})?$/.test(label) && !/^-?0\.000/.test(label)

export class RExpressions {
  /** False once an expression has had no equal in R, as the natural order of texts has none. */
  isExact = true
  usesSplines = false
  private readonly scope: Scope

  constructor(
    private readonly table: Table,
    private readonly nameOf: ColumnNamer,
    private readonly repeatsRows: boolean,
  ) {
    this.scope = scopeOf(table)
  }

  typeOf(node: Expression): ColumnType {
    switch (node.kind) {
      case 'column':
        return findColumn(this.table, node.name).type
      case 'literal':
        return typeof node.value === 'string' ? 'text' : typeof node.value === 'boolean' ? 'boolean' : 'number'
      case 'brackets':
        return this.typeOf(node.inner)
      case 'unary':
      case 'binary':
        return /^[-+*/^]/.test(node.operator) ? 'number' : 'boolean'
      case 'call':
        if (node.name === 'I') return this.typeOf(subjectOf(node))
        if (factorFunctions.has(node.name)) return 'text'
        return /^(ifelse|is\.na|pm..)$/.test(node.name) ? this.scope.column(node).type : 'number'
    }
  }

  /** Numbers, or truth values, which R counts as numbers. */
  numbers(node: Expression): string {
    switch (node.kind) {
      case 'column':
        return this.nameOf(findColumn(this.table, node.name), true)
      case 'literal':
        if (typeof node.value === 'string') return constant(this.days(node.value))
        return node.name === 'pi' ? 'pi' : typeof node.value === 'boolean' ? flag(node.value) : constant(node.value)
      case 'brackets':
        return `(${this.numbers(node.inner)})`
      case 'unary':
        return node.operator + this.numbers(node.operand)
      case 'binary':
        return this.binary(node)
      case 'call':
        return this.call(node)
    }
  }

  /** Anything whose `as.character` gives Lacuna's labels. */
  labels(node: Expression): string {
    if (node.kind === 'literal' && this.typeOf(node) !== 'number') return rString(levelText(node.value))
    if (node.kind === 'brackets') return this.labels(node.inner)
    const type = this.typeOf(node)
    if (node.kind === 'column') {
      const column = findColumn(this.table, node.name)
      if (column.type !== 'number' || column.spellings) return this.nameOf(column, false)
    }
    if (node.kind === 'call' && type === 'text') return this.categories(node)
    this.isExact &&= type !== 'date'
    const values = this.numbers(node)
    if (type !== 'number') return values
    const { levels } = factorOf(this.scope.column(node))
    if (levels.every(printsAlike)) return values
    // R tells numbers apart by their first 15 digits, unless it is made to match them.
    const numbers = rNumberVector(levels.map(Number))
    const isWhole = levels.every((level) => Number.isInteger(Number(level)))
    return isWhole
      ? `${rStrings(levels)}[match(${values}, ${numbers})]`
      : `factor(${values}, ${numbers}, ${rStrings(levels)})`
  }

  private days(text: string): number {
    const days = Date.parse(text.length > 10 ? `${text}Z` : text) / 86_400_000
    return /^\d{4}-\d\d-\d\d/.test(text) ? days : Number(text)
  }

  private binary(node: Node<'binary'>): string {
    const { left, operator, right } = node
    if (operator === '%in%') return this.membership(node)
    const types = [left, right].map((side) => this.typeOf(side))
    const isSpelt = (side: Expression): boolean => {
      const column = side.kind === 'column' ? findColumn(this.table, side.name) : undefined
      return column?.type === 'number' && column.spellings !== undefined && /^[=!]=$/.test(operator)
    }
    const areLabels = [left, right].every((side, i) => types[i] === 'text' || isSpelt(side)) && types.includes('text')
    if (isComparison(operator) && areLabels) {
      this.isExact &&= /^[=!]=$/.test(operator)
      return `${this.text(left)} ${operator} ${this.text(right)}`
    }
    const [first, second] = [this.numbers(left), this.numbers(right)]
    // lme4 takes any bar for a random term, even inside I( ).
    if (operator[0] === '|') return `(!(!(${first}) & !(${second})))`
    return '^/'.includes(operator) ? first + operator + second : `${first} ${operator.replace('&&', '&')} ${second}`
  }

  private text(node: Expression): string {
    if (node.kind === 'literal') return Number.isNaN(node.value) ? 'NA' : rString(levelText(node.value))
    return `as.character(${this.labels(node)})`
  }

  /** Each level of a function's subject that has a value, with that value's label. */
  private mapping(subject: Expression, node: Expression): Map<string, string> {
    const [from, to] = [subject, node].map((one) => factorOf(this.scope.column(one)))
    const images = new Int32Array(from.levels.length).fill(-1)
    from.codes.forEach((code, row) => code >= 0 && (images[code] = to.codes[row]))
    return new Map(from.levels.flatMap((level, code) => (images[code] < 0 ? [] : [[level, to.levels[images[code]]]])))
  }

  private membership(node: Node<'binary'>): string {
    const members = [...this.mapping(node.left, node)].flatMap(([level, truth]) => (truth === 'TRUE' ? level : []))
    const subject = this.labels(node.left)
    const blank = listOf(node.right, this.scope).includes(null) ? 'TRUE' : 'NA'
    return `ifelse(is.na(${subject}), ${blank}, ${subject} %in% ${rStrings(members)})`
  }

  private categories(node: Node<'call'>): string {
    if (node.name === 'ifelse') {
      const [test, yes = test, no = test] = argumentsOf(node, ['test', 'yes', 'no'])
      return `ifelse(${this.numbers(test)}, ${this.text(yes)}, ${this.text(no)})`
    }
    if (node.name === 'cut') {
      const [source, , , lowest, right] = argumentsOf(node, cutArguments)
      const [breaks, labels] = [rNumberVector(breaksOf(node, this.scope)), rStrings(cut(node, this.scope).levels)]
      return `cut(${this.numbers(source)}, ${breaks}, ${labels}, include.lowest = ${flag(flagOf(lowest, false))}, right = ${flag(flagOf(right, true))})`
    }
    if (node.name === 'interaction') {
      const parts = node.arguments.flatMap(({ name, value }) => (name ? [] : this.labels(value)))
      const given = namedArgument(node, 'sep')
      const separator = given ? levelText(listOf(given, this.scope)[0]) : '.'
      return `interaction(${parts.join(', ')}, sep = ${rString(separator)}, drop = TRUE)`
    }
    const subject = subjectOf(node)
    if (node.name === 'relevel' || node.arguments.length === 1) return this.labels(subject)
    const mapping = this.mapping(subject, node)
    return `factor(${this.labels(subject)}, ${rStrings([...mapping.keys()])}, ${rStrings([...mapping.values()])})`
  }

  private call(node: Node<'call'>): string {
    const { name } = node
    const subject = subjectOf(node)
    if (summaryNames.includes(name)) return constant(summaryOf(node, this.scope))
    if (this.typeOf(node) === 'text') return `as.numeric(${this.text(node)})`
    if (name === 'is.na')
      return `is.na(${this.typeOf(subject) === 'text' ? this.labels(subject) : this.numbers(subject)})`
    if (name === 'scale') {
      const [centre, spread] = centreAndSpread(node, this.scope).map(constant)
      return `I(((${this.numbers(subject)}) - ${centre})/${spread})`
    }
    if (isBasis(node)) return name === 'poly' ? this.polynomial(node) : this.spline(node)
    const printed = node.arguments.map(({ name, value }) => (name ? `${name} = ` : '') + this.numbers(value))
    return `${name}(${printed.join(', ')})`
  }

  private polynomial(node: Node<'call'>): string {
    const { x, degree: given, raw } = basisArguments(node)
    const degree = given?.kind === 'literal' ? Number(given.value) : 1
    const opening = `poly(${this.numbers(x)}, ${degree}`
    if (flagOf(raw, false)) return `${opening}, raw = TRUE)`
    const known = knownValues(x, this.scope)
    if (!this.repeatsRows && known.length === this.table.fileRows.length) return `${opening})`
    const { centres, squares } = orthogonalPolynomials(known, degree)
    return `${opening}, coefs = list(alpha = ${rNumberVector(centres)}, norm2 = ${rNumberVector([1, ...squares])}))`
  }

  private spline(node: Node<'call'>): string {
    const given = basisArguments(node)
    const { knots, degree, intercept } = splineOf(node, given, this.scope)
    this.usesSplines = true
    const values = [
      this.numbers(given.x),
      knots.interior.length > 0 && `knots = ${rNumberVector(knots.interior)}`,
      `Boundary.knots = ${rNumberVector(knots.boundary)}`,
      node.name === 'bs' && `degree = ${degree}`,
      intercept && 'intercept = TRUE',
    ]
    return `${node.name}(${values.filter(Boolean).join(', ')})`
  }
}
