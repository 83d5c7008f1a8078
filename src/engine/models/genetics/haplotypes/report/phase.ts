import { dot, indices, sum, type Vector } from '../../../../numeric/vector'
import type { Statement } from '../../../../result/result'
import { listed, percent, quoted } from '../../../../result/words'
import type { Genotypes } from '../data/genotypes'
import { typingAt } from '../data/locus'
import type { CandidateHaplotypes } from '../likelihood/candidates'
import { likelyPairs } from '../likelihood/pairs'

export const leastProbability = 0.001

export interface PhasePosterior {
  likely: { pair: number; probability: number }[]
  hasOneCopy: boolean
  /** Nobody else has either haplotype, so any other phase of this genotype would fit just as well. */
  arbitrary: boolean
}

/** One per distinct genotype. */
export function phasesOf(
  { loci, people, weights }: Genotypes,
  { pairs }: CandidateHaplotypes,
  frequencies: Vector,
): PhasePosterior[] {
  const geneCopies = 2 * sum(weights)
  return indices(weights.length).map((genotype) => {
    const hasOneCopy = weights[genotype] < people[genotype]
    const all = likelyPairs(pairs, genotype, frequencies)
    // The probability of a lone haplotype is the square root of that of its homozygote.
    const possible = hasOneCopy
      ? all
          .filter(({ pair }) => pairs.first[pair] === pairs.second[pair])
          .map(({ pair, probability }) => ({ pair, probability: Math.sqrt(probability) }))
      : all
    const likely = possible.filter(({ probability }, rank) => rank === 0 || probability >= leastProbability)
    const own = [pairs.first, pairs.second].map((side) => side[likely[0].pair])
    const isPrivate = own.every((haplotype) => Math.abs(geneCopies * frequencies[haplotype] - weights[genotype]) < 1e-3)
    const heterozygousLoci = loci.filter((locus) => typingAt(locus, genotype).isHeterozygous).length
    return { likely, hasOneCopy, arbitrary: isPrivate && likely[0].probability > 0.999 && heterozygousLoci > 1 }
  })
}

export function phaseStatements({ people, loci, sample }: Genotypes, phases: PhasePosterior[]): Statement[] {
  const confident = dot(
    people,
    phases.map(({ likely, arbitrary }) => Number(!arbitrary && likely[0].probability >= 0.95)),
  )
  const monomorphic = loci.filter(({ alleles }) => alleles.length === 1).map(({ name }) => quoted(name))
  const texts = [
    `For ${percent(Math.round((1000 * confident) / sample.observations) / 1000)} of people, one pair of haplotypes has a probability of 0.95 or more.`,
    monomorphic.length > 0 &&
      `Only one allele occurs at ${listed(monomorphic)}, so disequilibrium with ${monomorphic.length === 1 ? 'it' : 'them'} is undefined.`,
  ]
  const isConfident = confident >= 0.95 * sample.observations
  return texts.flatMap((text, at) => (text ? [{ tone: at === 0 && isConfident ? 'good' : 'note', text }] : []))
}
