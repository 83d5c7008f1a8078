// The E-step of a normal mixture on complete rows, in tiles of 64 rows with one line for each variable.
import { expPair, logPair } from '../../../../../numeric/kernels/elementary.as'
import { addTileProducts } from '../../../../../latent/normal/products.as'

const line: usize = 512
/** A smaller membership is lost in the rounding of the sums. */
const negligible: f64 = 1e-18

function plusTimes(total: v128, first: v128, second: v128): v128 {
  return f64x2.add(total, f64x2.mul(first, second))
}

function plusSquares(at: usize, first: v128, second: v128): void {
  v128.store(at, inline.always(plusTimes(inline.always(plusTimes(v128.load(at), first, first)), second, second)))
}

function subtractMean(residuals: usize, tile: usize, mean: usize, width: i32): void {
  for (let j = 0; j < width; j++) {
    const centre = v128.load64_splat(mean + 8 * j)
    for (const end = tile + line; tile < end; tile += 64, residuals += 64) {
      v128.store(residuals, f64x2.sub(v128.load(tile), centre))
      v128.store(residuals, f64x2.sub(v128.load(tile, 16), centre), 16)
      v128.store(residuals, f64x2.sub(v128.load(tile, 32), centre), 32)
      v128.store(residuals, f64x2.sub(v128.load(tile, 48), centre), 48)
    }
  }
}

/** Adds |W r|² to a line. W is lower triangular, stored two rows at a time with their entries side by side. */
function addDistances(distances: usize, residuals: usize, inverseFactor: usize, width: i32, diagonal: bool): void {
  for (let i = 0; i < width; i += 2) {
    const end = inverseFactor + 16 * min(i + 2, width)
    const skipped = diagonal ? i : 0
    const start = inverseFactor + 16 * skipped
    const own = residuals + skipped * line
    for (let rows: usize = 0; rows < line; rows += 64) {
      let a0 = f64x2.splat(0)
      let a1 = a0
      let a2 = a0
      let a3 = a0
      let b0 = a0
      let b1 = a0
      let b2 = a0
      let b3 = a0
      for (let entry = start, from = own + rows; entry < end; entry += 16, from += line) {
        const first = v128.load64_splat(entry)
        const second = v128.load64_splat(entry, 8)
        let x = v128.load(from)
        a0 = inline.always(plusTimes(a0, first, x))
        b0 = inline.always(plusTimes(b0, second, x))
        x = v128.load(from, 16)
        a1 = inline.always(plusTimes(a1, first, x))
        b1 = inline.always(plusTimes(b1, second, x))
        x = v128.load(from, 32)
        a2 = inline.always(plusTimes(a2, first, x))
        b2 = inline.always(plusTimes(b2, second, x))
        x = v128.load(from, 48)
        a3 = inline.always(plusTimes(a3, first, x))
        b3 = inline.always(plusTimes(b3, second, x))
      }
      inline.always(plusSquares(distances + rows, a0, b0))
      inline.always(plusSquares(distances + rows + 16, a1, b1))
      inline.always(plusSquares(distances + rows + 32, a2, b2))
      inline.always(plusSquares(distances + rows + 48, a3, b3))
    }
    inverseFactor = end
  }
}

/**
 * Turns the lines of halved squared Mahalanobis distances into memberships, and returns the log-likelihood. `buffer` is
 * two lines.
 */
function normaliseTile(posteriors: usize, logConstants: usize, components: i32, weights: usize, buffer: usize): f64 {
  const end = posteriors + components * line
  for (let rows: usize = 0; rows < line; rows += 16) {
    let maximum = f64x2.splat(-Infinity)
    for (let at = posteriors + rows, logConstant = logConstants; at < end; at += line, logConstant += 8) {
      const term = f64x2.sub(v128.load64_splat(logConstant), v128.load(at))
      v128.store(at, term)
      maximum = f64x2.pmax(maximum, term)
    }
    v128.store(buffer + rows, maximum)
  }
  for (let at = posteriors; at < end; at += 16)
    v128.store(
      at,
      inline.always(expPair(f64x2.sub(v128.load(at), v128.load(buffer + ((at - posteriors) & (line - 1)))))),
    )
  for (let rows: usize = 0; rows < line; rows += 16) {
    let total = f64x2.splat(0)
    for (let at = posteriors + rows; at < end; at += line) total = f64x2.add(total, v128.load(at))
    const inverse = f64x2.div(f64x2.splat(1), total)
    for (let at = posteriors + rows; at < end; at += line) v128.store(at, f64x2.mul(v128.load(at), inverse))
    v128.store(buffer + rows, total, 512)
  }
  return sumOfLogs(buffer, buffer + line, weights)
}

/**
 * Σ weight · (maximum + log total). Totals lie between 1 and the number of components, so those of weight 1 share one
 * log.
 */
function sumOfLogs(maxima: usize, totals: usize, weights: usize): f64 {
  const one = f64x2.splat(1)
  let sum = f64x2.splat(0)
  let product = one
  for (let rows: usize = 0; rows < line; rows += 16) {
    const weight = v128.load(weights + rows)
    const total = v128.load(totals + rows)
    sum = inline.always(plusTimes(sum, weight, v128.load(maxima + rows)))
    if (i64x2.all_true(f64x2.eq(weight, one))) product = f64x2.mul(product, total)
    else sum = inline.always(plusTimes(sum, weight, inline.always(logPair(total))))
  }
  sum = f64x2.add(sum, logPair(product))
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)
}

/** Multiplies memberships by the rows' weights, and says whether any is left. */
function weighPosteriors(posteriors: usize, weights: usize): bool {
  let any = f64x2.splat(0)
  for (let at: usize = 0; at < line; at += 16) {
    const posterior = v128.load(posteriors + at)
    const kept = v128.and(posterior, f64x2.gt(posterior, f64x2.splat(negligible)))
    any = v128.or(any, kept)
    v128.store(posteriors + at, f64x2.mul(kept, v128.load(weights + at)))
  }
  return v128.any_true(any)
}

/** A short tile repeats its last row, whose copies have no weight. */
function loadTile(tile: usize, values: usize, count: i32, width: i32): void {
  for (let row = 0; row < 64; row += 2) {
    let first = values + 8 * width * min(row, count - 1)
    let second = values + 8 * width * min(row + 1, count - 1)
    for (let at = tile + 8 * row; at < tile + width * line; at += line, first += 8, second += 8)
      v128.store(at, f64x2.replace_lane(v128.load64_splat(first), 1, load<f64>(second)))
  }
}

/**
 * Leaves the block's log-likelihood, then each component's moments of (1, x − mean), as lines × lines. Each component's
 * `parameters` are its mean and its inverse Cholesky factor over √2. `memberships` is zero when they are not wanted.
 */
export function normalMixtureBlock(
  block: i32,
  thread: i32,
  values: usize,
  weights: usize,
  rows: i32,
  blockRows: i32,
  width: i32,
  lines: i32,
  components: i32,
  logConstants: usize,
  parameters: usize,
  parameterCount: i32,
  diagonal: bool,
  scratch: usize,
  results: usize,
  memberships: usize,
): void {
  const tile = scratch + thread * (width + 4 + components * (lines + 1)) * line
  const buffer = tile + width * line
  const posteriors = buffer + 4 * line
  const residuals = posteriors + components * line
  const size: usize = 8 * lines * lines
  const result = results + block * (8 + components * size)
  memory.fill(result, 0, 8 + components * size)
  for (let k = 0; k < components; k++)
    for (let at: usize = 0; at < line; at += 8) store<f64>(residuals + k * lines * line + at, 1)

  for (let row = block * blockRows, end = min(rows, row + blockRows); row < end; row += 64) {
    const count = min(64, end - row)
    loadTile(tile, values + 8 * row * width, count, width)
    memory.fill(posteriors, 0, components * line)
    for (let k = 0; k < components; k++) {
      const mean = parameters + 8 * k * parameterCount
      const own = residuals + (k * lines + 1) * line
      subtractMean(own, tile, mean, width)
      addDistances(posteriors + k * line, own, mean + 8 * width, width, diagonal)
    }
    store<f64>(
      result,
      load<f64>(result) + normaliseTile(posteriors, logConstants, components, weights + 8 * row, buffer),
    )
    for (let k = 0; k < components; k++) {
      const own = posteriors + k * line
      if (memberships)
        for (let at = 0; at < count; at++)
          store<f64>(memberships + 8 * ((row + at) * components + k), load<f64>(own + 8 * at))
      if (weighPosteriors(own, weights + 8 * row))
        addTileProducts(result + 8 + k * size, residuals + k * lines * line, lines, own, buffer, diagonal)
    }
  }
}
