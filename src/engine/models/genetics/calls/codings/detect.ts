// Which coding a column has. The majority of its cells decides, so that a stray cell is named and changes nothing.

import { codings, dyesIn, lettersBesideH, readerOf, vcfCall, type CodingName } from './codings'
import { isUsualFailure, mayBeFailure } from './failure-codes'
import { looksLikeHla, markOf, splitDigits, splitJoined, splitMarked, withLostZeros } from './marks'
import { shareOf, untyped, type TextCounts } from './texts'

/** The shares of individuals at which a pattern is more than stray cells, is common, and is nearly universal. */
const [noticeableShare, commonShare, nearlyAll] = [0.05, 0.2, 0.95]
/** The upper 0.1% and 5% points of chi-square with 1 df. */
const chiSquare = { rejects: 10.83, accepts: 3.84 }
/** Beside two parents' letters and H, other letters may be this share of the rarer of H and the second letter. */
const otherLetterShare = 0.1
/** With fewer individuals, a genotype may be absent by chance. */
const smallSample = 15

const mostly = (texts: TextCounts, test: (text: string) => boolean): boolean => shareOf(texts, test) > 0.5

function where(texts: TextCounts, test: (text: string) => boolean): TextCounts {
  return new Map([...texts].filter(([text]) => test(text)))
}

function mostlyFits(texts: TextCounts, name: CodingName): boolean {
  const read = codings[name].readerFor(texts)
  return mostly(texts, (text) => read(text) !== undefined)
}

function isVcf(texts: TextCounts): boolean {
  const isPair = (text: string): boolean => vcfCall.test(text) && /^[^:]*[/|]/.test(text)
  const pairs = [...texts.keys()].filter(isPair)
  if (!mostly(texts, (text) => vcfCall.test(text)) || shareOf(texts, isPair) < commonShare) return false
  const areNumbered = pairs.every((text) => /^[\d.][/|][\d.]$/.test(text))
  const hasDotsOrPhase = pairs.some((text) => /[.|]/.test(text))
  return pairs.some((text) => text.includes(':')) || (areNumbered && hasDotsOrPhase)
}

/** Pearson's statistic for Hardy-Weinberg proportions at two alleles. */
function hardyWeinbergStatistic(first: number, heterozygous: number, second: number): number {
  const inbreeding =
    (4 * first * second - heterozygous ** 2) / ((2 * first + heterozygous) * (2 * second + heterozygous))
  return (first + heterozygous + second) * inbreeding ** 2
}

/** One small number for each genotype. */
function scoreCodings(texts: TextCounts): CodingName[] {
  const count = (score: number): number => texts.get(String(score)) ?? texts.get(score.toFixed(1)) ?? 0
  const [below, zero, one, two, three] = [-1, 0, 1, 2, 3].map(count)
  if (three > 0 && zero === 0) return ['numbered', 'counts']
  if (below > 0 && two === 0) return ['centred', 'counts']
  if (zero === 0) return ['counts', 'numbered']
  if (two === 0) return one > 0 ? ['counts', 'dominant'] : ['counts']
  return hardyWeinbergStatistic(zero, one, two) > chiSquare.rejects &&
    hardyWeinbergStatistic(zero, two, one) < chiSquare.accepts
    ? ['counts', 'dart']
    : ['counts']
}

/** Digits without a mark. Cut in the right place, they show homozygotes. */
function digitCodings(texts: TextCounts): CodingName[] {
  const typed = where(texts, (text) => /^\d+$/.test(text) && !mayBeFailure(text))
  const longest =
    [6, 5, 4, 3, 2].find((length) => shareOf(typed, (text) => text.length === length) > noticeableShare) ?? 0
  const widths = [[], [], [1], [2], [2, 3], [3], [3]][longest]
  const trials = widths.map((width) => {
    const homozygotes = where(typed, (text) => {
      const [first, second] = splitDigits(text, width) ?? []
      return first !== untyped && first !== undefined && first === second
    })
    const name = (['joined', 'two-digit', 'three-digit'] as const)[width - 1]
    return { name, kinds: homozygotes.size, share: shareOf(typed, (text) => homozygotes.has(text)) }
  })
  // 1002 and 2002 are 001002 and 002002, unless every first allele were a multiple of 10.
  const arePadded =
    longest === 4 && trials[1].kinds > 0 && shareOf(typed, (text) => /^[1-9]\d?0\d\d$/.test(text)) > nearlyAll
  const [best] = arePadded ? [trials[1]] : trials.sort((first, second) => second.share - first.share)
  if (!best) return []
  if (longest > 4 || best.kinds > 1 || (best.kinds > 0 && (longest === 4 || typed.size <= 2))) return [best.name]
  // Two or three digits may as well be the size of one allele.
  return best.kinds > 0 || longest === 4 ? [best.name, 'single'] : []
}

function numberCodings(texts: TextCounts): CodingName[] {
  const hasFraction = (text: string): boolean => /\.\d*[1-9]/.test(text)
  if ([...texts.keys()].some(hasFraction)) {
    const restored = withLostZeros(texts)
    const arePairs = shareOf(texts, (text) => /^[1-9]\d*\.\d+$/.test(text) || Number(text) <= 0) > nearlyAll
    if (arePairs && [...texts.keys()].some((text) => /^(\d+)\.\1$/.test(restored(text)))) return ['marked']
  }
  const areScores = shareOf(texts, (text) => /^(-\d+|\d)(\.\d+)?$/.test(text) || /^9+$/.test(text)) > nearlyAll
  return areScores && !texts.has('11') ? scoreCodings(texts) : digitCodings(texts)
}

/** H between two other letters. D means "not B" only where A could occur too, and C likewise. */
function parentCodings(texts: TextCounts): CodingName[] | undefined {
  const [first, second, ...rest] = lettersBesideH(texts)
  if (!first) return undefined
  if (!second) return /[CD]/.test(first[0]) ? ['parents', 'cross'] : undefined
  const [[low, lowWeight], [high, highWeight]] = [first, second].sort(([one], [other]) => one.localeCompare(other))
  const heterozygous = (texts.get('H') ?? 0) + (texts.get('h') ?? 0)
  const otherLetters = rest.reduce((total, [, weight]) => total + weight, 0)
  if (low + high === 'AB' || otherLetters > otherLetterShare * Math.min(second[1], heterozygous)) return undefined
  // A dominant marker with a few H has about three D to one B. In a small sample, A may be absent by chance.
  const mayBeDominant =
    (highWeight > 2 * lowWeight && highWeight > heterozygous) || lowWeight + heterozygous < smallSample
  return mayBeDominant && ['BD', 'AC'].includes(low + high) ? ['parents', 'cross'] : ['parents']
}

function letterCodings(texts: TextCounts): CodingName[] {
  const letters = [...texts.keys()].map((text) => text.toUpperCase())
  const has = (letter: string): boolean => letters.includes(letter)
  const ofParents = has('H') ? parentCodings(texts) : undefined
  if (ofParents) return ofParents
  if (has('H') && mostlyFits(texts, 'cross')) return ['cross']
  const read = codings.iupac.readerFor(texts)
  const heterozygotes = letters.filter((letter) => /^[RYSWKM]$/.test(letter))
  if (heterozygotes.some((letter) => read(letter)?.[0].some(has))) return ['iupac']
  if (letters.sort().join('') === 'BD') return ['cross', 'single', 'parents']
  return ['single', 'cross', 'iupac', 'parents']
}

/** The codings that a column may have, the likeliest first. */
export function plausibleCodings(written: TextCounts): CodingName[] {
  const texts = where(written, (text) => !isUsualFailure(text) || /^-1(\.0)?$/.test(text))
  const typed = where(texts, (text) => !mayBeFailure(text))
  if (isVcf(texts)) return ['vcf']
  const scored = where(texts, (text) => !mayBeFailure(text) || text === '0')
  if (mostly(scored, (text) => /^-?\d+(\.\d+)?$/.test(text))) {
    // Homozygotes may be written as one number, and be most of the column.
    const marked = shareOf(typed, (text) => /^[\d.]+ ?[^\w.] ?[\d.]+$/.test(text))
    const found = marked > noticeableShare ? [] : numberCodings(scored)
    return found.length === 0 && marked > 0 ? ['marked'] : found
  }
  if (typed.size === 0) return ['joined']
  if (dyesIn(typed).length > 0 && mostlyFits(typed, 'dyes')) return ['dyes']
  if (mostlyFits(typed, 'zygosity')) return ['zygosity']
  const hides = (text: string): boolean => /^[A-Z]\/?[-_]$/.test(text) && texts.has(text[0].toLowerCase().repeat(2))
  if ([...typed.keys()].some(hides)) return ['dominant']

  const mark = markOf(typed)
  if (mark === ':' && [...typed.keys()].some(looksLikeHla)) return []
  const joined = shareOf(typed, (text) => splitJoined(text) !== undefined)
  const marked = shareOf(typed, (text) => splitMarked(text, mark)?.[0].length === 2)
  if (mark !== undefined && (marked > commonShare || marked >= joined)) return ['marked']
  const areLetters = mostly(typed, (text) => /^\p{L}$/u.test(text))
  if (areLetters && joined < commonShare && !letterCodings(typed).includes('single')) return letterCodings(typed)
  if (joined > 0) return ['joined']
  return areLetters ? letterCodings(typed) : []
}

/** Among a column's plausible codings, the one that the other columns certainly have, if they agree. */
export function codingOfOtherColumns(
  texts: TextCounts,
  plausible: CodingName[],
  otherColumns: TextCounts[],
  least: number,
): CodingName[] {
  const sure = otherColumns.map(plausibleCodings).flatMap((names) => (names.length === 1 ? names : []))
  const shared = plausible.filter((name) => {
    const read = readerOf(name, texts)
    const fitsAll = [...texts.keys()].every((text) => mayBeFailure(text) || read(text))
    return fitsAll && sure.filter((other) => other === name).length >= least
  })
  return shared.length === 1 ? shared : plausible
}
