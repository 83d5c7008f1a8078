import type { EmStep } from '../../em/likelihood'
import { maximise } from '../../em/maximise'
import { defaultTolerance, type Iterate, type Run } from '../../em/run'
import type { Method } from '../../em/settings'
import { isEstimable } from '../../inference/covariance'
import { convergenceRate, mapDerivative } from '../../inference/missing-information'
import { numericalUncertainty, type ScaledUncertainty } from '../../inference/numerical-information'
import { identity, spectralRadius } from '../../numeric/matrix'
import { indices, type Vector } from '../../numeric/vector'
import type { Warning } from '../../result/refusal'
import { listed } from '../../result/words'
import { isConfirmed } from '../verdict'
import { checkEmProblem } from './check'
import { iterateToFixedPoint } from './fixed-point'
import { UserMap, type EmProblem } from './map'

export interface EmSolution {
  estimates: number[]
  converged: boolean
  /** Every call of `step`, those for the rate of convergence included. */
  evaluations: number
  /** The share of the error that one plain step leaves, near the solution. Null if it could not be found. */
  convergenceRate: number | null
  /** The start, then each iteration. `step` is its kind, such as "em" or "anderson". */
  trace: { iteration: number; step: string; logLikelihood: number | null; estimates: number[] }[]
  /** Null without a log-likelihood. */
  logLikelihood: number | null
  /** With a log-likelihood, from the observed information. Null where there is none, and `warnings` then says why. */
  standardErrors?: (number | null)[]
  warnings: Warning[]
}

/** The dense information takes twice the square of this many evaluations of the log-likelihood. */
const mostForStandardErrors = 200
/** Above this rate plain iteration moves away from a fixed point, which for EM is a saddle point. */
const greatestStableRate = 1.00001
/** Log-likelihoods this close are those of one maximum. */
const sameMaximum = 1e-6

interface Solved extends Pick<Run, 'outcome' | 'trace'> {
  last: Iterate
  rate: number | null
  uncertainty?: ScaledUncertainty
  isUnstable?: boolean
  /** The numerical derivatives show more to gain. */
  isRising?: boolean
}

function rateAt(map: UserMap, point: Vector, uncertainty?: ScaledUncertainty): number | null {
  const emStep = (at: Vector): EmStep => ({ logLikelihood: 0, next: map.image(at) })
  const likelihood = { start: point, size: 1, logLikelihood: map.logLikelihood, emStep }
  const flatDirections = uncertainty?.flatDirections.map((flat) =>
    flat.map((value, i) => value * uncertainty.scales[i]),
  )
  try {
    return convergenceRate(likelihood, point, mapDerivative(likelihood, point), { flatDirections }, spectralRadius)
  } catch {
    // The map is not defined on both sides of the solution.
    return null
  }
}

function solveBy(method: Method, map: UserMap, problem: EmProblem): Solved {
  const { logLikelihood, tolerance = defaultTolerance.exact, maxIterations } = problem
  const emStep = method === 'em' ? map.checkedStep : map.guardedStep
  const likelihood = { start: map.start, size: 1, logLikelihood: map.logLikelihood, emStep }
  const settings = { method, seed: 1, tolerance, maxIterations }
  const { outcome, trace } = logLikelihood
    ? maximise(likelihood, settings).best
    : iterateToFixedPoint(likelihood, settings)
  const last = trace[trace.length - 1]
  if (outcome !== 'converged') return { outcome, trace, last, rate: null }
  const hasErrors = logLikelihood && last.point.length <= mostForStandardErrors
  const uncertainty = hasErrors ? numericalUncertainty(map.logLikelihood, last.point) : undefined
  const rate = rateAt(map, last.point, uncertainty)
  const [isUnstable, isRising] = [(rate ?? 0) > greatestStableRate, !isConfirmed({ tolerance }, uncertainty)]
  return { outcome, trace, last, uncertainty, rate, isUnstable, isRising }
}

/** Plain EM shows whether a fault is the step's own or an extrapolation's, and is not drawn to a saddle point. */
function solve(map: UserMap, problem: EmProblem): Solved {
  const { method = 'auto' } = problem
  let first = solveBy(method === 'auto' ? 'anderson' : method, map, problem)
  if (method === 'auto' && first.isUnstable) {
    const second = solveBy('squarem', map, problem)
    if (second.outcome === 'converged') first = second
  }
  if (method === 'em' || !(first.outcome === 'stalled' || first.isUnstable || first.isRising)) return first
  let plain: Solved
  try {
    plain = solveBy('em', map, problem)
  } catch (error) {
    // A map that is no EM step may run away from a true fixed point.
    if (first.isUnstable && !problem.logLikelihood) return first
    throw error
  }
  const isHigher = first.last.value > plain.last.value + sameMaximum && !first.isRising
  return first.outcome === 'converged' && (plain.outcome !== 'converged' || isHigher) ? first : plain
}

/** The standard errors in the user's units, and why any is missing. */
function standardErrorsOf(map: UserMap, { last, uncertainty, isRising }: Solved): [(number | null)[], Warning?] {
  const none = Array.from(last.point, () => null)
  if (none.length > mostForStandardErrors)
    return [
      none,
      {
        code: 'no-standard-errors',
        message: `Standard errors are given for at most ${mostForStandardErrors} parameters.`,
      },
    ]
  if (!uncertainty)
    return [
      none,
      {
        code: 'boundary',
        message: 'The solution is on the edge of the parameter space, where Wald standard errors do not exist.',
      },
    ]
  if (isRising) {
    const message =
      'The log-likelihood still rises in some direction from the solution, so there are no standard errors. Either a parameter is on its bound; or the parameters are constrained, as probabilities that add up to 1 are (leave one out); or “step” does not maximise “logLikelihood”.'
    return [none, { code: 'not-stationary', message }]
  }
  const units = map.parametersAt(uncertainty.scales)
  const errors = identity(none.length).map((axis, i) =>
    isEstimable(uncertainty, axis) ? units[i] * Math.sqrt(uncertainty.covariance[i][i]) : null,
  )
  const lost = indices(errors.length).filter((i) => errors[i] === null)
  const message = `The log-likelihood is flat in a direction that changes the parameters at index ${listed(lost)}, so the data do not determine them.`
  return lost.length > 0 ? [errors, { code: 'not-estimable', message }] : [errors]
}

function whyNotConverged({ outcome, isUnstable }: Solved, { logLikelihood }: EmProblem): string | undefined {
  if (outcome === 'stalled') return 'It could go no further. Try another start.'
  if (outcome !== 'converged')
    return 'It stopped at “maxIterations”. Raise that, or check that the map has a fixed point.'
  return isUnstable && logLikelihood
    ? 'It ended at a saddle point. Start elsewhere, with no two components alike.'
    : undefined
}

/** Runs a user's map through the driver. */
export function solveUserMap(given: EmProblem): EmSolution {
  const problem = checkEmProblem(given)
  const map = new UserMap(problem)
  const solved = solve(map, problem)
  const reason = whyNotConverged(solved, problem)
  const [standardErrors, lack] =
    reason || !problem.logLikelihood ? [problem.start.map(() => null)] : standardErrorsOf(map, solved)
  const warnings: Warning[] = lack ? [lack] : []
  if (reason)
    warnings.push({
      code: 'not-converged',
      message: `The iteration did not converge, so do not use these numbers. ${reason}`,
    })
  else if (solved.isUnstable)
    warnings.push({
      code: 'unstable',
      message:
        'Plain iteration of “step” moves away from this fixed point. If it is an EM step, this is no maximum: start elsewhere.',
    })
  const describe = ({ point, logLikelihood }: Iterate): Pick<EmSolution, 'estimates' | 'logLikelihood'> => ({
    estimates: map.parametersAt(point),
    logLikelihood: problem.logLikelihood ? logLikelihood : null,
  })
  return {
    ...describe(solved.last),
    converged: reason === undefined,
    evaluations: map.evaluations,
    convergenceRate: solved.rate,
    trace: solved.trace.map((iterate, iteration) => ({ iteration, step: iterate.step, ...describe(iterate) })),
    ...(problem.logLikelihood && { standardErrors }),
    warnings,
  }
}
