// Signs that a locus is X-linked although the analysis names no column for sex.

import { sum } from '../../../../numeric/vector'
import type { Warning } from '../../../../result/refusal'
import { listed, quoted } from '../../../../result/words'
import { factorOf, type Factor } from '../../../../table/columns'
import type { Column } from '../../../../table/table'
import { isHeterozygous, isHomozygous, type Locus } from '../locus/call'
import { weightAt, type CallSource } from '../locus/source'
import { deficitFactor, leastExpectedCount } from './homozygote-deficit'

/** The likelihood ratio for one copy, for each locus examined, above which a note becomes a warning. */
const warningOdds = 100
/** A smaller log-likelihood ratio is rounding error. */
const negligibleEvidence = 1e-6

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

/** Males counted as 0 or 1 look much like an autosomal sample, so weak evidence earns only a note. */
function countedOnceRemarks(source: CallSource, sexes: SexFactor, loci: Locus[]): Remarks {
  const evidence = loci.map((locus) => (locus.coding === 'counts' ? evidenceOfOneCopy(source, sexes, locus) : 0))
  const names = loci.filter((_, at) => evidence[at] > negligibleEvidence).map(({ name }) => quoted(name))
  if (names.length === 0) return { warnings: [], notes: [] }
  const message = `At ${listed(names)}, one sex in ${quoted(sexes.column.name)} has no count of 2, as if it had one copy, yet was counted with two. For an X-linked locus, give the column for sex ("sex").`
  return Math.max(...evidence) > Math.log(warningOdds * loci.length)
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
    return expected.some((mean, sex) => mean >= leastExpectedCount && heterozygous[sex] <= mean / deficitFactor)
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
