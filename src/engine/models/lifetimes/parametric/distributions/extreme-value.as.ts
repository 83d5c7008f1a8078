// The contributions of extreme-value.ts, two rows at a time, in the strips of ../likelihood/row-sums.as.ts.
import { expPair, logPair } from '../../../../numeric/kernels/elementary.as'

/** Within these, no hazard overflows or loses digits to underflow. */
const farthest: f64 = 200
const narrowest: f64 = 1e-100

/** 1 - exp(-x), given `rest` = exp(-x). Near 0 it is summed as x (1 - x/2 (1 - x/3 (1 - …))), to keep its digits. */
function oneMinusExp(x: v128, rest: v128): v128 {
  const one = f64x2.splat(1)
  const isSmall = f64x2.lt(x, f64x2.splat(0.25))
  if (!v128.any_true(isSmall)) return f64x2.sub(one, rest)
  let series = one
  for (let k: f64 = 12; k > 1; k--) series = f64x2.sub(one, f64x2.mul(series, f64x2.mul(x, f64x2.splat(1 / k))))
  return v128.bitselect(f64x2.mul(x, series), f64x2.sub(one, rest), isSmall)
}

function ratioDerivative(x: v128, derivative: v128): v128 {
  return f64x2.mul(derivative, f64x2.sub(f64x2.sub(f64x2.splat(1), derivative), x))
}

function gather(strip: usize, first: usize, second: usize): v128 {
  return v128.load64_lane(strip + second, v128.load64_zero(strip + first), 1)
}

/** The two rows may be the same one. */
function subtractFrom(strip: usize, first: usize, second: usize, amounts: v128): void {
  const left = f64x2.sub(inline.always(gather(strip, first, second)), amounts)
  v128.store64_lane(strip + first, left, 0)
  v128.store64_lane(strip + second, left, 1)
}

/**
 * Adds the log probability of an event within the interval, for the rows whose byte offsets are listed from `list` to
 * `end`.
 */
function addIntervals(strip: usize, bounds: usize, contributions: usize, list: usize, end: usize): void {
  for (; list < end; list += 8) {
    const first = load<u32>(list)
    const second = load<u32>(min(list + 4, end - 4))
    const upper = inline.always(gather(bounds + strip, first, second))
    // Past 1000, exp(-width) is 0 already, and an infinite width would make 0 × ∞.
    const width = f64x2.pmin(inline.always(gather(bounds + 2 * strip, first, second)), f64x2.splat(1000))
    const earlier = inline.always(expPair(f64x2.neg(width)))
    const share = inline.always(oneMinusExp(width, earlier))
    const within = f64x2.mul(inline.always(expPair(upper)), share)
    const outliving = inline.always(expPair(f64x2.neg(within)))
    const event = inline.always(oneMinusExp(within, outliving))
    const widthRatio = f64x2.div(f64x2.mul(width, earlier), share)
    const derivative = f64x2.div(f64x2.mul(within, outliving), event)
    const secondDerivative = inline.always(ratioDerivative(within, derivative))
    const sensitivity = f64x2.add(upper, widthRatio)
    const sensitivityChange = f64x2.add(upper, inline.always(ratioDerivative(width, widthRatio)))
    const crossTerm = f64x2.mul(secondDerivative, sensitivity)
    inline.always(subtractFrom(contributions, first, second, f64x2.neg(logPair(event))))
    inline.always(subtractFrom(contributions + strip, first, second, derivative))
    inline.always(subtractFrom(contributions + 2 * strip, first, second, f64x2.mul(derivative, sensitivity)))
    inline.always(subtractFrom(contributions + 3 * strip, first, second, secondDerivative))
    inline.always(subtractFrom(contributions + 4 * strip, first, second, f64x2.add(crossTerm, derivative)))
    const scaleScale = f64x2.add(f64x2.mul(crossTerm, sensitivity), f64x2.mul(derivative, sensitivityChange))
    inline.always(subtractFrom(contributions + 5 * strip, first, second, scaleScale))
  }
}

/**
 * Appends the pair's two entries where `chosen` has their bits, without a branch to mispredict. Returns the new end.
 */
function append(end: usize, chosen: u32, first: usize, second: usize): usize {
  store<u32>(end, first)
  end += 4 * (chosen & 1)
  store<u32>(end, second)
  return end + 2 * (chosen & 2)
}

/**
 * Fills `contributions`, but for the rows far out in a tail: it lists those in `deferred`, and returns their number.
 * `deferred` and `scratch` have room for `count` whole numbers.
 */
export function extremeValueRows(
  count: usize,
  strip: usize,
  bounds: usize,
  contributions: usize,
  deferred: usize,
  scratch: usize,
): usize {
  const zero = f64x2.splat(0)
  const one = f64x2.splat(1)
  let deferredEnd = deferred
  let intervalsEnd = scratch
  for (let at: usize = 0; at < 8 * count; at += 16) {
    const lower = v128.load(bounds + at)
    const upper = v128.load(bounds + strip + at)
    const width = v128.load(bounds + 2 * strip + at)
    const isNear = f64x2.le(f64x2.abs(lower), f64x2.splat(farthest))
    const endsNear = f64x2.le(f64x2.abs(upper), f64x2.splat(farthest))
    const isExact = v128.and(f64x2.eq(width, zero), endsNear)
    const isInterval = v128.and(f64x2.gt(width, f64x2.splat(narrowest)), endsNear)
    const isEasy = v128.and(
      v128.or(isNear, f64x2.eq(lower, f64x2.splat(-Infinity))),
      v128.or(v128.or(isExact, isInterval), f64x2.eq(upper, f64x2.splat(Infinity))),
    )
    deferredEnd = inline.always(append(deferredEnd, 3 - i64x2.bitmask(isEasy), at / 8, at / 8 + 1))
    intervalsEnd = inline.always(append(intervalsEnd, i64x2.bitmask(isInterval), at, at + 8))

    const z = v128.and(lower, isNear)
    const before = v128.and(inline.always(expPair(z)), isNear)
    const cross = f64x2.mul(before, f64x2.add(z, one))
    const exact = v128.and(one, isExact)
    const exactZ = v128.and(upper, isExact)
    v128.store(contributions + at, f64x2.sub(exactZ, before))
    v128.store(contributions + strip + at, f64x2.sub(before, exact))
    v128.store(contributions + 2 * strip + at, f64x2.sub(f64x2.mul(before, z), exactZ))
    v128.store(contributions + 3 * strip + at, before)
    v128.store(contributions + 4 * strip + at, f64x2.sub(cross, exact))
    v128.store(contributions + 5 * strip + at, f64x2.sub(f64x2.mul(cross, z), exactZ))
  }
  addIntervals(strip, bounds, contributions, scratch, intervalsEnd)
  return (deferredEnd - deferred) / 4
}
