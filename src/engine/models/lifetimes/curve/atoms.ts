// Reduces intervals to the few places that can carry probability: Turnbull's innermost intervals, with Frydman's
// amendment for truncation. With a cumulative hazard λ for each, and φ(x) = log(1 - exp(-x)), the log-likelihood is
//   -Σ survivors × λ + Σ weight × φ(the λ within a span),
// where an observed event is a span of positive weight and a window with a cutoff is one of negative weight.
import { indices, type Vector } from '../../../numeric/vector'
import { Refusal } from '../../../result/refusal'
import { everyRow, pick } from '../../../table/table'
import type { Intervals } from '../data/times'

/** What the likelihood needs. Span i holds the atoms from `first[i]` up to, but not including, `end[i]`. */
export interface Spans {
  first: Int32Array
  end: Int32Array
  weights: Vector
  /** Per atom: the weight known to have been watched through it without the event. */
  survivors: Vector
}

export interface Atoms {
  /** Each atom is (from, to], or the single time where they are equal. */
  from: Vector
  to: Vector
  /** Each atom's place among those whose hazard is estimated; `final` if none can outlive it, or `empty`. */
  places: Int32Array
  /** The weight of the events that can lie in this atom alone, and of the units watched through it. */
  events: Vector
  survivors: Vector
  spans: Spans
}

export const final = -1
const empty = -2

/** How many of the sorted values are at most `value`. */
export function countUpTo(sorted: ArrayLike<number>, value: number): number {
  let low = 0
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1
    if (sorted[middle] <= value) low = middle + 1
    else high = middle
  }
  return low
}

/** Turns changes into running totals, in place. */
export function accumulate(changes: Vector): Vector {
  for (let j = 1; j < changes.length; j++) changes[j] += changes[j - 1]
  return changes
}

export function distinctSorted(values: Vector): Vector {
  const sorted = values.slice().sort()
  let count = 0
  for (let i = 0; i < sorted.length; i++)
    if (sorted[i] < Infinity && (count === 0 || sorted[i] > sorted[count - 1])) sorted[count++] = sorted[i]
  return sorted.subarray(0, count)
}

/** The atoms, and for each row how many lie before its entry, before its interval, up to its end and up to its cutoff. */
function locate({ lower, upper, entry, cutoff, origin }: Intervals): { from: Vector; to: Vector; ranks: Int32Array[] } {
  const rows = lower.length
  const all = new Float64Array(entry ? 2 * rows : rows)
  all.set(upper)
  if (entry) all.set(entry, rows)
  const rights = distinctSorted(all)
  const lefts = new Float64Array(rights.length + 1).fill(NaN)
  const open = (place: number, left: number): void => {
    if (!(lefts[place] >= left)) lefts[place] = left
  }
  const ranks = indices(4).map(() => new Int32Array(rows))
  const [entered, first, end, cut] = ranks
  const covers = new Float64Array(rights.length + 1)
  for (let i = 0; i < rows; i++) {
    const bounded = upper[i] < Infinity
    end[i] = bounded ? countUpTo(rights, upper[i]) : rights.length
    if (lower[i] === upper[i]) first[i] = end[i] - 1
    else first[i] = bounded && lower[i] === origin && !entry ? 0 : countUpTo(rights, lower[i])
    open(first[i], lower[i])
    // A unit watched from the origin is at risk of an event at the origin itself.
    if (entry && entry[i] > origin) entered[i] = Math.min(first[i], countUpTo(rights, entry[i]))
    if (cutoff) open((cut[i] = countUpTo(rights, cutoff[i])), cutoff[i])
    if (bounded) {
      covers[first[i]]++
      covers[end[i]]--
    }
  }
  accumulate(covers)
  const kept = new Int32Array(rights.length)
  const before = new Int32Array(rights.length + 1)
  let count = 0
  for (let k = 0; k < rights.length; k++) {
    if (covers[k] > 0 && !Number.isNaN(lefts[k])) kept[count++] = k
    before[k + 1] = count
  }
  for (const rank of [entry && entered, first, end, cutoff && cut])
    if (rank) for (let i = 0; i < rows; i++) rank[i] = before[rank[i]]
  if (!cutoff) cut.fill(count)
  return { from: pick(lefts, kept.subarray(0, count)), to: pick(rights, kept.subarray(0, count)), ranks }
}

/** A stable counting sort of `order`, by keys from 0 to `most`. */
function sortedBy(keys: Int32Array, most: number, order: Int32Array): Int32Array {
  const starts = new Int32Array(most + 2)
  for (let i = 0; i < order.length; i++) starts[keys[i] + 1]++
  for (let key = 0; key < most; key++) starts[key + 1] += starts[key]
  const sorted = new Int32Array(order.length)
  for (let i = 0; i < order.length; i++) sorted[starts[keys[order[i]]]++] = order[i]
  return sorted
}

/** Each of the first `count` spans once, in order, with its total weight. */
function merged({ first, end, weights, survivors }: Spans, count: number): Spans {
  const order = sortedBy(first, survivors.length, sortedBy(end, survivors.length, everyRow(count)))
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

export function atomsOf(intervals: Intervals): Atoms {
  const { upper, weights, cutoff } = intervals
  const { from, to, ranks } = locate(intervals)
  const [entered, first, end, cut] = ranks
  const size = to.length
  const rows = weights.length
  const isCut = (i: number): boolean => cutoff !== undefined && cutoff[i] < Infinity
  /** Per atom, the weight of the rows whose stretch holds it. */
  const tally = (starts: Int32Array, ends: Int32Array, counts: (i: number) => boolean): Vector => {
    const changes = new Float64Array(size + 1)
    for (let i = 0; i < rows; i++)
      if (counts(i)) {
        changes[starts[i]] += weights[i]
        changes[ends[i]] -= weights[i]
      }
    return accumulate(changes).subarray(0, size)
  }
  const survivors = tally(entered, first, () => true)
  const events = tally(first, end, (i) => upper[i] < Infinity && end[i] === first[i] + 1)
  const awaited = cutoff && tally(end, cut, isCut)
  const closed = !upper.includes(Infinity)
  if (cutoff) {
    // Only a unit that had its event by atom j, but could have been seen with a later one, keeps probability early.
    const weighing = tally(
      end.map((rank) => Math.max(0, rank - 1)),
      cut.map((rank, i) => (isCut(i) ? Math.max(0, rank - 1) : rank)),
      (i) => upper[i] < Infinity,
    )
    const firstCut = cut.reduce((least, rank, i) => (isCut(i) ? Math.min(least, rank) : least), Infinity)
    const broken = weighing.findIndex((weight, j) => weight === 0 && j + 1 >= firstCut && !(closed && j === size - 1))
    if (broken >= 0)
      throw new Refusal(
        'no-maximum',
        `No unit known to have had its event by ${to[broken]} had a cutoff late enough to show a later one, so the data cannot weigh the times up to then against those after, and there is no unique maximum. Keep only the rows whose cutoff is on one side of that time, or fit a distribution.`,
        'cutoff',
      )
  }

  // An infinite hazard is best where nobody is known to outlive an atom. A span that holds one is certain.
  const finals = new Float64Array(size + 1)
  for (let j = 0; j < size; j++)
    finals[j + 1] = finals[j] + Number(survivors[j] === 0 && (!awaited?.[j] || (closed && j === size - 1)))
  // So is an event that fills its window.
  const tells = (i: number): boolean => !isCut(i) || entered[i] < first[i] || end[i] < cut[i]
  const isSpan = (i: number): boolean => upper[i] < Infinity && finals[first[i]] === finals[end[i]] && tells(i)
  const covered = tally(first, end, isSpan)
  const free = new Int32Array(size + 1)
  const places = new Int32Array(size)
  for (let j = 0; j < size; j++) {
    places[j] = finals[j + 1] > finals[j] ? final : covered[j] > 0 ? free[j] : empty
    free[j + 1] = free[j] + Number(places[j] >= 0)
  }

  const most = cutoff ? 2 * rows : rows
  const spans = {
    first: new Int32Array(most),
    end: new Int32Array(most),
    weights: new Float64Array(most),
    survivors: survivors.filter((_, j) => places[j] >= 0),
  }
  let count = 0
  const addSpan = (start: number, stop: number, weight: number): void => {
    spans.first[count] = free[start]
    spans.end[count] = free[stop]
    spans.weights[count++] = weight
  }
  for (let i = 0; i < rows; i++) {
    if (isSpan(i)) addSpan(first[i], end[i], weights[i])
    if (isCut(i) && finals[entered[i]] === finals[cut[i]] && tells(i)) addSpan(entered[i], cut[i], -weights[i])
  }
  return { from, to, places, events, survivors, spans: merged(spans, count) }
}
