import { mostThreads, runBlocks } from '../../numeric/kernels/machine'
import { asIntegers, Workspace } from '../../numeric/kernels/workspace'
import { apply } from '../../numeric/matrix'
import { indices, type Vector } from '../../numeric/vector'
import type { Scaling } from './data'
import { expectedLogDensity, logTwoPi, matrixOf, type Gaussian, type Moments } from './gaussian'
import { featureProducts, sumOfBlocks } from './products'
import { completeCount, hasGaps, logJacobian, type Rows } from './rows'

export interface Expectation {
  logLikelihood: number
  moments: Moments
}

/** The moments of the rows with zeros in their gaps. */
export function observedProducts(rows: Rows): Moments {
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
  observed: Moments,
): (distribution: Gaussian) => { moments: Moments; entropy: number } {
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
      pull: width,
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
    arrays.pull.set(apply(precision, mean))
    runBlocks('missingCellsBlock', blocks, ...data, at.precision, at.pull, at.scratch, at.results)
    const total: Vector = sumOfBlocks(arrays.results, blocks, size)
    const crossed = (i: number, j: number): number => total[(i + 2) * stride + j]
    const moments = {
      ...observed,
      sums: observed.sums.map((value, i) => value + total[stride + i]),
      products: matrixOf(width, (i, j) => observed.products[i][j] + (crossed(i, j) + crossed(j, i))),
    }
    return { moments, entropy: (cells * (1 + logTwoPi) - total[0]) / 2 }
  }
}

/** The E-step of one normal distribution. Observed cells are summed once, so a pass visits only incomplete rows. */
export function expectationStep(rows: Rows, scaling: Scaling): (distribution: Gaussian) => Expectation {
  const jacobian = logJacobian(rows, scaling)
  let observed: Moments | undefined
  let complete: ReturnType<typeof missingCells> | undefined
  return (distribution) => {
    if (!observed) {
      observed = observedProducts(rows)
      complete = hasGaps(rows) ? missingCells(rows, observed) : undefined
    }
    const { moments, entropy } = complete?.(distribution) ?? { moments: observed, entropy: 0 }
    // The log-likelihood is Q plus the entropy of the missing cells.
    return { logLikelihood: expectedLogDensity(moments, distribution) + entropy + jacobian, moments }
  }
}
