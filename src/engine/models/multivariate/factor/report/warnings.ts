import type { Fit } from '../../../../contract/problem'
import type { Warning } from '../../../../result/refusal'
import { listed, quoted } from '../../../../result/words'
import type { FactorData } from '../data'
import type { FactorEstimands } from '../estimands'

export function heywoodWarning({ data }: FactorData, estimands: FactorEstimands, fit: Fit): Warning[] {
  const names = data.names.filter((_, i) => estimands.uniquenesses[i].value(fit.point) === 0)
  if (names.length === 0) return []
  const message = `Heywood case: the uniqueness of ${listed(names.map(quoted))} is zero, as if measured without error. It has no standard error, and the test of fit is approximate. This often means too many factors or too few rows: try fewer factors, or a prior on the uniquenesses.`
  return [{ code: 'boundary', message }]
}
