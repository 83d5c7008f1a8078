import { runBlocks } from '../../../../../numeric/kernels/machine'
import type { Arrays } from '../../../../../numeric/kernels/workspace'
import { zeros, type Matrix } from '../../../../../numeric/matrix'
import type { Vector } from '../../../../../numeric/vector'
import { scratchStepOf } from '../../../sparse/cholesky'
import { flattened } from './blocks'
import { Crossings } from './crossed-columns'
import { fourthMomentsOf, type Part } from './layout'
import type { Reduced } from './reduce'
import { tileLanes, tilesOf, triangle, type Space, type SpaceName } from './workspace'

/** One factor's share of the score, in lanes. P is V⁻¹, less under REML what the fixed effects take from it. */
export interface Levels {
  /** Z'V⁻¹r, with q entries. The predicted effects are Λ Λ' times these. */
  pulls: Vector
  /** The diagonal blocks of Z'P Z, with q × q entries. */
  blocks: Vector
}

/**
 * The passes over the groups. Alone, the lead gives a group the covariance σ²V, with V = I + Z Λ Λ' Z'. With
 * L L' = I + U Λ Λ' U', whitening leaves [F E] = L⁻¹ [U B], so that Z'V⁻¹Z = F'F and Z'V⁻¹T = F'E.
 * Kernels take the columns of [X y], which every group has, and `Crossings` those of the other factors.
 */
export class Sweep {
  private readonly arrays: Arrays<SpaceName>
  readonly crossings?: Crossings

  constructor(
    private readonly reduced: Reduced,
    private readonly space: Space,
  ) {
    this.arrays = space.enter()
    if (reduced.others.length > 0) this.crossings = new Crossings(reduced, this.arrays.whitened)
  }

  levelsOf(part: Part): Levels {
    const index = this.reduced.parts.indexOf(part)
    return { pulls: this.arrays[`pulls${index}`], blocks: this.arrays[`blocks${index}`] }
  }

  /** Finds [F E], adds Σ E'E to a matrix in the tree's pattern, and gives Σ log |V|. */
  whiten(relative: Matrix, products: Vector): number {
    const { lead, tree } = this.reduced
    const { given, factors, roots, whitened } = this.space.at
    const count = triangle(tree.top)
    this.arrays.given.set(flattened(relative))
    const sums = this.summed('whitenMixedTile', lead, count + 1, lead.size, tree.top, given, factors, roots, whitened)
    for (let at = 0; at < count; at++) products[at] += sums[at]
    this.crossings?.whiten(this.arrays.roots)
    this.crossings?.addProducts(products)
    return 2 * sums[count]
  }

  /** Makes the lead's pulls F'E c, for weights c on the columns of T. */
  pull(weights: Vector): void {
    const { lead, tree } = this.reduced
    const { given, whitened } = this.space.at
    const { pulls } = this.levelsOf(lead)
    this.arrays.given.set(weights.subarray(0, tree.top))
    this.crossings?.weigh(weights, pulls)
    this.run('pullMixedTile', lead, lead.size, tree.top, this.crossings ? 1 : 0, given, whitened, pulls.byteOffset)
  }

  /** Makes the lead's blocks F'(own · I - E S E')F, for a matrix S in the tree's pattern. */
  block(spread: Vector, own: number): void {
    const { lead, tree } = this.reduced
    const { given, whitened } = this.space.at
    const { blocks } = this.levelsOf(lead)
    // S is taken as its lower triangle with half its diagonal, plus the transpose of that.
    this.arrays.given.set(spread.subarray(0, triangle(tree.top)))
    for (let row = 1; row <= tree.top; row++) this.arrays.given[triangle(row) - 1] /= 2
    this.crossings?.sandwich(spread, blocks)
    this.run(
      'blockMixedTile',
      lead,
      lead.size,
      tree.top,
      this.crossings ? 1 : 0,
      own,
      given,
      whitened,
      blocks.byteOffset,
    )
  }

  /**
   * For working responses w = Z a, with a = (one of the `changes`) · the group's pull: puts T'V⁻¹w in each of
   * `images`, which come as zeros, and gives the lower triangle of w'V⁻¹w.
   */
  working(changes: Matrix[], images: Vector[]): Matrix {
    const {
      lead,
      tree: { top },
    } = this.reduced
    const { given, whitened } = this.space.at
    const [{ pulls }, count] = [this.levelsOf(lead), changes.length]
    this.arrays.given.set(flattened(changes.flat()))
    const length = count * top + triangle(count)
    const sums = this.summed('workMixedTile', lead, length, lead.size, top, count, given, whitened, pulls.byteOffset)
    return zeros(count).map((row, e) => {
      const at = e * top + triangle(e)
      images[e].set(sums.subarray(at, at + top))
      this.crossings?.addImage(flattened(changes[e]), pulls, images[e])
      row.set(sums.subarray(at + top, at + top + e + 1))
      return row
    })
  }

  /** For each entry of the lower triangle, the sums over levels of the pulls' outer product and then of the blocks. */
  moments(part: Part): Vector {
    const { pulls, blocks } = this.levelsOf(part)
    return this.summed('momentMixedTile', part, 2 * triangle(part.size), part.size, pulls.byteOffset, blocks.byteOffset)
  }

  /**
   * The lower triangle of Σ Z'Z ⊗ E[u u'] / σ² at the given entries of Λ, which are in the order of their rows.
   * E[u u'] / σ² = I + Λ'(t t' / σ² - Z'P Z) Λ.
   */
  normalMatrix(part: Part, relative: Matrix, sigma: number, entries: number[][]): Matrix {
    const [{ size }, { pulls, blocks }, { at }] = [part, this.levelsOf(part), this.space]
    const addresses = [at.given, at[`products${this.reduced.parts.indexOf(part)}`], pulls.byteOffset, blocks.byteOffset]
    this.arrays.given.set(flattened(relative))
    const sums = this.summed('expandMixedTile', part, triangle(size) * size ** 2, size, sigma ** -2, ...addresses)
    return entries.map(([row, column], e) =>
      Float64Array.from(entries, ([otherRow, otherColumn], f) =>
        f <= e ? sums[((triangle(row) + otherRow) * size + column) * size + otherColumn] : 0,
      ),
    )
  }

  /** Σ v v' over the groups, where v lists the entries of F'[F E] and then those of the block. */
  fourthMoments(): Matrix {
    const { lead, tree } = this.reduced
    const count = fourthMomentsOf(this.reduced)
    const addresses = [this.space.at.whitened, this.levelsOf(lead).blocks.byteOffset]
    const sums = this.summed('overlapMixedTile', lead, triangle(count), lead.size, tree.top, ...addresses)
    return zeros(count).map((row, a) => row.map((_, b) => sums[triangle(Math.max(a, b)) + Math.min(a, b)]))
  }

  private run(kernel: string, part: Part, ...parameters: number[]): void {
    const [step, width] = [8 * part.lanes, 8 * Math.min(part.lanes, tileLanes)]
    runBlocks(kernel, tilesOf(part), step, width, this.space.at.scratch, scratchStepOf(this.space), ...parameters)
  }

  /** Runs a kernel whose tiles each write `length` sums, and adds them up in order. */
  private summed(kernel: string, part: Part, length: number, ...parameters: number[]): Vector {
    this.run(kernel, part, this.space.at.sums, 8 * length, ...parameters)
    const [{ sums }, totals] = [this.arrays, new Float64Array(length)]
    for (let at = 0, end = length * tilesOf(part); at < end; at += length)
      for (let i = 0; i < length; i++) totals[i] += sums[at + i]
    return totals
  }
}
