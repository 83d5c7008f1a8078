// Splits each distinct call of a locus into the names of its alleles.

import { Refusal, type Warning } from '../../../../result/refusal'
import { listed, quoted } from '../../../../result/words'
import { codings, hasFixedAlleles, readerOf, type CodingName } from '../codings/codings'
import { dateRemedy, dayNumbersIn, isWrittenDate } from '../codings/dates'
import { codingOfOtherColumns, plausibleCodings } from '../codings/detect'
import { abbreviationsIn, isUsualFailure, mayBeFailure } from '../codings/failure-codes'
import { trimmed, unlabelling } from '../codings/labels'
import { alternativesOf, everyPairOf } from '../codings/marks'
import { nullAllele, shareOf, untyped, type PossibleGenotypes, type TextCounts } from '../codings/texts'
import type { Call, Locus } from './call'
import { textsOf } from './distinct'
import { callRefusal, type CallSource } from './source'
import type { UnreadCall } from './unread'

function whyUnread(text: string, coding?: CodingName): Pick<UnreadCall, 'fault' | 'mayBeCode'> {
  if (/^[01]\.\d+$/.test(text)) {
    const fault =
      'looks like an imputed dosage, not a call. Rounding dosages loses rare alleles: use the called genotypes.'
    return { fault, mayBeCode: false }
  }
  if (text.split(/[/|]/).length > 2) {
    const fault =
      'has more than two alleles. If it is an ambiguous typing, write it as “A/B or A/C”. Polyploids cannot be fitted.'
    return { fault, mayBeCode: false }
  }
  const reading = coding ? `where the column is read as ${codings[coding].description}` : 'in any coding that was found'
  const remedy = coding
    ? 'Correct it, or choose another coding ("coding").'
    : 'Write two alleles, as “A/G”, give the locus its second column, or choose the coding ("coding").'
  return { fault: `is not a genotype ${reading}. ${remedy}`, mayBeCode: coding !== undefined }
}

/** "CT/TT" among CC and CT names two genotypes, not two alleles. */
function isGroup(text: string, texts: TextCounts): boolean {
  const [, first, second] = /^([a-z]{2})\s*[/|+,&]\s*([a-z]{2})$/i.exec(text) ?? []
  if (first === second || new Set(first + second).size > 2) return false
  return [...texts.keys()].some((other) => other.length === 2 && [...other].every((letter) => text.includes(letter)))
}

function groupFault(text: string): string {
  const either = text.replace(/\s*[/|+,&]\s*/, ' or ')
  return `looks like two genotypes. Give the one that was typed, or write ${quoted(either)} if it is not known which. If these are two alleles, choose the coding with a mark ("coding").`
}

function withTypings(
  source: CallSource,
  locus: Locus,
  read: (call: Call) => PossibleGenotypes,
  days: string[] = [],
): Locus {
  const calls = locus.calls.map((call) => {
    const side = call.cells.findIndex((text) => isWrittenDate(text) || days.includes(text))
    if (side < 0 || source.isListedMissing(call.cells[side])) return { ...call, genotypes: read(call) }
    const isNumber = days.includes(call.cells[side])
    const fault = `${isNumber ? 'looks like the day number of' : 'is'} a date: a spreadsheet may have made it from a genotype such as 1/2. ${dateRemedy}`
    const otherwise = isNumber ? ' If it is a genotype, choose its coding ("coding").' : ''
    throw callRefusal(source, locus, call, fault + otherwise, side)
  })
  return { ...locus, calls }
}

export function splitTwoColumns(source: CallSource, locus: Locus): Locus {
  const isGenotype = (text: string): boolean => /^[^/|:*]{1,3}[/|][^/|:*]{1,3}$/.test(text)
  const texts = textsOf(source, locus)
  const failed = abbreviationsIn(texts).filter((text) => text !== 'INV')
  if (shareOf(texts, isGenotype) > 0.5) {
    const names = listed(locus.columns.map(({ name }) => quoted(name)))
    const fault = `${names} hold whole genotypes, not one allele each. Give each of them a locus of its own.`
    throw new Refusal('bad-option', fault, source.key)
  }
  const sideOf = (text: string): string[] =>
    source.isListedMissing(text) || isUsualFailure(text) || failed.includes(text) ? [untyped] : alternativesOf(text)
  return withTypings(source, locus, ({ cells }) => everyPairOf(sideOf(cells[0]), sideOf(cells[1])))
}

/** Other columns whose coding may decide between two codings, and how many of them must agree. */
export type OtherColumns = () => { texts: TextCounts[]; least: number }

export function splitOneColumn(
  source: CallSource,
  locus: Locus,
  chosen: CodingName | undefined,
  otherColumns: OtherColumns,
): { locus: Locus; warnings: Warning[]; unreadCalls: UnreadCall[] } {
  const written = textsOf(source, locus)
  for (const text of abbreviationsIn(written)) written.delete(text)
  const { trim, label } = unlabelling(written, chosen)
  const texts = trimmed(written, trim)
  let plausible = chosen ? [chosen] : plausibleCodings(texts)
  if (plausible.length === 0 && source.allowsSingles) plausible = ['single']
  if (plausible.length > 1) {
    const { texts: others, least } = otherColumns()
    plausible = codingOfOtherColumns(texts, plausible, others, least)
  }
  const [coding, alternative]: (CodingName | undefined)[] = plausible
  const read = coding && readerOf(coding, texts)
  const unreadCalls: UnreadCall[] = []
  const readCall = (call: Call): PossibleGenotypes => {
    if (!written.has(call.cells[0])) return []
    const text = trim(call.cells[0])
    if (chosen !== 'marked' && isGroup(text, texts)) throw callRefusal(source, locus, call, groupFault(text))
    const typing = read?.(text)
    if (typing) return typing
    if (text.toLowerCase() === nullAllele && coding !== undefined && !hasFixedAlleles(coding)) return [[nullAllele]]
    if (!isUsualFailure(text) && (!mayBeFailure(text) || coding === 'dominant'))
      unreadCalls.push({ locus, call, ...whyUnread(text, coding) })
    return []
  }
  const split = withTypings(source, { ...locus, coding, label }, readCall, chosen ? [] : dayNumbersIn(texts))
  // Single alleles have a warning of their own.
  if (!coding || !alternative || coding === 'single') return { locus: split, warnings: [], unreadCalls }
  const shown = listed([...texts.keys()].sort().map(quoted), 'and', 4)
  const message = `Column ${quoted(locus.columns[0].name)} holds ${shown}, which were read as ${codings[coding].description}. They could also be ${codings[alternative].description}. Choose the coding ("coding") to settle it.`
  return { locus: split, warnings: [{ code: 'doubtful-coding', message }], unreadCalls }
}
