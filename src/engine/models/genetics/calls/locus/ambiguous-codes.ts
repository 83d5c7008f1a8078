// Codes for a failed call. Some always mean that; others are alleles in some data, and are judged from the column.

import { parseNumber } from '../../../../table/columns'
import {
  allelesIn,
  areMany,
  isBases,
  isHeterozygous,
  isHomozygous,
  isNumeral,
  untyped,
  weightOf,
  type Call,
  type TextCounts,
} from './call'

const compact = (text: string): string => text.replace(/[\s_]+/g, '')

const failureWords = new RegExp(
  '^(no-?(call|amp(lification)?|data|result|signal|alleles?|read|dna)|not(called|typed|done|tested|determined|available)|' +
    'un(called|callable|d|det(ermined)?\\.?|known|k|typed|used|assigned|defined)|fail(ed|ure)?|miss(ing)?|invalid|' +
    'indeterminate|insufficient(data)?|ntc|neg(ative)?control(\\(nc\\))?|notemplate(control)?|blank|empty|bad|#?n/a|n\\.[acdt]\\.?|nan|n[acdrt])$',
  'i',
)

/** Whether a cell, or one side of it, is a code that no software uses for an allele. */
export function isUsualFailure(text: string): boolean {
  return /^(\.*|\?+|_+|\*{2,}|-\d+(\.0+)?)$/.test(text) || failureWords.test(compact(text))
}

/** Cells such as n/d, and TaqMan's INV for invalid. They are failed calls unless other calls show them to be alleles. */
export function abbreviationsIn(texts: TextCounts): string[] {
  const isShort = (text: string): boolean => /^n\s?[/\\]\s?[acdrt]\.?$/i.test(text) || text === 'INV'
  const calls = [...texts.keys()].filter((text) => !isShort(text) && !isUsualFailure(text) && !/^N\/?N$/i.test(text))
  const namesIn = (text: string): string[] => text.split(/\P{L}+/u).flatMap((name) => (name[2] ? name : [...name]))
  const names = new Set(calls.flatMap(namesIn))
  const arePairs = calls.some((text) => /[/|:]|^(..|both)$/i.test(text))
  return [...texts.keys()].filter(
    (text) =>
      isShort(text) && (text === 'INV' ? arePairs : calls.length > 0) && !namesIn(text).some((name) => names.has(name)),
  )
}

/** Tests for the user's codes, whatever their spaces. A number matches in any spelling: 0 is also 000. */
export function matcherOf(codes: readonly (string | number)[] = []): (text: string) => boolean {
  const texts = new Set(codes.map((code) => compact(String(code))))
  const numbers = new Set([...texts].map(parseNumber).filter(Number.isFinite))
  return (text) => texts.has(compact(text)) || numbers.has(parseNumber(text))
}

/** How a code is used at a locus. */
interface Usage {
  /** The locus's other alleles. */
  others: string[]
  /** It stands beside one of them in some call. Typing mostly fails for both alleles at once. */
  isBeside: boolean
  isOftenBeside: boolean
  /** It does so about as often as they stand beside each other, or more. */
  isAsOftenBeside: boolean
  /** It fills both sides of some call. */
  isDoubled: boolean
  /** The other alleles form heterozygotes, so an allele would too. */
  isOutbred: boolean
  /** They are written twice in homozygotes, so the code is no filler for a second copy. */
  areWrittenTwice: boolean
}

type Verdict = 'allele' | 'probably-allele' | 'probably-failed' | 'failed'

/** The reference allele of VCF, but the failed call of PLINK, LINKAGE, GENEPOP and GenAlEx. */
function judgeZero({
  others,
  isBeside,
  isOftenBeside,
  isDoubled,
  isAsOftenBeside,
  isOutbred,
  areWrittenTwice,
}: Usage): Verdict {
  // Also a deleted gene, as in +/0, and blood group O.
  if (others.includes('+') && isBeside && !others.includes('-')) return 'allele'
  const areNames = !others.some(isNumeral) && (others.length === 1 || !others.every(isBases))
  if (areNames && isOftenBeside && isDoubled && areWrittenTwice) return 'probably-allele'
  if (!others.every((allele) => /^\d$/.test(allele))) return 'failed'
  if (others.join() === '1') return isBeside ? 'allele' : 'probably-allele'
  if (isOftenBeside || (isDoubled && isAsOftenBeside) || (isBeside && others.length === 1)) return 'probably-allele'
  return isOutbred ? 'failed' : 'probably-failed'
}

/** A deletion in dbSNP and KASP, and a knockout beside "+", but the failed call of Illumina and 23andMe. */
function judgeDash({ others, isBeside, isOftenBeside, isDoubled, isOutbred }: Usage): Verdict {
  if (others.includes('+')) return isBeside || isDoubled ? 'allele' : 'failed'
  if (others.length === 0 || others.some((allele) => /\d/.test(allele))) return 'failed'
  if (!isBeside) return isDoubled && !isOutbred && others.length === 1 ? 'probably-failed' : 'failed'
  if (others.length === 1) return others[0].length > 1 ? 'allele' : 'probably-allele'
  if (others.every(isBases) && others.some((allele) => allele.length > 1)) return 'probably-allele'
  return isOftenBeside ? 'probably-failed' : 'failed'
}

/** "Any base" in HapMap, but an allele of MN blood groups, or "normal". */
function judgeN({ others, isBeside, isOutbred }: Usage): Verdict {
  if (others.length === 1 && isBeside) return isBases(others[0]) ? 'probably-failed' : 'allele'
  const isForeign = others.every((allele) => isBases(allele) || isNumeral(allele) || /^[ID]$/.test(allele))
  return isForeign || (isOutbred && !isBeside) ? 'failed' : 'allele'
}

/** A filler such as XX or 999 is an allele if it behaves like one. */
function judgeFiller({ others, isBeside, isOutbred }: Usage): Verdict {
  if (others.every((allele) => /\d/.test(allele))) return 'failed'
  return !isBeside && (isOutbred || others.every(isBases)) ? 'failed' : 'allele'
}

/** Z is seldom a filler, and is an allele of alpha-1 antitrypsin beside M1 and S. */
function judgeZ({ others, isBeside, isOutbred }: Usage): Verdict {
  if (others.every(isNumeral)) return 'failed'
  if (isBeside) return 'allele'
  if (others.every(isBases)) return 'failed'
  return isOutbred ? 'probably-failed' : 'allele'
}

/** No band or no gene, but also a database's word for nothing. */
function judgeNull({ isBeside }: Usage): Verdict {
  return isBeside ? 'allele' : 'probably-failed'
}

const doubtfulCodes: [pattern: RegExp, judge: (usage: Usage) => Verdict][] = [
  [/^0+$/, judgeZero],
  [/^[-–—−]+$/, judgeDash],
  [/^N+$/i, judgeN],
  [/^Z+$/i, judgeZ],
  [/^(X+|U+|\*|9{3,})$/i, judgeFiller],
  [/^(null|none)$/i, judgeNull],
]

export const mayBeFailure = (text: string): boolean => doubtfulCodes.some(([pattern]) => pattern.test(text))

export interface CodeJudgement {
  code: string
  verdict: Verdict
  usage: Usage
}

/** A verdict on each code at a locus that may be either an allele or a failed call. */
export function judgeCodes(calls: Call[]): CodeJudgement[] {
  const alleles = allelesIn(calls)
  const others = alleles.filter((allele) => !mayBeFailure(allele))
  const isOther = (allele: string): boolean => allele !== untyped && !mayBeFailure(allele)
  const having = (test: (genotype: string[]) => boolean): Call[] => calls.filter((call) => call.genotypes.some(test))
  const ofOthers = having((genotype) => genotype.every(isOther))
  const isOutbred = ofOthers.some(isHeterozygous)
  // In Nn or Xx, the case tells two alleles apart.
  const cased = allelesIn(having(([one, other]) => one !== other && one.toLowerCase() === other?.toLowerCase()))
  return alleles.filter(mayBeFailure).map((code) => {
    const beside = having((genotype) => genotype.includes(code) && genotype.some(isOther))
    const usage = {
      others,
      isBeside: weightOf(beside) > 0,
      isOftenBeside: areMany(beside, calls),
      isAsOftenBeside: weightOf(beside) > weightOf(ofOthers) / 2,
      isDoubled: having(([first, second]) => first === code && second === code).length > 0,
      isOutbred,
      areWrittenTwice: ofOthers.some(isHomozygous) && !beside.every((call) => call.hasOneCopy),
    }
    const verdicts = doubtfulCodes.flatMap(([pattern, judge]) => (pattern.test(code) ? judge(usage) : []))
    return { code, usage, verdict: cased.includes(code) ? 'allele' : verdicts[0] }
  })
}

/** Settles a doubt about a code where the other loci that have it are agreed. Only a 0 is an allele by convention. */
export function settledBy(own: CodeJudgement, otherLoci: CodeJudgement[]): CodeJudgement {
  if (!own.verdict.startsWith('probably')) return own
  const sure = otherLoci.filter(({ code, verdict }) => code === own.code && !verdict.startsWith('probably'))
  const [verdict, ...rest] = new Set(sure.map((other) => other.verdict))
  const applies = verdict === 'allele' ? own.code === '0' : verdict === 'failed' && !own.usage.isBeside
  return applies && rest.length === 0 ? { ...own, verdict } : own
}
