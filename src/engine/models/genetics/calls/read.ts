/*
 * The one reader of genotype calls. For each locus it finds the distinct cells, picks one coding for them, decides which
 * names are alleles, and gives each individual its number of copies. Everything is judged on the whole table, so the
 * levels of a split analysis are read alike.
 */

import { Refusal, type Warning } from '../../../result/refusal'
import { quoted } from '../../../result/words'
import { findColumn } from '../../../table/columns'
import type { Column, Table } from '../../../table/table'
import { homozygoteDeficitWarnings } from './checks/homozygote-deficit'
import { blankedHeterozygoteWarnings, suspectAlleles, suspectAlleleWarnings } from './checks/suspect-alleles'
import { xLinkageRemarks } from './checks/x-linkage'
import { hasFixedAlleles } from './codings/codings'
import { matcherOf } from './codings/failure-codes'
import { nullAllele, type TextCounts } from './codings/texts'
import { firstRows } from './guess'
import { withOneSpelling } from './locus/allele-names'
import { codeWarnings, judgeCodes, settledBy, withoutFailures, type CodeJudgement } from './locus/ambiguous-codes'
import { allelesIn, isSingle, type Locus } from './locus/call'
import { distinctCalls, textsOf } from './locus/distinct'
import type { CallSource } from './locus/source'
import { splitOneColumn, splitTwoColumns, type OtherColumns } from './locus/split'
import { unreadCallRefusal, unreadSingles, type UnreadCall } from './locus/unread'
import type { CallSettings, LocusSetting } from './options'
import { bySex, checkHemizygotes, withCopies, withMalesCountedOnce } from './ploidy/copies'
import { readSexes, sexesOn, type Sexes } from './ploidy/sex'

export interface CallReading {
  loci: Locus[]
  sexes?: Sexes
  /** The codes that could be alleles, but were read as failed calls. */
  failures: string[]
  /** The columns of which every cell was understood, though it is text or a code for a failed call. */
  understood: string[]
  warnings: Warning[]
  /** Sentences for the report that are short of a warning. */
  notes: string[]
}

/** The columns on each side of a locus that may decide its coding. */
const mostNeighbours = 10
/** A neighbouring column with more distinct texts than this is not consulted. */
const mostNeighbourTexts = 100
/** For each locus, of those gathered for a refusal. */
const mostUnreadCalls = 100

/** The other loci; for a lone one, the columns near it, of which two must agree since they may not be genotypes. */
function otherColumnsOf(source: CallSource, loci: Locus[], own: Locus): OtherColumns {
  const textsIn = (others: Locus[]): TextCounts[] => others.map((other) => textsOf(source, other))
  return () => {
    const chosen = loci.filter((other) => other !== own && other.columns.length === 1)
    const { columns, fileRows } = source.table
    const at = columns.indexOf(own.columns[0])
    const near = columns
      .slice(Math.max(0, at - mostNeighbours), at + mostNeighbours + 1)
      .filter((column) => column.type !== 'date' && !loci.some((locus) => locus.columns.includes(column)))
    const sample = firstRows({ columns: near, fileRows })
    const neighbours = textsIn(sample.columns.map((column) => distinctCalls(source, column.name, [column])))
    // A chosen locus counts twice.
    return {
      texts: [...textsIn([...chosen, ...chosen]), ...neighbours.filter(({ size }) => size <= mostNeighbourTexts)],
      least: 2,
    }
  }
}

function sourceOf(table: Table, { count, missing, sex, singleAllele }: CallSettings, key: string): CallSource {
  const counts = count === undefined ? undefined : findColumn(table, count, 'count')
  return {
    table,
    key,
    counts: counts?.type === 'number' ? counts.values : undefined,
    allowsSingles: sex !== undefined || singleAllele !== undefined,
    isListedMissing: matcherOf(missing),
  }
}

function distinctLoci(source: CallSource, settings: LocusSetting[]): Locus[] {
  const columns = settings.map((locus) => locus.columns.map((name) => findColumn(source.table, name, source.key)))
  const twice = columns.flat().find((column, at, all) => all.indexOf(column) < at)
  if (twice) {
    const code = source.key === 'loci' ? 'bad-loci' : 'bad-option'
    throw new Refusal(code, `Column ${quoted(twice.name)} is used twice. Choose it once.`, source.key)
  }
  return settings.map(({ name }, at) => distinctCalls(source, name, columns[at]))
}

function readWhole(table: Table, chosen: LocusSetting[], settings: CallSettings, key: string): CallReading {
  const source = sourceOf(table, settings, key)
  const warnings: Warning[] = []
  const unreadCalls: UnreadCall[] = []
  const distinct = distinctLoci(source, chosen)
  const split = distinct.map((locus, at) => {
    if (locus.columns.length === 2) return splitTwoColumns(source, locus)
    const one = splitOneColumn(
      source,
      locus,
      chosen[at].coding ?? settings.coding,
      otherColumnsOf(source, distinct, locus),
    )
    warnings.push(...one.warnings)
    unreadCalls.push(...one.unreadCalls.slice(0, mostUnreadCalls))
    return one.locus
  })

  const sexes = readSexes(table, settings)
  const splitBySex = sexes ? withMalesCountedOnce(split.map((locus) => bySex(source, locus, sexes))) : split
  const spelt = splitBySex.map((locus) => withOneSpelling(source, locus))
  const judge = (locus: Locus): CodeJudgement[] =>
    hasFixedAlleles(locus.coding)
      ? []
      : judgeCodes(locus.calls).filter(({ code }) => !settings.hasNullAllele || code !== nullAllele)
  const judgements = spelt.map(judge)
  const judged = spelt.map((locus, at) => {
    const own = judgements[at].map((judgement) => settledBy(judgement, judgements.flat()))
    return withoutFailures(locus, own, settings.missing !== undefined)
  })
  const overruled = split.flatMap((locus) =>
    judge(locus)
      .filter(({ code, verdict }) => verdict === 'allele' && source.isListedMissing(code))
      .map(({ code }) => ({ locus: locus.name, code, isAllele: false })),
  )
  const doubtful = judged.flatMap(({ locus, uncertainCodes }) =>
    uncertainCodes.map(([code, isAllele]) => ({ locus: locus.name, code, isAllele })),
  )

  const named = judged.map(({ locus }) => locus)
  const failures = [...new Set(judged.flatMap((one) => one.failures))]
  const unread = [...unreadCalls, ...named.flatMap(unreadSingles)]
  if (unread.length > 0) throw unreadCallRefusal(source, unread, named, [...(settings.missing ?? []), ...failures])
  for (const locus of named) checkHemizygotes(source, locus)
  // One band says all that can be seen where there is a null allele.
  const single = settings.hasNullAllele ? 'homozygote' : settings.singleAllele
  const { loci, warnings: ofCopies } = withCopies(source, named, single, sexes)
  const suspects = loci.map(suspectAlleles)
  const understood = loci.flatMap(({ columns, calls }, at) => {
    const odd = calls.filter((call) => suspects[at].some(({ allele }) => allelesIn([call]).includes(allele)))
    const isOdd = (side: number): boolean =>
      odd.some(({ cells }) => suspects[at].some(({ allele }) => cells[side].includes(allele)))
    const hasFailureCode = (side: number): boolean =>
      calls.some(({ cells, genotypes }) => cells[side] && genotypes.length === 0)
    const isRead = (column: Column, side: number): boolean =>
      column.type === 'text' || (!column.spellings && hasFailureCode(side))
    return columns.filter((column, side) => isRead(column, side) && !isOdd(side)).map(({ name }) => name)
  })
  const areDiploid = !sexes && ofCopies.length === 0 && !loci.some(({ calls }) => calls.some(isSingle))
  const ofLinkage = xLinkageRemarks(source, areDiploid ? loci : [])
  return {
    loci,
    sexes,
    understood,
    failures,
    notes: ofLinkage.notes,
    warnings: [
      ...warnings,
      ...codeWarnings([...doubtful, ...overruled]),
      ...ofCopies,
      ...ofLinkage.warnings,
      ...loci.flatMap((locus, at) => homozygoteDeficitWarnings(locus, split[at])),
      ...distinct.flatMap(blankedHeterozygoteWarnings),
      ...loci.flatMap((locus, at) => suspectAlleleWarnings(source, locus, suspects[at])),
    ],
  }
}

/** `key` is the analysis key that a refusal blames. */
export function readCalls(table: Table, chosen: LocusSetting[], settings: CallSettings, key: string): CallReading {
  if (!table.partOf) return readWhole(table, chosen, settings, key)
  const { whole, rows } = table.partOf
  const reading = readWhole(whole, chosen, settings, key)
  const { loci, sexes } = reading
  return {
    ...reading,
    loci: loci.map((locus) => ({
      ...locus,
      columns: locus.columns.map(({ name }) => findColumn(table, name)),
      callOf: rows.map((row) => locus.callOf[row]),
    })),
    sexes: sexes && sexesOn(table, sexes),
  }
}
