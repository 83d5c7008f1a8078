import { mostThreads, runBlocks } from '../../numeric/kernels/machine'
import { asIntegers, Workspace } from '../../numeric/kernels/workspace'
import { apply } from '../../numeric/matrix'
import { indices, type Vector } from '../../numeric/vector'
import { expectedLogDensity, logTwoPi, type Gaussian } from './gaussian'
import { matrixOf } from './matrices'
import type { Standardisation } from './measurements'
import type { NormalMoments } from './moments'
import { featureProducts, sumOfBlocks } from './products'
import { completeCount, hasMissingCells, logJacobian, type Rows } from './rows'

/*
 * The E-step for x ~ N(μ, Σ) with cells missing at random (Little and Rubin 2002, chapter 11). With P = Σ⁻¹, a row's
 * missing part m given the rest has covariance C = P_mm⁻¹ and mean μ_m − C P_mo (x_o − μ_o). The expected sums of x and
 * x x' are those of the rows completed by that mean, with C added to the missing block.
 */

export interface NormalExpectation {
  logLikelihood: number
  moments: NormalMoments
}

/** The moments of the rows with zeros in their missing cells. */
export function observedProducts(rows: Rows): NormalMoments {
  const { width } = rows
  const [[count], ...lines] = featureProducts(
    rows,
    indices(width + 1).map((entry) => [entry, 0]),
  )
  const sums = Float64Array.from(lines, (line) => line[0])
  return { origin: new Float64Array(width), count, sums, products: lines.map((line) => line.slice(1)) }
}

/** Adds the missing cells' expected moments to the observed ones, and gives those cells' entropy. */
function missingCells(
  rows: Rows,
  observed: NormalMoments,
): (distribution: Gaussian) => { moments: NormalMoments; entropy: number } {
  const { width } = rows
  const skipped = completeCount(rows)
  const incomplete = rows.patterns.slice(skipped > 0 ? 1 : 0)
  const [count, stride, blockRows] = [rows.weights.length - skipped, width + (width % 2), 128 * Math.max(width, 16)]
  const [blocks, size] = [Math.ceil(count / blockRows), stride * (width + 2)]
  const workspace = new Workspace(
    {
      values: count * width + 1,
      weights: count,
      patternOf: Math.ceil(count / 2),
      patterns: Math.ceil(incomplete.reduce((total, { missing }) => total + missing.length + 1, 0) / 2),
      precision: width * stride,
      precisionTimesMean: width,
      scratch: (blocks > 1 ? mostThreads : 1) * stride * (stride + 8),
      results: blocks * size,
    },
    (arrays) => {
      arrays.values.set(rows.values.subarray(skipped * width))
      arrays.weights.set(rows.weights.subarray(skipped))
      const [patternOf, patterns] = [arrays.patternOf, arrays.patterns].map(asIntegers)
      let next = 0
      for (const { missing, first, end } of incomplete) {
        patternOf.fill(next, first - skipped, end - skipped)
        patterns[next++] = missing.length
        for (let a = 0; a < missing.length; a++) patterns[next++] = missing[a]
      }
    },
  )
  const { at } = workspace
  const data = [at.values, at.weights, at.patternOf, at.patterns, count, blockRows, width, stride]
  const cells = incomplete.reduce((total, pattern) => total + pattern.count * pattern.missing.length, 0)
  return ({ mean, precision }) => {
    const arrays = workspace.enter()
    precision.forEach((row, i) => arrays.precision.set(row, i * stride))
    arrays.precisionTimesMean.set(apply(precision, mean))
    runBlocks('missingCellsBlock', blocks, ...data, at.precision, at.precisionTimesMean, at.scratch, at.results)
    const total: Vector = sumOfBlocks(arrays.results, blocks, size)
    const crossProducts = (i: number, j: number): number => total[(i + 2) * stride + j]
    const moments = {
      ...observed,
      sums: observed.sums.map((value, i) => value + total[stride + i]),
      products: matrixOf(width, (i, j) => observed.products[i][j] + (crossProducts(i, j) + crossProducts(j, i))),
    }
    return { moments, entropy: (cells * (1 + logTwoPi) - total[0]) / 2 }
  }
}

/** The E-step of one normal distribution. Observed cells are summed once, so a pass visits only incomplete rows. */
export function expectationStep(
  rows: Rows,
  standardisation: Standardisation,
): (distribution: Gaussian) => NormalExpectation {
  const jacobian = logJacobian(rows, standardisation)
  let observed: NormalMoments | undefined
  let complete: ReturnType<typeof missingCells> | undefined
  return (distribution) => {
    if (!observed) {
      observed = observedProducts(rows)
      complete = hasMissingCells(rows) ? missingCells(rows, observed) : undefined
    }
    const { moments, entropy } = complete?.(distribution) ?? { moments: observed, entropy: 0 }
    // The log-likelihood is Q plus the entropy of the missing cells.
    return { logLikelihood: expectedLogDensity(moments, distribution) + entropy + jacobian, moments }
  }
}
