import type { Random } from '../../../../../numeric/random'
import { indices, sum, type Vector } from '../../../../../numeric/vector'
import { genotypeProbability, pairProbability, type HaplotypePairs } from '../pairs'

const mostRounds = 60
/** Pairs weighed in all, beyond which there are fewer rounds. */
const mostPairEvaluations = 3e6
const [initialTemperature, finalTemperature] = [0.7, 0.1]
/** A haplotype is rare when other genotypes hold fewer copies of it than this. */
const fewCopies = 3

const xLogX = (value: number): number => (value > 1e-12 ? value * Math.log(value) : 0)

/**
 * EM cannot move a person off a rare haplotype, because the person's own copy makes it look likely. So such people are
 * taken out one at a time and given a pair afresh, by simulated annealing on the complete-data log-likelihood.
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
  const rounds = Math.max(5, Math.min(mostRounds, Math.floor(mostPairEvaluations / choices)))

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
    copies[haplotype] < 1e-12 ? xLogX(added) : xLogX(copies[haplotype] + added) - xLogX(copies[haplotype])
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
        if (gain < best - 12 * temperature) continue
        // The largest gain after Gumbel noise is a draw in proportion to exp(gain / temperature).
        const drawn = gain - temperature * Math.log(random.exponential())
        if (drawn <= best) continue
        best = drawn
        assigned[genotype] = pair
      }
      shift(assigned[genotype], people)
    }
  }
  return copies.map((count) => (count > 1e-9 ? count / geneCopies : 0))
}
