// Which columns of a table look like loci, for the form's first values.

import { indices } from '../../../numeric/vector'
import { factorOf } from '../../../table/columns'
import { takeRows, type Column, type Table } from '../../../table/table'
import { readerOf } from './codings/codings'
import { plausibleCodings } from './codings/detect'
import { isUsualFailure, mayBeFailure } from './codings/failure-codes'
import { isBases, shareOf, type TextCounts } from './codings/texts'
import type { LocusSetting } from './options'

/** Numbers with more distinct values than this are measurements. */
const mostNumericCalls = 300
/** Cells that split in two are taken for genotypes only if more than this share are homozygous. */
const leastHomozygosity = 0.1
const mostLociFound = 500
const pairedEndings = ['12', 'ab', 'AB', '01']
const markerName = /^(rs\d|snp|marker|locus|geno|gt$|chr\w+[:_]\d|AX-\d)/i

/** Enough rows to guess from. */
export function firstRows(table: Table, most = 2000): Table {
  return takeRows(table, Int32Array.from(indices(Math.min(table.fileRows.length, most))))
}

/** The name that two allele columns share, as DQB for DQB.a1 and DQB.a2, or for DQB and its renamed repeat. */
export function sharedName(first: string, second: string): string | undefined {
  if (second.startsWith(first) && /^[\s_.]\(?[12]\)?$/.test(second.slice(first.length))) return first
  if (first.slice(0, -1) !== second.slice(0, -1) || !pairedEndings.includes(first.slice(-1) + second.slice(-1)))
    return undefined
  return first.slice(0, -1).replace(/[\s_.-]+(a|allele)?[\s_.-]*$/i, '') || undefined
}

/** Stricter than the reader, so that a column of ages, scores or words such as "no" does not pass. */
export function holdsGenotypes(column: Column): boolean {
  if (column.type === 'date' || column.type === 'boolean') return false
  const { codes, levels } = factorOf(column)
  const counts = new Float64Array(levels.length)
  for (const code of codes) if (code >= 0) counts[code]++
  const texts: TextCounts = new Map(levels.map((level, code) => [level, counts[code]]))
  const [coding] = column.type === 'number' && levels.length > mostNumericCalls ? [] : plausibleCodings(texts)
  if (coding === undefined) return false
  const read = readerOf(coding, texts)
  const typed = levels.filter((level) => !isUsualFailure(level) && !mayBeFailure(level))
  if (typed.length === 0 || typed.some((level) => !read(level))) return false
  const isHomozygous = (text: string): boolean => read(text)?.some(([first, second]) => first === second) ?? false
  if (['vcf', 'cross', 'iupac', 'zygosity', 'dyes'].includes(coding)) return true
  // L, M and H are more often low, medium and high.
  if (coding === 'parents') return !texts.has('L') && !texts.has('M')
  if (coding === 'counts') return markerName.test(column.name) && ['0', '1'].every((score) => texts.has(score))
  if (coding === 'marked')
    return (
      typed.every((level) => /[/|]/.test(level)) ||
      (column.type === 'text' && shareOf(texts, isHomozygous) > leastHomozygosity)
    )
  if (coding === 'joined')
    return typed.every((level) => isBases(level) || /^([ID0?-]{2}|[12]{2}|([a-z])\2|AB|BA)$/i.test(level))
  return (
    coding.endsWith('digit') &&
    typed.filter(isHomozygous).length > 1 &&
    shareOf(texts, isHomozygous) > leastHomozygosity
  )
}

/** Columns of two alleles each, and neighbours whose names mark them as the two alleles of one locus. */
export function lociIn({ columns }: Table): LocusSetting[] {
  const loci: LocusSetting[] = []
  for (let at = 0; at < columns.length && loci.length < mostLociFound; at++) {
    const [column, next] = [columns[at], columns.at(at + 1)]
    const name = next && sharedName(column.name, next.name)
    // rs1_a and rs1_b of 0 and 1 are two alleles, but snp1 and snp2 are two counts.
    const isAllele =
      name !== undefined &&
      column.type === 'number' &&
      !/^(snp|marker|locus|rs)\d*$/i.test(column.name) &&
      !column.values.some((value) => value > 1)
    if (!isAllele && holdsGenotypes(column)) loci.push({ name: column.name, columns: [column.name] })
    else if (
      name &&
      !(column.type === 'number' && column.values.some((value) => value % 1 !== 0 && !Number.isNaN(value)))
    )
      loci.push({ name, columns: [column.name, columns[++at].name] })
  }
  return loci
}
