// Sums of products over rows. Rows are taken 64 at a time into a tile, which holds one line of 64 doubles for each
// variable, so that every SIMD operation serves two rows.

const line: usize = 512

function plusProduct(total: v128, first: v128, second: v128): v128 {
  return f64x2.add(total, f64x2.mul(first, second))
}

function addLanes(at: usize, pair: v128): void {
  store<f64>(at, load<f64>(at) + (f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1)))
}

/** target = first · second, for one line. */
function multiplyTileLines(target: usize, first: usize, second: usize): void {
  for (let at: usize = 0; at < line; at += 32) {
    v128.store(target + at, f64x2.mul(v128.load(first + at), v128.load(second + at)))
    v128.store(target + at, f64x2.mul(v128.load(first + at, 16), v128.load(second + at, 16)), 16)
  }
}

/**
 * The lower triangle of a 3 × 3 block on the diagonal. It also fills `weighted` with the three lines times the weights.
 */
function addDiagonalBlock(at: usize, stride: usize, right: usize, weights: usize, weighted: usize): void {
  let s00 = f64x2.splat(0)
  let s10 = s00
  let s11 = s00
  let s20 = s00
  let s21 = s00
  let s22 = s00
  for (const end = weighted + line; weighted < end; weighted += 16, right += 16, weights += 16) {
    const weight = v128.load(weights)
    const x0 = v128.load(right)
    let y = f64x2.mul(weight, x0)
    v128.store(weighted, y)
    s00 = inline.always(plusProduct(s00, y, x0))
    const x1 = v128.load(right, 512)
    y = f64x2.mul(weight, x1)
    v128.store(weighted, y, 512)
    s10 = inline.always(plusProduct(s10, y, x0))
    s11 = inline.always(plusProduct(s11, y, x1))
    const x2 = v128.load(right, 1024)
    y = f64x2.mul(weight, x2)
    v128.store(weighted, y, 1024)
    s20 = inline.always(plusProduct(s20, y, x0))
    s21 = inline.always(plusProduct(s21, y, x1))
    s22 = inline.always(plusProduct(s22, y, x2))
  }
  inline.always(addLanes(at, s00))
  inline.always(addLanes(at + stride, s10))
  inline.always(addLanes(at + stride + 8, s11))
  inline.always(addLanes(at + 2 * stride, s20))
  inline.always(addLanes(at + 2 * stride + 8, s21))
  inline.always(addLanes(at + 2 * stride + 16, s22))
}

/**
 * Adds Σ weight · x x' over a tile to the lower triangle of `sums` (lines × lines). `lines` is a multiple of three,
 * since nine sums at once just fill the registers. `weighted` is scratch space of four lines. With `sparse`, only the
 * sums by the diagonal and in the first columns are made.
 */
export function addTileProducts(
  sums: usize,
  tile: usize,
  lines: i32,
  weights: usize,
  weighted: usize,
  sparse: bool,
): void {
  const stride: usize = 8 * lines
  const spill = weighted + 3 * line
  for (let i = 0; i < lines; i += 3) {
    addDiagonalBlock(sums + i * stride + 8 * i, stride, tile + i * line, weights, weighted)
    for (let j = 0; j < i; j += sparse ? max(i, 3) : 3) {
      let s00 = f64x2.splat(0)
      let s01 = s00
      let s02 = s00
      let s10 = s00
      let s11 = s00
      let s12 = s00
      let s20 = s00
      let s21 = s00
      let s22 = s00
      for (let left = weighted, right = tile + j * line; left < weighted + line; left += 16, right += 16) {
        const x0 = v128.load(right)
        const x1 = v128.load(right, 512)
        const x2 = v128.load(right, 1024)
        let y = v128.load(left)
        s00 = inline.always(plusProduct(s00, y, x0))
        s01 = inline.always(plusProduct(s01, y, x1))
        s02 = inline.always(plusProduct(s02, y, x2))
        // V8 would otherwise load all six values first and run out of registers, which halves the speed.
        v128.store(spill, s00)
        v128.store(spill, s01, 16)
        v128.store(spill, s02, 32)
        y = v128.load(left, 512)
        s10 = inline.always(plusProduct(s10, y, x0))
        s11 = inline.always(plusProduct(s11, y, x1))
        s12 = inline.always(plusProduct(s12, y, x2))
        y = v128.load(left, 1024)
        s20 = inline.always(plusProduct(s20, y, x0))
        s21 = inline.always(plusProduct(s21, y, x1))
        s22 = inline.always(plusProduct(s22, y, x2))
      }
      const at = sums + i * stride + 8 * j
      inline.always(addLanes(at, s00))
      inline.always(addLanes(at + 8, s01))
      inline.always(addLanes(at + 16, s02))
      inline.always(addLanes(at + stride, s10))
      inline.always(addLanes(at + stride + 8, s11))
      inline.always(addLanes(at + stride + 16, s12))
      inline.always(addLanes(at + 2 * stride, s20))
      inline.always(addLanes(at + 2 * stride + 8, s21))
      inline.always(addLanes(at + 2 * stride + 16, s22))
    }
  }
}

/**
 * A block's Σ weight · φ φ', where each feature φ is the product of two entries of (1, x − centre), named by a pair of
 * whole numbers in `features`. Rows without weight are skipped. A thread's scratch space is width + lines + 6 lines.
 */
export function featureProductsBlock(
  block: i32,
  thread: i32,
  values: usize,
  weights: usize,
  rows: i32,
  blockRows: i32,
  width: i32,
  centre: usize,
  features: usize,
  lines: i32,
  scratch: usize,
  results: usize,
): void {
  const entries = scratch + thread * (width + lines + 6) * line
  const tileWeights = entries + (width + 1) * line
  const tile = tileWeights + line
  const sums = results + 8 * block * lines * lines
  const end = min(rows, (block + 1) * blockRows)
  memory.fill(sums, 0, 8 * lines * lines)
  for (let row = block * blockRows; row < end;) {
    row = gatherWeightedRows(entries, values, weights, row, end, width, centre)
    for (let at = 0; at < lines; at++) {
      const pair = features + 8 * at
      multiplyTileLines(tile + at * line, entries + load<i32>(pair) * line, entries + load<i32>(pair, 4) * line)
    }
    addTileProducts(sums, tile, lines, tileWeights, tile + lines * line, false)
  }
}

/** Fills the lines of (1, x − centre, weight), with zeros if the rows run out, and returns the next row. */
function gatherWeightedRows(
  tile: usize,
  values: usize,
  weights: usize,
  row: i32,
  end: i32,
  width: i32,
  centre: usize,
): i32 {
  let slot = tile
  for (; row < end && slot < tile + line; row++) {
    const weight = load<f64>(weights + 8 * row)
    if (weight === 0) continue
    const from = values + 8 * row * width
    store<f64>(slot, 1)
    for (let j = 0; j < width; j++)
      store<f64>(slot + j * line, load<f64>(from + 8 * j) - load<f64>(centre + 8 * j), 512)
    store<f64>(slot + (width + 1) * line, weight)
    slot += 8
  }
  for (; slot < tile + line; slot += 8) for (let j = 0; j < width + 2; j++) store<f64>(slot + j * line, 0)
  return row
}
