import { mostThreads, runBlocks } from '../../numeric/kernels/machine'
import { asIntegers, Workspace } from '../../numeric/kernels/workspace'
import type { Matrix } from '../../numeric/matrix'
import type { Vector } from '../../numeric/vector'
import { matrixOf } from './matrices'
import type { Rows } from './rows'

/** The kernels take this many rows at a time. */
export const tileRows = 64
/** Rows are shared among threads in blocks of about this many, or more. */
const leastBlockRows = 4096
/** Keeps the blocks' results within 8 MB. */
const mostResults = 2 ** 20

/** The kernels sum products of three variables with three others. */
export function paddedLines(count: number): number {
  return 3 * Math.ceil(count / 3)
}

/** Adds up, in order, the results of `size` doubles that each block has left. */
export function sumOfBlocks(results: Vector, blocks: number, size: number): Vector {
  const total = results.slice(0, size)
  for (let from = size; from < blocks * size; from += size)
    for (let at = 0; at < size; at++) total[at] += results[from + at]
  return total
}

/** Σ weight · φ φ' over the rows, where each feature φ is the product of two entries of (1, x − centre). */
export function featureProducts(
  { values, weights, width }: Rows,
  features: [number, number][],
  centre: Vector = new Float64Array(width),
): Matrix {
  const [rows, lines] = [weights.length, paddedLines(features.length)]
  const blocks = Math.max(1, Math.min(Math.ceil(rows / leastBlockRows), Math.floor(mostResults / lines ** 2)))
  const workspace = new Workspace(
    {
      values: rows * width,
      weights: rows,
      centre: width,
      features: lines,
      scratch: mostThreads * (width + lines + 6) * tileRows,
      results: blocks * lines ** 2,
    },
    (arrays) => {
      arrays.values.set(values.subarray(0, rows * width))
      arrays.weights.set(weights)
      arrays.centre.set(centre)
      asIntegers(arrays.features).set(features.flat())
    },
  )
  const { results } = workspace.enter()
  const { at } = workspace
  const layout = [rows, Math.ceil(rows / blocks), width, at.centre, at.features, lines]
  runBlocks('featureProductsBlock', blocks, at.values, at.weights, ...layout, at.scratch, at.results)
  const total = sumOfBlocks(results, blocks, lines ** 2)
  return matrixOf(features.length, (a, b) => total[Math.max(a, b) * lines + Math.min(a, b)])
}
