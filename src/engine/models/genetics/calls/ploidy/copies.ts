// What a call with one allele means: a homozygote, the only copy of an X-linked locus, or half of a failed typing.

import { Refusal, type Warning } from '../../../../result/refusal'
import { counted, listed, quoted } from '../../../../result/words'
import { mayBeFailure } from '../codings/failure-codes'
import { untyped } from '../codings/texts'
import {
  allelesIn,
  areMany,
  exceedsTypingErrors,
  isHalfTyped,
  isHeterozygous,
  isHomozygous,
  isSingle,
  rewritten,
  weightOf,
  writtenAs,
  type Call,
  type Locus,
} from '../locus/call'
import { callRefusal, weightAt, type CallSource } from '../locus/source'
import type { Sexes } from './sex'

export type SingleAllele = 'homozygote' | 'hemizygote' | 'incomplete'

const showsOne = (call: Call): boolean => isSingle(call) || isHalfTyped(call)
const isPair = (call: Call): boolean => call.genotypes.length > 0 && !showsOne(call)
const typedOf = (alleles: string[]): string[] => alleles.filter((allele) => allele !== untyped)

/** A "?" says that a second allele exists. A blank, dash or 0 may only say that none was seen. */
const saysUnknown = ({ cells }: Call): boolean => cells.some((text) => /\?|\*\*|(^|[/|])\.([/|:]|$)/.test(text))

/** Splits each call by its rows' number of copies. Rows of unknown sex are not used, so they have no weight. */
function byCopies(source: CallSource, locus: Locus, copies: Uint8Array): Locus {
  const places = new Int32Array(2 * locus.calls.length).fill(-1)
  const calls: Call[] = []
  const callOf = locus.callOf.map((old, row) => {
    const hasOneCopy = copies[row] === 1
    const key = 2 * old + Number(hasOneCopy)
    if (places[key] < 0) places[key] = calls.push({ ...locus.calls[old], weight: 0, row, hasOneCopy }) - 1
    if (copies[row] > 0) calls[places[key]].weight += weightAt(source, row)
    return places[key]
  })
  return { ...locus, calls, callOf }
}

/** Splits the calls by sex, and reads a male's "A/Y" or "A/-" as A, unless females have that allele too. */
export function bySex(source: CallSource, read: Locus, { copies }: Sexes): Locus {
  const locus = byCopies(source, read, copies)
  const ofFemales = allelesIn(locus.calls.filter((call) => !call.hasOneCopy && isHeterozygous(call)))
  const isPlaceholder = (allele: string, pattern: RegExp): boolean =>
    pattern.test(allele) && !ofFemales.includes(allele)
  return rewritten(locus, (alleles, call) => {
    if (!call.hasOneCopy || !isHeterozygous(call)) return alleles
    // In -/Y, the dash is the allele.
    const pattern = alleles.some((allele) => isPlaceholder(allele, /^[YW]$/i)) ? /^[YW]$/i : /^-$/
    return alleles.filter((allele) => !isPlaceholder(allele, pattern))
  })
}

/** Counts give a male's one copy as 2, as PLINK does, or as 1. The latter holds where no male has a 2. */
export function withMalesCountedOnce(loci: Locus[]): Locus[] {
  const malesWith = ({ calls, coding }: Locus, genotype: string): number =>
    weightOf(calls.filter((call) => coding === 'counts' && call.hasOneCopy && call.genotypes.join() === genotype))
  if (loci.some((locus) => malesWith(locus, '1,1') > malesWith(locus, '0,1'))) return loci
  return loci.map((locus) =>
    locus.coding === 'counts' && malesWith(locus, '1,1') === 0
      ? rewritten(locus, (alleles, call) => (call.hasOneCopy && isHeterozygous(call) ? ['1'] : alleles))
      : locus,
  )
}

/** Without the sexes, a wild-type male cannot be told from a female. */
export function checkHemizygotes(source: CallSource, locus: Locus): void {
  const call = locus.calls.find((one) => locus.coding === 'zygosity' && !one.hasOneCopy && isSingle(one))
  const fault =
    'says that there is one copy. For an X-linked locus, give the column for sex ("sex"), and check this row’s. For one copy of a transgene, write “het”.'
  if (call && call.weight > 0) throw callRefusal(source, locus, call, fault)
}

interface Meaning {
  meaning: SingleAllele
  /** The user did not say, and the data leave room for doubt. */
  isDoubtful: boolean
}

/** Where no homozygote is written in full, single alleles must be the homozygotes. */
function likelyMeaning(calls: Call[], otherLociWriteInFull: boolean): Meaning {
  const shown = calls.filter(showsOne)
  const areUnmarked = shown.some(isSingle)
  const isWrittenInFull = calls.some(isHomozygous)
  if (areUnmarked && !isWrittenInFull) return { meaning: 'homozygote', isDoubtful: !calls.some(isHeterozygous) }
  if (areUnmarked) return { meaning: 'hemizygote', isDoubtful: true }
  if (!isWrittenInFull && !otherLociWriteInFull && !shown.every(saysUnknown))
    return { meaning: 'homozygote', isDoubtful: true }
  return { meaning: 'incomplete', isDoubtful: areMany(shown, calls) }
}

/** 1 for each row that shows a single allele where that may be its only copy, and a pair at no locus. */
function evidentCopies(loci: Locus[], meanings: Meaning[]): Uint8Array | undefined {
  if (!meanings.some(({ meaning }) => meaning === 'hemizygote')) return undefined
  const kinds = loci.map(({ calls }, at) =>
    calls.map((call) => (isPair(call) ? 2 : !showsOne(call) ? 0 : meanings[at].meaning === 'hemizygote' ? 1 : 2)),
  )
  return Uint8Array.from(loci[0].callOf, (_, row) =>
    loci.reduce((most, { callOf }, at) => Math.max(most, kinds[at][callOf[row]]), 0) === 1 ? 1 : 2,
  )
}

const readings: Record<SingleAllele, string> = {
  homozygote: 'a homozygote',
  hemizygote: 'the only copy, as in a male at an X-linked locus',
  incomplete: 'half of a failed typing, not as a homozygote',
}

function singleWarnings({ table }: CallSource, loci: Locus[], meanings: Meaning[], hasSex: boolean): Warning[] {
  return (Object.keys(readings) as SingleAllele[]).flatMap((kind) => {
    const doubtful = loci.filter(
      ({ calls }, at) => meanings[at].meaning === kind && meanings[at].isDoubtful && calls.some(showsOne),
    )
    if (doubtful.length === 0) return []
    const shown = doubtful.flatMap(({ calls }) => calls.filter(showsOne))
    const code = shown
      .flatMap(({ cells }) => cells.flatMap((cell) => [...cell.split(/[/|: ]/), ...(cell.length === 2 ? cell : '')]))
      .find(mayBeFailure)
    const message = [
      `At ${listed(doubtful.map(({ name }) => quoted(name)))}, only one allele is shown in ${counted(Math.round(weightOf(shown)), 'call')}, such as ${quoted(writtenAs(shown[0]))} in row ${table.fileRows[shown[0].row]}.`,
      `Each was read as ${readings[kind]}.`,
      ...(code ? [`If ${quoted(code)} is an allele, give the codes for a failed call ("missing") without it.`] : []),
      (code ? 'If not, say' : 'Say') +
        ' whether a single allele is a homozygote, the only copy or half of a failed typing ("singleAllele").',
      ...(hasSex ? [] : ['For an X-linked locus, give the column for sex ("sex").']),
    ].join(' ')
    return [{ code: 'single-alleles', message }]
  })
}

/** A few heterozygotes with one copy are errors of typing. Many mean that the locus or the sexes are not as stated. */
export function impossibleWarnings(
  table: CallSource['table'],
  name: string,
  sexes: Sexes,
  impossible: { weight: number; row: number }[],
  total: number,
  coding?: Locus['coding'],
): Warning[] {
  const count = impossible.reduce((sum, { weight }) => sum + weight, 0)
  if (count === 0) return []
  const first = table.fileRows[impossible[0].row]
  const fault = `At ${quoted(name)}, ${count} of the ${counted(total, 'individual')} for whom ${sexes.description} ${count === 1 ? 'has' : 'have'} two different alleles, first in row ${first}.`
  const ofCounts =
    coding === 'counts' ? ' One copy must be counted as 1 in all of them, or as 2 in all of them, but both occur.' : ''
  if (exceedsTypingErrors(count, total)) {
    const remedy =
      'Check which sex has one copy ("hemizygous"). Only if the locus is autosomal or pseudoautosomal, give no column for sex.'
    throw new Refusal('bad-value', `${fault}${ofCounts} ${remedy}`, 'sex')
  }
  const message = `${fault} One copy cannot show that, so these calls were read as failed. Check their sex and typing.${ofCounts}`
  return [{ code: 'heterozygous-hemizygote', message }]
}

/** Gives each genotype as many alleles as its individual has copies. With `sexes`, the calls are already split by them. */
export function withCopies(
  source: CallSource,
  read: Locus[],
  stated: SingleAllele | undefined,
  sexes: Sexes | undefined,
): { loci: Locus[]; warnings: Warning[] } {
  const diploid = read.map((locus) => ({
    ...locus,
    calls: locus.calls.filter((call) => !call.hasOneCopy && call.weight > 0),
  }))
  const writeInFull = diploid.some(({ calls }) => calls.some(isHomozygous))
  const meanings = diploid.map(({ calls }): Meaning => {
    const likely = stated ? { meaning: stated, isDoubtful: false } : likelyMeaning(calls, writeInFull)
    return sexes && likely.meaning === 'hemizygote' ? { ...likely, meaning: 'incomplete' } : likely
  })
  const copies = evidentCopies(read, meanings)
  const warnings = singleWarnings(source, diploid, meanings, sexes !== undefined)
  const loci = read.map((whole, at) => {
    const locus = copies ? byCopies(source, whole, copies) : whole
    if (sexes) {
      const typed = locus.calls.filter((call) => call.hasOneCopy && allelesIn([call]).length > 0)
      warnings.push(
        ...impossibleWarnings(
          source.table,
          locus.name,
          sexes,
          typed.filter(isHeterozygous),
          weightOf(typed),
          locus.coding,
        ),
      )
    }
    return rewritten(locus, (alleles, call) => {
      const [first, second = first] = typedOf(alleles)
      if (call.hasOneCopy) return first === second ? [first] : []
      if (typedOf(alleles).length === 2) return alleles
      const isDoubled = meanings[at].meaning === 'homozygote' && (stated !== undefined || !saysUnknown(call))
      return [first, isDoubled ? first : untyped]
    })
  })
  return { loci, warnings }
}
