import { ConditionalNormal } from '../../../latent/normal/conditional'
import type { Gaussian } from '../../../latent/normal/gaussian'
import { lowerCells, matrixOf, packedIndex, symmetricSandwich } from '../../../latent/normal/matrices'
import {
  addMoments,
  momentCount,
  scatterAbout,
  unpackMoments,
  type NormalMoments,
} from '../../../latent/normal/moments'
import type { Rows } from '../../../latent/normal/rows'
import { apply, mirrorLower, zeros, type Matrix } from '../../../numeric/matrix'
import { addMultiple } from '../../../numeric/vector'

/*
 * Let P = Σ⁻¹, C be the conditional covariance of a pattern's missing cells, and d a row's completed residual. A
 * pattern of n rows has K = P (Σ − C) P, the inverse of its observed covariance padded with zeros, and the residual
 * sums u = P Σd and U = P Σdd' P. Its information is n K for the means, K D u between the means and a change D of the
 * covariance, and tr(D K E (U − n K / 2)) between two such changes. All three are sums of K[a][b] times the entries of
 * V = (n, u, U − n K / 2). The part P Σ P of K is common to all patterns, and C is zero outside the missing block.
 */

/** `sums(a, b)` is Σ K[a][b] V over the patterns. */
function assemble(width: number, sums: (a: number, b: number) => Omit<NormalMoments, 'origin'>): Matrix {
  const cells = lowerCells(width)
  const information = zeros(width + cells.length)
  for (const [i, j] of cells) information[i][j] = sums(i, j).count
  cells.forEach(([i, j], at) => {
    const row = information[width + at]
    const multiplier = i === j ? 0.5 : 1
    for (let a = 0; a < width; a++) row[a] = multiplier * (sums(a, i).sums[j] + sums(a, j).sums[i])
    for (let other = 0; other <= at; other++) {
      const [k, l] = cells[other]
      const both = sums(j, k).products[l][i] + sums(j, l).products[k][i]
      row[width + other] =
        multiplier * (k === l ? 0.5 : 1) * (both + sums(i, k).products[l][j] + sums(i, l).products[k][j])
    }
  })
  return mirrorLower(information)
}

/** Minus the Hessian of Q, in the means and the covariance's lower triangle. */
export function completeInformation(moments: NormalMoments, { mean, precision }: Gaussian): Matrix {
  const { count } = moments
  const sums = apply(
    precision,
    moments.sums.map((value, i) => value - count * (mean[i] - moments.origin[i])),
  )
  const secondMoments = symmetricSandwich(precision, scatterAbout(moments, mean))
  const terms = lowerCells(mean.length).map(([a, b]) => ({
    count: precision[a][b] * count,
    sums: sums.map((value) => precision[a][b] * value),
    products: matrixOf(mean.length, (i, j) => precision[a][b] * (secondMoments[i][j] - (count * precision[i][j]) / 2)),
  }))
  return assemble(mean.length, (a, b) => terms[packedIndex(a, b)])
}

/** Σ (Σ − C)[a][b] V by cell (a, b), with V packed and not yet multiplied by P. */
function sumOverPatterns(rows: Rows, distribution: Gaussian, covariance: Matrix): Matrix {
  const { width, values, weights } = rows
  const cells = lowerCells(width)
  const size = momentCount(width)
  const sums = zeros(cells.length, size)
  const [total, own, secondMoments] = zeros(3, size)
  for (const [i, j] of cells) secondMoments[packedIndex(i + 1, j + 1)] = covariance[i][j]
  const conditional = new ConditionalNormal(distribution)
  const residual = new Float64Array(width)
  for (const { missing, first, end, count } of rows.patterns) {
    conditional.setPattern(missing)
    own.fill(0)
    for (let position = first; position < end; position++) {
      addMultiple(conditional.complete(values, position * width, residual), distribution.mean, -1)
      addMoments(own, 0, residual, 0, width, weights[position])
    }
    addMultiple(own, secondMoments, -count / 2)
    conditional.addCovariance(own, 0, count / 2)
    addMultiple(total, own, 1)
    for (let a = 0; a < missing.length; a++)
      for (let b = 0; b <= a; b++)
        addMultiple(sums[packedIndex(missing[a], missing[b])], own, -conditional.covariance[a * missing.length + b])
  }
  cells.forEach(([a, b], at) => addMultiple(sums[at], total, covariance[a][b]))
  return sums
}

/** The observed information, in one pass. */
export function observedInformation(rows: Rows, distribution: Gaussian, covariance: Matrix): Matrix {
  const { mean, precision } = distribution
  const raw = sumOverPatterns(rows, distribution, covariance)
  const entries = Array.from(raw[0], (_, entry) =>
    symmetricSandwich(
      precision,
      matrixOf(rows.width, (a, b) => raw[packedIndex(a, b)][entry]),
    ),
  )
  const terms = lowerCells(rows.width).map(([a, b]) => {
    const { count, sums, products } = unpackMoments(
      Float64Array.from(entries, (entry) => entry[a][b]),
      mean,
    )
    return { count, sums: apply(precision, sums), products: symmetricSandwich(precision, products) }
  })
  return assemble(rows.width, (a, b) => terms[packedIndex(a, b)])
}
