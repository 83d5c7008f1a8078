// Codes such as 0, - and N are a failed call in some data and an allele in others. Each is judged by how it is used.

import type { Warning } from '../../../../result/refusal'
import { listed, quoted } from '../../../../result/words'
import { ambiguousCodes, mayBeFailure } from '../codings/failure-codes'
import { isBases, isNumeral, nullAllele, untyped } from '../codings/texts'
import {
  allelesIn,
  areMany,
  isHeterozygous,
  isHomozygous,
  isSingle,
  rewritten,
  weightOf,
  type Call,
  type Locus,
} from './call'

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

const judges: [pattern: RegExp, judge: (usage: Usage) => Verdict][] = [
  [ambiguousCodes.zero, judgeZero],
  [ambiguousCodes.dash, judgeDash],
  [ambiguousCodes.n, judgeN],
  [ambiguousCodes.z, judgeZ],
  [ambiguousCodes.filler, judgeFiller],
  [ambiguousCodes.null, judgeNull],
]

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
    const verdicts = judges.flatMap(([pattern, judge]) => (pattern.test(code) ? judge(usage) : []))
    return { code, usage, verdict: cased.includes(code) ? 'allele' : verdicts[0] }
  })
}

/** Settles an uncertain verdict where the other loci that have the code agree. Only a 0 is an allele by convention. */
export function settledBy(own: CodeJudgement, otherLoci: CodeJudgement[]): CodeJudgement {
  if (!own.verdict.startsWith('probably')) return own
  const sure = otherLoci.filter(({ code, verdict }) => code === own.code && !verdict.startsWith('probably'))
  const [verdict, ...rest] = new Set(sure.map((other) => other.verdict))
  const applies = verdict === 'allele' ? own.code === '0' : verdict === 'failed' && !own.usage.isBeside
  return applies && rest.length === 0 ? { ...own, verdict } : own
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
