import { dot, indices, sum, type Vector } from '../../../../numeric/vector'
import type { Statement } from '../../../../result/result'
import { listed, percent, quoted } from '../../../../result/words'
import type { Genotypes } from '../data/genotypes'
import { typingAt } from '../data/locus'
import type { CandidateHaplotypes } from '../likelihood/candidates'
import { likelyPairs } from '../likelihood/pairs'

/** Less likely pairs are not reported. */
export const leastProbability = 0.001
/** A pair with this posterior probability counts as the person's phase. */
const confidentProbability = 0.95
/** The share of people with such a pair for the statement to be a good one. */
const goodShare = 0.95
/** A pair above this posterior probability is the only one that the fit allows. */
const certainProbability = 0.999
/** A haplotype is private to a genotype that holds all its expected copies, to within this. */
const privateCopiesTolerance = 1e-3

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
    const isPrivate = own.every(
      (haplotype) => Math.abs(geneCopies * frequencies[haplotype] - weights[genotype]) < privateCopiesTolerance,
    )
    const heterozygousLoci = loci.filter((locus) => typingAt(locus, genotype).isHeterozygous).length
    return {
      likely,
      hasOneCopy,
      arbitrary: isPrivate && likely[0].probability > certainProbability && heterozygousLoci > 1,
    }
  })
}

export function phaseStatements({ people, loci, sample }: Genotypes, phases: PhasePosterior[]): Statement[] {
  const confident = dot(
    people,
    phases.map(({ likely, arbitrary }) => Number(!arbitrary && likely[0].probability >= confidentProbability)),
  )
  const monomorphic = loci.filter(({ alleles }) => alleles.length === 1).map(({ name }) => quoted(name))
  const texts = [
    `For ${percent(Math.round((1000 * confident) / sample.observations) / 1000)} of people, one pair of haplotypes has a probability of ${confidentProbability} or more.`,
    monomorphic.length > 0 &&
      `Only one allele occurs at ${listed(monomorphic)}, so disequilibrium with ${monomorphic.length === 1 ? 'it' : 'them'} is undefined.`,
  ]
  const isConfident = confident >= goodShare * sample.observations
  return texts.flatMap((text, at) => (text ? [{ tone: at === 0 && isConfident ? 'good' : 'note', text }] : []))
}
