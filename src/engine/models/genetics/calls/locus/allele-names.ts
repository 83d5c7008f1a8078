// Gives each allele of a locus one name, however its cells spell it.

import { hasFixedAlleles } from '../codings/codings'
import { isUsualFailure, mayBeFailure } from '../codings/failure-codes'
import { splitJoined } from '../codings/marks'
import { isBases, isNumeral, nullAllele, untyped } from '../codings/texts'
import { allelesIn, isSingle, rewritten, type Locus } from './call'
import type { CallSource } from './source'

const renamed = (locus: Locus, rename: (allele: string) => string): Locus =>
  rewritten(locus, (alleles) => alleles.map(rename))

export const pairedAlleles = ({ calls }: Locus): Set<string> =>
  new Set(allelesIn(calls.filter((call) => !isSingle(call))))

/** "AG" among "A/G", or 120124 among 120/124, is a pair that lacks only its mark. */
function withMarksRestored(locus: Locus): Locus {
  const known = pairedAlleles(locus)
  const areLetters = known.size > 0 && [...known].every((allele) => allele.length === 1)
  return rewritten(locus, (alleles) => {
    const [text] = alleles
    if (alleles.length === 2 || known.has(text) || isUsualFailure(text)) return alleles
    const halves = text.includes(' ') ? text.split(' ') : [text.slice(0, text.length / 2), text.slice(text.length / 2)]
    if (halves.length === 2 && halves.every((half) => known.has(half))) return halves
    return (areLetters && isBases(text) && splitJoined(text)) || alleles
  })
}

/** Bases in either case, unless the case tells two alleles apart, as in Aa. R turns a column of T into TRUE. */
function baseSpeller({ calls }: Locus, alleles: string[]): (allele: string) => string {
  const typed = alleles.filter((allele) => !mayBeFailure(allele) && allele !== 'TRUE')
  if (!typed.every(isBases)) return (allele) => allele
  const pairs = calls.flatMap(({ genotypes }) => genotypes)
  const caseMatters = pairs.some(([one, other]) => one !== other && one.toUpperCase() === other?.toUpperCase())
  const bases = new Set(typed.map((allele) => allele.toUpperCase()))
  const ignoresCase = !caseMatters && bases.size > 1 && bases.size < typed.length
  return (allele) => (allele === 'TRUE' ? 'T' : ignoresCase && isBases(allele) ? allele.toUpperCase() : allele)
}

/** CYP2D6*1/*4 and HLA-A*02:01 beside 02:01 name the gene only sometimes, so it is dropped. */
function geneSpeller(alleles: string[]): (allele: string) => string {
  const typed = alleles.filter((allele) => !mayBeFailure(allele))
  const prefixes = new Set(typed.map((allele) => /^.*\*(?=\d)/.exec(allele)?.[0] ?? ''))
  const genes = new Set([...prefixes].map((prefix) => prefix.replace(/^HLA-|\s*\*$/g, '')).filter(Boolean))
  if (prefixes.size < 2 || genes.size > 1) return (allele) => allele
  return (allele) => allele.replace(/^[^*]*\*(?=\d)/, prefixes.has('*') ? '*' : '')
}

/** Gives each allele one spelling, and takes out the codes that surely mean a failed call. */
export function withOneSpelling(source: CallSource, split: Locus): Locus {
  const marked = split.coding === 'marked' || split.coding === 'joined' ? withMarksRestored(split) : split
  const locus = renamed(marked, (name) => (source.isListedMissing(name) || isUsualFailure(name) ? untyped : name))
  if (hasFixedAlleles(split.coding)) return split.coding === 'vcf' ? locus : renamed(split, (allele) => allele)
  const alleles = allelesIn(locus.calls)
  const [base, gene] = [baseSpeller(locus, alleles), geneSpeller(alleles)]
  return renamed(locus, (allele) => (/^null$/i.test(allele) ? nullAllele : gene(base(allele))))
}

/** Alleles of one locus are named in one style: 120 and 9.3, ACGT, A2 and B27, or 02:01. */
export function styleOf(allele: string): string {
  if (isNumeral(allele)) return 'number'
  if (isBases(allele)) return 'bases'
  if (/^\p{L}$/u.test(allele)) return 'letter'
  if (/\d:\w|\*\w/.test(allele)) return 'nomenclature'
  return /^\p{L}{1,3}\d+$/u.test(allele) ? 'numbered' : 'word'
}
