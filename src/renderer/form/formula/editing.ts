import { printExpression, type Expression, type Term } from '../../../engine'

const nowhere = { text: '', at: 0 }

export function columnVariable(name: string): Expression {
  return { kind: 'column', name, place: nowhere }
}

export function called(name: string, value: Expression): Expression {
  return { kind: 'call', name, arguments: [{ value }], place: nowhere }
}

export function squared(left: Expression): Expression {
  const right: Expression = { kind: 'literal', value: 2, place: nowhere }
  return called('I', { kind: 'binary', operator: '^', left, right, place: nowhere })
}

/** The same for a term however its variables are ordered. */
export function termKey(term: Term): string {
  return [...new Set(term.map(printExpression))].sort().join(':')
}

/** Each term crossed with each main effect that it lacks, without those already there. */
export function possibleInteractions(terms: Term[]): Term[] {
  const mainEffects = terms.filter((term) => term.length === 1).flat()
  const found = new Map<string, Term>()
  const present = new Set(terms.map(termKey))
  for (const term of terms)
    for (const variable of mainEffects) {
      const key = termKey([...term, variable])
      if (!present.has(key) && !found.has(key)) found.set(key, [...term, variable])
    }
  return [...found.values()]
}

/** Nothing while the text is not a formula; the engine says why. */
export function tryParsing<Value>(parse: (text: string) => Value, text: string): Value | undefined {
  try {
    return parse(text)
  } catch {
    return undefined
  }
}
