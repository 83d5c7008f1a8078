import { countingSort } from '../../../numeric/counting-sort'
import type { Vector } from '../../../numeric/vector'
import { pick } from '../../../table/table'

export function compareRows(columns: Vector[], first: number, second: number): number {
  for (let column = 0; column < columns.length; column++) {
    const deviation = columns[column][first] - columns[column][second]
    if (deviation) return deviation
  }
  return 0
}

/** Each value's interval, from 0 to the number of values, among equal intervals over their range. */
function bucketsOf(values: Vector): Int32Array {
  let least = Infinity
  let greatest = -Infinity
  for (let row = 0; row < values.length; row++) {
    if (values[row] < least) least = values[row]
    if (values[row] > greatest) greatest = values[row]
  }
  const buckets = new Int32Array(values.length)
  const perUnit = values.length / (greatest - least)
  for (let row = 0; row < values.length; row++) buckets[row] = (values[row] - least) * perUnit
  return buckets
}

/** Up to this many rows, insertion is quicker than a call of the built-in sort. */
const shortRun = 24

/** `keys` holds the first column in the order so far, and is sorted with it. Only its ties need the other columns. */
function sortRun(order: Int32Array, keys: Vector, first: number, end: number, columns: Vector[]): void {
  if (end - first > shortRun) order.subarray(first, end).sort((one, other) => compareRows(columns, one, other))
  else
    for (let next = first + 1; next < end; next++) {
      const row = order[next]
      const key = keys[next]
      let at = next
      for (; at > first && (keys[at - 1] - key || compareRows(columns, order[at - 1], row)) > 0; at--) {
        order[at] = order[at - 1]
        keys[at] = keys[at - 1]
      }
      order[at] = row
      keys[at] = key
    }
}

/** By pattern, then by value: buckets of the first column leave only short runs to be compared. */
export function canonicalOrder(columns: Vector[], patternOf: Int32Array, patternCount: number): Int32Array {
  const buckets = bucketsOf(columns[0])
  const byValue = countingSort(buckets, buckets.length + 1)
  const sorted = patternCount > 1 ? countingSort(patternOf, patternCount, byValue) : byValue
  const keys = pick(columns[0], sorted)
  for (let first = 0, end = 1; first < sorted.length; first = end++) {
    const row = sorted[first]
    while (end < sorted.length && buckets[sorted[end]] === buckets[row] && patternOf[sorted[end]] === patternOf[row])
      end++
    if (end - first > 1) sortRun(sorted, keys, first, end, columns)
  }
  return sorted
}
