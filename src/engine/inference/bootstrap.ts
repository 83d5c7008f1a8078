import { heldCoordinates } from '../em/boundary'
import { maximise } from '../em/maximise'
import { resampleTerms } from '../em/resample'
import { Random, streams } from '../numeric/random'
import { orderStatistic, standardDeviation, type Vector } from '../numeric/vector'
import { valuesAt, type Estimable } from './estimand'

/** EM cannot leave the boundary, so a resample starts this far from it. */
const offBoundary = 0.1
/** A resample that needs more has failed. */
const maxIterations = 1000

export function canBootstrap({ likelihood, simulate }: Estimable): boolean {
  return simulate !== undefined || likelihood.terms !== undefined
}

/** The estimands refitted to one resample; nothing when that fit fails. It depends on the seed and index alone. */
export function replicate(original: Estimable, maximum: Vector, seed: number, index: number): Vector | undefined {
  original.alignLabels?.(maximum)
  const random = new Random(seed, streams.bootstrap(index))
  const { likelihood, estimands } = original.simulate?.(maximum, random) ?? {
    likelihood: resampleTerms(original.likelihood, random),
    estimands: original.estimands,
  }
  const held = heldCoordinates(likelihood, maximum)
  const start = likelihood.steps?.closedForm
    ? undefined
    : maximum.map((value, i) => (held.has(i) ? offBoundary : value))
  const { best } = maximise(likelihood, { method: 'auto', seed, start, maxIterations })
  return best.outcome === 'converged' ? valuesAt(estimands, best.last.point) : undefined
}

/** The standard deviation and percentile interval of one estimand's replicates. */
export function summariseReplicates(
  replicates: number[],
  confidence: number,
): { standardError: number; lower: number; upper: number } {
  const sorted = [...replicates].sort((first, second) => first - second)
  const percentile = (probability: number): number =>
    orderStatistic(sorted, Math.min(Math.max(probability * (sorted.length + 1) - 1, 0), sorted.length - 1))
  return {
    standardError: standardDeviation(sorted),
    lower: percentile((1 - confidence) / 2),
    upper: percentile((1 + confidence) / 2),
  }
}
