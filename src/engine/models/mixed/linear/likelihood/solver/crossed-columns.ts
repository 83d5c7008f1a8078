import { countingSort } from '../../../../../numeric/counting-sort'
import type { Vector } from '../../../../../numeric/vector'
import type { ReducedData } from './reduce'

/** The other factors' part in the passes of `BlockElimination`: each group's sparse columns of E. */
export class CrossedColumns {
  /** Laid out as `crossedFactors`. */
  private readonly crossed: Vector
  /** The depth of each row in `pattern`. */
  private readonly patternDepths: Int32Array
  /** The group of each place in `pattern`. */
  private readonly patternGroups: Int32Array
  /**
   * The places in `pattern` in the order of their rows, so that a row of the tree stays in the cache while it is used.
   */
  private readonly byRow: Int32Array

  /** `whitened` is the rest of [F E], in lanes. */
  constructor(
    private readonly reduced: ReducedData,
    private readonly whitened: Vector,
  ) {
    this.crossed = new Float64Array(reduced.crossedFactors.length)
    const { firstComponent, pattern, patternStarts, tree } = reduced
    this.patternDepths = pattern.map((row) => tree.depths[row])
    this.patternGroups = new Int32Array(pattern.length)
    for (let group = 0; group < firstComponent.count; group++)
      this.patternGroups.fill(group, patternStarts[group], patternStarts[group + 1])
    this.byRow = countingSort(pattern, tree.depths.length)
  }

  /** `roots` holds each group's L, in lanes. */
  whiten(roots: Vector): void {
    const { crossed, reduced } = this
    const {
      firstComponent: { count, size, lanes },
      pattern,
      patternStarts,
      crossedFactors,
    } = reduced
    for (let i = 0; i < size; i++)
      for (let group = 0; group < count; group++)
        for (let at = patternStarts[group]; at < patternStarts[group + 1]; at++) {
          let value = crossedFactors[i * pattern.length + at]
          for (let k = 0; k < i; k++) value -= roots[(i * size + k) * lanes + group] * crossed[k * pattern.length + at]
          crossed[i * pattern.length + at] = value / roots[(i * size + i) * lanes + group]
        }
  }

  /** Adds Σ E'E to the rows below the border. */
  addProducts(values: Vector): void {
    const { crossed, patternDepths, patternGroups, byRow, whitened, reduced } = this
    const {
      firstComponent: { size, lanes },
      tree: { border, starts },
      pattern,
      patternStarts,
    } = reduced
    for (let i = 0; i < size; i++) {
      const row = i * pattern.length
      for (let place = 0; place < byRow.length; place++) {
        const a = byRow[place]
        const group = patternGroups[a]
        const from = patternStarts[group]
        const dense = (i * (size + border) + size) * lanes + group
        const value = crossed[row + a]
        const start = starts[pattern[a]]
        for (let b = 0; b < border; b++) values[start + b] += value * whitened[dense + b * lanes]
        for (let b = from; b <= a; b++) values[start + patternDepths[b]] += value * crossed[row + b]
      }
    }
  }

  /** Fills lanes with E c, for the weights below the border. */
  weigh(weights: Vector, residuals: Vector): void {
    const { crossed, reduced } = this
    const {
      firstComponent: { count, size, lanes },
      pattern,
      patternStarts,
    } = reduced
    residuals.fill(0)
    for (let i = 0; i < size; i++)
      for (let group = 0; group < count; group++) {
        let value = 0
        for (let a = patternStarts[group]; a < patternStarts[group + 1]; a++)
          value += crossed[i * pattern.length + a] * weights[pattern[a]]
        residuals[i * lanes + group] = value
      }
  }

  /** Fills lanes with E H E', where H is the lower triangle of S below the border, with half its diagonal. */
  sandwich(inverse: Vector, middles: Vector): void {
    const { crossed, patternDepths, patternGroups, byRow, whitened, reduced } = this
    const {
      firstComponent: { size, lanes },
      tree: { border, starts },
      pattern,
      patternStarts,
    } = reduced
    middles.fill(0)
    for (let i = 0; i < size; i++) {
      const row = i * pattern.length
      for (let place = 0; place < byRow.length; place++) {
        const a = byRow[place]
        const group = patternGroups[a]
        const from = patternStarts[group]
        const dense = (i * (size + border) + size) * lanes + group
        const start = starts[pattern[a]]
        let value = (inverse[start + patternDepths[a]] * crossed[row + a]) / 2
        for (let b = 0; b < border; b++) value += inverse[start + b] * whitened[dense + b * lanes]
        for (let b = from; b < a; b++) value += inverse[start + patternDepths[b]] * crossed[row + b]
        for (let j = 0; j < size; j++)
          middles[(i * size + j) * lanes + group] += value * crossed[j * pattern.length + a]
      }
    }
  }

  /** Lists the rows of G = F'E, the border included, for a first grouping with one effect. */
  link(linkStarts: Int32Array, linkRows: Int32Array, links: Vector): void {
    const { crossed, whitened, reduced } = this
    const { firstComponent, tree, pattern, patternStarts } = reduced
    for (let group = 0, at = 0; group < firstComponent.count; linkStarts[++group] = at) {
      for (let a = 0; a < tree.border; a++, at++) {
        linkRows[at] = a
        links[at] = whitened[group] * whitened[(1 + a) * firstComponent.lanes + group]
      }
      for (let a = patternStarts[group]; a < patternStarts[group + 1]; a++, at++) {
        linkRows[at] = pattern[a]
        links[at] = whitened[group] * crossed[a]
      }
    }
  }

  /** Adds Σ E'F · direction · Z'V⁻¹r to the entries below the border. */
  addImage(direction: Vector, effectScores: Vector, image: Vector): void {
    const { crossed, whitened, reduced } = this
    const {
      firstComponent: { count, size, lanes },
      tree: { border },
      pattern,
      patternStarts,
    } = reduced
    const effects = new Float64Array(size)
    for (let group = 0; group < count; group++) {
      for (let a = 0; a < size; a++) {
        effects[a] = 0
        for (let b = 0; b < size; b++) effects[a] += direction[a * size + b] * effectScores[b * lanes + group]
      }
      for (let i = 0; i < size; i++) {
        let value = 0
        for (let a = 0; a < size; a++) value += whitened[(i * (size + border) + a) * lanes + group] * effects[a]
        for (let a = patternStarts[group]; a < patternStarts[group + 1]; a++)
          image[pattern[a]] += value * crossed[i * pattern.length + a]
      }
    }
  }
}
