import { gaussian, type Gaussian } from '../../../latent/normal/gaussian'
import {
  apply,
  cholesky,
  forwardSolve,
  gram,
  identity,
  symmetricEigen,
  transpose,
  type Matrix,
} from '../../../numeric/matrix'
import { indices, scaled, type Vector } from '../../../numeric/vector'

/** Σ = loadings · loadings' + diag(uniquenesses), in standardised units. */
export interface FactorStructure {
  mean: Vector
  /** columns × factors */
  loadings: Matrix
  uniquenesses: Vector
}

export function impliedCovariance({ loadings, uniquenesses }: FactorStructure): Matrix {
  const covariance = gram(loadings)
  uniquenesses.forEach((value, i) => (covariance[i][i] += value))
  return covariance
}

export function distributionOf(structure: FactorStructure): Gaussian {
  return gaussian(structure.mean, cholesky(impliedCovariance(structure)))
}

/**
 * The ML loadings for given uniquenesses. With S = L L', they come from the least eigenvalues of L⁻¹ Ψ L'⁻¹, a form
 * that holds when a uniqueness is zero.
 * For an eigenpair (θ, v), a column of Λ is L v √(1 − θ); `least` is a floor on 1 − θ.
 */
export function bestLoadings(factor: Matrix, uniquenesses: Vector, factors: number, least: number): Matrix {
  const whitened = identity(factor.length).map((unit, i) =>
    forwardSolve(factor, scaled(unit, Math.sqrt(uniquenesses[i]))),
  )
  const { values, vectors } = symmetricEigen(gram(transpose(whitened)))
  return transpose(
    indices(factors).map((k) => scaled(apply(factor, vectors[k]), Math.sqrt(Math.max(least, 1 - values[k])))),
  )
}
