// The distribution of z = log(T / mean) for a gamma lifetime of shape k; x = k exp(z) is the standard gamma variable.
// Each tail is the density times a ratio, from a series or a continued fraction that is differentiated term by term
// in log k. Nothing underflows, however far out z lies.
import digamma from '@stdlib/math-base-special-digamma'
import logGamma from '@stdlib/math-base-special-gammaln'
import trigamma from '@stdlib/math-base-special-trigamma'
import { RowContribution, logProbability, type StandardDistribution } from './standard'
import { roughNormalQuantile } from './symmetric'
import { setProbabilityOne, combine, fromTails, type TailSide } from './tails'

/** A tail takes about √k terms, so beyond this the distribution is not computed. */
const largestShape = 1e10
/** A series stops at a term this small beside its sum. */
const seriesTolerance = 1e-18
/** Beyond this shape, the normaliser comes from Stirling's series. */
const stirlingShape = 50

/** A positive number with the first two derivatives, in log k, of its logarithm. */
const ratio = { value: 0, derivative: 0, secondDerivative: 0 }
const nearer = new RowContribution()

/** Σ xⁿ / (k (k + 1) … (k + n)) */
function lowerRatio(k: number, x: number): void {
  let term = 1
  let termDerivative = 0
  let termSecondDerivative = 0
  let total = 1
  let first = 0
  let second = 0
  for (let n = 1; term > seriesTolerance * total; n++) {
    const inverse = 1 / (k + n)
    term *= x * inverse
    termDerivative += n * inverse
    termSecondDerivative -= n * k * inverse * inverse
    total += term
    first += term * termDerivative
    second += term * (termDerivative * termDerivative + termSecondDerivative)
  }
  ratio.value = total / k
  ratio.derivative = first / total - 1
  ratio.secondDerivative = second / total - (first / total) ** 2
}

/** Legendre's continued fraction, from a fixed depth: at a whole k it ends early, but its derivatives do not. */
function upperRatio(k: number, excess: number): void {
  const depth = Math.ceil(15 + 100 / (k + excess) + 4 * Math.sqrt(k))
  let value = excess + 2 * depth + 1
  let first = excess
  let second = excess
  for (let n = depth; n > 0; n--) {
    const inverse = 1 / value
    const part = n * (n - k) * inverse
    const partFirst = (-n * k - part * first) * inverse
    second = excess - (-n * k - 2 * partFirst * first - part * second) * inverse
    first = excess - partFirst
    value = excess + 2 * n - 1 - part
  }
  ratio.value = 1 / value
  ratio.derivative = -first / value
  ratio.secondDerivative = (first / value) ** 2 - second / value
}

/** k log k - k - log Γ(k) and two derivatives in log k; by Stirling's series where the terms would cancel. */
function normaliser(k: number): number[] {
  if (k > stirlingShape)
    return [
      Math.log(k / (2 * Math.PI)) / 2 - 1 / (12 * k) + 1 / (360 * k ** 3) - 1 / (1260 * k ** 5),
      1 / 2 + 1 / (12 * k) - 1 / (120 * k ** 3) + 1 / (252 * k ** 5),
      -1 / (12 * k) + 1 / (40 * k ** 3) - 5 / (252 * k ** 5),
    ]
  const derivative = k * (Math.log(k) - digamma(k))
  return [k * Math.log(k) - k - logGamma(k), derivative, derivative + k - k * k * trigamma(k)]
}

export function standardLogGamma(shape: number): StandardDistribution {
  const k = shape < largestShape ? shape : NaN
  const [constant, constantDerivative, constantSecondDerivative] = normaliser(k)

  function density(z: number, into: RowContribution): void {
    const excess = k * Math.expm1(z)
    const exponent = k * z - excess
    into.value = exponent + constant
    into.location = excess
    into.scale = exponent + constantDerivative
    into.locationLocation = k * Math.exp(z)
    into.locationScale = -excess
    into.scaleScale = -exponent - constantSecondDerivative
  }

  function tail(z: number, side: TailSide, into: RowContribution): void {
    const excess = k * Math.expm1(z)
    const direct = excess > 1 ? 1 : -1
    const target = direct === side ? into : nearer
    density(z, target)
    if (direct > 0) upperRatio(k, excess)
    else lowerRatio(k, target.locationLocation)
    const derivative = -direct / ratio.value
    target.value += Math.log(ratio.value)
    target.location = -derivative
    target.scale += ratio.derivative
    target.locationLocation = derivative * (excess + derivative)
    target.locationScale = -derivative * ratio.derivative
    target.scaleScale -= ratio.secondDerivative
    if (direct === side) return
    setProbabilityOne(into)
    combine(into, nearer, -1)
  }

  /** Wilson and Hilferty's cube root, or the first term of the series. */
  function guess(logTail: number, side: TailSide): number {
    const root = 1 - 1 / (9 * k) + roughNormalQuantile(logTail, side) / (3 * Math.sqrt(k))
    const logBelow = side < 0 ? logTail : Math.log1p(-Math.exp(logTail))
    return root > 0.3 ? 3 * Math.log(root) : (logBelow + logGamma(k + 1)) / k - Math.log(k)
  }

  return {
    ...fromTails({ density, tail, guess }, false),
    // Weighting by the lifetime adds 1 to the shape. Sigma is always 1.
    logMeanExp: (_, lower) => logProbability(standardLogGamma(k + 1), lower - Math.log1p(1 / k), Infinity),
    // The score holds E[exp(z)] and E[z].
    complete(row) {
      row.locationLocation = row.location + k
      row.locationScale = -row.location
      row.scaleScale = constantDerivative - constantSecondDerivative - row.scale
    },
  }
}
