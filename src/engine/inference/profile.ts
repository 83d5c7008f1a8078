import type { Likelihood } from '../em/likelihood'
import { indices, type Vector } from '../numeric/vector'
import type { Uncertainty } from './covariance'
import type { Estimand } from './estimand'
import { ProfileSearch } from './profile-search'

export interface Profile {
  /** Infinite where the profile never falls far enough; NaN where it could not be followed. */
  limits: [number, number]
  /** [value, fall in log-likelihood], by rising value. */
  curve: [number, number][]
  /** It passed a point higher than the fit, and was followed no further on that side. */
  surpassed: boolean
}

const piecesPerStride = 6
const mostExchanges = 3

/**
 * A profile interval is the extent of an estimand over the region where the likelihood is above the cut-off. One search
 * follows one ridge, and the region may have others. So a point of the region that one search finds beyond another's
 * limit restarts that other search.
 */
export function profilesOf(
  likelihood: Likelihood,
  estimands: Estimand[],
  maximum: Vector,
  uncertainty: Uncertainty,
  confidence: number,
): Profile[] {
  const searches = estimands.map(
    (estimand) => new ProfileSearch(likelihood, estimand, maximum, uncertainty, confidence),
  )
  for (const search of searches) search.run()
  for (const search of searches) {
    const others = searches.filter(({ estimand }) => search.estimand.freeAtZeroOf?.includes(estimand.name))
    const roots = others.flatMap((other) => other.rootAtZero() ?? [])
    if (roots.length > 0) search.coverRange(Math.min(...roots))
  }
  for (let exchange = 0; exchange < mostExchanges; exchange++) {
    for (const found of searches.flatMap((search) => search.extremes.splice(0)))
      for (const search of searches) search.consider(found)
    for (const search of searches) search.resume()
  }
  return searches.map((search) => ({
    limits: search.limits,
    surpassed: search.surpassed,
    curve: smoothed(search.signedRoots()).map(([value, root]) => [value, root ** 2 / 2]),
  }))
}

/**
 * Fills in between samples of the signed root, which is nearly straight, by a cubic that keeps each stretch monotone:
 * its slope at a sample is the harmonic mean of the chords on either side.
 */
function smoothed(samples: number[][]): number[][] {
  const points = samples
    .filter((sample) => sample.every(Number.isFinite))
    .sort((first, second) => first[0] - second[0])
    .filter(([value], i, sorted) => i === 0 || value > sorted[i - 1][0])
  const chords = points.slice(1).map(([value, root], i) => (root - points[i][1]) / (value - points[i][0]))
  const slopes = points.map((_, i) => {
    const [before, after] = [chords[i - 1] ?? chords[i], chords[i] ?? chords[i - 1]]
    return before * after > 0 ? (2 * before * after) / (before + after) : 0
  })
  const filled = chords.flatMap((chord, i) =>
    indices(piecesPerStride).map((piece) => {
      const [share, width] = [piece / piecesPerStride, points[i + 1][0] - points[i][0]]
      const cubicPart = (1 - share) * ((slopes[i] - chord) * (1 - share) - (slopes[i + 1] - chord) * share)
      return [points[i][0] + share * width, points[i][1] + share * width * (chord + cubicPart)]
    }),
  )
  return [...filled, ...points.slice(-1)]
}
