import type { Vector } from '../../../../numeric/vector'
import { pick } from '../../../../table/table'
import { spreadRows } from '../subsample'

/** Past this many rows, sorting or a vain search for ties would take longer than the fit. */
const manyRows = 20_000
/** Where a sample has a greater share of distinct rows, merging is not worth its cost. */
const mostlyDistinct = 0.97

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1)
  return product ^ (product >>> 15)
}

function compareRows(columns: Vector[], first: number, second: number): number {
  for (let j = 0; j < columns.length; j++)
    if (columns[j][first] !== columns[j][second]) return columns[j][first] < columns[j][second] ? -1 : 1
  return 0
}

/** The first of each set of equal rows, and at those rows the set's total weight. */
function distinctRows(columns: Vector[], weights: Vector): { rows: Int32Array; totals: Vector } {
  const size = weights.length
  const hashes = new Int32Array(size)
  for (const column of columns) {
    const bits = new Int32Array(column.buffer, column.byteOffset, 2 * size)
    for (let row = 0; row < size; row++) hashes[row] = mix(mix(hashes[row], bits[2 * row]), bits[2 * row + 1])
  }
  // An open-addressed hash table.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * size + 1))).fill(-1)
  const mask = slots.length - 1
  const totals = new Float64Array(size)
  const firsts = new Int32Array(size)
  let count = 0
  for (let row = 0; row < size; row++) {
    let slot = mix(hashes[row], 0) & mask
    while (slots[slot] >= 0 && compareRows(columns, slots[slot], row) !== 0) slot = (slot + 1) & mask
    if (slots[slot] < 0) slots[slot] = firsts[count++] = row
    totals[slots[slot]] += weights[row]
  }
  return { rows: firsts.subarray(0, count), totals }
}

export interface MergedTies {
  weights: Vector
  /** A column's values on the rows that remain. */
  take(column: Vector): Vector
}

/**
 * Each distinct row once, with its total weight, unless a sample shows that ties are rare.
 * Few rows are sorted, so that seeded draws do not depend on their order.
 */
export function mergeTies(keys: (Vector | undefined)[], weights: Vector): MergedTies {
  const columns = keys.filter((key) => key !== undefined)
  if (weights.length > manyRows) {
    const some = spreadRows(weights.length, manyRows / 4)
    const few = columns.map((column) => pick(column, some))
    if (distinctRows(few, pick(weights, some)).rows.length > mostlyDistinct * some.length)
      return { weights, take: (column) => column }
  }
  const { rows, totals } = distinctRows(columns, weights)
  if (rows.length <= manyRows) rows.sort((first, second) => compareRows(columns, first, second))
  return { weights: pick(totals, rows), take: (column) => pick(column, rows) }
}
