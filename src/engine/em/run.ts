import type { Random } from '../numeric/random'
import type { Vector } from '../numeric/vector'
import type { Likelihood } from './likelihood'
import { Objective, type Move, type Evaluation } from './objective'
import type { FitSettings } from './settings'
import { andersonStepper } from './steps/anderson'
import { gradientStepper, miniBatchStepper } from './steps/gradient'
import { monteCarloStepper } from './steps/monte-carlo'
import { autoStepper, newtonStepper } from './steps/newton'
import { squaremStepper } from './steps/squarem'
import { emStepper, type Stepper } from './steps/stepper'
import { StoppingRule, type ConvergenceOrder } from './stopping'

export interface Iterate {
  step: string
  point: Vector
  logLikelihood: number
  /** The log-likelihood plus any log prior. */
  value: number
  /** Passes over the data so far. */
  passes: number
}

export type Outcome = 'converged' | 'iteration-limit' | 'stalled' | 'degenerate' | 'impossible-start'

/** The record of the iterations from one start. */
export interface Run {
  outcome: Outcome
  /** The start, then one entry per iteration. */
  trace: Iterate[]
  last: Iterate
  tolerance: number
  remainingGain: number
  evaluations: number
  passes: number
  degeneracy?: string
  spurious?: boolean
  /** The final Monte Carlo sample size. */
  draws?: number
}

export interface RunOptions {
  random: Random
  onIterate?(iterate: Iterate, iteration: number): void
  /** Judge by the information even where it is costly. */
  thorough?: boolean
}

/** A gain g is a distance of √(2g) standard errors: 0.000014 by default, and 0.02 for Monte Carlo EM. */
export const defaultTolerance = { exact: 1e-10, stochastic: 2e-4 }
export const defaultMaxIterations = 10_000

export function runFrom(likelihood: Likelihood, start: Vector, settings: FitSettings, options: RunOptions): Run {
  const { method, maxIterations = defaultMaxIterations } = settings
  const objective = new Objective(likelihood, method === 'auto')
  const stochastic = method === 'monte-carlo'
  const tolerance = settings.tolerance ?? defaultTolerance[stochastic ? 'stochastic' : 'exact']
  const useCurvature = objective.hasCheapCurvature || method === 'newton' || options.thorough === true
  const takesNewtonSteps = method === 'newton' || (method === 'auto' && objective.hasCheapCurvature)
  const order: ConvergenceOrder = stochastic ? 'stochastic' : takesNewtonSteps ? 'newton' : 'linear'
  const rule = new StoppingRule(objective, tolerance, order, useCurvature)
  const details: Pick<Run, 'draws' | 'degeneracy'> = {}
  const step = stepperFor(objective, settings, options.random, (draws) => (details.draws = draws))

  const trace: Iterate[] = []
  const record = ({ to: reached, kind }: Move): Evaluation => {
    const canonical = likelihood.geometry?.canonicalForm?.(reached.point)
    const to = canonical ? objective.at(canonical) : reached
    trace.push({
      step: kind,
      point: to.point,
      logLikelihood: to.logLikelihood,
      value: to.value,
      passes: objective.passes,
    })
    options.onIterate?.(trace[trace.length - 1], trace.length - 1)
    return to
  }
  const finish = (outcome: Outcome): Run => ({
    ...details,
    outcome,
    spurious: outcome !== 'degenerate' && likelihood.maxima?.isSpurious?.(trace[trace.length - 1].point),
    trace,
    last: trace[trace.length - 1],
    tolerance,
    remainingGain: likelihood.steps?.closedForm ? 0 : rule.remainingGain,
    evaluations: objective.evaluations,
    passes: objective.passes,
  })

  let current = record({ to: objective.at(start), kind: likelihood.steps?.closedForm ? 'closed-form' : 'start' })
  if (likelihood.steps?.closedForm) return finish('converged')
  if (current.value === -Infinity) return finish('impossible-start')
  for (let stuck = false; ;) {
    details.degeneracy = likelihood.maxima?.degeneracy?.(current.point)
    if (details.degeneracy) return finish('degenerate')
    const verdict = rule.judge(current, stuck)
    if (verdict === 'converged') return finish(verdict)
    if (trace.length > maxIterations) return finish('iteration-limit')
    if (stuck && !verdict) return finish('stalled')
    const move: Move | undefined = verdict ?? step(current)
    const moved: boolean =
      move !== undefined && (stochastic || move.to.point.some((value, i) => value !== current.point[i]))
    if (stuck && !moved) return finish('stalled')
    stuck = !moved
    if (move && moved) current = record(move)
  }
}

function stepperFor(
  objective: Objective,
  settings: FitSettings,
  random: Random,
  onDraws: (draws: number) => void,
): Stepper {
  const { method, batchSize } = settings
  if (method === 'monte-carlo') return monteCarloStepper(objective, random, onDraws)
  if (method === 'gradient' && batchSize) return miniBatchStepper(objective, batchSize, random)
  const steppers = {
    auto: autoStepper,
    em: emStepper,
    squarem: squaremStepper,
    anderson: andersonStepper,
    newton: newtonStepper,
    gradient: gradientStepper,
  }
  return steppers[method](objective)
}
