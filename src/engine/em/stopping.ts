import { heldCoordinates, leaveSaddle, snapToBoundary } from './boundary'
import { roundingErrorOf, type Move, type Objective, type Evaluation } from './objective'
import { newtonMove, openingSteps } from './steps/newton'

/** How near a face of the boundary must be for a step onto it to be tried. */
const boundaryReach = { atConvergence: 0.02, inLongRun: 0.5 }
/** From this iteration on, the boundary is tried at each power of two. */
const longRun = 32
/** A map that moves no coordinate further than this is at its fixed point. */
const fixedPointTolerance = 1e-14

/**
 * What is left to gain if the gains keep shrinking geometrically (Aitken's extrapolation), and never less than the last three gains:
 * just after an accelerated step, one ratio shows only the fastest-decaying part of the error.
 */
export function aitkenGain(values: number[]): number {
  if (values.length < 4) return Infinity
  const [first, second, third, last] = values.slice(-4)
  if (last - first <= 3 * roundingErrorOf(last)) return 0
  const ratio = (last - third) / (third - second)
  return ratio < 1 ? Math.max(last - first, ((last - third) * ratio) / (1 - ratio)) : Infinity
}

/** A Newton step along the boundary leaves rounding errors in the held coordinates. The square of this is one too. */
const roundsToZero = 1e-8

export type ConvergenceOrder = 'newton' | 'linear' | 'stochastic'

/**
 * Decides when a run has reached a maximum. A small step proves nothing, since EM converges only linearly, so the test is on the
 * log-likelihood still to gain: by the Newton decrement where it is affordable, else the model's own bound, else Aitken.
 */
export class StoppingRule {
  remainingGain = Infinity
  private readonly values: number[] = []
  private nextCheck = 0
  private closeInARow = 0

  constructor(
    private readonly objective: Objective,
    private readonly tolerance: number,
    private readonly order: ConvergenceOrder,
    private readonly useCurvature: boolean,
  ) {}

  /** 'converged', a move that the method itself would not find, or nothing to let the method go on. */
  judge(current: Evaluation, stuck: boolean): 'converged' | Move | undefined {
    const { objective } = this
    const iteration = stuck ? this.values.length : this.values.push(current.value) - 1
    const tolerance = Math.max(this.tolerance, roundingErrorOf(current.value))
    // EM nears a boundary ever more slowly, so a long run is now and then offered the boundary itself.
    const isLongRun = iteration >= longRun && Number.isInteger(Math.log2(iteration))
    const due =
      this.order === 'linear'
        ? iteration >= this.nextCheck && aitkenGain(this.values) < tolerance
        : iteration >= openingSteps(objective)
    if (!due && !stuck && !isLongRun) return undefined

    this.remainingGain = this.estimateGain(current, stuck)
    this.closeInARow = this.remainingGain < tolerance ? this.closeInARow + 1 : 0
    if (this.closeInARow >= (this.order === 'stochastic' ? 3 : 1)) {
      const snap = snapToBoundary(objective, current, boundaryReach.atConvergence)
      if (snap) return snap
      const upward = this.useCurvature ? objective.curvature(current.point)?.negativeCurvature : undefined
      return (upward && leaveSaddle(objective, current, upward)) ?? 'converged'
    }

    this.nextCheck = iteration * 1.1
    const snap = isLongRun ? snapToBoundary(objective, current, boundaryReach.inLongRun) : undefined
    // On the boundary the EM map cannot turn a singular covariance matrix, but a Newton step can.
    const isOnBoundary =
      this.order === 'linear' && heldCoordinates(objective.likelihood, current.point, roundsToZero).size > 0
    return snap ?? (isOnBoundary && this.useCurvature ? newtonMove(objective, current) : undefined)
  }

  private estimateGain({ point, next }: Evaluation, stuck: boolean): number {
    if (this.useCurvature) return this.objective.stepCurvature(point)?.gain ?? Infinity
    // A map that lands on its fixed point at once leaves no gains to extrapolate.
    const landed = stuck && next?.every((value, i) => Math.abs(value - point[i]) <= fixedPointTolerance)
    const values = stuck ? [...this.values.slice(-3), ...this.values.slice(-1)] : this.values
    return this.objective.likelihood.steps?.remainingGain?.(point) ?? (landed ? 0 : aitkenGain(values))
  }
}
