// A block of rows, held in strips of `strip` bytes: `bounds` has those of lower, upper and width, `contributions` one
// for each field of a RowContribution in order, and `design` one for each column. `count` is a multiple of 8.

/** Replaces column k by Σ transform[j][k] × column j, over j ≤ k. */
export function lifetimeRegressors(count: usize, strip: usize, design: usize, columns: usize, transform: usize): void {
  for (let k = columns; k-- > 0;)
    for (let at = design; at < design + 8 * count; at += 64) {
      let one = f64x2.splat(0)
      let two = one
      let three = one
      let four = one
      for (let j: usize = 0; j <= k; j++) {
        const factor = v128.load64_splat(transform + 8 * (j * columns + k))
        const cell = at + j * strip
        one = f64x2.add(one, f64x2.mul(factor, v128.load(cell)))
        two = f64x2.add(two, f64x2.mul(factor, v128.load(cell, 16)))
        three = f64x2.add(three, f64x2.mul(factor, v128.load(cell, 32)))
        four = f64x2.add(four, f64x2.mul(factor, v128.load(cell, 48)))
      }
      v128.store(at + k * strip, one)
      v128.store(at + k * strip, two, 16)
      v128.store(at + k * strip, three, 32)
      v128.store(at + k * strip, four, 48)
    }
}

/** Turns the bounds of y into those of z = (y - location) / sigma. */
export function lifetimeResiduals(
  count: usize,
  strip: usize,
  bounds: usize,
  design: usize,
  columns: usize,
  coefficients: usize,
  precision: f64,
): void {
  const factor = f64x2.splat(precision)
  for (let at: usize = 0; at < 8 * count; at += 16) {
    let location = f64x2.splat(0)
    for (let j: usize = 0; j < columns; j++)
      location = f64x2.add(
        location,
        f64x2.mul(v128.load64_splat(coefficients + 8 * j), v128.load(design + j * strip + at)),
      )
    const cell = bounds + at
    v128.store(cell, f64x2.mul(f64x2.sub(v128.load(cell), location), factor))
    v128.store(cell + strip, f64x2.mul(f64x2.sub(v128.load(cell + strip), location), factor))
    v128.store(cell + 2 * strip, f64x2.mul(v128.load(cell + 2 * strip), factor))
  }
}

function innerProduct(first: usize, second: usize, count: usize): f64 {
  // Four sums, so that one addition need not wait for the last.
  let one = f64x2.splat(0)
  let two = one
  let three = one
  let four = one
  for (const end = first + 8 * count; first < end; first += 64, second += 64) {
    one = f64x2.add(one, f64x2.mul(v128.load(first), v128.load(second)))
    two = f64x2.add(two, f64x2.mul(v128.load(first, 16), v128.load(second, 16)))
    three = f64x2.add(three, f64x2.mul(v128.load(first, 32), v128.load(second, 32)))
    four = f64x2.add(four, f64x2.mul(v128.load(first, 48), v128.load(second, 48)))
  }
  const total = f64x2.add(f64x2.add(one, two), f64x2.add(three, four))
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1)
}

function multiplyStrips(first: usize, second: usize, into: usize, count: usize): void {
  for (let at: usize = 0; at < 8 * count; at += 16)
    v128.store(into + at, f64x2.mul(v128.load(first + at), v128.load(second + at)))
}

/** Kahan's sum, with its compensation kept beside it: plain rounding would hide the last gains from the driver. */
function addTo(sums: usize, cell: usize, value: f64): void {
  const at = sums + 16 * cell
  const addend = value - load<f64>(at, 8)
  const total = load<f64>(at) + addend
  store<f64>(at, total - load<f64>(at) - addend, 8)
  store<f64>(at, total)
}

/** Adds the first `rows` rows to `sums`, laid out as row-sums.ts says. It overwrites `bounds` and `contributions`. */
export function lifetimeSums(
  count: usize,
  strip: usize,
  bounds: usize,
  design: usize,
  columns: usize,
  rows: usize,
  weights: usize,
  contributions: usize,
  sums: usize,
): void {
  for (let at: usize = 8 * rows; at < 8 * count; at += 8) {
    store<f64>(weights + at, 0)
    for (let field: usize = 0; field < 6; field++) store<f64>(contributions + field * strip + at, 0)
    for (let j: usize = 0; j < columns; j++) store<f64>(design + j * strip + at, 0)
  }
  const products = bounds
  for (let at: usize = 0; at < 8 * count; at += 16)
    v128.store(products + at, v128.and(f64x2.eq(v128.load(bounds + 2 * strip + at), f64x2.splat(0)), f64x2.splat(1)))
  const last: usize = 1 + ((columns + 1) * (columns + 4)) / 2
  addTo(sums, 0, innerProduct(weights, contributions, count))
  addTo(sums, 1, innerProduct(weights, products, count))
  addTo(sums, 2 + columns, innerProduct(weights, contributions + 2 * strip, count))
  addTo(sums, last, innerProduct(weights, contributions + 5 * strip, count))

  const scores = contributions + strip
  const curvatures = contributions + 3 * strip
  const crossTerms = contributions + 4 * strip
  multiplyStrips(weights, scores, scores, count)
  multiplyStrips(weights, curvatures, curvatures, count)
  multiplyStrips(weights, crossTerms, crossTerms, count)
  for (let j: usize = 0, cell: usize = 3 + columns; j < columns; j++) {
    const column = design + j * strip
    addTo(sums, 2 + j, innerProduct(column, scores, count))
    addTo(sums, last - columns + j, innerProduct(column, crossTerms, count))
    multiplyStrips(column, curvatures, products, count)
    for (let k: usize = 0; k <= j; k++) addTo(sums, cell++, innerProduct(products, design + k * strip, count))
  }
}
