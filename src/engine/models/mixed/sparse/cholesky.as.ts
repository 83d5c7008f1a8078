// Factorising and inverting a matrix in a tree's pattern: see tree.ts. A panel is a chain of rows, in fours.
import { blasAxpy, blasDot, blasScale, plusPairProduct } from './blas.as'

/** The address of a row. */
function rowOf(values: usize, starts: usize, row: i32): usize {
  return values + 8 * load<u32>(starts + 4 * row)
}

/** The bytes from a row's start to its diagonal. */
function diagonalOffsetOf(starts: usize, row: i32): usize {
  return 8 * (load<u32>(starts + 4 * row, 4) - load<u32>(starts + 4 * row) - 1)
}

/** Eliminates the rows from `end - 1` down to `first`, but only from their ancestors that are `highest` or later. */
export function eliminateTreeRows(
  first: i32,
  end: i32,
  highest: i32,
  parents: usize,
  starts: usize,
  factor: usize,
): void {
  for (let row = end - 1; row >= first; row--) {
    const own = rowOf(factor, starts, row)
    const pivot = 1 + load<f64>(own + diagonalOffsetOf(starts, row))
    blasScale(own, 1 / pivot, diagonalOffsetOf(starts, row))
    for (let above = load<i32>(parents + 4 * row); above >= highest; above = load<i32>(parents + 4 * above)) {
      const diagonalOffset = diagonalOffsetOf(starts, above)
      const multiplier = load<f64>(own + diagonalOffset) * pivot
      if (multiplier !== 0) blasAxpy(rowOf(factor, starts, above), own, -multiplier, diagonalOffset + 8)
    }
  }
}

/** Takahashi's recurrence for the rows from `first` up to `end`. Ancestors before `highest` have been allowed for. */
export function invertTreeRows(
  first: i32,
  end: i32,
  highest: i32,
  parents: usize,
  starts: usize,
  factor: usize,
  inverse: usize,
  complements: usize,
): void {
  for (let row = first; row < end; row++) {
    const multipliers = rowOf(factor, starts, row)
    const image = rowOf(inverse, starts, row)
    for (let above = load<i32>(parents + 4 * row); above >= highest; above = load<i32>(parents + 4 * above)) {
      const diagonalOffset = diagonalOffsetOf(starts, above)
      const known = rowOf(inverse, starts, above)
      const multiplier = load<f64>(multipliers + diagonalOffset)
      if (multiplier !== 0) blasAxpy(image, known, multiplier, diagonalOffset)
      store<f64>(
        image + diagonalOffset,
        load<f64>(image + diagonalOffset) + blasDot(known, multipliers, diagonalOffset + 8),
      )
    }
    const diagonalOffset = diagonalOffsetOf(starts, row)
    const inherited = blasDot(image, multipliers, diagonalOffset)
    const excess = load<f64>(multipliers + diagonalOffset)
    blasScale(image, -1, diagonalOffset)
    store<f64>(image + diagonalOffset, 1 / (1 + excess) + inherited)
    store<f64>(complements + 8 * row, excess / (1 + excess) - inherited)
  }
}

/** Lists the ancestors' starts by depth, in bytes. */
export function listTreePath(row: i32, parents: usize, starts: usize, path: usize): void {
  for (let above = load<i32>(parents + 4 * row); above >= 0; above = load<i32>(parents + 4 * above))
    store<u32>(path + diagonalOffsetOf(starts, above) / 2, rowOf(0, starts, above))
}

/** The 4 × 4 product A'B, by rows, of two strips of `length` × 4. Its eight pairs stay in registers. */
function multiplyStrips(first: usize, second: usize, length: usize, product: usize): void {
  let a = f64x2.splat(0),
    b = a,
    c = a,
    d = a,
    e = a,
    f = a,
    g = a,
    h = a
  const end = first + 32 * length
  do {
    const low = v128.load(second)
    const high = v128.load(second, 16)
    let multiplier = v128.load64_splat(first)
    a = plusPairProduct(a, multiplier, low)
    b = plusPairProduct(b, multiplier, high)
    multiplier = v128.load64_splat(first, 8)
    c = plusPairProduct(c, multiplier, low)
    d = plusPairProduct(d, multiplier, high)
    multiplier = v128.load64_splat(first, 16)
    e = plusPairProduct(e, multiplier, low)
    f = plusPairProduct(f, multiplier, high)
    multiplier = v128.load64_splat(first, 24)
    g = plusPairProduct(g, multiplier, low)
    h = plusPairProduct(h, multiplier, high)
    first += 32
    second += 32
  } while (first < end)
  v128.store(product, a)
  v128.store(product, b, 16)
  v128.store(product, c, 32)
  v128.store(product, d, 48)
  v128.store(product, e, 64)
  v128.store(product, f, 80)
  v128.store(product, g, 96)
  v128.store(product, h, 112)
}

/** Copies four doubles. */
function copyFour(target: usize, source: usize, factor: f64): void {
  v128.store(target, f64x2.mul(v128.load(source), f64x2.splat(factor)))
  v128.store(target, f64x2.mul(v128.load(source, 16), f64x2.splat(factor)), 16)
}

/** Lists in `nonzeroStrips` the strips of four ancestors at which the panel has a multiplier, and counts them. */
export function listTreeStrips(first: i32, width: i32, starts: usize, factor: usize, nonzeroStrips: usize): usize {
  let count: usize = 0
  for (let at: usize = 0; at < diagonalOffsetOf(starts, first); at += 32) {
    let isNonzero = at === 0
    for (let k = 0; k < width && !isNonzero; k++) {
      const own = rowOf(factor, starts, first + k) + at
      isNonzero = v128.any_true(
        v128.or(f64x2.ne(v128.load(own), f64x2.splat(0)), f64x2.ne(v128.load(own, 16), f64x2.splat(0))),
      )
    }
    if (isNonzero) store<u32>(nonzeroStrips + 4 * count++, at / 32)
  }
  return count
}

/** For each nonzero strip, the panel's multipliers; in `weighted`, times minus their pivots. */
export function packTreeColumns(
  first: i32,
  width: i32,
  nonzeroStrips: usize,
  count: usize,
  starts: usize,
  factor: usize,
  packed: usize,
  weighted: usize,
): void {
  for (let k = 0; k < width; k++) {
    const own = rowOf(factor, starts, first + k)
    const pivot = 1 + load<f64>(own + diagonalOffsetOf(starts, first + k))
    for (let place: usize = 0; place < count; place++) {
      const source = own + 32 * load<u32>(nonzeroStrips + 4 * place)
      inline.always(copyFour(packed + 32 * (place * width + k), source, 1))
      inline.always(copyFour(weighted + 32 * (place * width + k), source, -pivot))
    }
  }
}

/** Takes the panel's part from the four ancestors of one nonzero strip. */
export function subtractTreeStrip(
  place: usize,
  thread: usize,
  depth: usize,
  width: usize,
  nonzeroStrips: usize,
  path: usize,
  factor: usize,
  packed: usize,
  weighted: usize,
  scratch: usize,
  scratchStep: usize,
): void {
  const product = scratch + thread * scratchStep
  const strip: usize = load<u32>(nonzeroStrips + 4 * place)
  const rows = min<usize>(4, depth - 4 * strip)
  for (let other: usize = 0; other <= place; other++) {
    multiplyStrips(weighted + 32 * width * place, packed + 32 * width * other, width, product)
    const columns = factor + 32 * load<u32>(nonzeroStrips + 4 * other)
    for (let i: usize = 0; i < rows; i++) {
      const target = columns + load<u32>(path + 16 * strip + 4 * i)
      if (other < place) {
        v128.store(target, f64x2.add(v128.load(target), v128.load(product + 32 * i)))
        v128.store(target, f64x2.add(v128.load(target, 16), v128.load(product + 32 * i, 16)), 16)
      } else blasAxpy(target, product + 32 * i, 1, 8 * (i + 1))
    }
  }
}

/** A strip for each four rows of the panel, with their multipliers at the ancestors of the nonzero strips. */
export function packTreeRows(
  first: i32,
  width: usize,
  nonzeroStrips: usize,
  count: usize,
  starts: usize,
  factor: usize,
  packed: usize,
): void {
  const diagonalOffset = diagonalOffsetOf(starts, first)
  for (let k: usize = 0; k < width; k++) {
    const own = rowOf(factor, starts, first + i32(k))
    const target = packed + 32 * count * (k & ~3) + 8 * (k & 3)
    for (let j: usize = 0; j < 4 * count; j++) {
      const at: usize = 32 * load<u32>(nonzeroStrips + (j & ~3)) + 8 * (j & 3)
      store<f64>(target + 32 * j, at < diagonalOffset ? load<f64>(own + at) : 0)
    }
  }
}

/**
 * Four columns of the ancestors' symmetric matrix, at the rows of the nonzero strips. Any beyond the last repeat it.
 */
function gatherStrip(
  strip: usize,
  depth: usize,
  nonzeroStrips: usize,
  count: usize,
  path: usize,
  values: usize,
  target: usize,
): void {
  for (let place: usize = 0; place < count; place++, target += 128) {
    const other: usize = load<u32>(nonzeroStrips + 4 * place)
    if (other > strip)
      for (let j: usize = 0; j < 4; j++) {
        const source = values + load<u32>(path + 4 * min(4 * other + j, depth - 1)) + 32 * strip
        v128.store(target + 32 * j, v128.load(source))
        v128.store(target + 32 * j, v128.load(source, 16), 16)
      }
    else if (other < strip)
      for (let i: usize = 0; i < 4; i++) {
        const source = values + load<u32>(path + 4 * min(4 * strip + i, depth - 1)) + 32 * other
        store<f64>(target + 8 * i, load<f64>(source))
        store<f64>(target + 8 * i, load<f64>(source, 8), 32)
        store<f64>(target + 8 * i, load<f64>(source, 16), 64)
        store<f64>(target + 8 * i, load<f64>(source, 24), 96)
      }
    else
      for (let at: usize = 0; at < 16; at++) {
        const row = min(4 * strip + (at >> 2), depth - 1)
        const column = min(4 * strip + (at & 3), depth - 1)
        store<f64>(target + 8 * at, load<f64>(values + load<u32>(path + 4 * max(row, column)) + 8 * min(row, column)))
      }
  }
}

/** Adds to the panel's rows, at the four ancestors of one strip, their part of the inverse times the multipliers. */
export function multiplyTreeStrip(
  strip: usize,
  thread: usize,
  first: i32,
  width: i32,
  nonzeroStrips: usize,
  count: usize,
  starts: usize,
  path: usize,
  inverse: usize,
  packed: usize,
  scratch: usize,
  scratchStep: usize,
): void {
  const product = scratch + thread * scratchStep
  const depth = diagonalOffsetOf(starts, first) / 8
  const bytes = min<usize>(32, 8 * depth - 32 * strip)
  gatherStrip(strip, depth, nonzeroStrips, count, path, inverse, product + 128)
  for (let k = 0; k < width; k += 4) {
    multiplyStrips(packed + 32 * count * k, product + 128, 4 * count, product)
    for (let i = 0; i < 4; i++) blasAxpy(rowOf(inverse, starts, first + k + i) + 32 * strip, product + 32 * i, 1, bytes)
  }
}

/**
 * For four columns of a whole symmetric matrix S, and a sparse G held by rows: a strip of G'G S in `gramProduct`, and
 * the columns' sums of squares of G S. `nonzeroStrips` lists every strip.
 */
export function gramTreeStrip(
  strip: usize,
  thread: usize,
  depth: usize,
  groups: usize,
  linkStarts: usize,
  linkRows: usize,
  links: usize,
  nonzeroStrips: usize,
  path: usize,
  inverse: usize,
  gramProduct: usize,
  squares: usize,
  scratch: usize,
  scratchStep: usize,
): void {
  const columns = scratch + thread * scratchStep
  gatherStrip(strip, depth, nonzeroStrips, (depth + 3) / 4, path, inverse, columns)
  gramProduct += 32 * depth * strip
  memory.fill(gramProduct, 0, 32 * depth)
  let lowSquares = f64x2.splat(0)
  let highSquares = lowSquares
  for (let group: usize = 0; group < groups; group++) {
    const from = load<u32>(linkStarts + 4 * group)
    const to = load<u32>(linkStarts + 4 * group, 4)
    let low = f64x2.splat(0)
    let high = low
    for (let at = from; at < to; at++) {
      const source = columns + 32 * load<u32>(linkRows + 4 * at)
      const multiplier = v128.load64_splat(links + 8 * at)
      low = plusPairProduct(low, multiplier, v128.load(source))
      high = plusPairProduct(high, multiplier, v128.load(source, 16))
    }
    for (let at = from; at < to; at++) {
      const target = gramProduct + 32 * load<u32>(linkRows + 4 * at)
      const multiplier = v128.load64_splat(links + 8 * at)
      v128.store(target, plusPairProduct(v128.load(target), multiplier, low))
      v128.store(target, plusPairProduct(v128.load(target, 16), multiplier, high), 16)
    }
    lowSquares = plusPairProduct(lowSquares, low, low)
    highSquares = plusPairProduct(highSquares, high, high)
  }
  v128.store(squares + 32 * strip, lowSquares)
  v128.store(squares + 32 * strip, highSquares, 16)
}
