import { Refusal } from '../../../../result/refusal'
import { quoted } from '../../../../result/words'
import { cellRefusal } from '../../../../table/columns'
import { wholeOf, type Table } from '../../../../table/table'
import {
  alleleOrder,
  allelesIn,
  carriersOf,
  isHalfTyped,
  weightOf,
  type Call,
  type Locus,
} from '../../calls/locus/call'
import { failureRemedy } from '../../calls/locus/source'

export const isUsable = (call: Call): boolean => call.genotypes.length > 0 && !isHalfTyped(call)

/** The distinct sets of dosages, as "0" or "12". */
export const kindsOf = (dosages: number[][]): string[] =>
  [...new Set(dosages.map((own) => own.join('')))].filter(Boolean).sort()

/** Refuses the rarest call among those given, as the likeliest typing error. */
export function refuseRarest(
  table: Table,
  { columns, calls }: Locus,
  among: (call: Call) => boolean,
  fault: string,
): never {
  const [call] = calls.filter(among).sort((one, other) => one.weight - other.weight)
  throw cellRefusal(wholeOf(table), columns[0], call.row, `${quoted(call.cells[0])} ${fault}`, 'phenotype')
}

/** For each call, the numbers of copies of the second allele that it allows. */
export function dosagesOf(table: Table, locus: Locus): number[][] {
  const usable = locus.calls.filter(isUsable)
  // The capital comes first, as the allele of the parent AB.
  const alleles = allelesIn(usable).sort((one, other) =>
    one.toLowerCase() === other.toLowerCase() ? Number(one > other) - Number(one < other) : alleleOrder(one, other),
  )
  if (alleles.length > 2) {
    const carriers = carriersOf(usable)
    const [rarest] = [...carriers.values()].sort((one, other) => weightOf(one) - weightOf(other))
    const fault = `has a third allele, and a cross of two lines has two. Correct it. ${failureRemedy}`
    refuseRarest(table, locus, (call) => rarest.includes(call), fault)
  }
  const dosages = locus.calls.map((call) =>
    isUsable(call) ? call.genotypes.map((pair) => pair.filter((allele) => allele === alleles[1]).length).sort() : [],
  )
  if (kindsOf(dosages).length > 1) return dosages
  const message = `The marker ${quoted(locus.name)} does not segregate, so it says nothing of linkage. Choose another.`
  throw new Refusal('bad-value', message, 'phenotype')
}

/** A dominant marker shows one homozygote, and cannot tell the other from the heterozygote. */
export function recessiveDosage(dosages: number[][]): number | undefined {
  const kinds = kindsOf(dosages).join()
  return kinds === '01,2' ? 2 : kinds === '0,12' ? 0 : undefined
}
