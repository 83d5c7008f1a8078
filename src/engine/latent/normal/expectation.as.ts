// What the missing cells add to the E-step of one normal distribution. conditional.ts has the formulas.

function cell(array: usize, index: i32): f64 {
  return load<f64>(array + 8 * index)
}

function addTo(array: usize, index: i32, value: f64): void {
  store<f64>(array + 8 * index, cell(array, index) + value)
}

function columnAt(missing: usize, index: i32): i32 {
  return load<i32>(missing + 4 * index)
}

/** Inverts the precision's missing block by Gauss-Jordan steps, and returns its log determinant. */
function invertMissingBlock(inverse: usize, precision: usize, stride: i32, missing: usize, size: i32): f64 {
  for (let a = 0; a < size; a++)
    for (let b = 0; b < size; b++)
      store<f64>(inverse + 8 * (a * size + b), cell(precision, columnAt(missing, a) * stride + columnAt(missing, b)))
  let logDeterminant: f64 = 0
  let product: f64 = 1
  for (let k = 0; k < size; k++) {
    const own = inverse + 8 * k * size
    const pivot = cell(own, k)
    product *= pivot
    // The pivots share one logarithm, taken before their product can overflow or underflow.
    if (!(product > 1e-100 && product < 1e100)) {
      logDeterminant += Math.log(product)
      product = 1
    }
    store<f64>(own + 8 * k, 1)
    for (let b = 0; b < size; b++) store<f64>(own + 8 * b, cell(own, b) / pivot)
    for (let a = 0; a < size; a++) {
      if (a === k) continue
      const other = inverse + 8 * a * size
      const multiple = cell(other, k)
      store<f64>(other + 8 * k, 0)
      for (let b = 0; b < size; b++) inline.always(addTo(other, b, -multiple * cell(own, b)))
    }
  }
  return logDeterminant + Math.log(product)
}

/**
 * One row's part. Its missing cells' own products are halved, since the caller adds `crossProducts` to its transpose.
 */
function addMissingRow(
  row: usize,
  weight: f64,
  missing: usize,
  size: i32,
  stride: i32,
  precision: usize,
  precisionTimesMean: usize,
  inverse: usize,
  buffer: usize,
  sums: usize,
): void {
  const means = buffer + 8 * stride
  for (let a = 0; a < size; a++) {
    const column = columnAt(missing, a)
    let total = f64x2.splat(0)
    for (let from = row, at = precision + 8 * column * stride; from < row + 8 * stride; from += 16, at += 16)
      total = f64x2.add(total, f64x2.mul(v128.load(at), v128.load(from)))
    store<f64>(
      buffer + 8 * a,
      cell(precisionTimesMean, column) - f64x2.extract_lane(total, 0) - f64x2.extract_lane(total, 1),
    )
  }
  for (let a = 0; a < size; a++) {
    let mean: f64 = 0
    for (let b = 0; b < size; b++) mean += cell(inverse, a * size + b) * cell(buffer, b)
    store<f64>(means + 8 * a, mean)
  }
  for (let a = 0; a < size; a++) {
    const column = columnAt(missing, a)
    const crossProducts = sums + 8 * (column + 1) * stride
    const value = weight * cell(means, a)
    inline.always(addTo(sums, column, value))
    for (let from = row, at = crossProducts; from < row + 8 * stride; from += 16, at += 16)
      v128.store(at, f64x2.add(v128.load(at), f64x2.mul(f64x2.splat(value), v128.load(from))))
    for (let b = 0; b < size; b++) {
      const both = value * cell(means, b) + weight * cell(inverse, a * size + b)
      inline.always(addTo(crossProducts, columnAt(missing, b), 0.5 * both))
    }
  }
}

/**
 * Leaves lines of `stride` doubles: Σ log |P_mm|, the sums of the missing cells, and for each column its missing cells
 * times their rows. `stride` is the width rounded up to even; the precision is padded to it with zeros, so a row may be
 * read one cell too far. `patternOf` says where in `patterns` each row's count and list of missing columns stand.
 */
export function missingCellsBlock(
  block: i32,
  thread: i32,
  values: usize,
  weights: usize,
  patternOf: usize,
  patterns: usize,
  rows: i32,
  blockRows: i32,
  width: i32,
  stride: i32,
  precision: usize,
  precisionTimesMean: usize,
  scratch: usize,
  results: usize,
): void {
  const buffer = scratch + 8 * thread * stride * (stride + 8)
  const inverse = buffer + 16 * stride
  const result = results + 8 * block * stride * (width + 2)
  memory.fill(result, 0, 8 * stride * (width + 2))
  let current: usize = 0
  let logDeterminant: f64 = 0
  let total: f64 = 0
  for (let row = block * blockRows, end = min(rows, row + blockRows); row < end; row++) {
    const pattern = patterns + 4 * load<i32>(patternOf + 4 * row)
    const size = load<i32>(pattern)
    if (pattern !== current) logDeterminant = invertMissingBlock(inverse, precision, stride, pattern + 4, size)
    current = pattern
    const weight = cell(weights, row)
    total += weight * logDeterminant
    const from = values + 8 * row * width
    addMissingRow(
      from,
      weight,
      pattern + 4,
      size,
      stride,
      precision,
      precisionTimesMean,
      inverse,
      buffer,
      result + 8 * stride,
    )
  }
  store<f64>(result, total)
}
