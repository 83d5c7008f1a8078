import type { Fit } from '../../../contract/problem'
import { distinctMaxima } from '../../../em/maximise'
import type { Vector } from '../../../numeric/vector'
import type { Warning } from '../../../result/refusal'
import { listed, rounded } from '../../../result/words'

/** Separate maxima can have one height, which the curvature at either cannot reveal. Frequencies match the estimates. */
export function tiedMaximaWarnings(frequenciesAt: (point: Vector) => Vector, fit: Fit, remedy: string): Warning[] {
  const { estimation, estimates, uncertainty } = fit
  if (!uncertainty || uncertainty.flatDirections.length > 0) return []
  const differs = (frequency: number, index: number): boolean =>
    Math.abs(frequency - (estimates[index].estimate ?? NaN)) > (estimates[index].standardError ?? 0) / 2 + 1e-3
  const [highest = []] = distinctMaxima(estimation.runs)
  const tied = highest.map(({ last }) => frequenciesAt(last.point)).find((other) => other.some(differs))
  if (!tied) return []
  const frequencies = listed(estimates.map(({ label }, at) => `${label} = ${rounded(tied[at])}`))
  const message = `Other frequencies fit just as well as those shown, so the data cannot choose between them: ${frequencies}. ${remedy}`
  return [{ code: 'not-estimable', message }]
}
