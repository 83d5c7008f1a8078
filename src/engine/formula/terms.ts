import { quoted } from '../result/words'
import type { Table } from '../table/table'
import { refuseAt, type Expression, type Node, type Place } from './expression'
import type { Formula, RandomTerm, Terms } from './formula'
import { parseExpression } from './parse'
import { printExpression } from './print'

const mostTerms = 256

/** Reads `response ~ terms`. With a table, the names are checked against its columns. */
export function parseFormula(text: string, table?: Table): Formula {
  const tree = parseExpression(text, table)
  if (tree.kind !== 'binary' || tree.operator !== '~')
    refuseAt({ text, at: 0 }, 'A formula needs a response, then “~”, then the terms, as in y ~ x + (1 | group).')
  const { left: response, right } = tree
  if (response.kind === 'binary' && response.operator === '~') refuseAt(tree.place, 'A formula has only one “~”.')
  const random: RandomTerm[] = []
  const fixed = new Expansion(random).termsOf(right)
  const repeated = fixed.terms.flat().find((variable) => printExpression(variable) === printExpression(response))
  if (repeated) refuseAt(repeated.place, 'The response cannot also be a predictor. Remove it from the right side.')
  return { response, fixed, random }
}

/** Reads the right side of a formula alone, with or without its “~”. It may hold no random terms. */
export function parseTerms(text: string, table?: Table): Terms {
  const tree = parseExpression(text, table)
  return new Expansion().termsOf(tree.kind === 'unary' && tree.operator === '~' ? tree.operand : tree)
}

/** Every variable and offset, for finding the columns that are read. */
export function expressionsOf({ terms, offsets }: Terms): Expression[] {
  return [...terms.flat(), ...offsets]
}

/** The variables and offsets of the fixed and the random effects, without the grouping factors. */
export function predictorsOf({ fixed, random }: Formula): Expression[] {
  return [fixed, ...random.map(({ effects }) => effects)].flatMap(expressionsOf)
}

/** A term as the rising numbers of its variables, which are numbered as they first appear. */
type Indices = number[]

function distinct(terms: Indices[], place: Place): Indices[] {
  const kept = [...new Map(terms.map((term) => [term.join(), term])).values()]
  if (kept.length > mostTerms)
    refuseAt(place, `This expands to more than ${mostTerms} terms. Use fewer interactions.`, 'too-large')
  return kept
}

function joined(variables: Indices): Indices {
  return [...new Set(variables)].sort((first, second) => first - second)
}

function crossed(left: Indices[], right: Indices[]): Indices[] {
  return left.flatMap((first) => right.map((second) => joined([...first, ...second])))
}

/** Multiplies out one list of terms, by the algebra of Wilkinson and Rogers (1973). */
class Expansion {
  private intercept = true
  private readonly offsets = new Map<string, Expression>()
  private readonly variables: Expression[] = []
  private readonly printed: string[] = []

  /** Random terms are collected in `random`, and refused without it. */
  constructor(private readonly random?: RandomTerm[]) {}

  termsOf(expression: Expression): Terms {
    const terms = this.expand(expression, 'added').sort((first, second) => first.length - second.length)
    return {
      intercept: this.intercept,
      terms: terms.map((term) => term.map((index) => this.variables[index])),
      offsets: [...this.offsets.values()],
    }
  }

  private expand(node: Expression, use: 'added' | 'removed' | 'crossed'): Indices[] {
    const opposite = use === 'crossed' ? use : use === 'added' ? 'removed' : 'added'
    if (node.kind === 'column' || (node.kind === 'call' && node.name !== 'offset')) return [[this.indexOf(node)]]
    if (node.kind === 'literal') {
      if (typeof node.value === 'string') refuseAt(node.place, 'A column’s name goes in backticks, not in quotes.')
      if (use === 'crossed' || (node.value !== 0 && node.value !== 1))
        refuseAt(node.place, 'Only 0 and 1 can be terms, and only on their own. Put arithmetic inside I( ).')
      this.intercept = (node.value === 1) === (use === 'added')
      return []
    }
    if (node.kind === 'call') {
      if (use !== 'added' || node.arguments.length > 1)
        refuseAt(node.place, 'An offset holds one value and can only be added, as in + offset(x).')
      this.offsets.set(printExpression(node), node.arguments[0].value)
      return []
    }
    if (node.kind === 'brackets') {
      const { inner } = node
      if (inner.kind !== 'binary' || !inner.operator.startsWith('|')) return this.expand(inner, use)
      if (!this.random || use !== 'added') refuseAt(inner.place, 'A random term cannot stand here.')
      this.random.push(...randomTerms(inner))
      return []
    }
    if (node.operator !== '+' && node.operator !== '-') return distinct(this.multiply(node), node.place)

    const [left, operand] = node.kind === 'unary' ? [[], node.operand] : [this.expand(node.left, use), node.right]
    if (node.operator === '+') return distinct([...left, ...this.expand(operand, use)], node.place)
    const removed = new Set(this.expand(operand, opposite).map((term) => term.join()))
    return left.filter((term) => !removed.has(term.join()))
  }

  private multiply(node: Node<'unary' | 'binary'>): Indices[] {
    const { operator, place } = node
    if (operator.startsWith('|')) refuseAt(place, 'A random term goes in brackets, as in (1 | group).')
    if (operator === '~') refuseAt(place, 'Only terms belong here. Remove the “~” and what stands before it.')
    if (node.kind === 'unary' || ![':', '%in%', '*', '/', '^'].includes(operator))
      refuseAt(place, `${quoted(operator)} does not join terms. Put the calculation inside I( ).`)
    const left = this.expand(node.left, 'crossed')
    if (operator === '^') return raised(left, node)
    if (operator === '%in%' && node.right.kind === 'call' && node.right.name === 'c')
      refuseAt(place, 'Between terms, “%in%” means nesting. Put a test of membership inside I( ).')
    const right = this.expand(node.right, 'crossed')
    if (operator === '%in%') return crossed(left, [right.flat()])
    if (operator === ':') return crossed(left, right)
    return operator === '*' ? [...left, ...right, ...crossed(left, right)] : [...left, ...crossed([left.flat()], right)]
  }

  private indexOf(variable: Expression): number {
    const text = printExpression(variable)
    if (!this.printed.includes(text)) {
      this.printed.push(text)
      this.variables.push(variable)
    }
    return this.printed.indexOf(text)
  }
}

function raised(terms: Indices[], { left, right, place }: Node<'binary'>): Indices[] {
  const power = right.kind === 'literal' ? right.value : undefined
  if (typeof power !== 'number' || !Number.isInteger(power) || power < 1)
    refuseAt(right.place, 'The order of interactions must be a whole number, as in (a + b + c)^2.')
  // R reads x^2 as x, in silence, which is never what was meant.
  if (terms.length === 1 && power > 1)
    refuseAt(place, `“^” crosses terms. For a power, write I(${printExpression(left)}^${power}).`)
  let result = terms
  for (let order = 1; order < Math.min(power, terms.length); order++) result = distinct(crossed(terms, result), place)
  return result
}

/** One term for each grouping factor: `a/b` gives `a` and `a:b`. */
function randomTerms({ left, operator, right, place }: Node<'binary'>): RandomTerm[] {
  const effects = new Expansion().termsOf(left)
  const groups = new Expansion().termsOf(right)
  if (effects.offsets.length + groups.offsets.length > 0) refuseAt(place, 'An offset cannot be part of a random term.')
  if (!effects.intercept && effects.terms.length === 0)
    refuseAt(place, 'This random term is empty. Write 1 or a column before the bar.')
  if (groups.terms.length === 0) refuseAt(right.place, 'Name the column of groups after the bar.')
  return groups.terms.map((group) => ({ effects, group, correlated: operator === '|' }))
}
