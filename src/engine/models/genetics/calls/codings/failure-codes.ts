// The codes that stand for a failed call.

import { parseNumber } from '../../../../table/columns'
import type { TextCounts } from './texts'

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

/** Codes that are a failed call in some data and an allele in others. */
export const ambiguousCodes = {
  zero: /^0+$/,
  dash: /^[-–—−]+$/,
  n: /^N+$/i,
  z: /^Z+$/i,
  filler: /^(X+|U+|\*|9{3,})$/i,
  null: /^(null|none)$/i,
}
const ambiguousPatterns = Object.values(ambiguousCodes)

export const mayBeFailure = (text: string): boolean => ambiguousPatterns.some((pattern) => pattern.test(text))
