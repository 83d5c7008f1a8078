/** For keys from 0 to `keyCount` − 1: once sorted, key k has the places from `starts[k]` up to `starts[k + 1]`. */
export function keyStarts(keys: Int32Array, keyCount: number): Int32Array {
  const starts = new Int32Array(keyCount + 1)
  for (let at = 0; at < keys.length; at++) starts[keys[at] + 1]++
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key]
  return starts
}

/** The rows, in a stable sort by keys from 0 to `keyCount` − 1. `order` is the order of all the rows so far. */
export function countingSort(keys: Int32Array, keyCount: number, order?: Int32Array): Int32Array {
  const next = keyStarts(keys, keyCount)
  const sorted = new Int32Array(keys.length)
  for (let at = 0; at < keys.length; at++) {
    const row = order ? order[at] : at
    sorted[next[keys[row]]++] = row
  }
  return sorted
}
