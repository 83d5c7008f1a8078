import { Random, streams } from '../../../numeric/random'
import { sum, type Vector } from '../../../numeric/vector'
import { cellProbabilities, hiddenProbability, type CellModel } from '../multinomial/cells'

export const simulatedSamples = 1999
const mostIterations = 300
/** A refit stops when the probabilities change by less than this in total. */
const refitTolerance = 1e-8
/** EM cannot leave the boundary, so a refit starts this share of the way from the fit to the model's own start. */
const startShrinkage = 0.01
/** Counts are discrete, so tied statistics are common and must not be lost to rounding. */
const tieTolerance = { relative: 1e-6, absolute: 1e-9 }

export function pearsonStatistic(counts: Vector, classProbabilities: Vector): number {
  const total = sum(counts)
  return sum(
    classProbabilities.map((probability, at) =>
      probability > 0 ? (counts[at] - total * probability) ** 2 / (total * probability) : 0,
    ),
  )
}

/** Plain EM without the driver's records, since thousands of small fits are needed. */
function refitted({ cells, range }: CellModel, counts: Vector, from: Vector): Vector {
  const probabilities = from.slice()
  const factors = new Float64Array(from.length)
  const seen = cells.flatMap(({ hidden }, at) => (counts[at] > 0 ? [{ hidden, count: counts[at] }] : []))
  for (let step = 0, change = 1; step < mostIterations && change > refitTolerance; step++) {
    factors.fill(0)
    for (const { hidden, count } of seen) {
      let classProbability = 0
      for (const cell of hidden) classProbability += hiddenProbability(cell, probabilities)
      for (const cell of hidden) {
        const expectedCount = (count * hiddenProbability(cell, probabilities)) / classProbability
        for (const factor of cell.factors) factors[factor] += expectedCount
      }
    }
    const total = sum(factors)
    if (!(total > 0)) break
    if (range) {
      factors[0] = Math.min(range[1] * total, Math.max(range[0] * total, factors[0]))
      factors[1] = total - factors[0]
    }
    change = 0
    for (let at = 0; at < factors.length; at++) {
      change += Math.abs(factors[at] / total - probabilities[at])
      probabilities[at] = factors[at] / total
    }
  }
  return probabilities
}

/** The p-value of Pearson's statistic by a parametric bootstrap: each sample is drawn from the fit, and fitted again. */
export function monteCarloPValue(model: CellModel, counts: Vector, fitted: Vector, seed: number): number {
  const random = new Random(seed, streams.goodnessOfFit)
  const classProbabilities = cellProbabilities(model.cells, fitted)
  const start = fitted.map((probability, at) => (1 - startShrinkage) * probability + startShrinkage * model.start[at])
  const known = new Map<string, number>()
  const statisticOf = (sample: Vector): number => {
    const key = sample.join()
    if (!known.has(key))
      known.set(key, pearsonStatistic(sample, cellProbabilities(model.cells, refitted(model, sample, start))))
    return known.get(key) ?? NaN
  }
  const observed = statisticOf(counts) * (1 - tieTolerance.relative) - tieTolerance.absolute
  let asExtreme = 1
  for (let drawn = 0; drawn < simulatedSamples; drawn++)
    if (statisticOf(random.multinomial(sum(counts), classProbabilities)) >= observed) asExtreme++
  return asExtreme / (simulatedSamples + 1)
}
