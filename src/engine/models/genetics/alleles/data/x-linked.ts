// Individuals with one copy of a locus. Their phenotype is that of their allele's homozygote, with probability p, not p².

import { sum } from '../../../../numeric/vector'
import type { Warning } from '../../../../result/refusal'
import { wholeOf, type Table } from '../../../../table/table'
import { impossibleWarnings } from '../../calls/ploidy/copies'
import { dropUnknownSex, readSexes, sexesOn, type SexSettings } from '../../calls/ploidy/sex'
import { classify, tallyOf, type Classification, type ClassSettings, type Tally } from '../../counts/tally'
import type { ObservedCell } from '../../multinomial/cells'

/** It has no hidden cell if only a heterozygote has the phenotype. */
export function withOneCopy({ hidden }: ObservedCell, alleles: string[]): ObservedCell {
  const own = hidden.flatMap(({ factors: [first, second] }) => (first === second ? [first] : []))
  return {
    name: `${own.map((allele) => alleles[allele]).join(' or ')} (one copy)`,
    hidden: own.map((allele) => ({ coefficient: 1, factors: [allele] })),
    partial: 'one-copy',
  }
}

/** Counts the phenotypes of each sex apart. Nothing without a column for sex. */
export function tallyBySex(
  table: Table,
  settings: ClassSettings & SexSettings,
  classes: Classification & { alleles: string[] },
): Tally | undefined {
  const whole = readSexes(wholeOf(table), settings)
  if (!whole) return undefined
  const sexes = sexesOn(table, whole)
  const { cells, alleles } = classes
  const singles = cells.map((cell) => withOneCopy(cell, alleles))
  const { filter, placeOf, statements } = classify(table, settings, classes)
  dropUnknownSex(filter, sexes)
  const hasOne = (row: number): boolean => sexes.copies[row] === 1
  const isImpossible = (row: number): boolean => hasOne(row) && singles[placeOf(row)].hidden.length === 0

  const { rows, weights } = filter.finish()
  const impossible = [...rows].flatMap((row, at) => (isImpossible(row) ? { row, weight: weights[at] } : []))
  const total = sum(weights.filter((_, at) => hasOne(rows[at])))
  const warnings: Warning[] = impossibleWarnings(table, settings.phenotype ?? '', sexes, impossible, total)
  filter.drop('the phenotype needs two copies', isImpossible)
  return {
    ...tallyOf(filter.finish(), cells, (row) => (hasOne(row) ? singles : cells)[placeOf(row)]),
    statements: [...statements, { tone: 'note', text: `There is one copy where ${sexes.description}.` }],
    warnings,
  }
}
