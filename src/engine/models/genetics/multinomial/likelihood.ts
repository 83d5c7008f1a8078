/*
 * A multinomial whose observed cells are sums of hidden cells (Dempster, Laird and Rubin 1977, JRSS B 39, section 1).
 *
 * Model         Hidden cell h has probability π_h = c_h ∏_k p_k^a_hk, with p on the simplex. Observed cell i has
 *               P_i = Σ_{h in i} π_h and count n_i, so ℓ(p) = Σ_i n_i log P_i.
 * Missing data  How each n_i divides among its hidden cells.
 * E-step        m_k = Σ_i n_i Σ_{h in i} a_hk π_h / P_i, which equals p_k ∂ℓ/∂p_k.
 * M-step        p_k ∝ m_k + α − 1 under a Dirichlet(α) prior, with α = 1 for none, clamped to any range.
 */

import type { Likelihood, LogPrior } from '../../../em/likelihood'
import { jacobian } from '../../../numeric/differences'
import { addScaled, apply, sandwich, symmetrised, zeros, type Matrix } from '../../../numeric/matrix'
import type { Random } from '../../../numeric/random'
import { scaled, sum, type Vector } from '../../../numeric/vector'
import { cellProbabilities, hiddenProbabilities, hiddenProbability, type CellModel, type ObservedCell } from './cells'

/** Of Monte Carlo EM, for each observation. */
const mostImputations = 2 ** 24
/** The imputations of a cell are one multinomial draw, whose total must stay an exact integer in floating point. */
const mostImputedTotal = 2 ** 50

/** Σ weight · log(value), with 0 · log 0 = 0. */
function weightedLogSum(weights: Vector, values: Vector): number {
  return weights.reduce((total, weight, i) => (weight > 0 ? total + weight * Math.log(values[i]) : total), 0)
}

export function cellLogLikelihood(cells: ObservedCell[], counts: Vector, probabilities: Vector): number {
  const classProbabilities = cellProbabilities(cells, probabilities)
  const exclusive = classProbabilities.map((probability, at) => (cells[at].partial ? 0 : probability))
  const modal = exclusive.indexOf(Math.max(...exclusive))
  if (modal < 0) return NaN
  // The modal cell is taken as 1 minus the others: near 1, a large count would magnify its rounding error.
  exclusive[modal] = 0
  const modalTerm = counts[modal] * Math.log1p(-sum(exclusive))
  classProbabilities[modal] = 1
  return modalTerm + weightedLogSum(counts, classProbabilities)
}

/** The gradient of the log of an observed cell's probability. */
function logProbabilityGradient(cell: ObservedCell, probabilities: Vector): Vector {
  const gradient = new Float64Array(probabilities.length)
  for (const hidden of cell.hidden)
    hidden.factors.forEach((factor, at) => (gradient[factor] += hiddenProbability(hidden, probabilities, at)))
  return scaled(gradient, 1 / sum(hiddenProbabilities(cell, probabilities)))
}

/** The gradient of the log-likelihood in the probabilities, without the constraint that they add up to 1. */
export function cellScore(cells: ObservedCell[], counts: Vector, probabilities: Vector): Vector {
  const score = new Float64Array(probabilities.length)
  cells.forEach((cell, index) => {
    if (counts[index] > 0)
      logProbabilityGradient(cell, probabilities).forEach((derivative, k) => (score[k] += counts[index] * derivative))
  })
  return score
}

/** Minus the Hessian of the log-likelihood in the same unconstrained probabilities. */
function cellInformation(cells: ObservedCell[], counts: Vector, probabilities: Vector): Matrix {
  const information = zeros(probabilities.length)
  cells.forEach((cell, index) => {
    if (counts[index] === 0) return
    const gradient = logProbabilityGradient(cell, probabilities)
    gradient.forEach((first, j) => {
      if (first !== 0) gradient.forEach((second, k) => (information[j][k] += counts[index] * first * second))
    })
    const weight = counts[index] / sum(hiddenProbabilities(cell, probabilities))
    for (const hidden of cell.hidden)
      hidden.factors.forEach((j, at) =>
        hidden.factors.forEach((k, other) => {
          if (at !== other) information[j][k] -= weight * hiddenProbability(hidden, probabilities, at, other)
        }),
      )
  })
  return information
}

/** The E-step: the expected exponent m_k of each probability, which for alleles is the gene count. */
export function expectedFactorCounts(cells: ObservedCell[], counts: Vector, probabilities: Vector): Vector {
  return cellScore(cells, counts, probabilities).map((derivative, k) => derivative * probabilities[k])
}

/** The Monte Carlo E-step (Wei and Tanner 1990, JASA 85): m_k averaged over imputations of the hidden cells. */
function imputedFactorCounts(
  cells: ObservedCell[],
  counts: Vector,
  probabilities: Vector,
  draws: number,
  random: Random,
): Vector {
  const factors = new Float64Array(probabilities.length)
  cells.forEach((cell, index) =>
    random.multinomial(counts[index] * draws, hiddenProbabilities(cell, probabilities)).forEach((drawn, at) => {
      for (const factor of cell.hidden[at].factors) factors[factor] += drawn / draws
    }),
  )
  return factors
}

export function cellLikelihood(model: CellModel, counts: Vector): Likelihood {
  const { cells, coordinates, concentration = 1 } = model
  const { probabilities, jacobianAt, pointOf, canonicalForm, boundaries } = coordinates
  const priorCounts = model.start.map(() => concentration - 1)
  const logLikelihood = (point: Vector): number => cellLogLikelihood(cells, counts, probabilities(point))
  const maximiseQ = (factors: Vector, from: Vector): Vector => {
    const total = sum(factors) + sum(priorCounts)
    const proportions = factors.map((count, k) => (count + priorCounts[k]) / total)
    return total > 0 ? pointOf(proportions, from) : from
  }
  const dirichletPrior: LogPrior = {
    logDensity: (point) => weightedLogSum(priorCounts, probabilities(point)),
    score: (point) =>
      apply(
        jacobianAt(point),
        probabilities(point).map((value) => (concentration - 1) / value),
      ),
  }
  return {
    start: pointOf(model.start),
    size: sum(cells.map(({ hidden }) => hidden.length)),
    logLikelihood,
    prior: concentration > 1 ? dirichletPrior : undefined,
    emStep: (point) => ({
      logLikelihood: logLikelihood(point),
      next: maximiseQ(expectedFactorCounts(cells, counts, probabilities(point)), point),
    }),
    derivatives: {
      score: (point) => apply(jacobianAt(point), cellScore(cells, counts, probabilities(point))),
      information(point) {
        const score = cellScore(cells, counts, probabilities(point))
        // The chain rule's second term. Only the coordinates, which are smooth everywhere, are differenced.
        const secondOrderTerm = symmetrised(jacobian((at) => apply(jacobianAt(at), score), point))
        return addScaled(
          sandwich(jacobianAt(point), cellInformation(cells, counts, probabilities(point))),
          secondOrderTerm,
          -1,
        )
      },
    },
    geometry: { boundaries, canonicalForm },
    completeData: {
      minorant(from) {
        const factors = expectedFactorCounts(cells, counts, probabilities(from))
        return (point) => weightedLogSum(factors, probabilities(point))
      },
      sampler: {
        mostDraws: Math.max(1, Math.min(mostImputations, Math.floor(mostImputedTotal / sum(counts)))),
        step: (point, draws, random) =>
          maximiseQ(imputedFactorCounts(cells, counts, probabilities(point), draws, random), point),
      },
    },
    terms: {
      weights: counts,
      subset(terms, weights) {
        const recounted = new Float64Array(counts.length)
        terms.forEach((term, at) => (recounted[term] += weights[at]))
        return cellLikelihood(model, recounted)
      },
    },
  }
}
