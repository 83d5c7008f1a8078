import { zeros, type Matrix } from '../../../../../numeric/matrix'
import type { Vector } from '../../../../../numeric/vector'
import { blockOf, mix, mixBlock, mixTree, mixVector, rootOf, type Root } from './blocks'
import { Elimination } from '../../../sparse/cholesky'
import type { Part } from './layout'
import type { Reduced } from './reduce'
import type { Space } from './workspace'
import { Sweep } from './block-elimination'
import { substitute } from '../../../sparse/tree'

/** The mixed-model equations, factorised at one Λ at a time, in arrays that are reused. Enter `space` before each use. */
export class Equations {
  readonly space: Space
  readonly sweep: Sweep
  /** T'V⁻¹T, where V is the lead's alone. */
  readonly products: Vector
  /** The same with the other factors' effects made spherical by `roots`, and then eliminated. */
  readonly factor: Vector
  /** One for each of the other factors. */
  roots: Root[] = []
  private readonly inverse: Vector
  private readonly elimination: Elimination

  constructor(readonly reduced: Reduced) {
    this.space = reduced.space
    this.sweep = new Sweep(reduced, this.space)
    this.elimination = new Elimination(reduced.tree, this.space)
    this.products = new Float64Array(reduced.within.length)
    ;({ factor: this.factor, inverse: this.inverse } = this.space.enter())
  }

  /** log |V|, and the lower triangle of [X y]'V⁻¹[X y]. */
  factorise(relative: Matrix): { logDeterminant: number; products: Matrix } {
    const { reduced, products, factor } = this
    const { lead, others, tree } = reduced
    products.set(reduced.within)
    const leading = this.sweep.whiten(blockOf(relative, lead), products)
    factor.set(products)
    this.roots = others.map((part) => rootOf(blockOf(relative, part)))
    mixTree(reduced, factor, this.matrices('forward'))
    const logDeterminant = leading + this.elimination.factorise()
    const top = zeros(tree.top)
    top.forEach((row, i) => row.set(factor.subarray(tree.starts[i], tree.starts[i + 1])))
    return { logDeterminant, products: top }
  }

  matrices(kind: keyof Root): Vector[] {
    return this.roots.map((root) => root[kind])
  }

  /** `covariance` is that of the fixed effects over σ², or empty to take them as known. */
  score(coefficients: Vector, covariance: Matrix): void {
    const { reduced, roots, sweep } = this
    // The weights on T that give the residual: minus the coefficients, 1 for y, and minus the spherical effects.
    const weights = new Float64Array(reduced.owners.length)
    weights.set([...coefficients.map((value) => -value), 1])
    substitute(reduced.tree, this.factor, weights)
    const complements = this.elimination.invert(covariance)
    reduced.others.forEach((part, owner) => {
      const { rows, size, lanes } = part
      const { pulls, blocks } = sweep.levelsOf(part)
      this.copyBlocks(part, -1)
      rows.forEach((row, level) => {
        for (let i = 0; i < size; i++) {
          pulls[i * lanes + level] = -weights[row + i]
          blocks[(i * size + i) * lanes + level] = complements[row + i]
        }
        mix(pulls, level, lanes, size, roots[owner].inverse)
        mixBlock(blocks, level, part, roots[owner].inverse)
      })
    })
    sweep.pull(mixVector(reduced, weights, this.matrices('transposed')))
    mixTree(reduced, this.inverse, this.matrices('transposed'))
    sweep.block(this.inverse, 1)
  }

  /**
   * Overwrites the levels' blocks, with the fixed effects known. For the others, each level's conditional covariance
   * over σ². For the lead, -F'E S E'F: what not knowing the others takes from Z'V⁻¹Z.
   */
  spread(): void {
    this.elimination.invert([])
    mixTree(this.reduced, this.inverse, this.matrices('transposed'))
    this.sweep.block(this.inverse, 0)
    for (const part of this.reduced.others) this.copyBlocks(part, 1)
  }

  private copyBlocks(part: Part, sign: number): void {
    const { rows, size, lanes } = part
    const { starts, depths } = this.reduced.tree
    const { blocks } = this.sweep.levelsOf(part)
    rows.forEach((row, level) => {
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++)
          blocks[(i * size + j) * lanes + level] =
            sign * this.inverse[starts[row + Math.max(i, j)] + depths[row + Math.min(i, j)]]
    })
  }
}
