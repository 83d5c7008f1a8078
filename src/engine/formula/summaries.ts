import { extent, sampleQuantile, standardDeviation, sum, type Vector } from '../numeric/vector'
import { quoted } from '../result/words'
import { refuseAt, type Expression, type Node } from './expression'
import { variableName } from './print'
import { argumentsOf, flagOf, subjectOf, type Scope } from './scope'

/** One number from a whole column. As in R that is before any row is dropped, but blanks are always passed over. */
const summaries = new Map<string, (known: Vector) => number>([
  ['mean', (known) => sum(known) / known.length],
  ['median', (known) => sampleQuantile(known.sort(), 0.5)],
  ['sd', standardDeviation],
  ['min', (known) => extent(known)[0]],
  ['max', (known) => extent(known)[1]],
])

export const summaryNames = [...summaries.keys()]

/** A copy of an expression's finite values. */
export function knownValues(node: Expression, scope: Scope): Vector {
  const known = scope.numbers(node).filter(Number.isFinite)
  if (known.length === 0) refuseAt(node.place, `${quoted(variableName(node))} has no values. Choose another column.`)
  return known
}

export function summaryOf(node: Node<'call'>, scope: Scope): number {
  const [source, skipsBlanks] = argumentsOf(node, ['x', 'na.rm'])
  if (skipsBlanks && !node.arguments.some(({ name }) => name === 'na.rm'))
    refuseAt(skipsBlanks.place, `${node.name}() sums up one whole column. Row by row, write (a + b) / 2, pmin or pmax.`)
  flagOf(skipsBlanks, true)
  return scope.learn(node, () => summaries.get(node.name)?.(knownValues(source, scope)) ?? NaN)
}

/** What `scale()` subtracts, and what it divides by. */
export function centreAndSpread(node: Node<'call'>, scope: Scope): number[] {
  const [source, centred, divided] = argumentsOf(node, ['x', 'center', 'scale'])
  return scope.learn(node, () => {
    const known = knownValues(source, scope)
    const [least, greatest] = extent(known)
    if (!(least < greatest)) refuseAt(node.place, `${quoted(variableName(source))} does not vary. Remove it.`)
    const mean = flagOf(centred, true) ? sum(known) / known.length : 0
    const squares = sum(known.map((value) => (value - mean) ** 2))
    return [mean, flagOf(divided, true) ? Math.sqrt(squares / (known.length - 1)) : 1]
  })
}

export function standardised(node: Node<'call'>, scope: Scope): Vector {
  const [centre, spread] = centreAndSpread(node, scope)
  return scope.numbers(subjectOf(node)).map((value) => (value - centre) / spread)
}
