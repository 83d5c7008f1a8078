// Which of the names in a locus's calls are alleles, and which of them are the same allele.

import type { Warning } from '../../../../result/refusal'
import { listed, quoted } from '../../../../result/words'
import { naturalOrder } from '../../../../table/table'
import { allelesIn, isBases, isNumeral, isSingle, nullAllele, untyped, type Call, type Locus } from './call'
import type { CallSource } from './split'
import { hasFixedAlleles } from '../codings/codings'
import { isUsualFailure, mayBeFailure, type CodeJudgement } from './ambiguous-codes'
import { splitJoined } from '../codings/marks'
import type { UnreadCall } from './unread'

export function alleleOrder(first: string, second: string): number {
  return naturalOrder(first, second) || Number(first > second) - Number(first < second)
}

/** Changes every genotype, and keeps those that are distinct and say something, in a fixed order. */
export function rewritten(locus: Locus, change: (alleles: string[], call: Call) => string[]): Locus {
  const calls = locus.calls.map((call) => {
    const changed = call.genotypes.map((alleles) => [...change(alleles, call)].sort(alleleOrder))
    const typed = changed.filter((alleles) => alleles.some((allele) => allele !== untyped))
    const distinct = new Map(typed.map((alleles) => [alleles.join('\0'), alleles]))
    return { ...call, genotypes: [...distinct].sort(([one], [other]) => alleleOrder(one, other)).map(([, own]) => own) }
  })
  return { ...locus, calls }
}

const renamed = (locus: Locus, rename: (allele: string) => string): Locus =>
  rewritten(locus, (alleles) => alleles.map(rename))

const pairedAlleles = ({ calls }: Locus): Set<string> => new Set(allelesIn(calls.filter((call) => !isSingle(call))))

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

/**
 * Applies the verdicts on codes that may be alleles. Once the user has listed the codes, one that is not listed is an
 * allele wherever it behaves like one.
 */
export function withoutFailures(
  locus: Locus,
  judgements: CodeJudgement[],
  areListed: boolean,
): { locus: Locus; failures: string[]; uncertainCodes: [code: string, isAllele: boolean][] } {
  const rulings = judgements.map(({ code, verdict, usage }) => {
    const isClaimed = areListed && (usage.isBeside || (usage.isDoubled && verdict !== 'failed'))
    const isDoubtful = isClaimed
      ? verdict === (usage.isBeside ? 'failed' : 'probably-failed')
      : verdict.startsWith('probably')
    return { code, isAllele: isClaimed || verdict.endsWith('allele'), isDoubtful }
  })
  const failures = rulings.filter(({ isAllele }) => !isAllele).map(({ code }) => code)
  // Where only "-" ever stands alone, it is a failed call, even if "-/AT" is a deletion.
  const singles = allelesIn(locus.calls.filter(isSingle))
  const loneFailure = singles.every((allele) => /^[-–—−]+$/.test(allele))
  return {
    locus: rewritten(locus, (alleles) =>
      alleles.length === 1 && loneFailure
        ? []
        : alleles.map((allele) => (failures.includes(allele) ? untyped : allele)),
    ),
    failures,
    uncertainCodes: rulings.filter(({ isDoubtful }) => isDoubtful).map(({ code, isAllele }) => [code, isAllele]),
  }
}

/** One warning for each code and reading, whatever the number of loci. */
export function codeWarnings(uncertainCodes: { locus: string; code: string; isAllele: boolean }[]): Warning[] {
  const kinds = new Map(uncertainCodes.map((uncertain) => [`${uncertain.isAllele} ${uncertain.code}`, uncertain]))
  return [...kinds.values()].map(({ code, isAllele }) => {
    const loci = uncertainCodes.filter((uncertain) => uncertain.code === code && uncertain.isAllele === isAllele)
    const subject = `At ${listed(loci.map(({ locus }) => quoted(locus)))}, ${quoted(code)} was read as`
    const remedy =
      code === nullAllele
        ? 'If it means that there is no band, choose the marker with a null allele.'
        : 'If it is an allele, as in 0/1 coding or for a deletion, give the codes for a failed call ("missing") without it.'
    const message = isAllele
      ? `${subject} an allele, but it is also a usual code for a failed call. If it is one here, list it with all the others ("missing"). If it is an allele, give that list without it.`
      : `${subject} a failed call. ${remedy}`
    return { code: 'doubtful-missing-code', message }
  })
}

/** Alleles of one locus are named in one style: 120 and 9.3, ACGT, A2 and B27, or 02:01. */
export function styleOf(allele: string): string {
  if (isNumeral(allele)) return 'number'
  if (isBases(allele)) return 'bases'
  if (/^\p{L}$/u.test(allele)) return 'letter'
  if (/\d:\w|\*\w/.test(allele)) return 'nomenclature'
  return /^\p{L}{1,3}\d+$/u.test(allele) ? 'numbered' : 'word'
}

/** The cells that were not split, unless they are plainly the name of one allele. */
export function unreadSingles(locus: Locus): UnreadCall[] {
  if (locus.coding === 'single' || hasFixedAlleles(locus.coding)) return []
  const known = pairedAlleles(locus)
  const singles = locus.calls.filter(isSingle)
  const names = allelesIn(singles)
  // An allele that no pair shows can stand alone only where that is how this column writes its alleles.
  const isCustom = names.some((name) => known.has(name))
  const isLike = (name: string, other: string): boolean =>
    styleOf(name) === 'number'
      ? isNumeral(other) && Math.abs(parseInt(name).toString().length - parseInt(other).toString().length) <= 1
      : (name.length === 1 && other.length === 1) || (styleOf(name) === styleOf(other) && styleOf(name) !== 'word')
  const isAllele = (name: string): boolean =>
    known.has(name) || name === nullAllele || (isCustom && [...known].some((other) => isLike(name, other)))
  const fault =
    'is not a genotype like the others in its column. Write two alleles, as “A/G”, or choose the coding ("coding").'
  return singles
    .filter(({ genotypes }) => !genotypes.flat().every(isAllele))
    .map((call) => ({ locus, call, fault, mayBeCode: true }))
}
