import type { Expression } from './expression'
import type { Formula, RandomTerm, Term, Terms } from './formula'
import { isPlainName } from './tokens'

/** A column's name as it is typed in a formula. */
export function printName(name: string): string {
  return isPlainName(name) ? name : `\`${name.replace(/[`\\]/g, '\\$&')}\``
}

/** Spaced as R prints it, so that `I(age ^ 2)` and `I(age^2)` are one variable with one name. */
export function printExpression(expression: Expression): string {
  switch (expression.kind) {
    case 'literal': {
      const { value, name } = expression
      if (name) return name
      if (typeof value === 'string') return `"${value.replace(/["\\]/g, '\\$&')}"`
      if (Number.isNaN(value)) return 'NA'
      return typeof value === 'boolean' ? String(value).toUpperCase() : String(value)
    }
    case 'column':
      return printName(expression.name)
    case 'brackets':
      return `(${printExpression(expression.inner)})`
    case 'unary':
      return expression.operator + printExpression(expression.operand)
    case 'binary': {
      const { left, operator, right } = expression
      return printExpression(left) + ('^/:'.includes(operator) ? operator : ` ${operator} `) + printExpression(right)
    }
    case 'call': {
      const printed = expression.arguments.map(({ name, value }) => (name ? `${name} = ` : '') + printExpression(value))
      return `${expression.name}(${printed.join(', ')})`
    }
  }
}

/** A variable's name in results, where a bare column needs no backticks. */
export function variableName(variable: Expression): string {
  return variable.kind === 'column' ? variable.name : printExpression(variable)
}

export function termName(term: Term): string {
  return term.map(variableName).join(':')
}

/** Writes a variable by the part that it plays. */
export type Printer = (variable: Expression, role: 'predictor' | 'number' | 'group') => string

export function printTerms({ intercept, terms, offsets }: Terms, print: Printer = printExpression): string {
  const opening = !intercept ? ['0'] : terms.length === 0 ? ['1'] : []
  const printedOffsets = offsets.map((offset) => `offset(${print(offset, 'number')})`)
  const printed = terms.map((term) => term.map((variable) => print(variable, 'predictor')).join(':'))
  return [...opening, ...printed, ...printedOffsets].join(' + ')
}

function printRandom({ effects, group, correlated }: RandomTerm, print: Printer): string {
  const groups = group.map((variable) => print(variable, 'group')).join(':')
  return `(${printTerms(effects, print)} ${correlated ? '|' : '||'} ${groups})`
}

/** A formula with every term written out. Parsing the text gives the same terms again. */
export function printFormula({ response, fixed, random }: Formula, print: Printer = printExpression): string {
  const terms = [printTerms(fixed, print), ...random.map((term) => printRandom(term, print))]
  return `${print(response, 'number')} ~ ${terms.join(' + ')}`
}
