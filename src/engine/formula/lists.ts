import { grid, indices, sampleQuantile } from '../numeric/vector'
import type { Cell } from '../result/result'
import { cellOf } from '../table/table'
import { childrenOf, refuseAt, type Expression, type Node } from './expression'
import { argumentsOf, type Scope } from './scope'
import { knownValues, summaryNames } from './summaries'

export const listNames = ['c', 'seq', 'quantile']
const longestList = 10_000

function variesByRow(node: Expression): boolean {
  if (node.kind === 'call' && summaryNames.includes(node.name)) return false
  return node.kind === 'column' || childrenOf(node).some(variesByRow)
}

/** The values of `c(…)`, `1:5`, `seq(…)`, `quantile(…)` or one constant. NA is null, and a date is its text. */
export function listOf(node: Expression, scope: Scope): Cell[] {
  if (node.kind === 'literal') return [Number.isNaN(node.value) ? null : node.value]
  if (node.kind === 'brackets') return listOf(node.inner, scope)
  if (node.kind === 'binary' && node.operator === ':') return sequence(node, [node.left, node.right], scope)
  if (node.kind === 'call' && node.name === 'c') return node.arguments.flatMap(({ value }) => listOf(value, scope))
  if (node.kind === 'call' && node.name === 'seq')
    return sequence(node, argumentsOf(node, ['from', 'to', 'by', 'length.out']), scope)
  if (node.kind === 'call' && node.name === 'quantile') return quantiles(node, scope)
  if (variesByRow(node))
    refuseAt(node.place, 'Fixed values belong here, as in c(1, 2) or c("a", "b"). Text goes in quotes.')
  return [cellOf(scope.column(node), 0)]
}

export function numberListOf(node: Expression, scope: Scope): number[] {
  return listOf(node, scope).map((value) =>
    typeof value === 'number' ? value : refuseAt(node.place, 'Only numbers belong here, as in c(1, 2).'),
  )
}

function sequence(node: Expression, given: (Expression | undefined)[], scope: Scope): number[] {
  const [from, to, by, length] = given.map((argument) => argument && numberListOf(argument, scope)[0])
  if (from === undefined || to === undefined || (by !== undefined && length !== undefined))
    refuseAt(node.place, 'Write the first value, the last and the step, as in seq(0, 100, 10).')
  const step = by ?? (to < from ? -1 : 1)
  // The allowance keeps the last value of seq(0, 0.3, 0.1), which rounding would lose.
  const count = length ?? Math.floor((to - from) / step + 1e-10) + 1
  if (!(Number.isInteger(count) && count >= 1 && count <= longestList))
    refuseAt(node.place, `A sequence must have from 1 to ${longestList} values. Check its ends and its step.`)
  if (length !== undefined) return count > 1 ? grid(from, to, count) : [from]
  return indices(count).map((i) => (step > 0 ? Math.min : Math.max)(from + i * step, to))
}

function quantiles(node: Node<'call'>, scope: Scope): number[] {
  const [source, given] = argumentsOf(node, ['x', 'probs', 'na.rm'])
  const probabilities = given ? numberListOf(given, scope) : grid(0, 1, 5)
  if (probabilities.some((probability) => !(probability >= 0 && probability <= 1)))
    refuseAt((given ?? node).place, 'Probabilities lie between 0 and 1.')
  const sorted = knownValues(source, scope).sort()
  return probabilities.map((probability) => sampleQuantile(sorted, probability))
}
