// Two alleles with a mark between them, and the lists of alternatives in which HLA laboratories write an ambiguity.

import { shareOf, type PossibleGenotypes, type TextCounts } from './texts'

/** These are never part of an allele's name. */
const plainMarks = ['/', '|', ';', ',', '\\', ' ']
/** These may be, as in 02:01 or 9.3, so they count only where no plain mark is in use. */
const otherMarks = [':', '_', '-', '–', '+', '.', '&']

/** A mark that splits more than this share of the individuals' cells is in common use. */
const commonShare = 0.2

const zygosityPrefix = /^(homo|hetero)zygo(us|te)\s+(?=.*[/|])/i

/** Without TaqMan's leading word or SNPedia's brackets. */
function unwrapped(text: string): string {
  return text.replace(zygosityPrefix, '').replace(/^[([{](.*)[)\]}]$/, '$1')
}

function partsOf(text: string, mark: string): string[] {
  // A space beside another mark is only padding.
  const parts = mark === ' ' ? text.replace(/\s*([/|;,])\s*/g, '$1').split(/\s+/) : text.split(mark)
  return parts.map((part) => part.trim())
}

function splitsInTwo(text: string, mark: string): boolean {
  const parts = partsOf(unwrapped(text), mark)
  return parts.length === 2 && (plainMarks.includes(mark) || !parts.includes(''))
}

export const looksLikeHla = (text: string): boolean => /^([\w-]*\*\d{2,}(:\w+)+|0\d(:\d{2,}[A-Z]?)+)$/.test(text)

/** The mark between the two alleles of a column's cells, if enough of them have one. */
export function markOf(texts: TextCounts): string | undefined {
  const best = (marks: string[], least: number): string | undefined => {
    const shares = marks.map((mark) => shareOf(texts, (text) => splitsInTwo(text, mark)))
    const most = Math.max(...shares)
    return most > least ? marks[shares.indexOf(most)] : undefined
  }
  // A genotype list (GL) string keeps "/" and "|" for ambiguity.
  if (shareOf(texts, (text) => /\d[A-Z]?\s*\+\s*[\w*]/.test(text)) > 0.5) return '+'
  const [rare, other] = [best(plainMarks, 0), best(otherMarks, commonShare)]
  const isInsideNames =
    rare && other && [...texts.keys()].some((text) => splitsInTwo(text, rare) && text.includes(other))
  return best(plainMarks, commonShare) ?? (isInsideNames ? rare : (other ?? rare))
}

/** The alleles that one side of a genotype may be. In 02:01/02/07, a bare field replaces the first name's last. */
export function alternativesOf(side: string): string[] {
  const [first, ...rest] = side.split(/\s*[/|]\s*|\s+or\s+/i)
  const stem = /^(.*:)\w+$/.exec(first)?.[1] ?? /^(.*\d\d)\d\d$/.exec(first)?.[1]
  const isShort = (name: string): boolean => (stem?.endsWith(':') ? /^\d+[A-Z]?$/ : /^\d\d$/).test(name)
  const isHla = stem !== undefined && /[:*]|^0/.test(stem)
  return [first, ...rest.map((name) => (isHla && isShort(name) ? stem + name : name))]
}

export function everyPairOf(firsts: string[], seconds: string[]): PossibleGenotypes {
  return firsts.flatMap((first) => seconds.map((second) => [first, second]))
}

/** "A/G" under its own mark or, failing that, any plain one but a space. A cell without a mark is a single allele. */
export function splitMarked(text: string, mark = '/'): PossibleGenotypes | undefined {
  const genotypes = text.split(mark === '+' ? /\s*\|\s*|\s+or\s+/i : /\s+or\s+/i).map((written) => {
    const genotype = unwrapped(written)
    const marks = mark === '+' ? [mark] : [mark, ...plainMarks.filter((one) => one !== ' ')]
    const parts = marks.map((one) => partsOf(genotype, one)).find(({ length }) => length > 1) ?? [genotype]
    if (parts.length > 2) return undefined
    const [firsts, seconds] = parts.map(alternativesOf)
    return seconds ? everyPairOf(firsts, seconds) : firsts.map((allele) => [allele])
  })
  return genotypes.every((typing) => typing !== undefined) ? genotypes.flat() : undefined
}

/** Names that show where they end: *1*4, E3E4, 4G5G, M1S, ValMet, and MassARRAY's CDEL. */
const joinedNames = [
  /^([^\d\s.-]\d+)([^\d\s.-]\d+)$/u,
  /^(\d+[A-Z])(\d+[A-Z])$/,
  /^([A-Z]\d?)([A-Z]\d?)$/,
  /^([A-Z][a-z]{0,2})([A-Z][a-z]{0,2})$/,
  /^([ACGT]+)(DEL)$/,
  /^(DEL)([ACGT]+)$/,
]

/** The two alleles of "AG" or "12", or of longer names with nothing between them. */
export function splitJoined(text: string): string[] | undefined {
  const halves = joinedNames
    .find((pattern) => pattern.test(text))
    ?.exec(text)
    ?.slice(1) ?? [...text]
  return halves.length === 2 ? halves : undefined
}

/** "120.120" and "9,10" are taken for numbers, which drops a last zero. The second allele is of the first's size. */
export function withLostZeros(texts: TextCounts): (text: string) => string {
  const sides = [...texts.keys()].flatMap((text) => /^(\d+)\.(\d+)$/.exec(text)?.slice(1) ?? [])
  const width = sides.reduce((most, side) => Math.max(most, side.length), 0)
  return (text) =>
    text.replace(/^(\d+)\.(\d+)$/, (_, first: string, written: string) => {
      let second = written
      while (second.length < width && Number(second) * Math.sqrt(10) < Number(first)) second += '0'
      return `${first}.${second}`
    })
}

/** Two numbers of `width` digits, whose leading zeros may be lost. All zeros is an allele that was not typed. */
export function splitDigits(text: string, width: number): string[] | undefined {
  if (!/^\d+$/.test(text) || text.length > 2 * width) return undefined
  const gapAt = (cut: number): number => Math.abs(Number(text.slice(0, -cut)) - Number(text.slice(-cut)))
  // Sizes may be joined without padding: 9898 is 98/98 and 10298 is 102/98, since 9/898 and 10/298 are too far apart.
  if (width === 3 && /^[1-9]\d\d?[1-9]\d$/.test(text) && gapAt(3) > Math.max(100, 3 * gapAt(2)))
    return [text.slice(0, -2), text.slice(-2)]
  const halves = text.length > width ? [text.slice(0, -width), text.slice(-width)] : [text]
  return halves.map((half) => half.replace(/^0+/, ''))
}
