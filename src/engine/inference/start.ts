import { jacobian } from '../numeric/differences'
import { addScaled, apply, cholesky, choleskySolve, gram, identity, transpose } from '../numeric/matrix'
import { along, difference, norm, scaled, type Vector } from '../numeric/vector'
import { Refusal } from '../result/refusal'
import { listed, quoted, suggestion } from '../result/words'
import { linkOf, rangeOf, type Estimable, type Estimand } from './estimand'

/** Of Gauss-Newton. */
const mostIterations = 200
/** Keeps the normal equations solvable when the given values determine each other. */
const ridge = 1e-12
/** The line search gives up below this length. */
const shortestStep = 1e-6
/** Rounded values, such as three frequencies of 0.33, are close enough. */
const greatestResidual = 0.02

export function canStartFrom(estimand: Estimand): boolean {
  return estimand.role !== 'statistic' && !estimand.variance
}

function refuse(message: string): never {
  throw new Refusal('bad-start', message, 'fit.start')
}

/** The point nearest the default start at which the named estimates take the given values, by Gauss-Newton. */
export function startFrom({ likelihood, estimands }: Estimable, values: Record<string, number>): Vector {
  const given = Object.entries(values).flatMap(([name, value]) => {
    const estimand = estimands.find((candidate) => candidate.name === name)
    const names = estimands.filter(canStartFrom).map((candidate) => candidate.name)
    if (!estimand || estimand.role === 'statistic')
      refuse(`There is no parameter ${quoted(name)} to start from. ${suggestion(name, names)}`)
    const [lower, upper] = rangeOf(estimand)
    const allowed = upper === Infinity ? `above ${lower}` : `strictly between ${lower} and ${upper}`
    if (!(value > lower && value < upper)) refuse(`The start for ${quoted(name)} is ${value}. Give a value ${allowed}.`)
    // A quantity that is solved for at each point needs no start.
    return estimand.variance ? [] : [{ estimand, link: linkOf(estimand.range), value }]
  })
  let point = likelihood.start
  if (given.length === 0) return point

  const linked = (at: Vector): Vector => Float64Array.from(given, ({ estimand, link }) => link.to(estimand.value(at)))
  const target = Float64Array.from(given, ({ link, value }) => link.to(value))
  // Each equation is divided by the size of its gradient, so that units do not matter.
  const sizes = jacobian(linked, point).map((row) => norm(row) || 1)
  const residualAt = (at: Vector): Vector => difference(target, linked(at)).map((value, i) => value / sizes[i])
  for (let iteration = 0; iteration < mostIterations; iteration++) {
    const residual = residualAt(point)
    const scaledJacobian = jacobian(linked, point).map((row, i) => scaled(row, 1 / sizes[i]))
    const normal = cholesky(addScaled(gram(scaledJacobian), identity(given.length), ridge))
    const step = apply(transpose(scaledJacobian), choleskySolve(normal, residual))
    let length = 1
    while (length > shortestStep && !(norm(residualAt(along(point, step, length))) < norm(residual))) length /= 2
    if (length <= shortestStep) break
    point = along(point, step, length)
  }
  if (!(norm(residualAt(point)) < greatestResidual))
    refuse(
      `The starting values of ${listed(given.map(({ estimand }) => quoted(estimand.name)))} cannot hold together. ` +
        'Frequencies must add up to 1; or leave out a value that the others determine.',
    )
  return point
}
