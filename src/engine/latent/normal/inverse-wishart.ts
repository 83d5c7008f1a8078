// The inverse-Wishart(ν, Ψ) prior on a covariance Σ = L L' of order p, up to its constant:
//   log density  −((ν + p + 1) log |Σ| + tr(Ψ Σ⁻¹)) / 2, as if ν + p + 1 more rows had the scatter Ψ.
//   mode         (W + Ψ) / (n + ν + p + 1), given n rows with the scatter W.
// A block-diagonal Σ has an independent prior on each block. The trace is |L⁻¹ R|² with Ψ = R R', which keeps its
// digits where Σ and Ψ are both ill-conditioned.
import { backSolve, forwardSolve, gram, innerProduct, multiply, transpose, type Matrix } from '../../numeric/matrix'
import { along, scaled, sum } from '../../numeric/vector'

export interface InverseWishart {
  /** For each row of Σ, ν + p + 1 of its block. */
  counts: number[]
  /** Ψ */
  scatter: Matrix
  /** The columns of R. */
  roots: Matrix
}

/** `orders` has, for each row of Σ, the order of its block. */
export function inverseWishart(
  df: number,
  orders: number[],
  roots: Matrix,
  scatter = gram(transpose(roots)),
): InverseWishart {
  return { counts: orders.map((order) => df + order + 1), scatter, roots }
}

function whitenedRoots({ roots }: InverseWishart, factor: Matrix): Matrix {
  return roots.map((root) => forwardSolve(factor, root.slice()))
}

/** At Σ = L L'. The columns of the lower triangular `factor` may have either sign. */
export function logInverseWishart(prior: InverseWishart, factor: Matrix): number {
  const whitened = whitenedRoots(prior, factor)
  const determinant = sum(prior.counts.map((count, i) => count * Math.log(Math.abs(factor[i][i]))))
  return -determinant - innerProduct(whitened, whitened) / 2
}

/** The derivative of the log density in each entry of the lower triangle of L. */
export function inverseWishartGradient(prior: InverseWishart, factor: Matrix): Matrix {
  const whitened = whitenedRoots(prior, factor)
  const gradient = multiply(transpose(whitened.map((root) => backSolve(factor, root.slice()))), whitened)
  prior.counts.forEach((count, i) => (gradient[i][i] -= count / factor[i][i]))
  return gradient
}

/** The M-step for Σ. `count` is n: one number, or for each row of Σ that of its block. */
export function posteriorMode(prior: InverseWishart, scatter: Matrix, count: number | number[]): Matrix {
  return scatter.map((row, i) =>
    scaled(along(row, prior.scatter[i], 1), 1 / ((typeof count === 'number' ? count : count[i]) + prior.counts[i])),
  )
}

/** The prior on one variance alone, where every block has order 1. */
export function variancePrior({ counts, scatter, roots }: InverseWishart, i: number): InverseWishart {
  return { counts: [counts[i]], scatter: [Float64Array.of(scatter[i][i])], roots: [Float64Array.of(roots[i][i])] }
}
