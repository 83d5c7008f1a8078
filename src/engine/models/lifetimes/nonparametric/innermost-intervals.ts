// Reduces censoring intervals to the few places that can carry probability: the innermost intervals (Turnbull 1976,
// JRSS B), as amended for truncation by Frydman (1994, JRSS B).
import { indices, type Vector } from '../../../numeric/vector'
import { Refusal } from '../../../result/refusal'
import { pick } from '../../../table/table'
import type { CensoredIntervals } from '../times/intervals/intervals'
import { mergeTerms, type HazardTerms } from './hazard-terms'
import { accumulate, countUpTo, distinctSorted } from './sorted'

export interface InnermostIntervals {
  /** Each is (from, to], or the single time where they are equal. */
  from: Vector
  to: Vector
  /** Its index among those whose hazard is estimated; `infiniteHazard` if none can outlive it, or `zeroHazard`. */
  places: Int32Array
  /** The weight of the events that can lie in this interval alone, and of the units watched through it. */
  events: Vector
  survivors: Vector
  terms: HazardTerms
}

export const infiniteHazard = -1
const zeroHazard = -2

/**
 * The innermost intervals, and for each row how many lie before its entry, before its censoring interval, up to that
 * interval's end and up to its cutoff.
 */
function locate({ lower, upper, entry, cutoff, origin }: CensoredIntervals): {
  from: Vector
  to: Vector
  ranks: Int32Array[]
} {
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

export function innermostIntervalsOf(intervals: CensoredIntervals): InnermostIntervals {
  const { upper, weights, cutoff } = intervals
  const { from, to, ranks } = locate(intervals)
  const [entered, first, end, cut] = ranks
  const size = to.length
  const rows = weights.length
  const isCut = (i: number): boolean => cutoff !== undefined && cutoff[i] < Infinity
  /** Per innermost interval, the weight of the rows whose range holds it. */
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
    // Only a unit that had its event by interval j, but could have been seen with a later one, keeps probability early.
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

  // An infinite hazard is best where nobody is known to outlive an interval. A term that holds one has probability 1.
  const infiniteBefore = new Float64Array(size + 1)
  for (let j = 0; j < size; j++)
    infiniteBefore[j + 1] =
      infiniteBefore[j] + Number(survivors[j] === 0 && (!awaited?.[j] || (closed && j === size - 1)))
  // So has an event that fills its window.
  const isInformative = (i: number): boolean => !isCut(i) || entered[i] < first[i] || end[i] < cut[i]
  const isTerm = (i: number): boolean =>
    upper[i] < Infinity && infiniteBefore[first[i]] === infiniteBefore[end[i]] && isInformative(i)
  const covered = tally(first, end, isTerm)
  const free = new Int32Array(size + 1)
  const places = new Int32Array(size)
  for (let j = 0; j < size; j++) {
    places[j] = infiniteBefore[j + 1] > infiniteBefore[j] ? infiniteHazard : covered[j] > 0 ? free[j] : zeroHazard
    free[j + 1] = free[j] + Number(places[j] >= 0)
  }

  const most = cutoff ? 2 * rows : rows
  const terms = {
    first: new Int32Array(most),
    end: new Int32Array(most),
    weights: new Float64Array(most),
    survivors: survivors.filter((_, j) => places[j] >= 0),
  }
  let count = 0
  const addTerm = (start: number, stop: number, weight: number): void => {
    terms.first[count] = free[start]
    terms.end[count] = free[stop]
    terms.weights[count++] = weight
  }
  for (let i = 0; i < rows; i++) {
    if (isTerm(i)) addTerm(first[i], end[i], weights[i])
    if (isCut(i) && infiniteBefore[entered[i]] === infiniteBefore[cut[i]] && isInformative(i))
      addTerm(entered[i], cut[i], -weights[i])
  }
  return { from, to, places, events, survivors, terms: mergeTerms(terms, count) }
}
