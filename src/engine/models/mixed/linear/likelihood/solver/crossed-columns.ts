import type { Vector } from '../../../../../numeric/vector'
import { sortedByCode } from '../../../grouping/factor'
import type { Reduced } from './reduce'

/** The other factors' part in the passes of `Sweep`: the columns of E, few and scattered, that each group meets. */
export class Crossings {
  /** Laid out as `crossedFactors`. */
  private readonly crossed: Vector
  /** The depth of each row in `met`. */
  private readonly metDepths: Int32Array
  /** The group of each place in `met`. */
  private readonly metGroups: Int32Array
  /** The places in `met` in the order of their rows, so that a row of the tree stays in the cache while it is used. */
  private readonly byRow: Int32Array

  /** `whitened` is the rest of [F E], in lanes. */
  constructor(
    private readonly reduced: Reduced,
    private readonly whitened: Vector,
  ) {
    this.crossed = new Float64Array(reduced.crossedFactors.length)
    const { lead, met, metStarts, tree } = reduced
    this.metDepths = met.map((row) => tree.depths[row])
    this.metGroups = new Int32Array(met.length)
    for (let group = 0; group < lead.count; group++) this.metGroups.fill(group, metStarts[group], metStarts[group + 1])
    this.byRow = sortedByCode(met, tree.depths.length).order
  }

  /** `roots` holds each group's L, in lanes. */
  whiten(roots: Vector): void {
    const { crossed, reduced } = this
    const {
      lead: { count, size, lanes },
      met,
      metStarts,
      crossedFactors,
    } = reduced
    for (let i = 0; i < size; i++)
      for (let group = 0; group < count; group++)
        for (let at = metStarts[group]; at < metStarts[group + 1]; at++) {
          let value = crossedFactors[i * met.length + at]
          for (let k = 0; k < i; k++) value -= roots[(i * size + k) * lanes + group] * crossed[k * met.length + at]
          crossed[i * met.length + at] = value / roots[(i * size + i) * lanes + group]
        }
  }

  /** Adds Σ E'E to the rows below the top. */
  addProducts(values: Vector): void {
    const { crossed, metDepths, metGroups, byRow, whitened, reduced } = this
    const {
      lead: { size, lanes },
      tree: { top, starts },
      met,
      metStarts,
    } = reduced
    for (let i = 0; i < size; i++) {
      const row = i * met.length
      for (let place = 0; place < byRow.length; place++) {
        const a = byRow[place]
        const group = metGroups[a]
        const from = metStarts[group]
        const dense = (i * (size + top) + size) * lanes + group
        const value = crossed[row + a]
        const start = starts[met[a]]
        for (let b = 0; b < top; b++) values[start + b] += value * whitened[dense + b * lanes]
        for (let b = from; b <= a; b++) values[start + metDepths[b]] += value * crossed[row + b]
      }
    }
  }

  /** Fills lanes with E c, for the weights below the top. */
  weigh(weights: Vector, residuals: Vector): void {
    const { crossed, reduced } = this
    const {
      lead: { count, size, lanes },
      met,
      metStarts,
    } = reduced
    residuals.fill(0)
    for (let i = 0; i < size; i++)
      for (let group = 0; group < count; group++) {
        let value = 0
        for (let a = metStarts[group]; a < metStarts[group + 1]; a++)
          value += crossed[i * met.length + a] * weights[met[a]]
        residuals[i * lanes + group] = value
      }
  }

  /** Fills lanes with E H E', where H is the lower triangle of S below the top, with half its diagonal. */
  sandwich(spread: Vector, middles: Vector): void {
    const { crossed, metDepths, metGroups, byRow, whitened, reduced } = this
    const {
      lead: { size, lanes },
      tree: { top, starts },
      met,
      metStarts,
    } = reduced
    middles.fill(0)
    for (let i = 0; i < size; i++) {
      const row = i * met.length
      for (let place = 0; place < byRow.length; place++) {
        const a = byRow[place]
        const group = metGroups[a]
        const from = metStarts[group]
        const dense = (i * (size + top) + size) * lanes + group
        const start = starts[met[a]]
        let value = (spread[start + metDepths[a]] * crossed[row + a]) / 2
        for (let b = 0; b < top; b++) value += spread[start + b] * whitened[dense + b * lanes]
        for (let b = from; b < a; b++) value += spread[start + metDepths[b]] * crossed[row + b]
        for (let j = 0; j < size; j++) middles[(i * size + j) * lanes + group] += value * crossed[j * met.length + a]
      }
    }
  }

  /** Lists the rows of G = F'E, the top included, for a lead with one effect. */
  link(linkStarts: Int32Array, linkRows: Int32Array, links: Vector): void {
    const { crossed, whitened, reduced } = this
    const { lead, tree, met, metStarts } = reduced
    for (let group = 0, at = 0; group < lead.count; linkStarts[++group] = at) {
      for (let a = 0; a < tree.top; a++, at++) {
        linkRows[at] = a
        links[at] = whitened[group] * whitened[(1 + a) * lead.lanes + group]
      }
      for (let a = metStarts[group]; a < metStarts[group + 1]; a++, at++) {
        linkRows[at] = met[a]
        links[at] = whitened[group] * crossed[a]
      }
    }
  }

  /** Adds Σ E'F · change · pull to the entries below the top. */
  addImage(change: Vector, pulls: Vector, image: Vector): void {
    const { crossed, whitened, reduced } = this
    const {
      lead: { count, size, lanes },
      tree: { top },
      met,
      metStarts,
    } = reduced
    const effects = new Float64Array(size)
    for (let group = 0; group < count; group++) {
      for (let a = 0; a < size; a++) {
        effects[a] = 0
        for (let b = 0; b < size; b++) effects[a] += change[a * size + b] * pulls[b * lanes + group]
      }
      for (let i = 0; i < size; i++) {
        let value = 0
        for (let a = 0; a < size; a++) value += whitened[(i * (size + top) + a) * lanes + group] * effects[a]
        for (let a = metStarts[group]; a < metStarts[group + 1]; a++)
          image[met[a]] += value * crossed[i * met.length + a]
      }
    }
  }
}
