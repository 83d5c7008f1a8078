import type { Outline } from '../../../../contract/outline'
import type { Likelihood } from '../../../../em/likelihood'
import { Random } from '../../../../numeric/random'
import { indices, norm, scaled, type Vector } from '../../../../numeric/vector'
import type { Genotypes } from '../data/genotypes'
import { haplotypeLikelihood, informationAt } from './likelihood'
import { everyPair, pairsAmong, type Phasing } from './solver/insertion'
import { searchHaplotypes, type HaplotypeSearch } from './solver/search'

/** The haplotypes that the driver fits. */
export interface CandidateHaplotypes extends Phasing {
  names: string[]
  likelihood: Likelihood
  /** There are too many haplotypes for a dense information matrix. */
  isSparse: boolean
  /** Absent when every possible haplotype is a candidate. */
  found?: HaplotypeSearch
}

export const defaultStarts = 10
/** With more possible haplotypes than this, the candidates come from a search. */
const mostListed = 32
const mostForDenseInformation = 300

export function needsSearch({ loci }: Genotypes): boolean {
  return loci.reduce((possible, { alleles }) => possible * alleles.length, 1) > mostListed
}

/** Every haplotype that some genotype allows, starting from linkage equilibrium. */
function listAll(data: Genotypes): Phasing & { frequencies: Float64Array } {
  const { loci } = data
  const { alleles } = everyPair(data)
  const equilibrium = indices(alleles.length / loci.length).map((haplotype) =>
    loci.reduce((product, { frequencies }, at) => product * frequencies[alleles[haplotype * loci.length + at]], 1),
  )
  const order = indices(equilibrium.length).sort((one, other) => equilibrium[other] - equilibrium[one])
  return { ...pairsAmong(data, alleles, order), frequencies: Float64Array.from(order, (at) => equilibrium[at]) }
}

/** In the driver's unit, pairs visited in a pass, so that the app knows whether to wait for the Fit button. */
const searchSize = ({ weights, loci }: Genotypes): number => 20 * weights.length * loci.length

/** What the form is told in place of running the search. */
export function searchOutline(data: Genotypes): Outline {
  return { size: searchSize(data), starts: 1, score: true, terms: true, bootstrap: true, estimands: [] }
}

export function candidatesOf(data: Genotypes, starts: number, seed: number): CandidateHaplotypes {
  const { loci } = data
  const found = needsSearch(data) ? searchHaplotypes(data, starts, seed) : undefined
  const { alleles, pairs, frequencies } = found ?? listAll(data)
  const names = indices(frequencies.length).map((haplotype) =>
    loci.map((locus, at) => locus.alleles[alleles[haplotype * loci.length + at]]).join('~'),
  )
  const plain = haplotypeLikelihood(pairs, data.people, frequencies, found !== undefined)
  const draw = (random: Random): Vector => {
    const roots = frequencies.map((frequency) => Math.sqrt((found ? frequency : 1) * random.exponential()))
    return scaled(roots, 1 / norm(roots))
  }
  const dense: Likelihood = {
    ...plain,
    size: found ? Math.max(plain.size, searchSize(data)) : plain.size,
    maxima: { restarts: { count: found ? 1 : defaultStarts, draw } },
  }
  const shared = { alleles, pairs, names, found }
  if (names.length <= mostForDenseInformation) return { ...shared, likelihood: dense, isSparse: false }
  const likelihood: Likelihood = {
    ...dense,
    derivatives: undefined,
    completeData: undefined,
    terms: undefined,
    reducedInformation: (point) => [{ form: 'sparse', size: point.length, times: informationAt(pairs, point) }],
  }
  return { ...shared, likelihood, isSparse: true }
}
