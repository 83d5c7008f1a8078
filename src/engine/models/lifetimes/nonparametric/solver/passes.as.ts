// The passes over a curve's terms, as evaluate.ts, em.ts and hybrid.ts describe them. They are kernels because a
// typical fit is over before JavaScript would be compiled. Term i holds the innermost intervals from first[i] up to
// end[i]; `terms` counts the terms, and `size` the intervals.

/** Keeps a node that no term ends at from having no weight at all. */
const leastWeight: f64 = 1e-7
const mostConjugateSteps = 40
/** Conjugate gradients reduce the squared residual by a factor between these, the smaller the nearer the maximum. */
const loosestForcing: f64 = 1e-3
const tightestForcing: f64 = 1e-8

function get(array: usize, index: i32): f64 {
  return load<f64>(array + 8 * index)
}

function put(array: usize, index: i32, value: f64): void {
  store<f64>(array + 8 * index, value)
}

function add(array: usize, index: i32, value: f64): void {
  put(array, index, get(array, index) + value)
}

function getInteger(array: usize, index: i32): i32 {
  return load<i32>(array + 4 * index)
}

function putInteger(array: usize, index: i32, value: i32): void {
  store<i32>(array + 4 * index, value)
}

function fill(array: usize, count: i32, value: f64): void {
  for (let index = 0; index < count; index++) put(array, index, value)
}

/** The scratch space is in strips of size + 2 doubles. This clears one. */
function clearedStrip(scratch: usize, size: i32, strip: i32): usize {
  const array: usize = scratch + 8 * strip * (size + 2)
  fill(array, size + 2, 0)
  return array
}

function cumulativeHazards(hazards: usize, size: i32, nodes: usize): usize {
  for (let j = 0; j < size; j++) put(nodes, j + 1, get(nodes, j) + get(hazards, j))
  return nodes
}

/** Minus the second derivative of term i. */
function curvature(weights: usize, odds: usize, i: i32): f64 {
  return get(weights, i) * get(odds, i) * (1 + get(odds, i))
}

/** Writes the gradient and the odds, and returns the log-likelihood. */
export function curveEvaluate(
  terms: i32,
  size: i32,
  first: usize,
  end: usize,
  weights: usize,
  scratch: usize,
  hazards: usize,
  gradient: usize,
  odds: usize,
  survivors: usize,
): f64 {
  const nodes = cumulativeHazards(hazards, size, clearedStrip(scratch, size, 0))
  const changes = clearedStrip(scratch, size, 1)
  fill(gradient, size, 0)
  let value: f64 = 0
  let compensation: f64 = 0
  for (let i = 0; i < terms; i++) {
    const from = getInteger(first, i)
    const to = getInteger(end, i)
    // A single interval's hazard is taken as it stands: a difference of nodes would lose digits.
    const single = to === from + 1
    const termOdds = 1 / Math.expm1(single ? get(hazards, from) : get(nodes, to) - get(nodes, from))
    const score = get(weights, i) * termOdds
    put(odds, i, termOdds)
    if (single) add(gradient, from, score)
    else {
      add(changes, from, score)
      add(changes, to, -score)
    }
    // Kahan's sum.
    const addend = -get(weights, i) * Math.log1p(termOdds) - compensation
    compensation = value + addend - value - addend
    value += addend
  }
  let exposure: f64 = 0
  let running: f64 = 0
  for (let j = 0; j < size; j++) {
    running += get(changes, j)
    add(gradient, j, running - get(survivors, j))
    exposure += get(survivors, j) * get(hazards, j)
  }
  return isFinite(value) ? value - exposure : -Infinity
}

export function curveEmStep(
  terms: i32,
  size: i32,
  first: usize,
  end: usize,
  weights: usize,
  scratch: usize,
  hazards: usize,
  gradient: usize,
  odds: usize,
  target: usize,
): void {
  const changes = clearedStrip(scratch, size, 0)
  for (let i = 0; i < terms; i++)
    if (get(weights, i) > 0) {
      add(changes, getInteger(first, i), get(weights, i) * (1 + get(odds, i)))
      add(changes, getInteger(end, i), -get(weights, i) * get(odds, i))
    }
  let pending: f64 = 0
  for (let j = 0; j < size; j++) {
    pending = max(0, pending + get(changes, j))
    const events = -pending * Math.expm1(-get(hazards, j))
    pending -= events
    const outliving = pending - get(gradient, j)
    put(target, j, outliving > 0 ? Math.log1p(events / outliving) : get(hazards, j))
  }
}

/** Maximises the diagonal quadratic model in the nodes, by pooling adjacent violators. Returns the predicted gain. */
export function curveIcmStep(
  terms: i32,
  size: i32,
  first: usize,
  end: usize,
  weights: usize,
  scratch: usize,
  hazards: usize,
  gradient: usize,
  odds: usize,
  target: usize,
): f64 {
  const nodes = cumulativeHazards(hazards, size, clearedStrip(scratch, size, 0))
  const diagonal = clearedStrip(scratch, size, 1)
  const means = clearedStrip(scratch, size, 2)
  const totals = clearedStrip(scratch, size, 3)
  const starts = clearedStrip(scratch, size, 4)
  fill(diagonal, size + 1, leastWeight)
  for (let i = 0; i < terms; i++) {
    if (get(weights, i) < 0) continue
    const weight = curvature(weights, odds, i)
    add(diagonal, getInteger(first, i), weight)
    add(diagonal, getInteger(end, i), weight)
  }
  let pools = 0
  for (let j = 0; j < size; j++) {
    let total = get(diagonal, j + 1)
    let mean = get(nodes, j + 1) + (get(gradient, j) - (j + 1 < size ? get(gradient, j + 1) : 0)) / total
    let start = j
    while (pools > 0 && get(means, pools - 1) >= mean) {
      pools--
      mean = (mean * total + get(means, pools) * get(totals, pools)) / (total + get(totals, pools))
      total += get(totals, pools)
      start = getInteger(starts, pools)
    }
    put(means, pools, mean)
    put(totals, pools, total)
    putInteger(starts, pools++, start)
  }
  fill(target, size, 0)
  for (let pool = 0; pool < pools; pool++)
    put(target, getInteger(starts, pool), max(0, get(means, pool)) - (pool > 0 ? max(0, get(means, pool - 1)) : 0))
  let gain: f64 = 0
  for (let j = 0; j < size; j++) gain += get(gradient, j) * (get(target, j) - get(hazards, j))
  return abs(gain)
}

/** Writes a SupportLaplacian, and to `counts` the numbers of its intervals and of its longer edges. */
export function curveSupport(
  terms: i32,
  size: i32,
  first: usize,
  end: usize,
  weights: usize,
  scratch: usize,
  hazards: usize,
  odds: usize,
  support: usize,
  adjacentWeights: usize,
  from: usize,
  to: usize,
  edgeWeights: usize,
  counts: usize,
): void {
  const ranks = clearedStrip(scratch, size, 0)
  let supportSize = 0
  for (let j = 0; j < size; j++) {
    if (get(hazards, j) > 0) putInteger(support, supportSize++, j)
    putInteger(ranks, j + 1, supportSize)
  }
  fill(adjacentWeights, supportSize + 2, 0)
  let edges = 0
  for (let i = 0; i < terms; i++) {
    const earlier = getInteger(ranks, getInteger(first, i))
    const later = getInteger(ranks, getInteger(end, i))
    if (later === earlier + 1) add(adjacentWeights, later, curvature(weights, odds, i))
    else {
      putInteger(from, edges, earlier)
      putInteger(to, edges, later)
      put(edgeWeights, edges++, curvature(weights, odds, i))
    }
  }
  put(counts, 0, supportSize)
  put(counts, 1, edges)
}

function addEdgeProduct(into: usize, vector: usize, earlier: i32, later: i32, weight: f64): void {
  const amount = weight * (get(vector, later) - get(vector, earlier))
  add(into, later, amount)
  add(into, earlier, -amount)
}

/** Over the nodes from 1 to `size`: node 0 is fixed. */
function nodeProduct(one: usize, other: usize, size: i32): f64 {
  let total: f64 = 0
  for (let k = 1; k <= size; k++) total += get(one, k) * get(other, k)
  return total
}

/**
 * Adds to `target` Newton's step on a support of `size` intervals, by conjugate gradients. The preconditioner is the
 * Laplacian's three middle diagonals, which are all of it for exact times or one inspection each.
 */
export function curveNewtonStep(
  size: i32,
  edges: i32,
  support: usize,
  adjacentWeights: usize,
  from: usize,
  to: usize,
  edgeWeights: usize,
  scratch: usize,
  gradient: usize,
  target: usize,
): void {
  const step = clearedStrip(scratch, size, 0)
  const residual = clearedStrip(scratch, size, 1)
  const solved = clearedStrip(scratch, size, 2)
  const direction = clearedStrip(scratch, size, 3)
  const image = clearedStrip(scratch, size, 4)
  const pivots = clearedStrip(scratch, size, 5)
  const offDiagonal = clearedStrip(scratch, size, 6)
  for (let k = 1; k <= size; k++) put(offDiagonal, k, max(0, get(adjacentWeights, k)))
  fill(pivots, size + 1, leastWeight)
  for (let i = 0; i < edges; i++) {
    add(pivots, getInteger(from, i), max(0, get(edgeWeights, i)))
    add(pivots, getInteger(to, i), max(0, get(edgeWeights, i)))
  }
  put(pivots, 0, Infinity)
  for (let k = 1; k <= size; k++) {
    const coupling = get(offDiagonal, k)
    add(pivots, k, coupling + get(offDiagonal, k + 1) - (coupling * coupling) / get(pivots, k - 1))
    put(residual, k, get(gradient, getInteger(support, k - 1)) - (k < size ? get(gradient, getInteger(support, k)) : 0))
  }

  let previous: f64 = Infinity
  let tolerance: f64 = 0
  for (let count = 0; count < mostConjugateSteps; count++) {
    for (let k = 1; k <= size; k++)
      put(solved, k, (get(residual, k) + get(offDiagonal, k) * get(solved, k - 1)) / get(pivots, k))
    for (let k = size - 1; k > 0; k--) add(solved, k, (get(offDiagonal, k + 1) * get(solved, k + 1)) / get(pivots, k))
    const residualNorm = nodeProduct(residual, solved, size)
    if (count === 0) tolerance = residualNorm * min(loosestForcing, max(tightestForcing, residualNorm))
    if (!(residualNorm > tolerance)) break
    for (let k = 1; k <= size; k++) put(direction, k, get(solved, k) + (residualNorm / previous) * get(direction, k))
    fill(image, size + 1, 0)
    for (let k = 1; k <= size; k++) inline.always(addEdgeProduct(image, direction, k - 1, k, get(adjacentWeights, k)))
    for (let i = 0; i < edges; i++)
      inline.always(addEdgeProduct(image, direction, getInteger(from, i), getInteger(to, i), get(edgeWeights, i)))
    const length = residualNorm / nodeProduct(direction, image, size)
    // With cutoffs the information need not be positive definite.
    if (!(length > 0 && length < Infinity)) break
    for (let k = 1; k <= size; k++) {
      add(step, k, length * get(direction, k))
      add(residual, k, -length * get(image, k))
    }
    previous = residualNorm
  }
  for (let k = 0; k < size; k++) add(target, getInteger(support, k), get(step, k + 1) - get(step, k))
}

/** Moves `hazards` part of the way to `target`, stopping at zero. */
export function curveInterpolate(size: i32, hazards: usize, target: usize, share: f64): void {
  for (let j = 0; j < size; j++) put(hazards, j, max(0, (1 - share) * get(hazards, j) + share * get(target, j)))
}
