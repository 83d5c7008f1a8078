import type { Likelihood, LogPrior } from '../../../em/likelihood'
import { jacobian } from '../../../numeric/differences'
import { addScaled, apply, sandwich, symmetrised, zeros, type Matrix } from '../../../numeric/matrix'
import type { Random } from '../../../numeric/random'
import { scaled, sum, type Vector } from '../../../numeric/vector'
import { cellProbabilities, hiddenProbabilities, hiddenProbability, type CellModel, type ObservedCell } from './cells'

/** Σ weight · log(value), where a weight of zero silences even log 0. */
function weightedLogSum(weights: Vector, values: Vector): number {
  return weights.reduce((total, weight, i) => (weight > 0 ? total + weight * Math.log(values[i]) : total), 0)
}

export function cellLogLikelihood(cells: ObservedCell[], counts: Vector, probabilities: Vector): number {
  const classProbabilities = cellProbabilities(cells, probabilities)
  const exclusive = classProbabilities.map((probability, at) => (cells[at].partial ? 0 : probability))
  const modal = exclusive.indexOf(Math.max(...exclusive))
  if (modal < 0) return NaN
  // A chance near 1 is better known from the others, and a large count would magnify its rounding.
  exclusive[modal] = 0
  const modalTerm = counts[modal] * Math.log1p(-sum(exclusive))
  classProbabilities[modal] = 1
  return modalTerm + weightedLogSum(counts, classProbabilities)
}

/** The gradient of the log of an observed cell's chance. */
function logProbabilityGradient(cell: ObservedCell, probabilities: Vector): Vector {
  const gradient = new Float64Array(probabilities.length)
  for (const hidden of cell.hidden)
    hidden.factors.forEach((factor, at) => (gradient[factor] += hiddenProbability(hidden, probabilities, at)))
  return scaled(gradient, 1 / sum(hiddenProbabilities(cell, probabilities)))
}

/** The gradient of the log-likelihood in the probabilities, taken as free of each other. */
export function cellScore(cells: ObservedCell[], counts: Vector, probabilities: Vector): Vector {
  const score = new Float64Array(probabilities.length)
  cells.forEach((cell, index) => {
    if (counts[index] > 0)
      logProbabilityGradient(cell, probabilities).forEach((derivative, k) => (score[k] += counts[index] * derivative))
  })
  return score
}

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

/** The E-step: how often each probability is expected to be a factor, which for alleles is the count of genes. */
export function expectedFactorCounts(cells: ObservedCell[], counts: Vector, probabilities: Vector): Vector {
  return cellScore(cells, counts, probabilities).map((derivative, k) => derivative * probabilities[k])
}

/** The same, averaged over imputations of every observation's hidden cell. */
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
        // The imputations of a cell are one multinomial draw, whose total must stay a whole number in floating point.
        mostDraws: Math.max(1, Math.min(2 ** 24, Math.floor(2 ** 50 / sum(counts)))),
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
