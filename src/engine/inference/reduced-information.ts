import type { Likelihood, ReducedInformation } from '../em/likelihood'
import { inverseQuadraticForm } from '../numeric/conjugate-gradients'
import { cholesky, forwardSolve } from '../numeric/matrix'
import { dot, unitVector, type Vector } from '../numeric/vector'

/** A linear combination of the parameters in one block of a reduced information. A number picks one parameter. */
export interface Combination {
  block: number
  gradient: Vector | number
}

/** g' I⁻¹ g; NaN where the information is absent or singular. */
export type VarianceOf = (combination: Combination) => number

function solverFor(information?: ReducedInformation): (gradient: Vector | number) => number {
  if (!information) return () => NaN
  const asVector = (gradient: Vector | number, size: number): Vector =>
    typeof gradient === 'number' ? unitVector(size, gradient) : gradient.slice()
  if (information.form === 'sparse')
    return (gradient) => inverseQuadraticForm(information.times, asVector(gradient, information.size))
  if (information.form === 'profiled') {
    const factor = cholesky(information.matrix)
    return (gradient) => {
      const solved = forwardSolve(factor, asVector(gradient, factor.length))
      return dot(solved, solved)
    }
  }
  // The covariance of two running sums is the variance of the shorter.
  const { precisions } = information
  let total = 0
  const variances = precisions.map((precision) => (total += 1 / precision))
  return (gradient) => {
    if (typeof gradient === 'number') return variances[gradient] ?? NaN
    let [weight, variance] = [0, 0]
    for (let i = gradient.length - 1; i >= 0; i--) variance += (weight += gradient[i]) ** 2 / precisions[i]
    return variance
  }
}

/** Nothing is computed until a variance is asked for. */
export function reducedVariances(likelihood: Likelihood, point: Vector): VarianceOf {
  let solvers: ReturnType<typeof solverFor>[] | undefined
  return ({ block, gradient }) =>
    (solvers ??= likelihood.reducedInformation?.(point).map(solverFor) ?? [])[block]?.(gradient) ?? NaN
}
