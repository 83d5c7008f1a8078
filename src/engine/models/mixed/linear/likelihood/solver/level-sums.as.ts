// Sums over a grouping's levels, for the score, the information and PX-EM. The conventions are
// block-elimination.as.ts's.
import { blasAxpy, blasDot, lanesFill, lanesMultiply, lanesTotal, lanesWeigh } from '../../../sparse/blas.as'

/**
 * For each of `count` working responses w = F · direction · Z'V⁻¹r, sums E'w and then its products with the w so far.
 */
export function workingResponseMixedTile(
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
  count: usize,
  directions: usize,
  whitened: usize,
  effectScores: usize,
): void {
  const bytes = min(width, step - tile * width)
  const rowStep = (size + border) * step
  const effects = scratch + thread * scratchStep
  const responses = effects + size * width
  whitened += tile * width
  sums += tile * sumsStep
  for (let e: usize = 0; e < count; e++) {
    const working = responses + e * size * width
    for (let a: usize = 0; a < size; a++)
      lanesWeigh(
        effects + a * width,
        effectScores + tile * width,
        step,
        directions + 8 * (e * size + a) * size,
        8,
        size,
        bytes,
      )
    for (let i: usize = 0; i < size; i++)
      lanesMultiply(working + i * width, whitened + i * rowStep, step, effects, width, size, bytes)
    for (let a = size; a < size + border; a++, sums += 8)
      store<f64>(sums, lanesTotal(working, width, whitened + a * step, rowStep, size, bytes))
    for (let f: usize = 0; f <= e; f++, sums += 8)
      store<f64>(sums, lanesTotal(working, width, responses + f * size * width, width, size, bytes))
  }
}

/** For each entry of the lower triangle, sums that of the outer product of Z'V⁻¹r and that of the block. */
export function momentMixedTile(
  tile: usize,
  thread: usize,
  step: usize,
  width: usize,
  scratch: usize,
  scratchStep: usize,
  sums: usize,
  sumsStep: usize,
  size: usize,
  effectScores: usize,
  blocks: usize,
): void {
  const bytes = min(width, step - tile * width)
  const ones = scratch + thread * scratchStep
  lanesFill(ones, 1, bytes)
  effectScores += tile * width
  sums += tile * sumsStep
  for (let a: usize = 0; a < size; a++)
    for (let b: usize = 0; b <= a; b++, sums += 16) {
      store<f64>(sums, blasDot(effectScores + a * step, effectScores + b * step, bytes))
      store<f64>(sums, blasDot(blocks + tile * width + (a * size + b) * step, ones, bytes), 8)
    }
}

/** Sums Z'Z ⊗ (I + Λ'(precision · t t' - block) Λ), at the lower triangle of each by the whole of the other. */
export function expandMixedTile(
  tile: usize,
  thread: usize,
  step: usize,
  width: usize,
  scratch: usize,
  scratchStep: usize,
  sums: usize,
  sumsStep: usize,
  size: usize,
  precision: f64,
  lambda: usize,
  products: usize,
  effectScores: usize,
  blocks: usize,
): void {
  const bytes = min(width, step - tile * width)
  const spare = scratch + thread * scratchStep
  const moment = spare + width
  const half = moment + size * size * width
  effectScores += tile * width
  sums += tile * sumsStep
  for (let at: usize = 0; at < size * size; at++) {
    lanesFill(moment + at * width, 0, bytes)
    lanesMultiply(spare, effectScores + (at / size) * step, 0, effectScores + (at % size) * step, 0, 1, bytes)
    blasAxpy(moment + at * width, spare, precision, bytes)
    blasAxpy(moment + at * width, blocks + tile * width + at * step, -1, bytes)
  }
  for (let at: usize = 0; at < size * size; at++)
    lanesWeigh(
      half + at * width,
      moment + (at - (at % size)) * width,
      width,
      lambda + 8 * (at % size),
      8 * size,
      size,
      bytes,
    )
  for (let at: usize = 0; at < size * size; at++)
    lanesWeigh(
      moment + at * width,
      half + (at % size) * width,
      size * width,
      lambda + 8 * (at / size),
      8 * size,
      size,
      bytes,
    )
  lanesFill(spare, 1, bytes)
  for (let a: usize = 0; a < size; a++) blasAxpy(moment + (a * size + a) * width, spare, 1, bytes)
  for (let a: usize = 0; a < size; a++)
    for (let b: usize = 0; b <= a; b++)
      for (let at: usize = 0; at < size * size; at++, sums += 8)
        store<f64>(sums, blasDot(products + tile * width + (a * size + b) * step, moment + at * width, bytes))
}

/** Sums the lower triangle of v v', where v lists the entries of F'[F E] and then those of the block. */
export function fourthMomentMixedTile(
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
  whitened: usize,
  blocks: usize,
): void {
  const bytes = min(width, step - tile * width)
  const dense = size + border
  const list = scratch + thread * scratchStep
  whitened += tile * width
  sums += tile * sumsStep
  for (let at: usize = 0; at < size * dense; at++)
    lanesMultiply(
      list + at * width,
      whitened + (at / dense) * step,
      dense * step,
      whitened + (at % dense) * step,
      dense * step,
      size,
      bytes,
    )
  for (let at: usize = 0; at < size * size; at++)
    memory.copy(list + (size * dense + at) * width, blocks + tile * width + at * step, bytes)
  for (let a: usize = 0; a < size * (dense + size); a++)
    for (let b: usize = 0; b <= a; b++, sums += 8)
      store<f64>(sums, lanesTotal(list + a * width, 0, list + b * width, 0, 1, bytes))
}
