import { unobservedPairs } from '../../../../latent/normal/rows'
import type { Warning } from '../../../../result/refusal'
import { listed, quoted } from '../../../../result/words'
import type { MissingNormalData } from '../data'

export function unobservedPairWarnings({ rows, data: { names }, specification }: MissingNormalData): Warning[] {
  const pairs = unobservedPairs(rows).map(([i, j]) => `${quoted(names[i])} with ${quoted(names[j])}`)
  if (pairs.length === 0) return []
  const outcome = specification.prior ? 'comes from the prior alone' : 'is not estimable and is left blank'
  const message = `No row has ${listed(pairs, 'or')}, so the covariance of such a pair ${outcome}. Imputations rest on an arbitrary value for it: do not use them to relate those columns.`
  return [{ code: 'not-estimable', message }]
}
