// Builds a standard distribution from its density and its two tails, each in logs. An interval is the difference of the
// two nearer tails or, when they nearly cancel, the integral of the density across it.
import { logAdd } from '../../../../numeric/log-sum-exp'
import { RowContribution, type StandardDistribution } from './standard'

/** -1 is the tail below z, and 1 the tail above. */
export type TailSide = -1 | 1

export interface DensityAndTails {
  density(z: number, into: RowContribution): void
  tail(z: number, side: TailSide, into: RowContribution): void
  /** Roughly the z whose tail has this log probability, which is at most log(1/2). */
  guess(logTail: number, side: TailSide): number
}

/** The contribution of a function of z = (y - location) / sigma, from its value and two derivatives. */
export function chainRule(
  z: number,
  value: number,
  derivative: number,
  secondDerivative: number,
  into: RowContribution,
): void {
  into.value = value
  into.location = -derivative
  into.scale = -z * derivative
  into.locationLocation = -secondDerivative
  into.locationScale = -derivative - z * secondDerivative
  into.scaleScale = z * into.locationScale
}

/** Below this, the smaller term all but underflows beside the larger. */
const negligibleLogRatio = -700

/** Makes `into` the contribution of exp(into) + sign × exp(other). */
export function combine(into: RowContribution, other: RowContribution, sign: number): void {
  const gap = other.value - into.value
  if (!(gap > negligibleLogRatio)) return
  const total = sign < 0 ? -Math.expm1(gap) : 1 + Math.exp(gap)
  const share = (sign * Math.exp(gap)) / total
  const both = share / total
  const location = other.location - into.location
  const scale = other.scale - into.scale
  into.value += Math.log(total)
  into.location += share * location
  into.scale += share * scale
  into.locationLocation += share * (other.locationLocation - into.locationLocation) - both * location * location
  into.locationScale += share * (other.locationScale - into.locationScale) - both * location * scale
  into.scaleScale += share * (other.scaleScale - into.scaleScale) - both * scale * scale
}

export function setProbabilityOne(into: RowContribution): void {
  chainRule(0, 0, 0, 0, into)
}

const other = new RowContribution()
const probe = new RowContribution()
/** The outer nodes of the three-point Gauss-Legendre rule, in widths from the middle. */
const gaussNode = Math.sqrt(0.15)

/** Two tails nearer than this would cancel, so an interval no wider than `widestIntegrated` is integrated instead. */
const cancellingLogRatio = -0.01
const widestIntegrated = 0.5
/** Newton's method for a quantile stops at this relative error in the log of the tail. */
const quantileTolerance = 1e-8
const mostQuantileSteps = 100

/** `scaled` says that the second coordinate is log sigma, so that a width in z shrinks as it rises. */
export function fromTails(
  { density, tail, guess }: DensityAndTails,
  scaled: boolean,
): Omit<StandardDistribution, 'logMeanExp'> {
  function integrate(middle: number, width: number, into: RowContribution): void {
    density(middle, into)
    for (let side = -1; side <= 1; side += 2) {
      density(middle + side * gaussNode * width, other)
      other.value += Math.log(5 / 8)
      combine(into, other, 1)
    }
    into.value += Math.log((4 / 9) * width)
    if (scaled) into.scale -= 1
  }

  function logTail(z: number, side: TailSide): number {
    if (!Number.isFinite(z)) return z * side > 0 ? -Infinity : 0
    tail(z, side, probe)
    return probe.value
  }

  return {
    contribute(lower, upper, width, into) {
      if (width === 0) return density(lower, into)
      if (upper === Infinity) return lower === -Infinity ? setProbabilityOne(into) : tail(lower, 1, into)
      if (lower === -Infinity) return tail(upper, -1, into)
      const side = lower > 0 ? 1 : -1
      tail(side > 0 ? lower : upper, side, into)
      tail(side > 0 ? upper : lower, side, other)
      if (other.value - into.value > cancellingLogRatio && width < widestIntegrated)
        integrate(lower + width / 2, width, into)
      else combine(into, other, -1)
    },

    quantileWithin(lower, upper, _, below, above) {
      const targetOn = (side: TailSide): number =>
        logAdd(Math.log(above) + logTail(lower, side), Math.log(below) + logTail(upper, side))
      const under = targetOn(-1)
      const side = under < -Math.LN2 ? -1 : 1
      const target = side < 0 ? under : targetOn(1)
      // The log of a tail is concave, so Newton's method cannot cycle.
      let z = Math.min(upper, Math.max(lower, guess(target, side)))
      for (let iteration = 0; iteration < mostQuantileSteps; iteration++) {
        const step = (logTail(z, side) - target) / probe.location
        if (!Number.isFinite(step)) break
        z = Math.min(upper, Math.max(lower, z + Math.min(step, 1 + Math.abs(z))))
        if (Math.abs(step * probe.location) < quantileTolerance * (1 - target)) break
      }
      return z
    },

    logDensity(z) {
      density(z, probe)
      return probe.value
    },
  }
}
