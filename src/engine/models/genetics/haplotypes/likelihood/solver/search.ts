/*
 * Finds the support of the maximum when there are too many haplotypes to list. Each start has three stages:
 *
 * 1. Progressive insertion, as in haplo.em of R's haplo.stats: add a locus, take EM steps, prune the unlikely pairs.
 * 2. Maximise over the haplotypes that remain, by EM with SQUAREM, and try to escape a local maximum by annealing.
 * 3. Check the Karush-Kuhn-Tucker condition ∂ℓ/∂f_h ≤ 2n at the haplotypes with f_h = 0. Restore any that break it,
 *    and return to 2.
 */

import { maximise } from '../../../../../em/maximise'
import { Random, streams } from '../../../../../numeric/random'
import { indices, sum, type Vector } from '../../../../../numeric/vector'
import { counted } from '../../../../../result/words'
import type { Genotypes } from '../../data/genotypes'
import { typingAt } from '../../data/locus'
import { frequenciesAt, haplotypeEmMap } from '../likelihood'
import { logLikelihoodAndGradient, pruned, type HaplotypePairs } from '../pairs'
import { annealed } from './annealing'
import { insert, pairsAmong, phasingOf, rootLayer, tooLarge, type Phasing } from './insertion'

interface Solution extends Phasing {
  frequencies: Vector
}

interface LocalMaximum extends Solution {
  logLikelihood: number
  /** The search ended by itself: no candidate would grow, or those last put back brought no gain. */
  isVerified: boolean
}

export interface HaplotypeSearch extends LocalMaximum {
  /** The log-likelihood that each start reached. */
  logLikelihoods: number[]
  /** Nobody had too many completions to propose haplotypes to put back. */
  allProposed: boolean
}

const stepsPerLocus = 8
/** As a share of the genotype's likeliest pair. */
const leastPairKept = 1e-5
/** A haplotype with fewer expected copies leaves the support. */
const leastCopiesKept = 1e-4
/** A haplotype left out is taken back when one EM step would multiply a trace of it by more than this. */
const leastGrowth = 1.001
/** Of putting haplotypes back: for each start, and for the best of them. */
const [roundsPerStart, mostRounds] = [4, 40]
/** The limit counts only the haplotypes that have more than `countedCopies`. */
const mostHaplotypes = 5000
const countedCopies = 0.1
/** People whose missing alleles can be filled in more ways than this propose no haplotypes. */
const mostCompletions = 1024
/** The copies with which a restored haplotype starts. */
const restoredCopies = 0.05
/** Only the first rounds of a start try annealing. */
const annealedRounds = 2
/** On the log-likelihood: after insertion, within each start, and for the best start. */
const tolerances = { insertion: 1e-2, start: 1e-3, best: 1e-6 }
const maxIterations = 300

function emSteps(pairs: HaplotypePairs, frequencies: Vector, steps: number): void {
  const geneCopies = 2 * sum(pairs.weights)
  const gradient = new Float64Array(frequencies.length)
  for (let step = 0; step < steps; step++) {
    logLikelihoodAndGradient(pairs, frequencies, gradient)
    for (let at = 0; at < gradient.length; at++) frequencies[at] *= gradient[at] / geneCopies
  }
}

/** Outwards from a random locus, since neighbours say most about each other's phase. */
function insertionOrder(loci: number, random: Random): number[] {
  const order = [random.index(loci)]
  for (let [left, right] = [order[0], order[0]]; order.length < loci;)
    order.push(random.index(loci - order.length) < left ? --left : ++right)
  return order
}

/** A new haplotype starts at its frequency under linkage equilibrium with the added locus, perturbed at random. */
function progressiveInsertion(data: Genotypes, random: Random): Solution {
  let layer = rootLayer(data)
  let frequencies = Float64Array.of(1)
  for (const at of insertionOrder(data.loci.length, random)) {
    const [parents, shares] = [frequencies, data.loci[at].frequencies]
    layer = insert(data, layer, at)
    frequencies = new Float64Array(layer.codes.length)
    layer.codes.forEach((code, haplotype) => {
      const independent = parents[Math.floor(code / shares.length)] * shares[code % shares.length]
      frequencies[haplotype] = independent * (0.5 + random.uniform())
    })
    for (let half = 0; half < 2; half++) {
      emSteps(layer.pairs, frequencies, stepsPerLocus / 2)
      layer.pairs = pruned(layer.pairs, frequencies, leastPairKept)
    }
    const least = countedCopies / (2 * sum(data.weights))
    if (frequencies.reduce((count, frequency) => count + Number(frequency > least), 0) > mostHaplotypes)
      throw tooLarge(data.loci[at], counted(mostHaplotypes, 'haplotype'))
  }
  return { ...phasingOf(data, layer), frequencies }
}

/** Maximises over the haplotypes of positive frequency, and sets those that become negligible to zero. */
function maximisedOnSupport(
  pairs: HaplotypePairs,
  start: Vector,
  tolerance: number,
): { frequencies: Vector; logLikelihood: number } {
  // Most haplotypes here are mere candidates, so the others are numbered afresh.
  const places = new Int32Array(start.length)
  const present: number[] = []
  for (let at = 0; at < start.length; at++) if (start[at] > 0) places[at] = present.push(at) - 1
  const own = pruned(pairs, start, 0)
  for (const side of [own.first, own.second])
    for (let pair = 0; pair < side.length; pair++) side[pair] = places[side[pair]]
  const likelihood = haplotypeEmMap(
    own,
    Float64Array.from(present, (at) => start[at]),
  )
  const { last } = maximise(likelihood, { method: 'squarem', seed: 1, tolerance, maxIterations }).best
  const least = leastCopiesKept / (2 * sum(pairs.weights))
  const frequencies = new Float64Array(start.length)
  frequenciesAt(last.point).forEach(
    (frequency, place) => (frequencies[present[place]] = frequency > least ? frequency : 0),
  )
  return { frequencies, logLikelihood: last.value }
}

/** The same frequencies with all their pairs restored; for genotypes in `mayPropose`, also with each possible partner. */
function withAllPairs(data: Genotypes, { alleles, frequencies }: Solution, mayPropose?: Uint8Array): Solution {
  const present = indices(frequencies.length).filter((haplotype) => frequencies[haplotype] > 0)
  present.sort((one, other) => frequencies[other] - frequencies[one])
  const phasing = pairsAmong(data, alleles, present, mayPropose)
  const kept = new Float64Array(phasing.alleles.length / data.loci.length)
  present.forEach((haplotype, place) => (kept[place] = frequencies[haplotype]))
  return { ...phasing, frequencies: kept }
}

/**
 * Undoes what pruning lost. The score of a haplotype left out comes only from its pairs with those
 * kept, so it can be found for every one. Any that would grow is put back, until none would.
 * With `random`, rare haplotypes are also annealed, to escape local maxima.
 */
function withPrunedRestored(
  data: Genotypes,
  from: Solution,
  mayPropose: Uint8Array,
  tolerance: number,
  random?: Random,
): LocalMaximum {
  const geneCopies = 2 * sum(data.weights)
  let solution = from
  let logLikelihood = -Infinity
  for (let round = 0; round < (random ? roundsPerStart : mostRounds); round++) {
    solution = withAllPairs(data, solution, mayPropose)
    const { pairs } = solution
    let reached = maximisedOnSupport(pairs, solution.frequencies, tolerance)
    const perturbed = random && round < annealedRounds ? annealed(pairs, reached.frequencies, random) : undefined
    const other = perturbed && maximisedOnSupport(pairs, perturbed, tolerance)
    if (other && other.logLikelihood > reached.logLikelihood) reached = other

    const gradient = new Float64Array(reached.frequencies.length)
    logLikelihoodAndGradient(pairs, reached.frequencies, gradient)
    const wouldGrow = (at: number): boolean => reached.frequencies[at] === 0 && gradient[at] > leastGrowth * geneCopies
    const isOptimal = reached !== other && !gradient.some((_, at) => wouldGrow(at))
    // Those last restored returned to zero without any gain.
    const hasStalled = reached.logLikelihood < logLikelihood + tolerance
    logLikelihood = reached.logLikelihood
    if (isOptimal || hasStalled)
      return { ...solution, frequencies: reached.frequencies, logLikelihood, isVerified: true }
    solution.frequencies = reached.frequencies.map((one, at) => (wouldGrow(at) ? restoredCopies / geneCopies : one))
  }
  return { ...solution, logLikelihood, isVerified: false }
}

/** Finds the haplotypes that the maximum needs, as the best of several starts. The commonest come first. */
export function searchHaplotypes(data: Genotypes, starts: number, seed: number): HaplotypeSearch {
  const mayPropose = Uint8Array.from(data.weights, (_, genotype) => {
    const completions = data.loci.reduce(
      (ways, locus) => ways * Math.min(typingAt(locus, genotype).pairs.length / 2, locus.alleles.length),
      1,
    )
    return Number(completions <= mostCompletions)
  })
  const logLikelihoods: number[] = []
  const attempt = (start: number): LocalMaximum => {
    const random = new Random(seed, streams.start(start))
    const initial = progressiveInsertion(data, random)
    const { frequencies } = maximisedOnSupport(initial.pairs, initial.frequencies, tolerances.insertion)
    const solution = withPrunedRestored(data, { ...initial, frequencies }, mayPropose, tolerances.start, random)
    logLikelihoods.push(solution.logLikelihood)
    return solution
  }
  let best = attempt(0)
  for (let start = 1; start < starts; start++) {
    const other = attempt(start)
    if (other.logLikelihood > best.logLikelihood) best = other
  }
  const refined = withPrunedRestored(data, best, mayPropose, tolerances.best)
  return { ...refined, ...withAllPairs(data, refined), logLikelihoods, allProposed: !mayPropose.includes(0) }
}
