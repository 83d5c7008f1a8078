import { scaled, sum, type Vector } from '../../../../numeric/vector'
import { Refusal } from '../../../../result/refusal'
import { quoted } from '../../../../result/words'
import { untyped } from '../../calls/codings/texts'
import { alleleOrder, allelesIn, isHeterozygous, type Call, type Locus } from '../../calls/locus/call'

/** What is known of a person at one locus. */
export interface LocusTyping {
  /** The unordered pairs of alleles that fit, as indices into the locus's `alleles`, two by two. */
  pairs: Uint16Array
  isTyped: boolean
  isHeterozygous: boolean
}

export interface HaplotypeLocus {
  name: string
  columns: string[]
  alleles: string[]
  /** Among the alleles that were typed, with ambiguous ones shared equally. */
  frequencies: Vector
  /** How many alleles were not typed. */
  missing: number
  typings: LocusTyping[]
  /** One per distinct genotype, as an index into `typings`. */
  typingOf: Int32Array
}

export const typingAt = (locus: HaplotypeLocus, genotype: number): LocusTyping =>
  locus.typings[locus.typingOf[genotype]]

const mostAlleles = 500

export function refuseLoci(code: string, message: string): never {
  throw new Refusal(code, message, 'loci')
}

export function checkAlleles(name: string, alleles: string[]): void {
  const subject = `The locus ${quoted(name)}`
  if (alleles.length === 0) refuseLoci('bad-loci', `${subject} has no typed allele. Take it off the list of loci.`)
  if (alleles.length > mostAlleles)
    refuseLoci('too-large', `${subject} has ${alleles.length} alleles; the limit is ${mostAlleles}. Check its columns.`)
  const joined = alleles.find((allele) => allele.includes('~'))
  if (joined)
    refuseLoci('bad-loci', `${subject} has an allele ${quoted(joined)}, but “~” joins loci. Rename the allele.`)
}

function typingOf(call: Call, places: Map<string, number>): LocusTyping {
  const { genotypes, hasOneCopy } = call
  const allowed = (allele: string): number[] => (allele === untyped ? [...places.values()] : [places.get(allele) ?? 0])
  const sides: number[][][] =
    genotypes.length === 0
      ? [[allowed(untyped), allowed(untyped)]]
      : hasOneCopy
        ? [[0, 1].map(() => genotypes.flat().flatMap(allowed))]
        : genotypes.map((alleles) => alleles.map(allowed))
  const codes = new Set<number>()
  for (const [firsts, seconds] of sides)
    for (const second of seconds)
      for (const first of firsts) codes.add(Math.max(first, second) * places.size + Math.min(first, second))
  const pairs = Uint16Array.from(
    [...codes]
      .sort((one, other) => one - other)
      .flatMap((code) => [code % places.size, Math.floor(code / places.size)]),
  )
  return { pairs, isTyped: genotypes.length > 0, isHeterozygous: isHeterozygous(call) }
}

/** Keeps the alleles that the used rows have. */
export function locusOf(
  { name, columns, calls, callOf }: Locus,
  ranks: number[],
  representatives: Int32Array,
  people: Vector,
): HaplotypeLocus {
  const used: Call[] = []
  const placeOfRank = new Int32Array(calls.length).fill(-1)
  const own = representatives.map((row) => {
    const rank = ranks[callOf[row]]
    if (placeOfRank[rank] < 0) placeOfRank[rank] = used.push(calls[callOf[row]]) - 1
    return placeOfRank[rank]
  })
  const alleles = allelesIn(used).sort(alleleOrder)
  checkAlleles(name, alleles)
  const places = new Map(alleles.map((allele, place) => [allele, place]))
  const totals = new Float64Array(used.length)
  own.forEach((call, genotype) => (totals[call] += people[genotype]))
  const copies = new Float64Array(alleles.length)
  let missing = 0
  used.forEach(({ genotypes, hasOneCopy }, call) => {
    if (genotypes.length === 0) missing += (hasOneCopy ? 1 : 2) * totals[call]
    for (const allele of genotypes.flat())
      if (allele === untyped) missing += totals[call] / genotypes.length
      else copies[places.get(allele) ?? 0] += totals[call] / genotypes.length
  })
  return {
    name,
    columns: columns.map((column) => column.name),
    alleles,
    frequencies: scaled(copies, 1 / sum(copies)),
    missing: Math.round(missing),
    typings: used.map((call) => typingOf(call, places)),
    typingOf: own,
  }
}
