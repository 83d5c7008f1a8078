import type { Likelihood } from '../../../../em/likelihood'
import { dot, indices, scaled, sum, unitVector, type Vector } from '../../../../numeric/vector'
import { informationTimes, logLikelihoodAndGradient, type HaplotypePairs } from './pairs'

/*
 * A point holds the square root of each frequency. In place of the constraint that the squares add up to 1, the
 * log-likelihood has the term -genes · (Σ squares - 1). That is zero on the unit sphere and puts every maximum there,
 * so no haplotype has to serve as the reference, and any can reach zero.
 */

/** An EM step that would change a frequency by less than this share has converged. */
const stationaryTolerance = 1e-4

function squares(point: Vector): Vector {
  const squared = new Float64Array(point.length)
  for (let at = 0; at < point.length; at++) squared[at] = point[at] * point[at]
  return squared
}

export function frequenciesAt(point: Vector): Vector {
  return scaled(squares(point), 1 / dot(point, point))
}

function gradientAt(pairs: HaplotypePairs, point: Vector): Vector {
  const gradient = new Float64Array(point.length)
  logLikelihoodAndGradient(pairs, squares(point), gradient)
  return gradient
}

/** The likelihood with its EM map alone. */
export function haplotypeEmMap(pairs: HaplotypePairs, start: Vector): Likelihood {
  const geneCopies = 2 * sum(pairs.weights)
  const total = sum(start)
  const logLikelihood = (point: Vector, gradient?: Vector): number => {
    const frequencies = squares(point)
    const excess = sum(frequencies) - 1
    const value = logLikelihoodAndGradient(pairs, frequencies, gradient) - geneCopies * excess
    return Number.isNaN(value) ? -Infinity : value
  }
  return {
    start: start.map((frequency) => Math.sqrt(frequency / total)),
    size: pairs.first.length,
    logLikelihood: (point) => logLikelihood(point),
    emStep(point) {
      const next = new Float64Array(point.length)
      const value = logLikelihood(point, next)
      for (let at = 0; at < next.length; at++) {
        const root = point[at] * Math.sqrt(next[at] / geneCopies)
        // Arithmetic on numbers that are about to underflow is very slow.
        next[at] = Math.abs(root) < 1e-60 ? 0 : root
      }
      return { logLikelihood: value, next }
    },
  }
}

/** The observed information at a point, as a function that multiplies a direction by it. */
export function informationAt(pairs: HaplotypePairs, point: Vector): (direction: Vector) => Vector {
  const geneCopies = 2 * sum(pairs.weights)
  const frequencies = squares(point)
  // What is left of the score at convergence would otherwise bend an exactly flat ridge into a peak or a saddle.
  const secondOrderTerms = gradientAt(pairs, point).map((derivative) =>
    Math.abs(derivative / geneCopies - 1) < stationaryTolerance ? 0 : 2 * (geneCopies - derivative),
  )
  return (direction) => {
    const moved = direction.map((value, at) => 2 * point[at] * value)
    return informationTimes(pairs, frequencies, moved).map(
      (value, at) => 2 * point[at] * value + secondOrderTerms[at] * direction[at],
    )
  }
}

/** A resample draws `people`, who outnumber the pairs' weights where they have one copy. */
export function haplotypeLikelihood(
  pairs: HaplotypePairs,
  people: Vector,
  start: Vector,
  costlyInformation: boolean,
): Likelihood {
  const geneCopies = 2 * sum(pairs.weights)
  return {
    ...haplotypeEmMap(pairs, start),
    derivatives: {
      costlyInformation,
      score: (point) => gradientAt(pairs, point).map((derivative, at) => 2 * point[at] * (derivative - geneCopies)),
      information(point) {
        const times = informationAt(pairs, point)
        return indices(point.length).map((at) => times(unitVector(point.length, at)))
      },
    },
    steps: {
      // The next EM step's gain, as if each later one were 0.999 of the last. It knows a start that is already the maximum.
      remainingGain: (point) =>
        1000 *
        sum(
          gradientAt(pairs, point).map(
            (derivative, at) => (point[at] * (derivative - geneCopies)) ** 2 / (2 * geneCopies),
          ),
        ),
    },
    geometry: {
      boundaries: indices(start.length).map((haplotype) => [haplotype]),
      canonicalForm: (point) =>
        Math.abs(dot(point, point) - 1) > 1e-9 ? scaled(point, dot(point, point) ** -0.5) : undefined,
    },
    completeData: {
      minorant(from) {
        const copies = gradientAt(pairs, from).map((derivative, at) => derivative * from[at] ** 2)
        return (point) =>
          sum(copies.map((count, at) => (count > 0 ? count * Math.log(point[at] ** 2) : 0))) -
          geneCopies * dot(point, point)
      },
    },
    terms: {
      weights: people,
      subset(terms, weights) {
        const recounted = new Float64Array(pairs.weights.length)
        terms.forEach((term, at) => (recounted[term] += weights[at]))
        const halves = recounted.map((count, term) => count && (count * pairs.weights[term]) / people[term])
        return haplotypeLikelihood({ ...pairs, weights: halves }, recounted, start, costlyInformation)
      },
    },
  }
}
