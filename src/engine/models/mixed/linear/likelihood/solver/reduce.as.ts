import { blasAxpy, blasDot, blasScale } from '../../../sparse/blas.as'

/** A column that keeps a smaller share of its sum of squares in a group is a combination of earlier ones there. */
const rankTolerance: f64 = 1e-22

/**
 * Modified Gram-Schmidt on each of a batch of groups, whose rows are those between `starts` in the `dense` columns
 * of `work`. Leaves there the orthogonal directions and the remainders, writes [U B] to `factors` with a lane for each
 * group, adds the remainders' cross-products to `within`, and gives the sum of the ranks.
 */
export function reduceMixedGroups(
  groups: usize,
  effects: usize,
  dense: usize,
  starts: usize,
  work: usize,
  step: usize,
  factors: usize,
  factorStep: usize,
  squares: usize,
  within: usize,
): i32 {
  let rank = 0
  for (let group: usize = 0; group < groups; group++) {
    const first = load<u32>(starts + 4 * group)
    const bytes = 8 * (load<u32>(starts + 4 * group, 4) - first)
    const rows = work + 8 * (first - load<u32>(starts))
    rank += reduceGroup(effects, dense, rows, step, bytes, factors + 8 * group, factorStep, squares)
  }
  const bytes = 8 * (load<u32>(starts + 4 * groups) - load<u32>(starts))
  for (let i = effects; i < dense; i++)
    for (let j = effects; j <= i; j++, within += 8)
      store<f64>(within, load<f64>(within) + blasDot(work + i * step, work + j * step, bytes))
  return rank
}

function reduceGroup(
  effects: usize,
  dense: usize,
  rows: usize,
  step: usize,
  bytes: usize,
  factors: usize,
  factorStep: usize,
  squares: usize,
): i32 {
  let rank = 0
  for (let j: usize = 0; j < effects; j++) store<f64>(squares + 8 * j, blasDot(rows + j * step, rows + j * step, bytes))
  for (let j: usize = 0; j < effects; j++) {
    const direction = rows + j * step
    const row = factors + j * dense * factorStep
    const remainder = j > 0 ? blasDot(direction, direction, bytes) : load<f64>(squares)
    if (!(remainder > rankTolerance * load<f64>(squares + 8 * j))) {
      for (let other = j; other < dense; other++) store<f64>(row + other * factorStep, 0)
      continue
    }
    rank++
    const length = sqrt(remainder)
    store<f64>(row + j * factorStep, length)
    for (let other = j + 1; other < dense; other++) {
      const coefficient = inline.always(blasDot(direction, rows + other * step, bytes)) / remainder
      store<f64>(row + other * factorStep, coefficient * length)
      inline.always(blasAxpy(rows + other * step, direction, -coefficient, bytes))
    }
  }
  return rank
}

/** Turns a batch of the sources in `work` into their columns: see columns.ts. */
export function solveMixedColumns(dense: usize, root: usize, work: usize, step: usize, bytes: usize): void {
  for (let j: usize = 0; j < dense; j++, root += 8 * dense) {
    for (let k: usize = 0; k < j; k++)
      if (load<f64>(root + 8 * k) !== 0) blasAxpy(work + j * step, work + k * step, -load<f64>(root + 8 * k), bytes)
    blasScale(work + j * step, 1 / load<f64>(root + 8 * j), bytes)
  }
}
