/*
 * Haplotype frequencies from unphased genotypes (Excoffier and Slatkin 1995, Molecular Biology and Evolution 12).
 *
 * Model         Hardy-Weinberg proportions: the pair of haplotypes {h, k} has probability f_h² if h = k, and 2 f_h f_k
 *               otherwise. Genotype g has P_g, the sum over its compatible pairs, so ℓ(f) = Σ_g n_g log P_g.
 * Missing data  Each person's pair: the phase, and any untyped or ambiguous alleles.
 * E-step        The expected number of copies of haplotype h is m_h = f_h ∂ℓ/∂f_h.
 * M-step        f_h = m_h / 2n, where 2n = 2 Σ n_g is the number of gene copies.
 *
 * A point holds √f. In place of the constraint Σ f = 1, the log-likelihood has the Lagrangian term
 * −2n (Σ f − 1). That is zero on the unit sphere and puts every maximum there, so no haplotype serves as a reference,
 * and any can reach zero.
 */

import type { Likelihood } from '../../../../em/likelihood'
import { dot, indices, scaled, sum, unitVector, type Vector } from '../../../../numeric/vector'
import { informationTimes, logLikelihoodAndGradient, type HaplotypePairs } from './pairs'

/** An EM step that would change a frequency by less than this share has converged. */
const stationaryTolerance = 1e-4
/** A smaller root is set to zero, since arithmetic on numbers that are about to underflow is very slow. */
const smallestRoot = 1e-60
/** A point is put back on the unit sphere when its squared norm is further than this from 1. */
const sphereTolerance = 1e-9
/** The gain still to come as a multiple of the next EM step's, if each later gain were 0.999 of the last. */
const remainingGainFactor = 1000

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
        next[at] = Math.abs(root) < smallestRoot ? 0 : root
      }
      return { logLikelihood: value, next }
    },
  }
}

/** The observed information at a point, as a function that multiplies a direction by it. */
export function informationAt(pairs: HaplotypePairs, point: Vector): (direction: Vector) => Vector {
  const geneCopies = 2 * sum(pairs.weights)
  const frequencies = squares(point)
  // The residual score at convergence is taken as zero, or an exactly flat ridge would seem a maximum or a saddle.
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
      // From the next EM step's gain, so that a start that is already the maximum is recognised.
      remainingGain: (point) =>
        remainingGainFactor *
        sum(
          gradientAt(pairs, point).map(
            (derivative, at) => (point[at] * (derivative - geneCopies)) ** 2 / (2 * geneCopies),
          ),
        ),
    },
    geometry: {
      boundaries: indices(start.length).map((haplotype) => [haplotype]),
      canonicalForm: (point) =>
        Math.abs(dot(point, point) - 1) > sphereTolerance ? scaled(point, dot(point, point) ** -0.5) : undefined,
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
