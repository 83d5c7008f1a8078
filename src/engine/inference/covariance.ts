import { heldCoordinates } from '../em/boundary'
import { curvatureOf, spectrumOf } from '../em/curvature'
import type { Likelihood } from '../em/likelihood'
import { Objective } from '../em/objective'
import { gram, transpose, zeros, type Matrix } from '../numeric/matrix'
import { dot, indices, norm, scaled, type Vector } from '../numeric/vector'

/** A gradient is taken as orthogonal to a flat direction when their cosine is below this. */
const greatestFlatCosine = 1e-4

/** What the observed information says about a point. */
export interface Uncertainty {
  information: Matrix
  /** The inverse of the information, zero along the held coordinates and flat directions. */
  covariance: Matrix
  /** Directions along which the data say nothing. */
  flatDirections: Matrix
  /** The point is no maximum: the objective curves upwards somewhere. */
  saddle: boolean
  remainingGain: number
  /** The coordinates' natural sizes, where the likelihood declares them. */
  scales?: Vector
}

/** Nothing when the information cannot be had: the model has no score, or its derivatives overflow. */
export function uncertaintyAt(likelihood: Likelihood, point: Vector): Uncertainty | undefined {
  if (!likelihood.derivatives) return undefined
  const objective = new Objective(likelihood)
  const score = objective.score(point)
  const information = objective.information(point)
  const scales = likelihood.geometry?.scales?.(point)
  const whole = spectrumOf(information, point, scales)
  if (!whole) return undefined
  const { negativeCurvature, gain } = curvatureOf(whole, score)

  // Standard errors are conditional on the boundary: a coordinate that sits on it does not vary.
  const held = heldCoordinates(likelihood, point)
  const free = indices(point.length).filter((index) => !held.has(index))
  const restrict = (vector: Vector): Vector => Float64Array.from(free, (index) => vector[index])
  const widen = (vector: Vector): Vector => {
    const wide = new Float64Array(point.length)
    free.forEach((index, at) => (wide[index] = vector[at]))
    return wide
  }
  const freeInformation = free.map((index) => restrict(information[index]))
  const { values, axes, flat } =
    (held.size > 0 && spectrumOf(freeInformation, restrict(point), scales && restrict(scales))) || whole
  const roots = axes.flatMap((axis, k) => (values[k] > flat ? [widen(scaled(axis, values[k] ** -0.5))] : []))
  return {
    information,
    covariance: roots.length > 0 ? gram(transpose(roots)) : zeros(point.length),
    flatDirections: axes.filter((_, k) => values[k] <= flat).map(widen),
    saddle: negativeCurvature !== undefined,
    remainingGain: gain,
    scales,
  }
}

/** A quantity with this gradient is estimable when it does not change along any flat direction. */
export function isEstimable({ flatDirections }: Uncertainty, gradient: Vector): boolean {
  return flatDirections.every(
    (flat) => Math.abs(dot(flat, gradient)) <= greatestFlatCosine * norm(flat) * norm(gradient),
  )
}
