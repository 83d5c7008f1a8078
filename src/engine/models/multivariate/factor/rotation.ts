import { matrixOf } from '../../../latent/normal/gaussian'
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
import type { Structure } from './structure'

/** The standardised solution, as it is reported. */
export interface Solution {
  /** factors × columns: the pattern loadings. */
  factors: Matrix
  correlations: Matrix
}

/** The axes in which Λ' Ψ⁻¹ Λ is diagonal. A zero uniqueness is taken as the limit of a small one. */
function canonical(loadings: Matrix, uniquenesses: Vector): Matrix {
  const weighted = gram(transpose(loadings.map((row, i) => scaled(row, Math.max(uniquenesses[i], 1e-7) ** -0.5))))
  if (!isFiniteMatrix(weighted)) return transpose(loadings)
  return symmetricEigen(weighted)
    .vectors.reverse()
    .map((axis) => apply(loadings, axis))
}

/** Turns two factors, in place, to the angle where their varimax criterion is greatest, and returns that angle. */
function turnPair(x: Vector, y: Vector): number {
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

/** Kaiser's varimax on rows of unit length, by exact turns of one pair of factors at a time. */
function varimax(given: Matrix): Matrix {
  const lengths = transpose(given).map((row) => norm(row) || 1)
  const factors: Matrix = given.map((factor) => factor.map((value, i) => value / lengths[i]))
  for (let sweep = 0, largest = 1; sweep < 1000 && largest > 1e-13; sweep++) {
    largest = 0
    for (let k = 1; k < factors.length; k++)
      for (let l = 0; l < k; l++) largest = Math.max(largest, Math.abs(turnPair(factors[l], factors[k])))
  }
  return factors.map((factor) => factor.map((value, i) => value * lengths[i]))
}

/** Hendrickson and White: the least-squares turn of the varimax loadings towards their fourth powers. */
function promax(given: Matrix): Solution {
  const orthogonal = varimax(given)
  const root = cholesky(gram(orthogonal))
  const turns = orthogonal.map((factor) =>
    choleskySolve(
      root,
      apply(
        orthogonal,
        factor.map((value) => value * Math.abs(value) ** 3),
      ),
    ),
  )
  const covariance = choleskyInverse(cholesky(gram(turns)))
  const loadings = transpose(orthogonal)
  return {
    factors: turns.map((turn, k) => scaled(apply(loadings, turn), Math.sqrt(covariance[k][k]))),
    correlations: matrixOf(turns.length, (k, l) => covariance[k][l] / Math.sqrt(covariance[k][k] * covariance[l][l])),
  }
}

export const rotations = {
  none: (factors: Matrix): Solution => ({ factors, correlations: identity(factors.length) }),
  varimax: (factors: Matrix): Solution => ({ factors: varimax(factors), correlations: identity(factors.length) }),
  promax,
}
export type Rotation = keyof typeof rotations

function rearranged({ factors, correlations }: Solution, order: number[], signs: number[]): Solution {
  return {
    factors: order.map((from, k) => scaled(factors[from], signs[k])),
    correlations: matrixOf(order.length, (k, l) => signs[k] * signs[l] * correlations[order[k]][order[l]]),
  }
}

/** Factors come largest first, each with a positive sum of loadings. */
export function solutionOf({ loadings, uniquenesses }: Structure, rotation: Rotation): Solution {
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

/** Orders and signs the factors to match a guide's, the most alike first, so that a factor keeps its name in a refit. */
export function alignedTo(guide: Matrix, solution: Solution): Solution {
  const pairs = guide.flatMap((target, k) =>
    solution.factors.map((factor, from) => ({
      k,
      from,
      likeness: dot(target, factor) / (norm(target) * norm(factor)),
    })),
  )
  const [order, signs] = [guide.map(() => -1), guide.map(() => 1)]
  for (const { k, from, likeness } of pairs.sort(
    (first, second) => Math.abs(second.likeness) - Math.abs(first.likeness),
  )) {
    if (order[k] >= 0 || order.includes(from)) continue
    order[k] = from
    signs[k] = likeness < 0 ? -1 : 1
  }
  return rearranged(solution, order, signs)
}
