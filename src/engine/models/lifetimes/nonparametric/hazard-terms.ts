// The nonparametric log-likelihood, with λ[j] the increment of the cumulative hazard in innermost interval j:
//   ℓ = −Σ survivors[j] λ[j] + Σ weights[i] φ(Σ λ[j] over the intervals of term i),  φ(x) = log(1 − exp(−x)).
// An observed event is a term of positive weight, and a truncation window with a cutoff is one of negative weight.
import { countingSort } from '../../../numeric/counting-sort'
import type { Vector } from '../../../numeric/vector'

/** Term i holds the innermost intervals from `first[i]` up to, but not including, `end[i]`. */
export interface HazardTerms {
  first: Int32Array
  end: Int32Array
  weights: Vector
  /** Per interval: the weight known to have been watched through it without the event. */
  survivors: Vector
}

/** Each of the first `count` terms once, in order, with its total weight. */
export function mergeTerms({ first, end, weights, survivors }: HazardTerms, count: number): HazardTerms {
  const keyCount = survivors.length + 1
  const order = countingSort(first.subarray(0, count), keyCount, countingSort(end.subarray(0, count), keyCount))
  const [starts, ends, totals] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)]
  let last = -1
  for (let at = 0; at < count; at++) {
    const i = order[at]
    if (last < 0 || first[i] !== starts[last] || end[i] !== ends[last]) {
      starts[++last] = first[i]
      ends[last] = end[i]
    }
    totals[last] += weights[i]
  }
  return {
    first: starts.slice(0, last + 1),
    end: ends.slice(0, last + 1),
    weights: totals.slice(0, last + 1),
    survivors,
  }
}

/** Every event lies in one innermost interval, so the maximum is the product-limit estimate. */
export function hasClosedForm({ first, end, weights }: HazardTerms): boolean {
  return weights.every((weight, i) => weight > 0 && end[i] === first[i] + 1)
}
