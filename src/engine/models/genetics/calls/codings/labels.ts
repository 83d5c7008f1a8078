// What a cell holds besides its call: a gene's name or a position written once, or a remark in brackets.

import { codings, hasFixedAlleles, readerOf, type CodingName } from './codings'
import { plausibleCodings } from './detect'
import { isUsualFailure, mayBeFailure } from './failure-codes'
import { shareOf, type TextCounts } from './texts'

type Trim = (text: string) => string

export function trimmed(texts: TextCounts, trim: Trim): TextCounts {
  const result: TextCounts = new Map()
  for (const [text, weight] of texts) result.set(trim(text), (result.get(trim(text)) ?? 0) + weight)
  return result
}

const zygosityOf = (word: string): string | undefined => codings.zygosity.readerFor(new Map())(word)?.[0]?.join('')

/** "CT (het)". Any other remark may cast doubt on the call, so it stays. */
function withoutRemark(text: string): string {
  const [, call, remark] = /^(.+?)\s*[([]([^()[\]]+)[)\]]$/.exec(text) ?? []
  return remark && zygosityOf(remark) ? call : text
}

/** Among "+/-", WT is +/+. The words for the other genotypes are clear only if "-" is the one other allele. */
function signSpeller(texts: TextCounts): Trim {
  const others = new Set([...texts.keys()].flatMap((text) => /^\+\/(.+)$|^(.+)\/\+$/.exec(text)?.slice(1) ?? []))
  const alleles = [...others].filter((allele) => allele && allele !== '+')
  if (alleles.length === 0) return (text) => text
  const signs: Record<string, string> = { '00': '+/+', ...(alleles.join() === '-' && { '01': '+/-', '11': '-/-' }) }
  return (text) => signs[zygosityOf(text) ?? ''] ?? text
}

/** Cut in the right place, calls show a homozygote whose allele is also in the heterozygotes. */
function showsHomozygotes(texts: TextCounts, coding?: CodingName): boolean {
  if (coding === undefined || coding === 'single') return false
  const read = readerOf(coding, texts)
  const genotypes = [...texts.keys()].flatMap((text) => (mayBeFailure(text) ? [] : (read(text) ?? [])))
  const heterozygous = genotypes.filter(([first, second = first]) => first !== second).flat()
  const homozygous = genotypes.filter(([first, second = first]) => first === second && !mayBeFailure(first))
  return homozygous.some((alleles) =>
    heterozygous.length === 0 ? alleles.length === 2 : heterozygous.includes(alleles[0]),
  )
}

/** Where a name may end: between kinds of character, or before a capital. */
const boundaries = /(?<=\p{L})(?=\P{L})|(?<=\d)(?=\D)|(?<=[^\p{L}\d])(?=.)|(?<=\p{Ll})(?=\p{Lu})/gu

/** The ways to cut a label from either end of a text, the shortest first. Digits are a label only before a letter. */
function labelsOf(text: string): { label: string; trim: Trim }[] {
  const cuts = [...text.matchAll(boundaries)].map(({ index }) => index).slice(0, 20)
  const before = cuts
    .filter((cut) => /\p{L}|^-?\d+[\s:_]?$/u.test(text.slice(0, cut)) && /\p{L}/u.test(text.slice(0, cut + 1)))
    .map((cut) => text.slice(0, cut))
    .map((label) => ({ label, trim: (own: string) => (own.startsWith(label) ? own.slice(label.length).trim() : own) }))
  const after = cuts
    .map((cut) => text.slice(cut))
    .filter((label) => /\p{L}{2}/u.test(label))
    .map((label) => ({
      label,
      trim: (own: string) => (own.endsWith(label) ? own.slice(0, -label.length).trim() : own),
    }))
  return [...before, ...after.reverse()].filter(({ label }) => !/[/|]/.test(label))
}

/** A label is dropped only if most cells have it, and they show homozygotes without it and none with it. */
export function unlabelling(written: TextCounts, chosen?: CodingName): { trim: Trim; label?: string } {
  if (chosen === 'single' || hasFixedAlleles(chosen)) return { trim: withoutRemark }
  const signed = signSpeller(trimmed(written, withoutRemark))
  const plain: Trim = (text) => signed(withoutRemark(text))
  const texts = trimmed(written, plain)
  const codingOf = (own: TextCounts): CodingName | undefined => chosen ?? plausibleCodings(own)[0]
  const coding = codingOf(texts)
  if (hasFixedAlleles(coding) || showsHomozygotes(texts, coding)) return { trim: plain }
  const typed: TextCounts = new Map([...texts].filter(([text]) => !isUsualFailure(text) && !mayBeFailure(text)))
  const [commonest = ''] = [...typed].sort(([, one], [, other]) => other - one)[0] ?? []
  const found = labelsOf(commonest).find(({ trim }) => {
    if (shareOf(typed, (text) => trim(text) !== text) <= 0.5) return false
    const bare = trimmed(texts, trim)
    const own = codingOf(bare)
    return (own === 'marked' || own === 'joined') && showsHomozygotes(bare, own)
  })
  return found ? { trim: (text) => found.trim(plain(text)), label: found.label.trim() } : { trim: plain }
}
