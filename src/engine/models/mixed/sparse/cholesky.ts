import { mostThreads, runBlocks, runKernel } from '../../../numeric/kernels/machine'
import type { Arrays } from '../../../numeric/kernels/workspace'
import type { Matrix } from '../../../numeric/matrix'
import type { Vector } from '../../../numeric/vector'
import type { Tree } from './tree'

/** The arrays that a workspace must hold for the factorisation. */
export type CholeskyArray =
  'parents' | 'starts' | 'path' | 'live' | 'factor' | 'inverse' | 'complements' | 'packed' | 'weighted' | 'scratch'

interface CholeskyWorkspace {
  at: Record<CholeskyArray, number>
  enter(): Arrays<CholeskyArray>
}

/** The most rows of a chain that are eliminated together. */
export const panelRows = 32

/** The bytes of scratch space that each thread has. */
export function scratchStepOf(space: CholeskyWorkspace): number {
  return space.enter().scratch.byteLength / mostThreads
}

/** Consecutive rows. A panel is a chain, whose ancestors are visited once for all its rows, by matrix products. */
interface Stretch {
  first: number
  end: number
  isPanel: boolean
}

/** With fewer ancestors than this, packing a panel costs more than it saves. */
const leastPanelDepth = 16

function stretchesOf({ top, parents, depths }: Tree): Stretch[] {
  const stretches: Stretch[] = []
  for (let first = top; first < parents.length;) {
    let length = 1
    while (length < panelRows && first + length < parents.length && parents[first + length] === first + length - 1)
      length++
    const isPanel = length >= 4 && depths[first] >= leastPanelDepth
    const end = first + (isPanel ? length & ~3 : 1)
    const previous = stretches.at(-1)
    if (!isPanel && previous?.isPanel === false) previous.end = end
    else stretches.push({ first, end, isPanel })
    first = end
  }
  return stretches
}

/** Factorises the space's `factor`, and inverts it into the space's `inverse`. */
export class Elimination {
  private readonly stretches: Stretch[]

  constructor(
    private readonly tree: Tree,
    private readonly space: CholeskyWorkspace,
  ) {
    this.stretches = stretchesOf(tree)
  }

  /**
   * Factorises the matrix, with 1 added to its diagonal below the top, in place, and gives the log determinant of that
   * part. A row is left with its multipliers and its pivot less 1, and the top with its Schur complement.
   */
  factorise(): number {
    const { tree, space } = this
    const { parents, starts, path, live, factor, packed, weighted, scratch } = space.at
    const scratchStep = scratchStepOf(space)
    for (const { first, end, isPanel } of this.stretches.toReversed()) {
      runKernel('eliminateTreeRows', first, end, isPanel ? first : 0, parents, starts, factor)
      if (!isPanel) continue
      const [depth, width] = [tree.depths[first], end - first]
      runKernel('listTreePath', first, parents, starts, path)
      const count = runKernel('listTreeStrips', first, width, starts, factor, live)
      runKernel('packTreeColumns', first, width, live, count, starts, factor, packed, weighted)
      runBlocks('subtractTreeStrip', count, depth, width, live, path, factor, packed, weighted, scratch, scratchStep)
    }
    const values = space.enter().factor
    let logDeterminant = 0
    for (let row = tree.top; row < tree.parents.length; row++)
      logDeterminant += Math.log1p(values[tree.starts[row + 1] - 1])
    return logDeterminant
  }

  /**
   * The inverse within the pattern, by Takahashi's recurrence, given its first rows; the rest of the top is zero.
   * Gives 1 less each diagonal entry, found without cancellation.
   */
  invert(known: Matrix): Vector {
    const { tree, space } = this
    const { parents, starts, path, live, factor, inverse, complements, packed, scratch } = space.at
    const [arrays, scratchStep] = [space.enter(), scratchStepOf(space)]
    runKernel('spanClear', inverse, arrays.inverse.byteLength)
    known.forEach((row, i) => arrays.inverse.set(row.subarray(0, i + 1), tree.starts[i]))
    for (const { first, end, isPanel } of this.stretches) {
      if (isPanel) {
        const [strips, width] = [Math.ceil(tree.depths[first] / 4), end - first]
        runKernel('listTreePath', first, parents, starts, path)
        const count = runKernel('listTreeStrips', first, width, starts, factor, live)
        runKernel('packTreeRows', first, width, live, count, starts, factor, packed)
        runBlocks(
          'multiplyTreeStrip',
          strips,
          first,
          width,
          live,
          count,
          starts,
          path,
          inverse,
          packed,
          scratch,
          scratchStep,
        )
      }
      runKernel('invertTreeRows', first, end, isPanel ? first : 0, parents, starts, factor, inverse, complements)
    }
    return arrays.complements
  }
}
