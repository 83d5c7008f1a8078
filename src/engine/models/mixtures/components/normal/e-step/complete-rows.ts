import { paddedLines, sumOfBlocks, tileRows } from '../../../../../latent/normal/products'
import type { Rows } from '../../../../../latent/normal/rows'
import { mostThreads, runBlocks } from '../../../../../numeric/kernels/machine'
import { Workspace } from '../../../../../numeric/kernels/workspace'
import type { Matrix } from '../../../../../numeric/matrix'
import type { Vector } from '../../../../../numeric/vector'

/** The components, with the inverses of their Cholesky factors and the logs of their weighted normalising constants. */
export interface WhitenedComponents {
  means: Matrix
  inverseFactors: Matrix[]
  logConstants: Vector
  diagonal: boolean
}

/** Adds each component's packed moments about its mean to `packed`, and returns the log-likelihood. */
export type CompletePass = (components: WhitenedComponents, packed: Vector, memberships?: Vector) => number

const blockRows = 32 * tileRows
/** Memberships are copied out after this many rows, so that they are never all held twice. */
const batchRows = 16 * blockRows

/** The kernel's pass over the first `count` rows, which have no missing cells. */
export function completePass({ values, weights, width }: Rows, count: number, components: number): CompletePass {
  const [lines, pairs, blocks] = [paddedLines(width + 1), Math.ceil(width / 2), Math.ceil(count / blockRows)]
  const parameterCount = width + 2 * pairs * (pairs + 1)
  const size = 1 + components * lines ** 2
  const workspace = new Workspace(
    {
      values: count * width,
      weights: count + tileRows,
      logConstants: components,
      parameters: components * parameterCount,
      scratch: (blocks > 1 ? mostThreads : 1) * (width + 4 + components * (lines + 1)) * tileRows,
      results: blocks * size,
      memberships: Math.min(count, batchRows) * components,
    },
    (arrays) => {
      arrays.values.set(values.subarray(0, count * width))
      arrays.weights.set(weights.subarray(0, count))
    },
  )
  const { at } = workspace
  const model = [components, at.logConstants, at.parameters, parameterCount]
  return ({ means, inverseFactors, logConstants, diagonal }, packed, memberships) => {
    const arrays = workspace.enter()
    arrays.logConstants.set(logConstants)
    inverseFactors.forEach((inverseFactor, k) => {
      arrays.parameters.set(means[k], k * parameterCount)
      for (let i = 0, next = k * parameterCount + width; i < width; i += 2)
        for (let j = 0; j < Math.min(i + 2, width); j++) {
          arrays.parameters[next++] = Math.SQRT1_2 * inverseFactor[i][j]
          arrays.parameters[next++] = i + 1 < width ? Math.SQRT1_2 * inverseFactor[i + 1][j] : 0
        }
    })
    const [batch, wanted] = memberships ? [batchRows, at.memberships] : [count, 0]
    for (let first = 0; first < count; first += batch) {
      const length = Math.min(batch, count - first)
      const data = [at.values + 8 * first * width, at.weights + 8 * first, length, blockRows, width, lines]
      const outputs = [at.scratch, at.results + 8 * (first / blockRows) * size, wanted]
      runBlocks('normalMixtureBlock', Math.ceil(length / blockRows), ...data, ...model, Number(diagonal), ...outputs)
      memberships?.set(arrays.memberships.subarray(0, length * components), first * components)
    }
    const total = sumOfBlocks(arrays.results, blocks, size)
    for (let k = 0, next = 0; k < components; k++)
      for (let i = 0; i <= width; i++)
        for (let j = 0; j <= i; j++) packed[next++] += total[1 + (k * lines + i) * lines + j]
    return total[0]
  }
}
