import {
  backSolve,
  forwardSolve,
  gram,
  identity,
  innerProduct,
  multiply,
  transpose,
  type Matrix,
} from '../../../../numeric/matrix'
import { scaled, sum } from '../../../../numeric/vector'
import { Refusal } from '../../../../result/refusal'
import { counted, listed, quoted } from '../../../../result/words'
import type { CovarianceCoordinates } from './coordinates'

/** An inverse-Wishart prior on each block of D: |D|^(-(df + q + 1) / 2) exp(-tr(Ψ D⁻¹) / 2), with Ψ diagonal. */
export interface RandomEffectsPrior {
  description: string
  /** Ψ for the standardised effects. */
  scale: Matrix
  /** Per effect, df + q + 1 of its block: the number of groups that the prior is worth. */
  weights: number[]
  /** At D = factor · factor'. */
  logDensity(factor: Matrix): number
  /** Its derivative in each entry of the factor. */
  gradient(factor: Matrix): Matrix
}

export function inverseWishart(
  df: number,
  given: number | number[],
  names: string[],
  { blockOf, blockSizes }: CovarianceCoordinates,
  toEffects: Matrix,
): RandomEffectsPrior {
  const widest = Math.max(...blockSizes)
  if (df <= widest - 1) {
    const fault = `A prior on ${widest} correlated effects needs more than ${counted(widest - 1, 'degree')} of freedom, not ${df}.`
    throw new Refusal('bad-option', `${fault} Raise it.`, 'prior.inverseWishart.df')
  }
  const scales = [given].flat()
  if (scales.length !== 1 && scales.length !== names.length) {
    const remedy = `Give one, or one for each of ${listed(names.map(quoted))}.`
    const fault = `The prior’s scale has ${counted(scales.length, 'number')}.`
    throw new Refusal('bad-option', `${fault} ${remedy}`, 'prior.inverseWishart.scale')
  }
  // The columns of toEffects⁻¹ √Ψ.
  const roots = identity(names.length).map((unit, i) =>
    backSolve(transpose(toEffects), scaled(unit, Math.sqrt(scales[i] ?? scales[0]))),
  )
  const whitened = (factor: Matrix): Matrix => roots.map((root) => forwardSolve(factor, root.slice()))
  const weights = blockOf.map((block) => df + blockSizes[block] + 1)
  return {
    description: `an inverse-Wishart prior on the random effects’ covariance (${df} df, scale ${listed(scales)})`,
    scale: gram(transpose(roots)),
    weights,
    logDensity: (factor) => {
      const solved = whitened(factor)
      const determinant = sum(weights.map((weight, i) => weight * Math.log(Math.abs(factor[i][i]))))
      return -determinant - innerProduct(solved, solved) / 2
    },
    gradient: (factor) => {
      const solved = whitened(factor)
      const gradient = multiply(transpose(solved.map((root) => backSolve(factor, root.slice()))), solved)
      weights.forEach((weight, i) => (gradient[i][i] -= weight / factor[i][i]))
      return gradient
    },
  }
}
