// The ways in which one column holds both alleles of a locus.

import { isUsualFailure, mayBeFailure } from './failure-codes'
import { markOf, splitDigits, splitJoined, splitMarked, withLostZeros } from './marks'
import { shareOf, untyped, type PossibleGenotypes, type TextCounts } from './texts'

/** Nothing for a text that does not fit. */
type Reader = (text: string) => PossibleGenotypes | undefined

export interface GenotypeCoding {
  /** In the form. */
  label: string
  /** Completes "read as …". */
  description: string
  readerFor(texts: TextCounts): Reader
  /** The coding itself fixes the alleles, so none of them can be a code for a failed call. */
  namesAlleles?: boolean
}

/** A coding that lists its codes. "A/B B/B" is either of two genotypes, and "" is a failed call. */
function listedCoding(label: string, description: string, codes: Record<string, string>): GenotypeCoding {
  const typings = new Map(
    Object.entries(codes).map(([code, list]) => [code, list ? list.split(' ').map((one) => one.split('/')) : []]),
  )
  const keyOf = (text: string): string => text.toUpperCase().replace(/\.0+$|[\s_]|(?<=\w)-(?=\w)/g, '')
  return { label, description, namesAlleles: true, readerFor: () => (text) => typings.get(keyOf(text)) }
}

const spelt = (words: string, genotype: string): Record<string, string> =>
  Object.fromEntries(words.split(' ').map((word) => [word, genotype]))

function digitsCoding(width: number, label: string, description: string): GenotypeCoding {
  const readerFor = (texts: TextCounts): Reader => {
    const nines = '9'.repeat(width)
    const isFiller = ![...texts.keys()].some(
      (text) => text !== nines + nines && splitDigits(text, width)?.includes(nines),
    )
    return (text) => {
      const alleles = splitDigits(text, width)
      return isFiller && text === nines + nines ? [] : alleles && [alleles]
    }
  }
  return { label, description, readerFor }
}

export const vcfCall = /^(\d+|\.|[ACGT]+)(?:[/|](\d+|\.|[ACGT]+))?(:.*)?$/

const readVcf: Reader = (text) => {
  const sides = vcfCall.exec(text)?.slice(1, 3)
  return sides && [sides.filter(Boolean).map((allele) => (allele === '.' ? untyped : allele))]
}

function markedReader(texts: TextCounts): Reader {
  const mark = markOf(texts)
  const restored = mark === '.' ? withLostZeros(texts) : (text: string): string => text
  return (text) => splitMarked(restored(text), mark)
}

function joinedReader(texts: TextCounts): Reader {
  const areDigits = shareOf(texts, (text) => /^\d+$/.test(text)) > 0.5
  // Where 1 and 11 occur without 12 or 22, the calls were 00, 01 and 11.
  const lostZeros = areDigits && [...texts.keys()].every((text) => !/[2-9]/.test(text))
  return (text) => {
    const pairs = (lostZeros ? text.padStart(2, '0') : text).split(/\s+or\s+/i).map(splitJoined)
    return pairs.every((pair) => pair !== undefined) ? pairs : splitMarked(text)
  }
}

/** The letters beside H, with their individuals: the commonest first, and those that may mean a failed call last. */
export function lettersBesideH(texts: TextCounts): [letter: string, weight: number][] {
  const weights: TextCounts = new Map()
  for (const [text, weight] of texts)
    if (/^[a-gi-z]$/i.test(text)) weights.set(text.toUpperCase(), (weights.get(text.toUpperCase()) ?? 0) + weight)
  return [...weights].sort((one, other) => +mayBeFailure(one[0]) - +mayBeFailure(other[0]) || other[1] - one[1])
}

/** Each of two names stands for its homozygote, and `both` for the heterozygote. A backcross shows only one name. */
function namedReader([first = 'A', second = `not ${first}`]: string[], both: RegExp): Reader {
  return (text) => {
    const own = [first, second].find((name) => name === text.toUpperCase())
    return own ? [[own, own]] : both.test(text) ? [[first, second]] : undefined
  }
}

export const dyesIn = (texts: TextCounts): string[] =>
  ['FAM', 'VIC', 'HEX'].filter((dye) => [...texts.keys()].some((text) => text.toUpperCase() === dye))

const readDominant: Reader = (text) => {
  if (/^(1|\+|present|yes|true|dominant|band)$/i.test(text)) return readDominant('A')
  if (/^(0|-|absent|no|false|recessive)$/i.test(text)) return readDominant('a')
  const [, first, second] = /^([a-z])\/?([-_a-z]?)$/i.exec(text) ?? []
  if (first === undefined) return undefined
  const [dominant, recessive] = [first.toUpperCase(), first.toLowerCase()]
  if (/[a-z]/i.test(second)) return second.toLowerCase() === recessive ? [[first, second]] : undefined
  if (first === recessive) return second ? undefined : [[first, first]]
  return [dominant, recessive].map((other) => [dominant, other])
}

export const codings = {
  marked: {
    label: 'With a mark: A/G, 120:124',
    description: 'two alleles with a mark between them',
    readerFor: markedReader,
  },
  joined: { label: 'Side by side: AG, 12', description: 'two alleles side by side', readerFor: joinedReader },
  vcf: {
    label: 'VCF: 0/1, 1|1:35',
    description: 'VCF calls, in which 0 is the reference allele',
    readerFor: () => readVcf,
    namesAlleles: true,
  },
  'two-digit': digitsCoding(2, 'Two digits each: 0102', 'two alleles of two digits each'),
  'three-digit': digitsCoding(3, 'Three digits each: 120124', 'two alleles of three digits each'),
  counts: listedCoding('Count of one allele: 0, 1, 2', 'counts (0, 1, 2) of the allele called 1', {
    0: '0/0',
    1: '0/1',
    2: '1/1',
    ...spelt('9 99', ''),
  }),
  centred: listedCoding('Centred count: -1, 0, 1', 'centred counts (-1, 0, 1) of the allele called 1', {
    '-1': '0/0',
    0: '0/1',
    1: '1/1',
  }),
  numbered: listedCoding('Numbered: 1, 2, 3', 'numbered genotypes (1, 2, 3), of which 2 is the heterozygote', {
    1: 'A/A',
    2: 'A/B',
    3: 'B/B',
    4: 'A/A A/B',
    5: 'A/B B/B',
    ...spelt('0 9', ''),
  }),
  dart: listedCoding('DArT: 2 is the heterozygote', 'DArT scores (0, 1, 2), of which 2 is the heterozygote', {
    0: '0/0',
    1: '1/1',
    2: '0/1',
  }),
  cross: listedCoding('Cross letters: A, H, B, C, D', 'the letters of a cross (A, H, B; C is not A, D is not B)', {
    A: 'A/A',
    H: 'A/B',
    B: 'B/B',
    C: 'A/B B/B',
    D: 'A/A A/B',
  }),
  parents: {
    label: 'Parents’ letters and H: B, H, D',
    description: 'a letter for each parent’s homozygote, and H for the heterozygote',
    readerFor: (texts) => {
      const letters = lettersBesideH(texts).filter(([letter]) => !/[UX]/.test(letter))
      return namedReader(
        letters.map(([letter]) => letter),
        /^h$/i,
      )
    },
    namesAlleles: true,
  },
  dyes: {
    label: 'Dyes: VIC, Both, FAM',
    description: 'the dye of each homozygote, and “Both” for the heterozygote',
    readerFor: (texts) => namedReader(dyesIn(texts), /^(both|het(erozygo(te|us))?)$/i),
    namesAlleles: true,
  },
  iupac: listedCoding('IUPAC letters: A, R, G', 'IUPAC letters, in which R is A/G', {
    ...{ A: 'A/A', C: 'C/C', G: 'G/G', T: 'T/T' },
    ...{ R: 'A/G', Y: 'C/T', S: 'C/G', W: 'A/T', K: 'G/T', M: 'A/C' },
  }),
  zygosity: listedCoding('Words: WT, het, hom', 'words for zygosity, with 0 for the reference allele', {
    ...spelt('WT WILD WILDTYPE REF HOMREF HOMOZYGOUSREFERENCE HOMOZYGOUSWILDTYPE NORMAL ALLELE1 ALLELEX', '0/0'),
    ...spelt('HET HETERO HETEROZYGOUS HETEROZYGOTE CARRIER BOTH', '0/1'),
    ...spelt('HOM HOMO HOMOZYGOUS HOMOZYGOTE ALT HOMALT HOMVAR HOMOZYGOUSVARIANT ALLELE2 ALLELEY', '1/1'),
    ...spelt('MUT MUTANT HOMOZYGOUSMUTANT KO', '1/1'),
    ...spelt('HEMI HEMIZYGOUS HEMIZYGOTE', '1'),
  }),
  dominant: {
    label: 'Dominant: A_, aa or 1, 0',
    description: 'a dominant marker, present or absent',
    readerFor: () => readDominant,
    namesAlleles: true,
  },
  single: {
    label: 'One allele in each cell',
    description: 'one allele in each cell',
    readerFor: () => (text) => [[text]],
  },
} satisfies Record<string, GenotypeCoding>

export type CodingName = keyof typeof codings
export const codingNames = Object.keys(codings) as CodingName[]

export function hasFixedAlleles(name?: CodingName): boolean {
  const coding: GenotypeCoding | undefined = name && codings[name]
  return coding?.namesAlleles ?? false
}

/** A coding's reader, with the usual codes for a failed call. A code that the coding lists keeps its own meaning. */
export function readerOf(name: CodingName, texts: TextCounts): Reader {
  const coding: GenotypeCoding = codings[name]
  const read = coding.readerFor(texts)
  // ND is a heterozygote where the alleles are N and D.
  const isOwnPair = (text: string): boolean =>
    (name === 'joined' || name === 'marked') &&
    /^N\/?[A-Z]$/.test(text) &&
    shareOf(texts, (other) => [...other].every((letter) => text.includes(letter))) === 1 &&
    texts.has(text.replace(/[A-Z]/g, 'N'))
  return (text) => {
    if (!isUsualFailure(text) || isOwnPair(text)) return read(text)
    return (coding.namesAlleles && read(text)) || []
  }
}
