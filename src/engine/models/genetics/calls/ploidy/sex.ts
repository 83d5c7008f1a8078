import { sum } from '../../../../numeric/vector'
import { Refusal, type Warning } from '../../../../result/refusal'
import { listed, quoted } from '../../../../result/words'
import { cellRefusal, factorOf, findColumn, type Factor } from '../../../../table/columns'
import type { RowFilter } from '../../../../table/rows'
import type { Column, Table } from '../../../../table/table'
import { isHeterozygous, isHomozygous, type Locus } from '../locus/call'
import { weightAt, type CallSource } from '../locus/split'
import { isUsualFailure } from '../locus/ambiguous-codes'
import { leastExpectedCount } from '../checks/homozygote-deficit'

export interface SexSettings {
  sex?: string
  hemizygous?: string | number | boolean
}

export interface Sexes {
  column: Column
  /** Of the locus, in each row: 1, 2, or 0 where the sex is unknown. */
  copies: Uint8Array
  /** The same for each of the column's values. */
  levels: Map<string, number>
  /** Completes "rows in which …". */
  description: string
}

const male = /^(m|males?|man|men|boys?|xy|♂)$/i
const female = /^(f|w|females?|woman|women|girls?|xx|♀)$/i

/** The males, where the codes leave no doubt. In PLINK and LINKAGE, 1 is male, 2 female and 0 unknown. */
export function evidentMale(levels: string[]): string | undefined {
  const isPedigreeCode = levels.includes('2') && levels.every((level) => /^[012]$/.test(level) || isUsualFailure(level))
  // M is also mujer, beside H for hombre.
  const isEnglish = !levels.some((level) => /^h$/i.test(level))
  return levels.find((level) => (isEnglish && male.test(level)) || (isPedigreeCode && level === '1'))
}

/** The sexes are judged from the whole table, so that a level with only one of them is read alike. */
export function readSexes(table: Table, { sex, hemizygous }: SexSettings): Sexes | undefined {
  if (sex === undefined) return undefined
  const column = findColumn(table, sex, 'sex')
  const { codes, levels } = factorOf(column)
  const groupOf = (level: string): string => (male.test(level) ? 'm' : female.test(level) ? 'f' : level.toLowerCase())
  const isUnknown = (level: string): boolean =>
    isUsualFailure(level) || /^[u-]$/i.test(level) || (level === '0' && levels.includes('2'))
  const groups = [...new Set(levels.filter((level) => !isUnknown(level)).map(groupOf))]
  const single = hemizygous === undefined ? evidentMale(levels) : String(hemizygous)
  if (single === undefined ? groups.join() !== 'f' : !groups.includes(groupOf(single))) {
    const remedy = `Say which value of ${quoted(column.name)} has one copy of the locus ("hemizygous"): ${listed(levels.map(quoted), 'or')}.`
    throw new Refusal('missing-option', remedy, 'hemizygous')
  }
  if (groups.length > 2) {
    const sizes = groups.map((group) => codes.filter((code) => code >= 0 && groupOf(levels[code]) === group).length)
    const rarest = groups[sizes.lastIndexOf(Math.min(...sizes))]
    const code = levels.findIndex((level) => groupOf(level) === rarest)
    const fault = `${quoted(levels[code])} is a third value for sex. Correct it, or leave it blank if the sex is unknown.`
    throw cellRefusal(table, column, codes.indexOf(code), fault, 'sex')
  }
  const ofLevel = levels.map((level) => (isUnknown(level) ? 0 : groupOf(level) === groupOf(single ?? 'm') ? 1 : 2))
  return {
    column,
    levels: new Map(levels.map((level, code) => [level, ofLevel[code]])),
    copies: Uint8Array.from(codes, (code) => ofLevel[code] ?? 0),
    description: `${quoted(column.name)} is ${quoted(single ?? 'male')}`,
  }
}

/** The sexes of one level's rows. */
export function sexesOn(table: Table, sexes: Sexes): Sexes {
  if (!table.partOf) return sexes
  const copies = Uint8Array.from(table.partOf.rows, (row) => sexes.copies[row])
  return { ...sexes, copies, column: findColumn(table, sexes.column.name) }
}

export function dropUnknownSex(filter: RowFilter, { column, copies }: Sexes): void {
  filter.uses(column)
  filter.drop(`${quoted(column.name)} is unknown`, (row) => copies[row] === 0)
}

type SexFactor = Factor & { column: Column }

interface Remarks {
  warnings: Warning[]
  notes: string[]
}

/** The column for sex that the analysis did not name. */
function unstatedSexes({ table }: CallSource): SexFactor | undefined {
  const column = table.columns.find(({ name }) => /^(sex[eo]?|gender|geschlecht)$/i.test(name.trim()))
  const factor = column && factorOf(column)
  return column && factor && factor.levels.length <= 4 ? { ...factor, column } : undefined
}

/** The maximised log-likelihood of an allele's frequency. */
function binomialLogLikelihood(count: number, total: number): number {
  return sum([count, total - count].map((own) => (own > 0 ? own * Math.log(own / total) : 0)))
}

/** The log-likelihood ratio for one copy, counted as 0 or 1, in a sex that has no 2, against two copies in everyone. */
function evidenceOfOneCopy(source: CallSource, { codes, levels }: Factor, { calls, callOf }: Locus): number {
  const scores = calls.map(({ genotypes }) => (genotypes.length === 1 ? sum(genotypes[0].map(Number)) : -1))
  const tallies = levels.map(() => [0, 0, 0])
  codes.forEach((sex, row) => {
    if (sex >= 0 && scores[callOf[row]] >= 0) tallies[sex][scores[callOf[row]]] += weightAt(source, row)
  })
  const count = sum(tallies.map(([, one, two]) => one + 2 * two))
  const copies = 2 * sum(tallies.flat())
  const ratios = tallies.map(([none, one, two]) =>
    two >= 1 || one < 1
      ? 0
      : binomialLogLikelihood(count, copies - none - one) - binomialLogLikelihood(count, copies) - one * Math.LN2,
  )
  return Math.max(0, ...ratios)
}

/** Males counted as 0 or 1 look much like an autosomal sample, so odds below 100 to 1 earn only a note. */
function countedOnceRemarks(source: CallSource, sexes: SexFactor, loci: Locus[]): Remarks {
  const evidence = loci.map((locus) => (locus.coding === 'counts' ? evidenceOfOneCopy(source, sexes, locus) : 0))
  const names = loci.filter((_, at) => evidence[at] > 1e-6).map(({ name }) => quoted(name))
  if (names.length === 0) return { warnings: [], notes: [] }
  const message = `At ${listed(names)}, one sex in ${quoted(sexes.column.name)} has no count of 2, as if it had one copy, yet was counted with two. For an X-linked locus, give the column for sex ("sex").`
  return Math.max(...evidence) > Math.log(100 * loci.length)
    ? { warnings: [{ code: 'may-be-x-linked', message }], notes: [] }
    : { warnings: [], notes: [message] }
}

/** Software writes a male's X as a homozygote, so the only sign of it is a sex without heterozygotes. */
function noHeterozygoteWarnings(source: CallSource, { column, codes, levels }: SexFactor, loci: Locus[]): Warning[] {
  const linked = loci.filter(({ calls, callOf }) => {
    const [typed, heterozygous] = [0, 1].map(() => new Float64Array(levels.length))
    const kinds = calls.map((call) => (isHeterozygous(call) ? 2 : Number(isHomozygous(call))))
    codes.forEach((sex, row) => {
      if (sex >= 0 && kinds[callOf[row]] > 0) typed[sex] += weightAt(source, row)
      if (sex >= 0 && kinds[callOf[row]] > 1) heterozygous[sex] += weightAt(source, row)
    })
    // From the pooled rate, as is right if the sexes do not differ.
    const expected = typed.map((count) => (count * sum(heterozygous)) / sum(typed))
    return expected.some((mean, sex) => mean >= leastExpectedCount && heterozygous[sex] <= mean / 20)
  })
  if (linked.length === 0) return []
  const message = `At ${listed(linked.map(({ name }) => quoted(name)))}, one sex in ${quoted(column.name)} has next to no heterozygotes, yet was counted with two copies. For an X-linked locus, give the column for sex ("sex").`
  return [{ code: 'may-be-x-linked', message }]
}

/** Signs that loci which were read with two copies in everyone are X-linked. */
export function xLinkageRemarks(source: CallSource, loci: Locus[]): Remarks {
  const sexes = loci.length > 0 ? unstatedSexes(source) : undefined
  if (!sexes) return { warnings: [], notes: [] }
  const { warnings, notes } = countedOnceRemarks(source, sexes, loci)
  return { warnings: [...noHeterozygoteWarnings(source, sexes, loci), ...warnings], notes }
}
