// Under truncation each row is judged only within its window, so a distribution can move off to where the window sees
// just its tail. The likelihood then tends to that of a power law (for the normal, an exponential), and may never peak.
import type { Fit } from '../../../contract/problem'
import type { Run } from '../../../em/run'
import type { Warning } from '../../../result/refusal'
import { logSpreadAt } from '../existence'
import type { Study } from '../study'

/** As multiples of the spread of the data: a fit that is worth following further, and one that has run off. */
const wide = 3
const runaway = 50

function hasRunOff({ distribution }: Study, { last }: Run, multiple: number): boolean {
  return logSpreadAt(distribution, last.point) > Math.log(multiple)
}

/** Whether the spread of a single truncated distribution grows without end. */
function spreadsWithoutEnd(study: Study, fit: Fit): boolean {
  if (!study.terms.window || !study.single) return false
  const { best } = fit.estimation
  if (hasRunOff(study, best, runaway)) return true
  if (best.degeneracy || (best.outcome === 'converged' && !hasRunOff(study, best, wide))) return false
  // A slow method or a loose tolerance stops on the way.
  return hasRunOff(study, fit.refit(study.likelihood), runaway)
}

export function noMaximumWarnings(study: Study, fit: Fit): Warning[] {
  const { times, plain, single } = study
  const isSpreading = spreadsWithoutEnd(study, fit)
  const isFlat = study.terms.window && single && plain && fit.uncertainty?.flatDirections.length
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
