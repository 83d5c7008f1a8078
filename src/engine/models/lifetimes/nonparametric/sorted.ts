import type { Vector } from '../../../numeric/vector'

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
