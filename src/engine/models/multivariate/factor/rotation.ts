import { matrixOf } from '../../../latent/normal/matrices'
import {
  apply,
  cholesky,
  choleskyInverse,
  choleskySolve,
  gram,
  identity,
  isFiniteMatrix,
  symmetricEigen,
  transpose,
  type Matrix,
} from '../../../numeric/matrix'
import { dot, indices, norm, scaled, sum, type Vector } from '../../../numeric/vector'
import type { FactorStructure } from './structure'

/** The standardised solution, as it is reported. */
export interface FactorSolution {
  /** factors × columns: the pattern loadings. */
  factors: Matrix
  correlations: Matrix
}

/** Stands in for a zero uniqueness, which has no inverse. */
const leastUniqueness = 1e-7
/** Varimax stops when no planar rotation in a cycle passes this angle, in radians. */
const angleTolerance = 1e-13
const mostCycles = 1000

/** The axes in which Λ' Ψ⁻¹ Λ is diagonal. A zero uniqueness is taken as the limit of a small one. */
function canonical(loadings: Matrix, uniquenesses: Vector): Matrix {
  const weighted = gram(
    transpose(loadings.map((row, i) => scaled(row, Math.max(uniquenesses[i], leastUniqueness) ** -0.5))),
  )
  if (!isFiniteMatrix(weighted)) return transpose(loadings)
  return symmetricEigen(weighted)
    .vectors.reverse()
    .map((axis) => apply(loadings, axis))
}

/** Rotates two factors, in place, to the angle where their varimax criterion is greatest, and returns that angle. */
function rotatePair(x: Vector, y: Vector): number {
  const count = x.length
  let [a, b, c, d] = [0, 0, 0, 0]
  for (let i = 0; i < count; i++) {
    const u = x[i] * x[i] - y[i] * y[i]
    const v = 2 * x[i] * y[i]
    a += u
    b += v
    c += u * u - v * v
    d += u * v
  }
  const angle = Math.atan2(2 * (d - (a * b) / count), c - (a * a - b * b) / count) / 4
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)]
  for (let i = 0; i < count; i++) {
    const old = x[i]
    x[i] = cosine * old + sine * y[i]
    y[i] = cosine * y[i] - sine * old
  }
  return angle
}

/** Varimax with Kaiser normalisation, by cycles of exact planar rotations (Kaiser 1958, Psychometrika). */
function varimax(given: Matrix): Matrix {
  const lengths = transpose(given).map((row) => norm(row) || 1)
  const factors: Matrix = given.map((factor) => factor.map((value, i) => value / lengths[i]))
  for (let cycle = 0, largest = 1; cycle < mostCycles && largest > angleTolerance; cycle++) {
    largest = 0
    for (let k = 1; k < factors.length; k++)
      for (let l = 0; l < k; l++) largest = Math.max(largest, Math.abs(rotatePair(factors[l], factors[k])))
  }
  return factors.map((factor) => factor.map((value, i) => value * lengths[i]))
}

/** Promax (Hendrickson and White 1964): the least-squares map of the varimax loadings to their signed fourth powers. */
function promax(given: Matrix): FactorSolution {
  const orthogonal = varimax(given)
  const gramFactor = cholesky(gram(orthogonal))
  const transformation = orthogonal.map((factor) =>
    choleskySolve(
      gramFactor,
      apply(
        orthogonal,
        factor.map((value) => value * Math.abs(value) ** 3),
      ),
    ),
  )
  const covariance = choleskyInverse(cholesky(gram(transformation)))
  const loadings = transpose(orthogonal)
  return {
    factors: transformation.map((column, k) => scaled(apply(loadings, column), Math.sqrt(covariance[k][k]))),
    correlations: matrixOf(
      transformation.length,
      (k, l) => covariance[k][l] / Math.sqrt(covariance[k][k] * covariance[l][l]),
    ),
  }
}

export const rotations = {
  none: (factors: Matrix): FactorSolution => ({ factors, correlations: identity(factors.length) }),
  varimax: (factors: Matrix): FactorSolution => ({ factors: varimax(factors), correlations: identity(factors.length) }),
  promax,
}
export type FactorRotation = keyof typeof rotations

function rearranged({ factors, correlations }: FactorSolution, order: number[], signs: number[]): FactorSolution {
  return {
    factors: order.map((from, k) => scaled(factors[from], signs[k])),
    correlations: matrixOf(order.length, (k, l) => signs[k] * signs[l] * correlations[order[k]][order[l]]),
  }
}

/** Factors come largest first, each with a positive sum of loadings. */
export function solutionOf({ loadings, uniquenesses }: FactorStructure, rotation: FactorRotation): FactorSolution {
  const variances = uniquenesses.map((value, i) => value + dot(loadings[i], loadings[i]))
  const standardised = loadings.map((row, i) => scaled(row, variances[i] ** -0.5))
  const solution = rotations[rotation](
    canonical(
      standardised,
      uniquenesses.map((value, i) => value / variances[i]),
    ),
  )
  const { factors } = solution
  const order = indices(factors.length).sort((first, second) => norm(factors[second]) - norm(factors[first]))
  return rearranged(
    solution,
    order,
    order.map((k) => (sum(factors[k]) < 0 ? -1 : 1)),
  )
}

/** Orders and signs the factors to match a reference by congruence, so that a factor keeps its label in a refit. */
export function alignedTo(reference: Matrix, solution: FactorSolution): FactorSolution {
  const pairs = reference.flatMap((target, k) =>
    solution.factors.map((factor, from) => ({
      k,
      from,
      congruence: dot(target, factor) / (norm(target) * norm(factor)),
    })),
  )
  const [order, signs] = [reference.map(() => -1), reference.map(() => 1)]
  for (const { k, from, congruence } of pairs.sort(
    (first, second) => Math.abs(second.congruence) - Math.abs(first.congruence),
  )) {
    if (order[k] >= 0 || order.includes(from)) continue
    order[k] = from
    signs[k] = congruence < 0 ? -1 : 1
  }
  return rearranged(solution, order, signs)
}
