import { orthogonalPolynomials } from '../numeric/polynomials'
import { bSplines, naturalSplines, type Knots } from '../numeric/splines'
import { extent, indices, sampleQuantile, type Vector } from '../numeric/vector'
import { quoted } from '../result/words'
import { refuseAt, type Expression, type Node } from './expression'
import { numberListOf } from './lists'
import { variableName } from './print'
import { argumentsOf, flagOf, wholeNumberOf, type Scope } from './scope'
import { knownValues } from './summaries'

/** The functions that give several columns, with their arguments. */
const signatures = new Map([
  ['poly', ['x', 'degree', 'raw']],
  ['ns', ['x', 'df', 'knots', 'intercept', 'Boundary.knots']],
  ['bs', ['x', 'df', 'knots', 'degree', 'intercept', 'Boundary.knots']],
])

export const basisNames = [...signatures.keys()]
const highestDegree = 12
const mostSplines = 50

export function isBasis(expression: Expression): expression is Node<'call'> & { name: 'poly' | 'ns' | 'bs' } {
  return expression.kind === 'call' && signatures.has(expression.name)
}

type Given = Record<string, Expression | undefined> & { x: Expression }

export function basisArguments(node: Node<'call'>): Given {
  const names = signatures.get(node.name) ?? []
  const values = argumentsOf(node, names)
  return { ...Object.fromEntries(names.map((name, i) => [name, values[i]])), x: values[0] }
}

/** The columns of `poly()`, `ns()` or `bs()`, each as R makes them. */
export function basisColumns(node: Node<'call'>, scope: Scope): Vector[] {
  const given = basisArguments(node)
  const basis = scope.learn(node, () => (node.name === 'poly' ? polynomialBasis : splineBasis)(node, given, scope))
  return basis(scope.numbers(given.x))
}

function polynomialBasis(node: Node<'call'>, given: Given, scope: Scope): (values: Vector) => Vector[] {
  const degree = given.degree ? wholeNumberOf(given.degree, 'degree', 1, highestDegree) : 1
  if (flagOf(given.raw, false))
    return (values) => indices(degree).map((power) => values.map((value) => value ** (power + 1)))
  const known = knownValues(given.x, scope)
  if (new Set(known).size <= degree)
    refuseAt(node.place, `${quoted(variableName(given.x))} has too few distinct values. Lower the degree.`)
  return orthogonalPolynomials(known, degree)
}

/** `withoutKnots` is the number of columns that it would have with no interior knot. */
export function splineOf(
  node: Node<'call'>,
  given: Given,
  scope: Scope,
): { intercept: boolean; degree: number; withoutKnots: number; knots: Knots } {
  const intercept = flagOf(given.intercept, false)
  const degree = given.degree ? wholeNumberOf(given.degree, 'degree', 1, highestDegree) : 3
  const withoutKnots = (node.name === 'ns' ? 1 : degree) + Number(intercept)
  return { intercept, degree, withoutKnots, knots: knotsOf(given, withoutKnots, scope) }
}

function splineBasis(node: Node<'call'>, given: Given, scope: Scope): (values: Vector) => Vector[] {
  const { intercept, degree, withoutKnots, knots } = splineOf(node, given, scope)
  const isNatural = node.name === 'ns'
  const plain = bSplines(knots, degree)
  const rowAt = isNatural ? naturalSplines(knots, intercept) : (x: number) => plain(x).subarray(intercept ? 0 : 1)
  return (values) => {
    const columns = indices(withoutKnots + knots.interior.length).map(() => new Float64Array(values.length).fill(NaN))
    values.forEach((x, row) => Number.isFinite(x) && rowAt(x).forEach((value, j) => (columns[j][row] = value)))
    return columns
  }
}

/** Unless they are given, the boundary knots are the extremes, and the others lie at evenly spaced quantiles. */
function knotsOf({ x, df, knots, 'Boundary.knots': ends }: Given, withoutKnots: number, scope: Scope): Knots {
  const rising = (list: Expression): number[] => numberListOf(list, scope).sort((first, second) => first - second)
  const known = knownValues(x, scope)
  const [least, greatest, ...further] = ends ? rising(ends) : extent(known)
  if (!(least < greatest && greatest - least < Infinity) || further.length > 0)
    refuseAt(
      (ends ?? x).place,
      ends ? 'Give two different numbers.' : `${quoted(variableName(x))} does not vary. Remove it.`,
    )
  const atQuantiles = (): number[] => {
    const count = df ? wholeNumberOf(df, 'df', withoutKnots, mostSplines) - withoutKnots : 0
    const inside = known.filter((value) => value >= least && value <= greatest).sort()
    return indices(count).map((i) => sampleQuantile(inside, (i + 1) / (count + 1)))
  }
  const interior = knots ? rising(knots) : atQuantiles()
  if (knots && interior.length > mostSplines) refuseAt(knots.place, `Give at most ${mostSplines} knots.`, 'too-large')
  const outside = interior.find((knot) => !(knot > least && knot < greatest))
  if (outside !== undefined) {
    const remedy = knots ? 'Move it.' : 'Too many values are tied there: lower df, or give knots = c(…).'
    refuseAt((knots ?? df ?? x).place, `The knot ${outside} is not between ${least} and ${greatest}. ${remedy}`)
  }
  return { boundary: [least, greatest], interior }
}
