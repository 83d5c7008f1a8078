// Cells that are no genotypes. They are refused together, once the rest of the table shows which other codes are in use.

import type { Refusal } from '../../../../result/refusal'
import { listed, quoted } from '../../../../result/words'
import { allelesIn, type Call, type Locus } from './call'
import { failureRemedy, callRefusal, type CallSource } from './split'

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
