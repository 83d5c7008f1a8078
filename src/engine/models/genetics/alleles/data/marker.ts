// Codominant markers, whose alleles and classes come from the calls.

import { Refusal } from '../../../../result/refusal'
import { quoted } from '../../../../result/words'
import { RowFilter } from '../../../../table/rows'
import type { Table } from '../../../../table/table'
import { nullAllele } from '../../calls/codings/texts'
import { alleleOrder, allelesIn, isHalfTyped, isSingle, type Call } from '../../calls/locus/call'
import type { CallSettings } from '../../calls/options'
import { dropUnknownSex } from '../../calls/ploidy/sex'
import { readCalls } from '../../calls/read'
import { describeCalls, readAs } from '../../calls/report'
import { tallyOf, type Tally } from '../../counts/tally'
import { anyOf, type ObservedCell } from '../../multinomial/cells'
import type { MarkerName } from '../systems/presets'
import { cellsOf, mostAlleles, type DominanceSystem } from '../systems/system'
import { withOneCopy } from './x-linked'

/** With a null allele, A/A and A/null look alike. */
function markerSystem(marker: MarkerName, alleles: string[]): DominanceSystem {
  const hasNull = marker === 'null-allele'
  const seen = alleles.filter((allele) => !hasNull || allele !== nullAllele).sort(alleleOrder)
  if (seen.length === 0 || seen.length >= mostAlleles)
    throw new Refusal(
      'bad-system',
      `The data show ${seen.length} alleles; a marker may have from 1 to ${mostAlleles - 1}. Check that these are genotypes, such as “A/B”.`,
      'system',
    )
  const entries = seen.flatMap((first, at) =>
    seen.slice(at).map((second): [string, string[]] => {
      const genotype = `${first}/${second}`
      return hasNull && first === second ? [first, [genotype, `${first}/${nullAllele}`]] : [genotype, [genotype]]
    }),
  )
  if (hasNull) entries.push([nullAllele, [`${nullAllele}/${nullAllele}`]])
  return { ...cellsOf(entries, hasNull ? [...seen, nullAllele] : seen), name: marker, isUnimodal: true }
}

/** Finds the class of a call: one of the system's, or a new one for a single copy or an ambiguous typing. */
function classifierOf({ alleles, cells }: DominanceSystem): (call: Call) => ObservedCell {
  const owners = new Map(cells.flatMap((cell) => cell.hidden.map(({ factors }) => [factors.join(), cell])))
  const ownerOf = ([first, second = first]: string[]): ObservedCell[] => {
    const factors = [first, second].map((allele) => alleles.indexOf(allele)).sort((one, other) => one - other)
    const owner = owners.get(factors.join())
    return owner ? [owner] : []
  }
  return (call) => {
    const cell = anyOf(call.genotypes.flatMap(ownerOf))
    return isSingle(call) ? withOneCopy(cell, alleles) : cell
  }
}

export interface MarkerSettings extends CallSettings {
  phenotype?: string
  secondAllele?: string
  blanksAreNull?: boolean
}

/** Individuals with no band carry most of what the data say about the null allele. */
function bandlessRemarks(lost: Call[], hasNulls: boolean, areListed: boolean): Pick<Tally, 'statements' | 'warnings'> {
  if (lost.length === 0) return { statements: [], warnings: [] }
  const text =
    'Failed calls were left out. If they are individuals with no band, count them as null homozygotes, or the null allele is underestimated.'
  if (hasNulls || areListed || !lost.some(({ cells }) => cells.join('') === ''))
    return { statements: [{ tone: 'note', text }], warnings: [] }
  const message = `${text} The word “null” among numbers is imported as a blank, unless the column’s type is set to text. If blanks are failed typings, give any code for a failed call ("missing") to say so.`
  return { statements: [], warnings: [{ code: 'blanks-may-be-null', message }] }
}

export function readMarker(
  marker: MarkerName,
  settings: MarkerSettings,
  table: Table,
  key: string,
): { system: DominanceSystem; observed: Tally } {
  const { phenotype = '', secondAllele, blanksAreNull } = settings
  const hasNullAllele = marker === 'null-allele'
  const columns = secondAllele === undefined ? [phenotype] : [phenotype, secondAllele]
  const reading = readCalls(table, [{ name: phenotype, columns }], { ...settings, hasNullAllele }, key)
  const [locus] = reading.loci
  const { callOf } = locus
  const calls = locus.calls.map((call) => {
    const isNull = blanksAreNull && call.genotypes.length === 0
    return isNull ? { ...call, genotypes: [call.hasOneCopy ? [nullAllele] : [nullAllele, nullAllele]] } : call
  })

  const filter = new RowFilter(table, settings.count)
  for (const column of locus.columns) filter.uses(column)
  if (reading.sexes) dropUnknownSex(filter, reading.sexes)
  const [isFailed, isHalf] = [calls.map(({ genotypes }) => genotypes.length === 0), calls.map(isHalfTyped)]
  filter.drop(`${quoted(locus.columns[0].name)} is missing`, (row) => isFailed[callOf[row]])
  filter.drop('only one allele was typed', (row) => isHalf[callOf[row]])
  const sample = filter.finish()

  const occurring = [...new Set(callOf)].filter((call) => !isFailed[call] && !isHalf[call])
  const system = markerSystem(marker, allelesIn(occurring.map((call) => calls[call])))
  const classOf = classifierOf(system)
  const classes = new Map(occurring.map((call) => [call, classOf(calls[call])]))
  const observed = tallyOf(sample, system.cells, (row) => classes.get(callOf[row]))
  const described = describeCalls({ ...reading, loci: [{ ...locus, calls }] }, sample, (call) =>
    hasNullAllele && call.genotypes.length > 0 && !isHalfTyped(call)
      ? nullClassName(classOf(call), system)
      : readAs(call),
  )
  const lost = [...new Set(sample.leftOut?.rows.map((row) => callOf[row]))].filter(
    (call) => hasNullAllele && isFailed[call],
  )
  const remarks = bandlessRemarks(
    lost.map((call) => calls[call]),
    allelesIn(calls).includes(nullAllele),
    settings.missing !== undefined,
  )
  return {
    system: { ...system, isUnimodal: calls.every(({ genotypes }) => genotypes.length <= 1) },
    observed: {
      ...observed,
      statements: [described.statement, ...remarks.statements],
      warnings: [...reading.warnings, ...remarks.warnings],
      tables: [described.table],
      understood: reading.understood,
    },
  }
}

function nullClassName({ hidden }: ObservedCell, { alleles }: DominanceSystem): string {
  return hidden.map(({ factors }) => factors.map((factor) => alleles[factor]).join('/')).join(' or ')
}
