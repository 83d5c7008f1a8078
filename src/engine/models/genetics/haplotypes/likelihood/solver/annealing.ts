/*
 * Simulated annealing over the assignment of pairs (Kirkpatrick, Gelatt and Vecchi 1983, Science 220). The objective is
 * the complete-data log-likelihood with the frequencies profiled out: Σ_h m_h log m_h + (heterozygotes) log 2 up to a
 * constant, for m_h copies of haplotype h. Each genotype in turn draws a pair with probability ∝ exp(objective / T),
 * while the temperature T falls linearly.
 */

import type { Random } from '../../../../../numeric/random'
import { indices, sum, type Vector } from '../../../../../numeric/vector'
import { genotypeProbability, pairProbability, type HaplotypePairs } from '../pairs'

const [fewestRounds, mostRounds] = [5, 60]
/** Over all rounds; beyond it there are fewer rounds. */
const mostPairEvaluations = 3e6
const [initialTemperature, finalTemperature] = [0.7, 0.1]
/** A haplotype is rare when other genotypes hold fewer copies of it than this. */
const fewCopies = 3
/** Fewer copies than this are rounding error: in the objective, and in the frequencies returned. */
const negligibleCopies = 1e-12
const leastCopiesReturned = 1e-9
/** A pair this many temperatures below the best draw so far has next to no probability, and is skipped. */
const skippedTemperatures = 12

const xLogX = (value: number): number => (value > negligibleCopies ? value * Math.log(value) : 0)

/**
 * EM cannot move a person off a rare haplotype, because the person's own copy makes it look likely. So such people are
 * taken out one at a time and assigned a new pair.
 * Returns new frequencies, or nothing when nobody has a rare haplotype.
 */
export function annealed(pairs: HaplotypePairs, frequencies: Vector, random: Random): Vector | undefined {
  const { weights, offsets, first, second } = pairs
  const geneCopies = 2 * sum(weights)
  const copies = frequencies.map((frequency) => frequency * geneCopies)
  const assigned = new Int32Array(weights.length)
  const movable = indices(weights.length).filter((genotype) => {
    assigned[genotype] = offsets[genotype]
    for (let pair = offsets[genotype]; pair < offsets[genotype + 1]; pair++)
      if (pairProbability(pairs, pair, frequencies) > pairProbability(pairs, assigned[genotype], frequencies))
        assigned[genotype] = pair
    const rarer = Math.min(copies[first[assigned[genotype]]], copies[second[assigned[genotype]]])
    return offsets[genotype + 1] - offsets[genotype] > 1 && rarer < weights[genotype] + fewCopies
  })
  const choices = sum(movable.map((genotype) => offsets[genotype + 1] - offsets[genotype]))
  if (choices === 0) return undefined
  const rounds = Math.max(fewestRounds, Math.min(mostRounds, Math.floor(mostPairEvaluations / choices)))

  const shift = (pair: number, people: number): void => {
    copies[first[pair]] += people
    copies[second[pair]] += people
  }
  for (const genotype of movable) {
    const share = weights[genotype] / genotypeProbability(pairs, genotype, frequencies)
    for (let pair = offsets[genotype]; pair < offsets[genotype + 1]; pair++)
      shift(pair, -share * pairProbability(pairs, pair, frequencies))
    shift(assigned[genotype], weights[genotype])
  }
  const objectiveGain = (haplotype: number, added: number): number =>
    copies[haplotype] < negligibleCopies ? xLogX(added) : xLogX(copies[haplotype] + added) - xLogX(copies[haplotype])
  for (let round = 0; round < rounds; round++) {
    const temperature = initialTemperature + ((finalTemperature - initialTemperature) * round) / (rounds - 1)
    for (const genotype of movable) {
      const people = weights[genotype]
      shift(assigned[genotype], -people)
      let best = -Infinity
      for (let pair = offsets[genotype]; pair < offsets[genotype + 1]; pair++) {
        const gain =
          first[pair] === second[pair]
            ? objectiveGain(first[pair], 2 * people)
            : objectiveGain(first[pair], people) + objectiveGain(second[pair], people) + people * Math.LN2
        if (gain < best - skippedTemperatures * temperature) continue
        // The largest gain after Gumbel noise is a draw in proportion to exp(gain / temperature).
        const drawn = gain - temperature * Math.log(random.exponential())
        if (drawn <= best) continue
        best = drawn
        assigned[genotype] = pair
      }
      shift(assigned[genotype], people)
    }
  }
  return copies.map((count) => (count > leastCopiesReturned ? count / geneCopies : 0))
}
