import type { EmStep, Likelihood } from '../../em/likelihood'
import { Objective, type Move } from '../../em/objective'
import { defaultMaxIterations, defaultTolerance, type Iterate, type Run } from '../../em/run'
import type { FitSettings } from '../../em/settings'
import { andersonStepper } from '../../em/steps/anderson'
import { squaremStepper } from '../../em/steps/squarem'
import { emStepper } from '../../em/steps/stepper'
import { sizeOf } from '../../numeric/differences'
import { difference, norm, type Vector } from '../../numeric/vector'

/** An Anderson step is refused if its residual is this many times the last. SQUAREM's long steps must raise it. */
const mostResidualGrowth = 1.5

/**
 * Iterates a map that has no objective, until G(x) − x is below the tolerance in every coordinate, relative to its
 * size. The steppers see a constant objective, which is -Infinity where an extrapolation has gone wrong.
 */
export function iterateToFixedPoint(
  { start, emStep }: Pick<Likelihood, 'start' | 'emStep'>,
  { method, tolerance = defaultTolerance.exact, maxIterations = defaultMaxIterations }: FitSettings,
): Pick<Run, 'outcome' | 'trace'> {
  const images = new WeakSet<Vector>([start])
  let lastResidual = Infinity
  const safeguarded = (point: Vector): EmStep => {
    const { logLikelihood, next } = emStep(point)
    const residual = norm(difference(next, point))
    const isRefused = !images.has(point) && method !== 'squarem' && residual > mostResidualGrowth * lastResidual
    if (logLikelihood === 0 && !isRefused) lastResidual = residual
    images.add(next)
    return { logLikelihood: isRefused ? -Infinity : logLikelihood, next }
  }
  const objective = new Objective({ start, size: 1, logLikelihood: () => 0, emStep: safeguarded })
  const step = (method === 'em' ? emStepper : method === 'squarem' ? squaremStepper : andersonStepper)(objective)

  const trace: Iterate[] = []
  for (let move: Move | undefined = { to: objective.at(start), kind: 'start' }; move; move = step(move.to)) {
    const { point } = move.to
    trace.push({ step: move.kind, point, logLikelihood: 0, value: 0, passes: objective.passes })
    if (objective.nextOf(move.to).every((value, i) => Math.abs(value - point[i]) <= tolerance * sizeOf(point[i])))
      return { outcome: 'converged', trace }
    if (trace.length > maxIterations) return { outcome: 'iteration-limit', trace }
  }
  return { outcome: 'stalled', trace }
}
