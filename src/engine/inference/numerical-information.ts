import type { EmStep } from '../em/likelihood'
import { roundingErrorOf } from '../em/objective'
import { sizeOf } from '../numeric/differences'
import { identity, mirrorLower } from '../numeric/matrix'
import { along, scaled, type Vector } from '../numeric/vector'
import { uncertaintyAt, type Uncertainty } from './covariance'

/** In units of `scales`. */
export type ScaledUncertainty = Uncertainty & { scales: Vector }

/** In conditional standard errors: long enough to rise above rounding, and short enough for a quadratic. */
const stepLengths = { least: 0.03, most: 2 }
/** The share of a second difference that rounding may be. */
const roundingShare = 1e-6
const mostRescalings = 40

/** The distance along a coordinate over which the log-likelihood changes by ½, or nothing if it is flat or at an edge. */
function conditionalError(valueAt: (shift: number) => number, size: number, stepLength: number): number | undefined {
  const centre = valueAt(0)
  for (let [round, error] = [0, 1e-3 * size]; round < mostRescalings; round++) {
    const step = stepLength * error
    const ratio = (2 * centre - valueAt(step) - valueAt(-step)) / stepLength ** 2
    if (Math.abs(ratio) > 0.5 && Math.abs(ratio) < 2) return error
    error *= Number.isFinite(ratio) ? Math.min(10, Math.max(Math.abs(ratio), 1e-4) ** -0.5) : 0.1
  }
  return undefined
}

/**
 * The uncertainty at a point from the log-likelihood alone, whatever the units of its coordinates: central differences
 * with one Richardson extrapolation, in about 2p² evaluations.
 */
export function numericalUncertainty(
  logLikelihood: (point: Vector) => number,
  point: Vector,
): ScaledUncertainty | undefined {
  const centre = logLikelihood(point)
  // A large log-likelihood has more rounding, but is also nearer to a quadratic.
  const stepLength = Math.min(
    stepLengths.most,
    Math.max(stepLengths.least, Math.sqrt(roundingErrorOf(centre) / roundingShare)),
  )
  const axes = identity(point.length)
  const scales = point.map(
    (value, i) =>
      conditionalError((shift) => logLikelihood(along(point, axes[i], shift)), sizeOf(value), stepLength) ??
      sizeOf(value),
  )
  /** The first derivative and minus the second, along a direction in units of `scales`. */
  const derivativesAlong = (direction: Vector): number[] => {
    const unscaled = direction.map((value, i) => value * scales[i])
    const [long, short] = [stepLength, stepLength / 2].map((step) => {
      const [ahead, behind] = [step, -step].map((signed) => logLikelihood(along(point, unscaled, signed)))
      return [(ahead - behind) / (2 * step), (2 * centre - ahead - behind) / step ** 2]
    })
    return short.map((value, order) => (4 * value - long[order]) / 3)
  }
  const marginal = axes.map(derivativesAlong)
  const information = mirrorLower(
    axes.map((axis, i) =>
      axis.map((_, j) => {
        if (j >= i) return j === i ? marginal[i][1] : 0
        return (derivativesAlong(along(axis, axes[j], 1))[1] - marginal[i][1] - marginal[j][1]) / 2
      }),
    ),
  )
  const derivatives = { score: () => Float64Array.from(marginal, ([first]) => first), information: () => information }
  const origin = scaled(point, 0)
  const emStep = (): EmStep => ({ logLikelihood: centre, next: origin })
  const uncertainty = uncertaintyAt(
    { start: origin, size: 1, logLikelihood: () => centre, emStep, derivatives },
    origin,
  )
  return uncertainty && { ...uncertainty, scales }
}
