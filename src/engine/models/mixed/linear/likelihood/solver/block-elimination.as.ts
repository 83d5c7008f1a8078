// Passes over a grouping's levels, a tile of them at a time: see `RandomComponent.lanes` for the layout, and
// block-elimination.ts for the symbols. `step` is the bytes from one entry's lanes to the next's, and `width` those of
// a whole tile, as in the scratch space.
import { logPair } from '../../../../../numeric/kernels/elementary.as'
import { blasAxpy, lanesFill, lanesMultiply, lanesTotal, lanesWeigh, plusPairProduct } from '../../../sparse/blas.as'

/**
 * Makes `pivot` the length of (pivot, column), and leaves the rotation's cosine in `cosines` and its sine in `column`.
 */
function findRotation(pivot: usize, column: usize, cosines: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const one = v128.load(pivot + at)
    const other = v128.load(column + at)
    const length = f64x2.sqrt(plusPairProduct(f64x2.mul(one, one), other, other))
    v128.store(pivot + at, length)
    v128.store(cosines + at, f64x2.div(one, length))
    v128.store(column + at, f64x2.div(other, length))
  }
}

function rotate(first: usize, second: usize, cosines: usize, sines: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const one = v128.load(first + at)
    const other = v128.load(second + at)
    const cosine = v128.load(cosines + at)
    const sine = v128.load(sines + at)
    v128.store(first + at, plusPairProduct(f64x2.mul(cosine, one), sine, other))
    v128.store(second + at, f64x2.sub(f64x2.mul(cosine, other), f64x2.mul(sine, one)))
  }
}

/** Gives the sum of the pivots' logarithms. */
function invertPivots(inverses: usize, pivots: usize, bytes: usize): f64 {
  let total = f64x2.splat(0)
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(inverses + at, f64x2.div(f64x2.splat(1), v128.load(pivots + at)))
    total = f64x2.add(total, inline.always(logPair(v128.load(pivots + at))))
  }
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1)
}

/** target = (source - taken) · factors */
function scaleDifference(target: usize, source: usize, taken: usize, factors: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(
      target + at,
      f64x2.mul(f64x2.sub(v128.load(source + at), v128.load(taken + at)), v128.load(factors + at)),
    )
}

/** Fills `roots` with L and `whitened` with [F E]. Sums the lower triangle of E'E, and then log |L|. */
export function whitenMixedTile(
  tile: usize,
  thread: usize,
  step: usize,
  width: usize,
  scratch: usize,
  scratchStep: usize,
  sums: usize,
  sumsStep: usize,
  size: usize,
  border: usize,
  lambda: usize,
  factors: usize,
  roots: usize,
  whitened: usize,
): void {
  const bytes = min(width, step - tile * width)
  const rowStep = (size + border) * step
  const column = scratch + thread * scratchStep
  const spare = column + size * width
  factors += tile * width
  roots += tile * width
  whitened += tile * width
  sums += tile * sumsStep

  // L is built by rotating each column of U Λ into I, which keeps the I however large Λ is.
  for (let i: usize = 0; i < size; i++)
    for (let j: usize = 0; j <= i; j++) lanesFill(roots + (i * size + j) * step, i === j ? 1 : 0, bytes)
  for (let k: usize = 0; k < size; k++) {
    for (let i: usize = 0; i < size; i++) {
      const j = max(i, k)
      lanesWeigh(
        column + i * width,
        factors + i * rowStep + j * step,
        step,
        lambda + 8 * (j * size + k),
        8 * size,
        size - j,
        bytes,
      )
    }
    for (let j: usize = 0; j < size; j++) {
      findRotation(roots + (j * size + j) * step, column + j * width, spare, bytes)
      for (let i = j + 1; i < size; i++)
        rotate(roots + (i * size + j) * step, column + i * width, spare, column + j * width, bytes)
    }
  }
  let logarithm: f64 = 0
  for (let i: usize = 0; i < size; i++) {
    logarithm += invertPivots(spare, roots + (i * size + i) * step, bytes)
    for (let at: usize = 0; at < rowStep; at += step) {
      if (i > 0 || at === 0) lanesMultiply(column, roots + i * size * step, step, whitened + at, rowStep, i, bytes)
      scaleDifference(whitened + i * rowStep + at, factors + i * rowStep + at, column, spare, bytes)
    }
  }
  for (let a = size; a < size + border; a++)
    for (let b = size; b <= a; b++, sums += 8)
      store<f64>(sums, lanesTotal(whitened + a * step, rowStep, whitened + b * step, rowStep, size, bytes))
  store<f64>(sums, logarithm)
}

/** Fills `effectScores` with F'E c. If `hasCrossed`, it comes with the other factors' part of E c. */
export function scoreMixedTile(
  tile: usize,
  thread: usize,
  step: usize,
  width: usize,
  scratch: usize,
  scratchStep: usize,
  size: usize,
  border: usize,
  hasCrossed: bool,
  weights: usize,
  whitened: usize,
  effectScores: usize,
): void {
  const bytes = min(width, step - tile * width)
  const rowStep = (size + border) * step
  const residuals = scratch + thread * scratchStep
  whitened += tile * width
  effectScores += tile * width
  for (let i: usize = 0; i < size; i++) {
    lanesWeigh(residuals + i * width, whitened + i * rowStep + size * step, step, weights, 8, border, bytes)
    if (hasCrossed) blasAxpy(residuals + i * width, effectScores + i * step, 1, bytes)
  }
  for (let a: usize = 0; a < size; a++)
    lanesMultiply(effectScores + a * step, whitened + a * step, rowStep, residuals, width, size, bytes)
}

/**
 * Fills `blocks` with F'(identityWeight · I - M - M')F, where M = E H E' for the packed lower triangle H in `halved`.
 * If `hasCrossed`, it comes with the other factors' part of M.
 */
export function blockMixedTile(
  tile: usize,
  thread: usize,
  step: usize,
  width: usize,
  scratch: usize,
  scratchStep: usize,
  size: usize,
  border: usize,
  hasCrossed: bool,
  identityWeight: f64,
  halved: usize,
  whitened: usize,
  blocks: usize,
): void {
  const bytes = min(width, step - tile * width)
  const rowStep = (size + border) * step
  const middle = scratch + thread * scratchStep
  const spare = middle + size * size * width
  const line = spare + width
  whitened += tile * width
  blocks += tile * width
  for (let i: usize = 0; i < size; i++)
    for (let j: usize = 0; j < size; j++)
      lanesFill(middle + (i * size + j) * width, i === j ? identityWeight : 0, bytes)
  for (let i: usize = 0; i < size; i++) {
    for (let a: usize = 0; a < border; a++)
      lanesWeigh(
        line + a * width,
        whitened + i * rowStep + size * step,
        step,
        halved + 4 * a * (a + 1),
        8,
        a + 1,
        bytes,
      )
    for (let j: usize = 0; j < size; j++) {
      lanesMultiply(spare, line, width, whitened + j * rowStep + size * step, step, border, bytes)
      if (hasCrossed) blasAxpy(spare, blocks + (i * size + j) * step, 1, bytes)
      blasAxpy(middle + (i * size + j) * width, spare, -1, bytes)
      blasAxpy(middle + (j * size + i) * width, spare, -1, bytes)
    }
  }
  for (let b: usize = 0; b < size; b++) {
    for (let i: usize = 0; i < size; i++)
      lanesMultiply(line + i * width, middle + i * size * width, width, whitened + b * step, rowStep, size, bytes)
    for (let a: usize = 0; a < size; a++)
      lanesMultiply(blocks + (a * size + b) * step, whitened + a * step, rowStep, line, width, size, bytes)
  }
}
