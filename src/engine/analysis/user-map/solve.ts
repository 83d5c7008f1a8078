import { maximise } from '../../em/maximise'
import { roundingErrorOf } from '../../em/objective'
import { defaultTolerance, type Iterate, type Outcome } from '../../em/run'
import type { Method } from '../../em/settings'
import { isEstimable } from '../../inference/covariance'
import { numericalUncertainty, type ScaledUncertainty } from '../../inference/numerical-information'
import { identity } from '../../numeric/matrix'
import { indices } from '../../numeric/vector'
import type { Warning } from '../../result/refusal'
import { listed } from '../../result/words'
import { checkEmProblem } from './check'
import { iterateToFixedPoint } from './fixed-point'
import { UserMap, type EmProblem } from './map'
import { rateOfMap } from './rate'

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

/** The Hessian takes twice the square of this many evaluations of the log-likelihood, and the Jacobian is as large. */
const mostForDerivatives = 200
/** A rate this near 1 is 1. Above it, plain iteration moves away from the fixed point, which for EM is a saddle point. */
const unitRateTolerance = 1e-5
/** A solution is stationary when a Newton step would gain less than the greater of these. 1e-4 is 0.014 standard errors. */
const stationary = { gain: 1e-4, tolerances: 1000 }
/** A coordinate that is zero but for rounding never meets a relative tolerance, so refining is cut short. */
const refinement = { rounds: 4, iterations: 100, slack: 100 }
/** Log-likelihoods this close are those of one maximum. */
const sameMaximum = 1e-6

interface Iterated {
  outcome: Outcome
  steps: Omit<EmSolution['trace'][0], 'iteration'>[]
  /** In whose coordinates `last` is. */
  map: UserMap
  last: Iterate
}

interface Solved extends Iterated {
  rate: number | null
  uncertainty?: ScaledUncertainty
  isUnstable?: boolean
  /** The numerical derivatives show more to gain. */
  isRising?: boolean
}

function iterate(method: Method, map: UserMap, { logLikelihood, tolerance, maxIterations }: EmProblem): Iterated {
  const emStep = method === 'em' ? map.checkedStep : map.guardedStep
  const likelihood = { start: map.start, size: 1, logLikelihood: map.logLikelihood, emStep }
  const settings = { method, seed: 1, tolerance, maxIterations }
  const { outcome, trace } = logLikelihood
    ? maximise(likelihood, settings).best
    : iterateToFixedPoint(likelihood, settings)
  const steps = trace.map(({ step, point, value }) => ({
    step,
    estimates: map.parametersAt(point),
    logLikelihood: logLikelihood ? value : null,
  }))
  return { outcome, steps, map, last: trace[trace.length - 1] }
}

/** A solution far smaller than its start has met the tolerance only on the start's scale, so it is run again on its own. */
function refined(run: Iterated, method: Method, problem: EmProblem): Iterated {
  const { tolerance = defaultTolerance.exact } = problem
  for (let round = 0; round < refinement.rounds; round++) {
    const { map, last } = run
    const image = map.imageOfSolution(last.point)
    if (image.every((value, i) => Math.abs(value - last.point[i]) <= refinement.slack * tolerance * Math.abs(value)))
      break
    const briefly = { ...problem, maxIterations: refinement.iterations }
    try {
      const more = iterate(method === 'em' ? 'anderson' : method, map.restartedAt(last.point), briefly)
      if (more.outcome !== 'converged') break
      run = { ...more, steps: [...run.steps, ...more.steps.slice(1)] }
    } catch {
      // The solution is zero, where the map need not be defined.
      break
    }
  }
  return run
}

function solveBy(method: Method, start: UserMap, problem: EmProblem): Solved {
  const first = iterate(method, start, problem)
  if (first.outcome !== 'converged') return { ...first, rate: null }
  const run = problem.logLikelihood ? first : refined(first, method, problem)
  const { map, last } = run
  if (last.point.length > mostForDerivatives) return { ...run, rate: null }
  const uncertainty = problem.logLikelihood && numericalUncertainty(map.logLikelihood, last.point)
  const rate = rateOfMap(
    map.imageOrNaN,
    last.point,
    map.imageOfSolution(last.point),
    uncertainty?.flatDirections.length,
  )
  const allowed = Math.max(
    stationary.gain,
    stationary.tolerances * Math.max(problem.tolerance ?? 0, roundingErrorOf(last.value)),
  )
  const isRising = uncertainty && (uncertainty.saddle || uncertainty.remainingGain > allowed)
  return { ...run, uncertainty, rate, isUnstable: (rate ?? 0) > 1 + unitRateTolerance, isRising }
}

/** Plain EM shows whether a fault is the step's own or an extrapolation's, and is not drawn to a saddle point. */
function solve(problem: EmProblem): Solved {
  const map = new UserMap(problem)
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
function standardErrorsOf({ map, last, uncertainty, isRising }: Solved): [(number | null)[], Warning?] {
  const none = Array.from(last.point, () => null)
  if (none.length > mostForDerivatives)
    return [
      none,
      {
        code: 'no-standard-errors',
        message: `Standard errors are given for at most ${mostForDerivatives} parameters.`,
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
      'The log-likelihood still rises in some direction from the solution, so there are no standard errors. Either a parameter is on its bound; or the parameters are constrained, as probabilities that add up to 1 are (leave one out); or “step” does not maximise “logLikelihood”; or the start is so near a bound that EM cannot leave it.'
    return [none, { code: 'not-stationary', message }]
  }
  const units = map.parametersAt(uncertainty.scales)
  const errors = identity(none.length).map((axis, i) =>
    isEstimable(uncertainty, axis) ? units[i] * Math.sqrt(uncertainty.covariance[i][i]) : null,
  )
  const lost = indices(errors.length).filter((i) => errors[i] === null)
  const message = `The log-likelihood is flat in a direction that changes the parameters at index ${listed(lost)}, so the data do not determine them, and the other standard errors hold that direction fixed. If a covariate is far from 0, centre it.`
  return lost.length > 0 ? [errors, { code: 'not-estimable', message }] : [errors]
}

function whyNotConverged(
  { outcome, isUnstable, isRising, rate }: Solved,
  { logLikelihood }: EmProblem,
): string | undefined {
  if (outcome === 'stalled') return 'It could go no further. Try another start.'
  if (outcome !== 'converged')
    return 'It stopped at “maxIterations”. Raise that, or look in “trace” for a parameter that is nearing a bound or growing without end.'
  const isStuck = isRising && (rate ?? 0) >= 1 - unitRateTolerance
  return (isUnstable || isStuck) && logLikelihood
    ? 'It ended at or near a saddle point. Start elsewhere, with no parameter near a bound and no two components alike.'
    : undefined
}

/** Runs a user's map through the driver. */
export function solveUserMap(given: EmProblem): EmSolution {
  const problem = checkEmProblem(given)
  const solved = solve(problem)
  const reason = whyNotConverged(solved, problem)
  const [standardErrors, lack] =
    reason || !problem.logLikelihood ? [problem.start.map(() => null)] : standardErrorsOf(solved)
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
  else if (!lack && Math.abs((solved.rate ?? 0) - 1) <= unitRateTolerance)
    warnings.push({
      code: 'unit-rate',
      message:
        'The rate of convergence is 1, so small steps do not show that the solution has been reached, or that it is the only one. Try other starts.',
    })
  const { estimates, logLikelihood } = solved.steps[solved.steps.length - 1]
  return {
    estimates,
    logLikelihood,
    converged: reason === undefined,
    evaluations: solved.map.evaluations,
    convergenceRate: solved.rate,
    trace: solved.steps.map((step, iteration) => ({ iteration, ...step })),
    ...(problem.logLikelihood && { standardErrors }),
    warnings,
  }
}
