import { Refusal } from '../result/refusal'

/** Where a token stands in the text that was typed. */
export interface Place {
  text: string
  at: number
}

export interface Argument {
  name?: string
  value: Expression
}

/** The syntax tree of a formula or of a calculation. It is data, and is never run as code. */
export type Expression = { place: Place } & (
  | { kind: 'literal'; value: number | string | boolean; name?: string }
  | { kind: 'column'; name: string }
  | { kind: 'brackets'; inner: Expression }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'call'; name: string; arguments: Argument[] }
)

export type Node<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>

/** Refuses, quoting the text round the place with a pointer in it. */
export function refuseAt({ text, at }: Place, message: string, code = 'bad-formula'): never {
  const before = (at > 30 ? '…' : '') + text.slice(Math.max(0, at - 30), at)
  const after = text.slice(at, at + 30) + (text.length > at + 30 ? '…' : '')
  throw new Refusal(code, `${message} See character ${[...text.slice(0, at)].length + 1}: ${before}▸${after}`)
}

export function childrenOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'literal':
    case 'column':
      return []
    case 'brackets':
      return [expression.inner]
    case 'unary':
      return [expression.operand]
    case 'binary':
      return [expression.left, expression.right]
    case 'call':
      return expression.arguments.map(({ value }) => value)
  }
}

/** The names of the columns that an expression reads. */
export function columnsIn(expression: Expression): string[] {
  return expression.kind === 'column' ? [expression.name] : childrenOf(expression).flatMap(columnsIn)
}
