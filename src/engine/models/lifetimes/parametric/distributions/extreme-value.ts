// The smallest extreme value distribution, of the logarithm of a Weibull lifetime: exp(z) is a unit exponential.
// An interval has probability exp(-u) (1 - exp(-d)), where u = exp(lower) is the cumulative hazard before it and d is
// the hazard within it. All is written in u and log d, so no two tail probabilities are ever subtracted.
import logGamma from '@stdlib/math-base-special-gammaln'
import { standardLogGamma } from './gamma'
import { logProbability, type StandardDistribution } from './standard'

/** Below this z, exp(z) is lost beside 1. */
const farLeft = -37
/** Just short of where exp overflows. */
const largestExponent = 700

/** x / (exp(x) - 1), the derivative of log(1 - exp(-x)) in log x. */
function ratio(x: number): number {
  if (x > largestExponent) return 0
  return x > 0 ? x / Math.expm1(x) : 1
}

/** The derivative in log x of `derivative`, which is `ratio(x)`. */
function ratioDerivative(x: number, derivative: number): number {
  return derivative > 0 ? derivative * (1 - derivative - x) : 0
}

function logHazardWithin(upper: number, width: number): number {
  return upper + Math.log(-Math.expm1(-width))
}

export const extremeValue: StandardDistribution = {
  kernel: 'extremeValueRows',
  contribute(lower, upper, width, into) {
    const before = Math.exp(lower)
    const z = before > 0 ? lower : 0
    into.value = -before
    into.location = before
    into.scale = before * z
    into.locationLocation = before
    into.locationScale = before * (z + 1)
    into.scaleScale = before * z * (z + 1)
    if (upper === Infinity) return

    // The rest is a function of log d, which falls by `sensitivity` as log sigma rises.
    // The density is its limit in a narrow interval.
    let logEvent = upper
    let derivative = 1
    let secondDerivative = 0
    let sensitivity = upper
    let sensitivityChange = upper
    if (width > 0) {
      const logWithin = logHazardWithin(upper, width)
      const within = Math.exp(logWithin)
      const widthRatio = ratio(width)
      logEvent = logWithin < farLeft ? logWithin : Math.log(-Math.expm1(-within))
      derivative = ratio(within)
      secondDerivative = ratioDerivative(within, derivative)
      sensitivity += widthRatio
      sensitivityChange += ratioDerivative(width, widthRatio)
    }
    into.value += logEvent
    into.location -= derivative
    into.scale -= derivative * sensitivity
    into.locationLocation -= secondDerivative
    into.locationScale -= secondDerivative * sensitivity + derivative
    into.scaleScale -= secondDerivative * sensitivity * sensitivity + derivative * sensitivityChange
  },

  quantileWithin(lower, upper, width, below, above) {
    if (upper < farLeft) return upper + Math.log(below + above * Math.exp(-width))
    const within = upper === Infinity ? Infinity : Math.exp(logHazardWithin(upper, width))
    const spent = -below * Math.expm1(-within)
    const further = spent < 0.5 ? -Math.log1p(-spent) : -Math.log(above + below * Math.exp(-within))
    return Math.log(Math.exp(lower) + further)
  },

  logDensity: (z) => z - Math.exp(z),
  logMeanExp: (sigma, lower) =>
    logGamma(1 + sigma) + logProbability(standardLogGamma(1 + sigma), lower - Math.log1p(sigma), Infinity),
}

/** With sigma fixed, the E-step needs E[exp(z)] alone. */
export const unitExponential: StandardDistribution = {
  ...extremeValue,
  complete(row) {
    row.locationLocation = row.location + 1
  },
}

/** Below this, 1 - ratio(d) cancels, and its series is used. */
const smallHazard = 1e-4

/** E[exp(z) | interval] = u + 1 - d / (exp(d) - 1), by the exponential's lack of memory. */
export function expectedCumulativeHazard(lower: number, upper: number, width: number): number {
  const within = upper === Infinity ? Infinity : Math.exp(logHazardWithin(upper, width))
  return Math.exp(lower) + (within < smallHazard ? within / 2 - within ** 2 / 12 : 1 - ratio(within))
}
