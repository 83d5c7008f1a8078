import type { Fit, Problem } from '../contract/problem'
import { distinctMaxima, type Estimation } from '../em/maximise'
import type { Run } from '../em/run'
import type { Uncertainty } from '../inference/covariance'
import { isAtBound, largestLogRatio } from '../inference/estimand'
import type { Warning } from '../result/refusal'
import type { Statement } from '../result/result'
import { counted, listed, quoted, rounded } from '../result/words'
import { describeDropped } from '../table/rows'

/** A fit is confirmed when the Newton decrement leaves less to gain than the greater of these. */
const confirmedGain = { least: 1e-6, tolerances: 100 }
/** This much left to gain is 0.014 standard errors, which can show in a printed digit. */
const looseGain = 1e-4

/** Whether the observed information bears out what the stopping rule concluded. */
export function isConfirmed(run: Run, uncertainty?: Uncertainty): boolean {
  return (
    !uncertainty ||
    (!uncertainty.saddle &&
      uncertainty.remainingGain < Math.max(confirmedGain.least, confirmedGain.tolerances * run.tolerance))
  )
}

function whyNotConverged(run: Run, uncertainty?: Uncertainty): string {
  const gain = uncertainty && !uncertainty.saddle ? uncertainty.remainingGain : NaN
  const short = gain > 0 ? `, about ${rounded(gain, 2)} in log-likelihood short of the maximum` : ''
  const iterations = counted(run.trace.length - 1, 'iteration')
  if (run.degeneracy) return run.degeneracy
  if (run.outcome === 'iteration-limit')
    return `It stopped at the limit of ${iterations}${short}. Raise the limit, or try another method.`
  if (uncertainty?.saddle) return 'It ended at a saddle point. Try more starts, or a simpler model.'
  return `It could raise the likelihood no further after ${iterations}${short}. Try another method or start, or a simpler model.`
}

/** The warnings that any model can earn. Those whose code the model has already given are left to it. */
export function generalWarnings(problem: Problem, fit: Fit, converged: boolean, own: Warning[]): Warning[] {
  const { best, runs } = fit.estimation
  const named = (test: (index: number) => boolean): string[] =>
    fit.estimates.filter((_, index) => test(index)).map(({ label }) => quoted(label))
  const onBound = named((index) => {
    const estimand = problem.estimands[index]
    return estimand.role === 'parameter' && isAtBound(estimand, fit.estimates[index].estimate ?? NaN)
  })
  const lost = fit.uncertainty?.flatDirections.length ? named((index) => fit.estimates[index].estimate === null) : []
  const maxima = distinctMaxima(runs)
  const candidates: [string, string | false][] = [
    [
      'not-converged',
      !converged && `The fit did not converge, so do not use these numbers. ${whyNotConverged(best, fit.uncertainty)}`,
    ],
    [
      'boundary',
      onBound.length > 0 &&
        `The maximum is on the boundary for ${listed(onBound)}. Wald standard errors and intervals do not exist there; a profile interval does.`,
    ],
    [
      'not-estimable',
      lost.length > 0 &&
        `The data do not determine ${listed(lost)}: the likelihood is flat there, or rises without end. Simplify the model.`,
    ],
    [
      'no-standard-errors',
      problem.likelihood.derivatives !== undefined &&
        !fit.uncertainty &&
        'The information matrix could not be computed, so there are no standard errors.',
    ],
    [
      'several-maxima',
      maxima.length > 1 &&
        maxima[0].length === 1 &&
        `Only one of ${runs.length} starts reached the highest maximum, so a higher one may exist. Try more starts.`,
    ],
    [
      'loose-tolerance',
      converged &&
        best.draws === undefined &&
        best.remainingGain > looseGain &&
        `The tolerance let the fit stop about ${rounded(Math.sqrt(2 * best.remainingGain), 2)} standard errors from the maximum. Lower it before you publish.`,
    ],
  ]
  return candidates.flatMap(([code, message]) =>
    message && !own.some((warning) => warning.code === code) ? [{ code, message }] : [],
  )
}

function startsStatement({ runs }: Estimation): Statement[] {
  const maxima = distinctMaxima(runs)
  if (runs.length === 1 || maxima.length === 0) return []
  if (maxima[0].length === runs.length)
    return [{ tone: 'good', text: `All ${runs.length} starts reached the same maximum.` }]
  const others = maxima.length > 1 ? `, the highest of ${maxima.length} found` : ''
  return [{ tone: 'note', text: `${maxima[0].length} of ${runs.length} starts reached this maximum${others}.` }]
}

export function generalStatements(problem: Problem, fit: Fit, converged: boolean): Statement[] {
  const { observations, dropped } = problem.sample
  const { trace, draws } = fit.estimation.best
  const curved = fit.uncertainty?.flatDirections.length === 0 ? ', and the curvature confirms a maximum' : ''
  const reached = problem.likelihood.steps?.closedForm
    ? 'The estimate has a closed form, so it is exact.'
    : `Converged in ${counted(trace.length - 1, 'iteration')}${draws ? ', to within Monte Carlo error' : curved}.`
  const used = counted(observations, 'observation')
  const extreme = problem.estimands.filter(({ logValue }) => Math.abs(logValue?.(fit.point) ?? 0) > largestLogRatio)
  const statements: (Statement | false)[] = [
    converged && { tone: 'good', text: reached },
    ...startsStatement(fit.estimation),
    problem.prior !== undefined && {
      tone: 'note',
      text: `These are posterior modes (MAP) under ${problem.prior}, not maximum-likelihood estimates.`,
    },
    extreme.length > 0 && {
      tone: 'note',
      text: `The ratios for one unit of ${listed([...new Set(extreme.map(({ label }) => quoted(label)))])} are too far from 1 to write, so they are left blank. To see them, multiply the covariate by a power of ten, which makes its unit smaller.`,
    },
    dropped.length > 0
      ? { tone: 'note', text: `${used} used. Left out: ${dropped.map(describeDropped).join('; ')}.` }
      : { tone: 'good', text: `${used} used, none left out.` },
  ]
  return statements.filter((statement) => statement !== false)
}
