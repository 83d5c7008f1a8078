import type { Vector } from '../numeric/vector'
import type { Cell } from '../result/result'
import { quoted, suggestion } from '../result/words'
import { factorOf, parseNumber, type Factor } from '../table/columns'
import type { Column } from '../table/table'
import { cut, cutArguments } from './cut'
import { refuseAt, type Expression, type Node } from './expression'
import { listOf } from './lists'
import { variableName } from './print'
import { argumentsOf, flagOf, namedArgument, subjectOf, type Scope } from './scope'

const factorArguments = ['x', 'levels', 'labels', 'ordered']

/** The functions that give categories. */
export const factorFunctions = new Map<string, (node: Node<'call'>, scope: Scope) => Factor>([
  ['factor', withLevels],
  ['as.factor', withLevels],
  ['ordered', withLevels],
  ['as.ordered', withLevels],
  ['relevel', relevelled],
  ['interaction', interaction],
  ['cut', cut],
])

/** Whether a factor's levels have an order, which gives it polynomial contrasts. */
export function isOrdered(node: Expression): boolean {
  if (node.kind !== 'call') return false
  if (node.name === 'factor') return flagOf(argumentsOf(node, factorArguments)[3], false)
  if (node.name === 'cut') return flagOf(argumentsOf(node, cutArguments)[6], false)
  return node.name === 'ordered' || node.name === 'as.ordered'
}

/** What is left of a factor without the calls that only declare or arrange its levels: `dose` of `relevel(factor(dose), "5")`. */
export function withoutArrangement(node: Expression): Expression {
  const arranges = node.kind === 'call' && /factor$|ordered$|^relevel$/.test(node.name)
  return arranges ? withoutArrangement(subjectOf(node)) : node
}

export function levelText(value: Cell): string {
  return typeof value === 'boolean' ? String(value).toUpperCase() : String(value)
}

/** Whether a level is the one that was typed. A number also matches other spellings of it, such as 01 or 1.0. */
function isMeant(level: string, value: Cell): boolean {
  return level === levelText(value) || (typeof value === 'number' && parseNumber(level) === value)
}

function rearranged({ codes, levels }: Factor, arranged: string[], placeOf: (level: string) => number): Factor {
  const places = levels.map(placeOf)
  return { codes: codes.map((code) => (code < 0 ? -1 : places[code])), levels: arranged }
}

/** A value that is not among the `levels` becomes missing. Levels with one label become one. */
function withLevels(node: Node<'call'>, scope: Scope): Factor {
  const [source, givenLevels, givenLabels] = argumentsOf(node, factorArguments)
  const factor = factorOf(scope.column(source))
  if (!givenLevels && !givenLabels) return factor
  const { wanted, labels } = scope.learn(node, () => {
    const wanted = givenLevels ? listOf(givenLevels, scope) : factor.levels
    const labels = (givenLabels ? listOf(givenLabels, scope) : wanted).map(levelText)
    if (givenLabels && labels.length !== wanted.length)
      refuseAt(givenLabels.place, `Give one label for each of the ${wanted.length} levels.`)
    return { wanted, labels }
  })
  const distinct = [...new Set(labels)]
  return rearranged(factor, distinct, (level) =>
    distinct.indexOf(labels[wanted.findIndex((value) => isMeant(level, value))]),
  )
}

function relevelled(node: Node<'call'>, scope: Scope): Factor {
  const [source, given] = argumentsOf(node, ['x', 'ref'])
  if (!given) refuseAt(node.place, 'relevel() needs the reference level, as in relevel(arm, ref = "placebo").')
  if (isOrdered(source)) refuseAt(node.place, 'An ordered factor has no reference level. Use factor( ) in its place.')
  const factor = factorOf(scope.column(source))
  const reference = scope.learn(node, () => {
    const [value] = listOf(given, scope)
    const named = factor.levels.find((level) => isMeant(level, value))
    // R reads a number as a position, which users of numbered levels seldom mean.
    const placed = typeof value === 'number' ? factor.levels[value - 1] : undefined
    if (named !== undefined && placed !== undefined && named !== placed)
      refuseAt(given.place, `${value} may be a level or its position. Write ref = "${named}" or ref = "${placed}".`)
    const fault = `${quoted(variableName(source))} has no level ${quoted(levelText(value))}.`
    return named ?? placed ?? refuseAt(given.place, `${fault} ${suggestion(levelText(value), factor.levels)}`)
  })
  const levels = [reference, ...factor.levels.filter((level) => level !== reference)]
  const places = new Map(levels.map((level, place) => [level, place]))
  return rearranged(factor, levels, (level) => places.get(level) ?? -1)
}

/** The pairs of levels that occur, the inner changing fastest. */
export function pairsOf(outer: Factor, inner: Factor, nameOf: (outer: string, inner: string) => string): Factor {
  const width = inner.levels.length
  const values = Float64Array.from(outer.codes, (code, i) =>
    code < 0 || inner.codes[i] < 0 ? NaN : code * width + inner.codes[i],
  )
  const { codes, levels } = factorOf({ name: '', type: 'number', values })
  const pairName = (pair: number): string => nameOf(outer.levels[Math.floor(pair / width)], inner.levels[pair % width])
  return { codes, levels: levels.map(Number).map(pairName) }
}

function interaction(node: Node<'call'>, scope: Scope): Factor {
  const stray = node.arguments.find(({ name }) => name !== undefined && name !== 'sep' && name !== 'drop')
  const sources = node.arguments.filter(({ name }) => name === undefined)
  if (stray || sources.length === 0)
    refuseAt((stray?.value ?? node).place, 'interaction() takes columns, and then sep and drop by name.')
  const given = namedArgument(node, 'sep')
  const separator = given ? levelText(listOf(given, scope)[0]) : '.'
  const factor = sources
    .map(({ value }) => factorOf(scope.column(value)))
    .reduce((inner, outer) => pairsOf(outer, inner, (second, first) => first + separator + second))
  const seen = new Set<string>()
  const twice = factor.levels.find((level) => seen.size === seen.add(level).size)
  if (twice !== undefined)
    refuseAt(
      node.place,
      `Two combinations would both be called ${quoted(twice)}. Give another mark, as in sep = " / ".`,
    )
  return factor
}

/** `x %in% list`. Unlike in R, a blank stays blank unless the list holds NA, so that it never counts as "none of these". */
export function isAmong(column: Column, node: Node<'binary'>, scope: Scope): Vector {
  const list = scope.learn(node, () => listOf(node.right, scope))
  const { codes, levels } = factorOf(column)
  const isListed = levels.map((level) => Number(list.some((value) => value !== null && isMeant(level, value))))
  const blank = list.includes(null) ? 1 : NaN
  return Float64Array.from(codes, (code) => (code < 0 ? blank : isListed[code]))
}
