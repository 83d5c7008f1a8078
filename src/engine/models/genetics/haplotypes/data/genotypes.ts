import { sum, type Vector } from '../../../../numeric/vector'
import type { Warning } from '../../../../result/refusal'
import type { Statement } from '../../../../result/result'
import { counted, listed, quoted } from '../../../../result/words'
import { RowFilter, type Sample } from '../../../../table/rows'
import type { Table } from '../../../../table/table'
import { alleleOrder, allelesIn, type Locus } from '../../calls/locus/call'
import type { CallSettings, LocusSetting } from '../../calls/options'
import { dropUnknownSex } from '../../calls/ploidy/sex'
import { readCalls, type CallReading } from '../../calls/read'
import { mostLoci } from '../options'
import { checkAlleles, locusOf, refuseLoci, type HaplotypeLocus } from './locus'

/**
 * The distinct genotypes, sorted, so that nothing depends on the order of the rows. Someone with one copy, whose calls
 * allow the haplotypes S, has the probability Σ_S f. That is the square root of the probability of two copies from S, so
 * they enter as half of such a person.
 */
export interface Genotypes {
  loci: HaplotypeLocus[]
  /** People with each. */
  people: Vector
  /** Half of the copies that those people have. */
  weights: Vector
  /** Each used row's genotype. */
  ofRow: Int32Array
  sample: Sample
  reading: CallReading
  statements: Statement[]
  warnings: Warning[]
}

/** Splits groups by a code, and numbers the new groups in order of (group, code). Returns how many there are. */
function refine(groups: Int32Array, codeOf: (item: number) => number, codes: number): number {
  const keys = new Float64Array(groups.length)
  for (let item = 0; item < keys.length; item++) keys[item] = groups[item] * codes + codeOf(item)
  const ranks = new Map<number, number>()
  for (const key of keys) ranks.set(key, 0)
  Float64Array.from(ranks.keys())
    .sort()
    .forEach((key, rank) => ranks.set(key, rank))
  for (let item = 0; item < keys.length; item++) groups[item] = ranks.get(keys[item]) ?? 0
  return ranks.size
}

/** Numbers the calls in the order of their alleles. Those that were read alike share a number. */
function ranksOf({ calls }: Locus): number[] {
  const places = new Map(
    allelesIn(calls)
      .sort(alleleOrder)
      .map((allele, place) => [allele, place + 1]),
  )
  const keys = calls.map(({ genotypes, hasOneCopy }) => {
    const digits = genotypes.flat().map((allele) => String(places.get(allele) ?? 0).padStart(6, '0'))
    return `${hasOneCopy ? 1 : 2}${digits.join('')}`
  })
  const ranks = new Map([...new Set(keys)].sort().map((key, rank) => [key, rank]))
  return keys.map((key) => ranks.get(key) ?? 0)
}

export function readGenotypes(table: Table, chosen: LocusSetting[], settings: CallSettings = {}): Genotypes {
  if (chosen.length < 2) refuseLoci('bad-loci', 'A haplotype needs two loci or more. Add a locus.')
  if (chosen.length > mostLoci)
    refuseLoci('too-large', `There are ${chosen.length} loci; the limit is ${mostLoci}. Fit shorter windows of loci.`)
  const reading = readCalls(table, chosen, settings, 'loci')
  const twice = chosen.find(({ name }, at) => chosen.findIndex((other) => other.name === name) < at)
  if (twice) refuseLoci('bad-loci', `Two loci are called ${quoted(twice.name)}. Rename one.`)
  for (const { name, calls } of reading.loci) checkAlleles(name, allelesIn(calls))
  const filter = new RowFilter(table, settings.count)
  for (const column of reading.loci.flatMap(({ columns }) => columns)) filter.uses(column)
  if (reading.sexes) dropUnknownSex(filter, reading.sexes)
  filter.drop('no allele is typed at any locus', (row) =>
    reading.loci.every(({ calls, callOf }) => calls[callOf[row]].genotypes.length === 0),
  )
  const sample = filter.finish()
  const { rows } = sample

  const ofRow = new Int32Array(rows.length)
  const ranks = reading.loci.map(ranksOf)
  let distinct = 1
  reading.loci.forEach(({ callOf }, locus) => {
    const own = ranks[locus]
    distinct = refine(ofRow, (at) => own[callOf[rows[at]]], own.length)
  })
  const people = new Float64Array(distinct)
  const representatives = new Int32Array(distinct)
  ofRow.forEach((genotype, at) => {
    people[genotype] += sample.weights[at]
    representatives[genotype] = rows[at]
  })
  const [{ calls, callOf }] = reading.loci
  const weights = people.map((count, genotype) =>
    calls[callOf[representatives[genotype]]].hasOneCopy ? count / 2 : count,
  )
  const loci = reading.loci.map((locus, at) => locusOf(locus, ranks[at], representatives, people))
  const statements = summedStatements(loci, reading, sample)
  return { loci, people, weights, ofRow, sample, reading, statements, warnings: reading.warnings }
}

function summedStatements(loci: HaplotypeLocus[], reading: CallReading, { rows, weights }: Sample): Statement[] {
  const missing = sum(loci.map((locus) => locus.missing))
  let ambiguous = 0
  for (const { calls, callOf } of reading.loci)
    if (calls.some(({ genotypes }) => genotypes.length > 1))
      rows.forEach((row, at) => (ambiguous += calls[callOf[row]].genotypes.length > 1 ? weights[at] : 0))
  const codes = reading.failures.length > 0 ? `, with ${listed(reading.failures.map(quoted))} read as missing` : ''
  const texts = [
    missing > 0 && `Summed over ${counted(missing, 'missing allele')}${codes}.`,
    ambiguous > 0 && `Summed over the alternatives of ${counted(ambiguous, 'ambiguous typing')}.`,
  ]
  return texts.flatMap((text) => (text ? [{ tone: 'note', text }] : []))
}
