// Under truncation each row is judged only within its window, so a distribution can move off to where the window sees
// just its tail. The likelihood then tends to that of a power law (for the normal, an exponential), and may have no
// maximum.
import type { Fit } from '../../../../contract/problem'
import type { Likelihood } from '../../../../em/likelihood'
import type { Run } from '../../../../em/run'
import type { Warning } from '../../../../result/refusal'
import type { LifetimeData } from '../data'
import { logSpreadAt } from '../likelihood/existence'

/** As multiples of the spread of the data: a fit that is worth iterating further, and one that has diverged. */
const suspectSpread = 3
const divergedSpread = 50

function exceedsSpread({ distribution }: LifetimeData, { last }: Run, multiple: number): boolean {
  return logSpreadAt(distribution, last.point) > Math.log(multiple)
}

/** Whether the spread of a single truncated distribution grows without end. */
function spreadDiverges(data: LifetimeData, likelihood: Likelihood, fit: Fit): boolean {
  if (!data.terms.window || !data.single) return false
  const { best } = fit.estimation
  if (exceedsSpread(data, best, divergedSpread)) return true
  if (best.degeneracy || (best.outcome === 'converged' && !exceedsSpread(data, best, suspectSpread))) return false
  // A slow method or a loose tolerance stops on the way.
  return exceedsSpread(data, fit.refit(likelihood), divergedSpread)
}

export function noMaximumWarnings(data: LifetimeData, likelihood: Likelihood, fit: Fit): Warning[] {
  const { times, hasNoCovariates, single } = data
  const isSpreading = spreadDiverges(data, likelihood, fit)
  const isFlat = data.terms.window && single && hasNoCovariates && fit.uncertainty?.flatDirections.length
  if (!isSpreading && !isFlat) return []
  const unseen = times.cutoff ? (times.entry ? 'outside the windows' : 'beyond the cutoffs') : 'before entry'
  const numbers = isSpreading
    ? 'The estimates only show where the fit stopped.'
    : 'What depends on that share is left blank.'
  const rises = fit.estimation.best.outcome === 'converged' ? 'is flat, or rises without end,' : 'rises without end'
  const message = `The likelihood ${rises} as more of the distribution is moved ${unseen}, so the data do not show what share of the units is hidden there. ${numbers} Try another distribution, or a survival curve, which describes only the times that could be seen.`
  const stopped = 'The fit did not converge, because there is no maximum. Do not use these numbers.'
  return [
    ...(isSpreading && fit.estimation.best.outcome !== 'converged'
      ? [{ code: 'not-converged', message: stopped }]
      : []),
    { code: 'not-estimable', message },
  ]
}
