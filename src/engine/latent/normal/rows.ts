import { startThreads } from '../../numeric/kernels/machine'
import { dot, indices, sum, type Vector } from '../../numeric/vector'
import { pick } from '../../table/table'
import type { Scaling } from './data'

/** Rows `first` to `end` − 1, which all lack the same columns. */
export interface Pattern {
  missing: Int32Array
  first: number
  end: number
  count: number
}

/** Standardised rows, grouped by their pattern of missing cells. */
export interface Rows {
  width: number
  /** rows × width, with 0 in a missing cell. */
  values: Vector
  weights: Vector
  patterns: Pattern[]
}

/** Rows with the place among them of each row of the sample. */
export interface Arranged extends Rows {
  placeOf: Int32Array
}

/** Moves each row that lacks this column to a child of its node, made by `addChild` when first needed. */
function branch(values: Vector, nodeOf: Int32Array, nodes: number, addChild: (parent: number) => number): void {
  const children = new Int32Array(nodes)
  for (let row = 0; row < values.length; row++)
    if (Number.isNaN(values[row])) nodeOf[row] = children[nodeOf[row]] ||= addChild(nodeOf[row])
}

/** Numbers each row's pattern. The numbering does not depend on the rows' order, and complete rows come first. */
function findPatterns(columns: Vector[]): {
  patternOf: Int32Array
  missing: (pattern: number) => Int32Array
  kinds: number
} {
  const nodeOf = new Int32Array(columns[0].length)
  // A tree in which a child lacks one column more than its parent, and children are made in the order of the columns.
  const [parents, lacking, depths] = [[0], [0], [0]]
  columns.forEach((values, column) =>
    branch(values, nodeOf, parents.length, (parent) => {
      lacking.push(column)
      depths.push(depths[parent] + 1)
      return parents.push(parent) - 1
    }),
  )
  // Ranks in depth-first order, which is that of a dictionary.
  const kinds = parents.length
  const [sizes, ranks, used, nodes] = indices(4).map(() => new Int32Array(kinds))
  for (let node = kinds - 1; node > 0; node--) sizes[parents[node]] += sizes[node] + 1
  for (let node = 1; node < kinds; node++) {
    ranks[node] = ranks[parents[node]] + 1 + used[parents[node]]
    used[parents[node]] += sizes[node] + 1
    nodes[ranks[node]] = node
  }
  if (kinds > 1) for (let row = 0; row < nodeOf.length; row++) nodeOf[row] = ranks[nodeOf[row]]
  const missing = (pattern: number): Int32Array => {
    const list = new Int32Array(depths[nodes[pattern]])
    for (let node = nodes[pattern]; node > 0; node = parents[node]) list[depths[node] - 1] = lacking[node]
    return list
  }
  return { patternOf: nodeOf, missing, kinds }
}

/** The rows, in a stable counting sort by keys from 0 to `kinds` − 1. `order` is their order so far. */
function sortedBy(keys: Int32Array, kinds: number, order?: Int32Array): Int32Array {
  const next = new Int32Array(kinds + 1)
  for (let at = 0; at < keys.length; at++) next[keys[at] + 1]++
  for (let key = 0; key < kinds; key++) next[key + 1] += next[key]
  const sorted = new Int32Array(keys.length)
  for (let at = 0; at < keys.length; at++) {
    const row = order ? order[at] : at
    sorted[next[keys[row]]++] = row
  }
  return sorted
}

function compareRows(columns: Vector[], first: number, second: number): number {
  for (let column = 0; column < columns.length; column++) {
    const gap = columns[column][first] - columns[column][second]
    if (gap) return gap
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
function canonicalOrder(columns: Vector[], patternOf: Int32Array, kinds: number): Int32Array {
  const buckets = bucketsOf(columns[0])
  const byValue = sortedBy(buckets, buckets.length + 1)
  const sorted = kinds > 1 ? sortedBy(patternOf, kinds, byValue) : byValue
  const keys = pick(columns[0], sorted)
  for (let first = 0, end = 1; first < sorted.length; first = end++) {
    const row = sorted[first]
    while (end < sorted.length && buckets[sorted[end]] === buckets[row] && patternOf[sorted[end]] === patternOf[row])
      end++
    if (end - first > 1) sortRun(sorted, keys, first, end, columns)
  }
  return sorted
}

function standardised(columns: Vector[], { centres, scales }: Scaling, placeOf: Int32Array, places: number): Vector {
  const width = columns.length
  const values = new Float64Array(places * width)
  const [shifts, units] = [Float64Array.from(centres), Float64Array.from(scales)]
  const copyRows = (first: number, end: number): void => {
    for (let column = 0; column < width; column++) {
      const source = columns[column]
      for (let row = first; row < end; row++)
        values[placeOf[row] * width + column] = (source[row] - shifts[column]) / units[column] || 0
    }
  }
  // A few rows at a time, so that their scattered places stay in the cache from one column to the next.
  for (let first = 0; first < placeOf.length; first += 128) copyRows(first, Math.min(placeOf.length, first + 128))
  return values
}

/** From this many cells, a pass repays the start of threads. */
const manyCells = 200_000

/** With `canonical`, rows are sorted and ties merged, so that seeded draws do not depend on the file's order. */
export function arrange(columns: Vector[], frequencies: Vector, scaling: Scaling, canonical = false): Arranged {
  const width = columns.length
  if (width * frequencies.length >= manyCells) startThreads()
  const { patternOf, missing, kinds } = findPatterns(columns)
  const order = canonical ? canonicalOrder(columns, patternOf, kinds) : sortedBy(patternOf, kinds)
  const [placeOf, weights] = [new Int32Array(order.length), new Float64Array(order.length)]
  const patterns: Pattern[] = []
  let places = 0
  for (let at = 0; at < order.length; at++) {
    const row = order[at]
    const opens = at === 0 || patternOf[row] !== patternOf[order[at - 1]]
    if (opens) patterns.push({ missing: missing(patternOf[row]), first: places, end: places, count: 0 })
    const pattern = patterns[patterns.length - 1]
    if (opens || !canonical || compareRows(columns, row, order[at - 1]) !== 0) pattern.end = ++places
    placeOf[row] = places - 1
    weights[places - 1] += frequencies[row]
    pattern.count += frequencies[row]
  }
  const values = standardised(columns, scaling, placeOf, places)
  return { width, values, weights: weights.subarray(0, places), patterns, placeOf }
}

/** The rows at `places`, which must rise, with new weights. */
export function takePlaces(rows: Rows, places: Int32Array, weights: Vector): Rows {
  const { width } = rows
  const values = new Float64Array(places.length * width)
  for (let at = 0; at < places.length; at++)
    for (let j = 0; j < width; j++) values[at * width + j] = rows.values[places[at] * width + j]
  let end = 0
  const patterns = rows.patterns.flatMap((pattern) => {
    const first = end
    while (places[end] < pattern.end) end++
    return end > first ? [{ missing: pattern.missing, first, end, count: sum(weights.subarray(first, end)) }] : []
  })
  return { width, values, weights, patterns }
}

export function rowAt({ values, width }: Rows, place: number): Vector {
  return values.subarray(place * width, (place + 1) * width)
}

/** How many places hold complete rows. They come first. */
export function completeCount({ patterns: [first] }: Rows): number {
  return first?.missing.length === 0 ? first.end : 0
}

export function hasGaps({ patterns }: Rows): boolean {
  return patterns.some(({ missing }) => missing.length > 0)
}

/** How many rows have both of two columns; on the diagonal, how many have the one. */
export function pairCounts({ width, patterns }: Rows): number[][] {
  const total = sum(patterns.map(({ count }) => count))
  const neither = indices(width).map(() => indices(width).fill(0))
  for (const { missing, count } of patterns)
    for (let a = 0; a < missing.length; a++)
      for (let b = 0; b < missing.length; b++) neither[missing[a]][missing[b]] += count
  return neither.map((row, i) => row.map((count, j) => total - neither[i][i] - neither[j][j] + count))
}

/** The pairs of columns that no row has together. */
export function unseenPairs(rows: Rows): [number, number][] {
  return pairCounts(rows).flatMap((counts, i) =>
    counts.flatMap((count, j): [number, number][] => (j > i && count === 0 ? [[i, j]] : [])),
  )
}

/** What turns the log-likelihood of the standardised rows into that of the data. */
export function logJacobian({ patterns }: Rows, { scales }: Scaling): number {
  const counts = new Float64Array(scales.length).fill(sum(patterns.map(({ count }) => count)))
  for (const { missing, count } of patterns) for (let a = 0; a < missing.length; a++) counts[missing[a]] -= count
  return -dot(counts, scales.map(Math.log))
}
