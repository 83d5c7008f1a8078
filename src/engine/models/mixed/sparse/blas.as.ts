// Level-1 BLAS kernels on arrays of doubles. Lengths and steps are in bytes.

function pairTotal(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1)
}

export function plusPairProduct(total: v128, first: v128, second: v128): v128 {
  return f64x2.add(total, f64x2.mul(first, second))
}

export function blasDot(first: usize, second: usize, bytes: usize): f64 {
  let low = f64x2.splat(0)
  let high = low
  let at: usize = 0
  for (; at + 32 <= bytes; at += 32) {
    low = plusPairProduct(low, v128.load(first + at), v128.load(second + at))
    high = plusPairProduct(high, v128.load(first + at, 16), v128.load(second + at, 16))
  }
  if (bytes & 16) low = plusPairProduct(low, v128.load(first + at), v128.load(second + at))
  const total = pairTotal(f64x2.add(low, high))
  return bytes & 8 ? total + load<f64>(first + bytes - 8) * load<f64>(second + bytes - 8) : total
}

/** target += multiplier · source */
export function blasAxpy(target: usize, source: usize, multiplier: f64, bytes: usize): void {
  const multipliers = f64x2.splat(multiplier)
  let at: usize = 0
  for (; at + 32 <= bytes; at += 32) {
    v128.store(target + at, plusPairProduct(v128.load(target + at), v128.load(source + at), multipliers))
    v128.store(target + at, plusPairProduct(v128.load(target + at, 16), v128.load(source + at, 16), multipliers), 16)
  }
  if (bytes & 16) v128.store(target + at, plusPairProduct(v128.load(target + at), v128.load(source + at), multipliers))
  at = bytes - 8
  if (bytes & 8) store<f64>(target + at, load<f64>(target + at) + load<f64>(source + at) * multiplier)
}

export function blasScale(target: usize, factor: f64, bytes: usize): void {
  const factors = f64x2.splat(factor)
  for (let at = target; at + 16 <= target + bytes; at += 16) v128.store(at, f64x2.mul(v128.load(at), factors))
  if (bytes & 8) store<f64>(target + bytes - 8, load<f64>(target + bytes - 8) * factor)
}

export function blasClear(target: usize, bytes: usize): void {
  memory.fill(target, 0, bytes)
}

// The rest work on lanes: arrays with one double for each level, in multiples of eight.

export function lanesFill(target: usize, value: f64, bytes: usize): void {
  for (let at = target; at < target + bytes; at += 16) v128.store(at, f64x2.splat(value))
}

/** target = Σ first[k] · second[k], lane by lane. */
export function lanesMultiply(
  target: usize,
  first: usize,
  firstStep: usize,
  second: usize,
  secondStep: usize,
  terms: usize,
  bytes: usize,
): void {
  for (let at: usize = 0; at < bytes; at += 64) {
    let a = f64x2.splat(0),
      b = a,
      c = a,
      d = a
    for (
      let left = terms, one = first + at, other = second + at;
      left > 0;
      left--, one += firstStep, other += secondStep
    ) {
      a = plusPairProduct(a, v128.load(one), v128.load(other))
      b = plusPairProduct(b, v128.load(one, 16), v128.load(other, 16))
      c = plusPairProduct(c, v128.load(one, 32), v128.load(other, 32))
      d = plusPairProduct(d, v128.load(one, 48), v128.load(other, 48))
    }
    inline.always(storeEight(target + at, a, b, c, d))
  }
}

/** target = Σ source[k] · weights[k], where each weight is one double for all the lanes. */
export function lanesWeigh(
  target: usize,
  source: usize,
  step: usize,
  weights: usize,
  weightStep: usize,
  terms: usize,
  bytes: usize,
): void {
  for (let at: usize = 0; at < bytes; at += 64) {
    let a = f64x2.splat(0),
      b = a,
      c = a,
      d = a
    for (let left = terms, one = source + at, other = weights; left > 0; left--, one += step, other += weightStep) {
      const weight = v128.load64_splat(other)
      a = plusPairProduct(a, v128.load(one), weight)
      b = plusPairProduct(b, v128.load(one, 16), weight)
      c = plusPairProduct(c, v128.load(one, 32), weight)
      d = plusPairProduct(d, v128.load(one, 48), weight)
    }
    inline.always(storeEight(target + at, a, b, c, d))
  }
}

function storeEight(target: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(target, a)
  v128.store(target, b, 16)
  v128.store(target, c, 32)
  v128.store(target, d, 48)
}

/** Σ first[k] · second[k], over the lanes too. */
export function lanesTotal(
  first: usize,
  firstStep: usize,
  second: usize,
  secondStep: usize,
  terms: usize,
  bytes: usize,
): f64 {
  let a = f64x2.splat(0),
    b = a,
    c = a,
    d = a
  for (; terms > 0; terms--, first += firstStep, second += secondStep)
    for (let one = first, other = second; one < first + bytes; one += 64, other += 64) {
      a = plusPairProduct(a, v128.load(one), v128.load(other))
      b = plusPairProduct(b, v128.load(one, 16), v128.load(other, 16))
      c = plusPairProduct(c, v128.load(one, 32), v128.load(other, 32))
      d = plusPairProduct(d, v128.load(one, 48), v128.load(other, 48))
    }
  return pairTotal(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)))
}
