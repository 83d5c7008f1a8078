/*
 * Enumerates the pairs of haplotypes that are compatible with each genotype, one locus at a time: every pair over the
 * loci so far is extended by each ordered pair of alleles that the next locus allows. Haplotypes form a prefix tree.
 */

import { indices, sum, type Vector } from '../../../../../numeric/vector'
import { Refusal } from '../../../../../result/refusal'
import { counted, quoted } from '../../../../../result/words'
import type { Genotypes } from '../../data/genotypes'
import { typingAt, type HaplotypeLocus } from '../../data/locus'
import type { HaplotypePairs } from '../pairs'

/** Haplotypes, with their alleles at `alleles[haplotype · loci + locus]`, and the pairs that they form. */
export interface Phasing {
  alleles: Uint16Array
  pairs: HaplotypePairs
}

/** The haplotypes and pairs over the loci inserted so far. Genotypes that agree on those loci are one group. */
export interface InsertionLayer {
  pairs: HaplotypePairs
  groupOf: Int32Array
  /** Each haplotype as (its parent in the previous layer) · (alleles of the locus) + allele. */
  codes: number[]
  previous?: { layer: Pick<InsertionLayer, 'codes' | 'previous'>; locus: number }
}

/** Holds an insertion to the prefixes of chosen haplotypes. */
interface Restriction {
  /** The prefixes, as codes; they become the layer's first haplotypes. */
  codes: number[]
  /** By genotype, 1 where only one of a pair must be a prefix. */
  mayPropose?: Uint8Array
}

const mostPairs = 4_000_000

export function rootLayer({ weights }: Genotypes): InsertionLayer {
  const [first, second] = [Int32Array.of(0), Int32Array.of(0)]
  return {
    pairs: { weights: Float64Array.of(sum(weights)), offsets: Int32Array.of(0, 1), first, second },
    groupOf: new Int32Array(weights.length),
    codes: [0],
  }
}

/** `excess` completes "more than …". */
export function tooLarge({ name }: HaplotypeLocus, excess: string): Refusal {
  const fault = `On adding the locus ${quoted(name)}, more than ${excess} remain plausible, which is the limit.`
  const remedy = 'Fit a shorter window of closely linked loci, or leave out people who lack many of them.'
  return new Refusal('too-large', `${fault} ${remedy}`, 'loci')
}

function widened(values: Int32Array, locus: HaplotypeLocus): Int32Array<ArrayBuffer> {
  if (values.length >= mostPairs) throw tooLarge(locus, `${counted(mostPairs, 'pair')} of haplotypes`)
  const wider = new Int32Array(Math.min(mostPairs, 2 * values.length))
  wider.set(values)
  return wider
}

/** Splits each group by its members' alleles at a locus. `representatives` has one member of each new group. */
function regroup(
  layer: InsertionLayer,
  { typingOf }: HaplotypeLocus,
  weights: Vector,
  mayPropose?: Uint8Array,
): { groupOf: Int32Array; representatives: Int32Array; weights: Vector } {
  const groupOf = new Int32Array(weights.length)
  const representatives = new Int32Array(weights.length)
  const totals = new Float64Array(weights.length)
  // The new groups of an old one form a short linked list.
  const head = new Int32Array(layer.pairs.weights.length).fill(-1)
  const next = new Int32Array(weights.length)
  let count = 0
  for (let genotype = 0; genotype < weights.length; genotype++) {
    let group = head[layer.groupOf[genotype]]
    for (; group >= 0; group = next[group]) {
      const other = representatives[group]
      if (typingOf[other] === typingOf[genotype] && mayPropose?.[other] === mayPropose?.[genotype]) break
    }
    if (group < 0) {
      group = count++
      representatives[group] = genotype
      next[group] = head[layer.groupOf[genotype]]
      head[layer.groupOf[genotype]] = group
    }
    groupOf[genotype] = group
    totals[group] += weights[genotype]
  }
  return { groupOf, representatives, weights: totals.subarray(0, count) }
}

/** Extends every pair by one locus, in each way that the genotype allows. */
export function insert(data: Genotypes, layer: InsertionLayer, at: number, restriction?: Restriction): InsertionLayer {
  const locus = data.loci[at]
  const size = locus.alleles.length
  const { groupOf, representatives, weights } = regroup(layer, locus, data.weights, restriction?.mayPropose)
  const codes = [...(restriction?.codes ?? [])]
  // One more than the haplotype that has each code, and 0 for none yet.
  const numbers = new Int32Array(layer.codes.length * size)
  const isKnown = new Uint8Array(restriction ? numbers.length : 0)
  codes.forEach((code, haplotype) => {
    numbers[code] = haplotype + 1
    isKnown[code] = 1
  })

  const old = layer.pairs
  const offsets = new Int32Array(weights.length + 1)
  let first = new Int32Array(Math.min(mostPairs, 2 * old.first.length + weights.length))
  let second = new Int32Array(first.length)
  let count = 0
  let needed = 0
  const add = (one: number, other: number): void => {
    if (needed > 0 && isKnown[one] + isKnown[other] < needed) return
    if (count === first.length) [first, second] = [widened(first, locus), widened(second, locus)]
    first[count] = (numbers[one] ||= codes.push(one)) - 1
    second[count++] = (numbers[other] ||= codes.push(other)) - 1
  }
  for (let group = 0; group < weights.length; group++) {
    const genotype = representatives[group]
    const parent = layer.groupOf[genotype]
    const fitting = typingAt(locus, genotype).pairs
    needed = restriction ? 2 - (restriction.mayPropose?.[genotype] ?? 0) : 0
    for (let pair = old.offsets[parent]; pair < old.offsets[parent + 1]; pair++) {
      const one = old.first[pair] * size
      const other = old.second[pair] * size
      // Each unordered pair of alleles that fits, both ways round where that makes a difference.
      for (let at = 0; at < fitting.length; at += 2) {
        const u = fitting[at]
        const v = fitting[at + 1]
        add(one + u, other + v)
        if (u !== v && one !== other) add(one + v, other + u)
      }
    }
    offsets[group + 1] = count
  }
  return {
    pairs: { weights, offsets, first: first.subarray(0, count), second: second.subarray(0, count) },
    groupOf,
    codes,
    previous: { layer: { codes: layer.codes, previous: layer.previous }, locus: at },
  }
}

/** Once every locus is in, group g is genotype g, since groups are numbered in order of first appearance. */
export function phasingOf({ loci }: Genotypes, last: InsertionLayer): Phasing {
  const alleles = new Uint16Array(last.codes.length * loci.length)
  const ancestors = Int32Array.from(last.codes.keys())
  for (let layer: Pick<InsertionLayer, 'codes' | 'previous'> = last; layer.previous; layer = layer.previous.layer) {
    const { locus } = layer.previous
    const size = loci[locus].alleles.length
    for (let haplotype = 0; haplotype < ancestors.length; haplotype++) {
      const code = layer.codes[ancestors[haplotype]]
      alleles[haplotype * loci.length + locus] = code % size
      ancestors[haplotype] = Math.floor(code / size)
    }
  }
  return { alleles, pairs: last.pairs }
}

export function everyPair(data: Genotypes): Phasing {
  return phasingOf(
    data,
    indices(data.loci.length).reduce((layer, locus) => insert(data, layer, locus), rootLayer(data)),
  )
}

/**
 * Every pair of the `chosen` haplotypes, which come first in the answer and in their order. A genotype in
 * `mayPropose` also gets the pairs with only one of them.
 */
export function pairsAmong(data: Genotypes, alleles: Uint16Array, chosen: number[], mayPropose?: Uint8Array): Phasing {
  const { loci } = data
  let layer = rootLayer(data)
  const prefixes = new Int32Array(chosen.length)
  loci.forEach((locus, at) => {
    const numbers = new Map<number, number>()
    chosen.forEach((haplotype, place) => {
      const code = prefixes[place] * locus.alleles.length + alleles[haplotype * loci.length + at]
      if (!numbers.has(code)) numbers.set(code, numbers.size)
      prefixes[place] = numbers.get(code) ?? 0
    })
    layer = insert(data, layer, at, { codes: [...numbers.keys()], mayPropose })
  })
  return phasingOf(data, layer)
}
