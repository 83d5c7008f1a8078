// Cells that are no genotypes. They are refused together, once the rest of the table shows which other codes are in use.

import type { Refusal } from '../../../../result/refusal'
import { listed, quoted } from '../../../../result/words'
import { hasFixedAlleles } from '../codings/codings'
import { isNumeral, nullAllele } from '../codings/texts'
import { pairedAlleles, styleOf } from './allele-names'
import { allelesIn, isSingle, type Call, type Locus } from './call'
import { callRefusal, failureRemedy, type CallSource } from './source'

export interface UnreadCall {
  locus: Locus
  call: Call
  /** Completes the cell's text, and says how to correct it. */
  fault: string
  /** It may be a code for a failed call. */
  mayBeCode: boolean
}

const mostCodes = 12

/** A list replaces the codes that were judged from the data, so the remedy gives them too. */
export function unreadCallRefusal(
  source: CallSource,
  unreadCalls: UnreadCall[],
  loci: Locus[],
  known: (string | number)[],
): Refusal {
  const [{ locus, call, fault, mayBeCode }] = unreadCalls
  if (!mayBeCode) return callRefusal(source, locus, call, fault)
  const codes = [...new Set(unreadCalls.filter((unread) => unread.mayBeCode).map((unread) => unread.call.cells[0]))]
  const others = codes.length > 1 ? ` The same holds for ${listed(codes.slice(1).map(quoted), 'and', mostCodes)}.` : ''
  const alleles = allelesIn(loci.flatMap(({ calls }) => calls))
  const whole = [...new Set([...known.map(String).filter((code) => !alleles.includes(code)), ...codes])]
  const remedy =
    whole.length > mostCodes
      ? failureRemedy
      : `Only if it means that nothing is known of the genotype, give the codes for a failed call ("missing") as ${JSON.stringify(whole).replaceAll('","', '", "')}.`
  return callRefusal(source, locus, call, `${fault}${others} ${remedy}`)
}

/** The cells that were not split, unless they are plainly the name of one allele. */
export function unreadSingles(locus: Locus): UnreadCall[] {
  if (locus.coding === 'single' || hasFixedAlleles(locus.coding)) return []
  const known = pairedAlleles(locus)
  const singles = locus.calls.filter(isSingle)
  const names = allelesIn(singles)
  // An allele that no pair shows can stand alone only where that is how this column writes its alleles.
  const isCustom = names.some((name) => known.has(name))
  const isLike = (name: string, other: string): boolean =>
    styleOf(name) === 'number'
      ? isNumeral(other) && Math.abs(parseInt(name).toString().length - parseInt(other).toString().length) <= 1
      : (name.length === 1 && other.length === 1) || (styleOf(name) === styleOf(other) && styleOf(name) !== 'word')
  const isAllele = (name: string): boolean =>
    known.has(name) || name === nullAllele || (isCustom && [...known].some((other) => isLike(name, other)))
  const fault =
    'is not a genotype like the others in its column. Write two alleles, as “A/G”, or choose the coding ("coding").'
  return singles
    .filter(({ genotypes }) => !genotypes.flat().every(isAllele))
    .map((call) => ({ locus, call, fault, mayBeCode: true }))
}
