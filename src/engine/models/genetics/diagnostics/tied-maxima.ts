import type { Fit } from '../../../contract/problem'
import { distinctMaxima } from '../../../em/maximise'
import type { Vector } from '../../../numeric/vector'
import type { Warning } from '../../../result/refusal'
import { listed, rounded } from '../../../result/words'

/** Two maxima differ if a frequency does by more than half its standard error plus this. */
const leastDifference = 1e-3

/** Separate maxima can have equal likelihoods, which no Hessian reveals. `frequenciesAt` is in the estimates' order. */
export function tiedMaximaWarnings(frequenciesAt: (point: Vector) => Vector, fit: Fit, remedy: string): Warning[] {
  const { estimation, estimates, uncertainty } = fit
  if (!uncertainty || uncertainty.flatDirections.length > 0) return []
  const differs = (frequency: number, index: number): boolean =>
    Math.abs(frequency - (estimates[index].estimate ?? NaN)) >
    (estimates[index].standardError ?? 0) / 2 + leastDifference
  const [highest = []] = distinctMaxima(estimation.runs)
  const tied = highest.map(({ last }) => frequenciesAt(last.point)).find((other) => other.some(differs))
  if (!tied) return []
  const frequencies = listed(estimates.map(({ label }, at) => `${label} = ${rounded(tied[at])}`))
  const message = `Other frequencies fit just as well as those shown, so the data cannot choose between them: ${frequencies}. ${remedy}`
  return [{ code: 'not-estimable', message }]
}
