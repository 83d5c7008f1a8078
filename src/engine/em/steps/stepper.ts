import { sizeOf } from '../../numeric/differences'
import { along, type Vector } from '../../numeric/vector'
import { isNoWorse, type Move, type Objective, type Evaluation } from '../objective'

/** The share of the objective by which rounding in a model's own sums can lower it. */
const modelRounding = 1e-11

/** One iteration of a method. It never lowers the objective, unless it is stochastic, and gives nothing when stuck. */
export type Stepper = (current: Evaluation) => Move | undefined

export function emStepper(objective: Objective): Stepper {
  return (current) => {
    const to = objective.mappedAt(objective.nextOf(current))
    // EM cannot descend, so a fall is rounding in the model's own sums, which may exceed the driver's allowance.
    return to.value >= current.value - modelRounding * Math.abs(current.value)
      ? { to, kind: objective.mapKind }
      : undefined
  }
}

/** Halves a step until it is no worse than staying. No coordinate moves by more than twice its size. */
export function backtrack(
  objective: Objective,
  current: Evaluation,
  step: Vector,
  halvings: number,
): Evaluation | undefined {
  const reach = step.reduce((most, value, i) => Math.max(most, Math.abs(value) / sizeOf(current.point[i])), 0)
  let length = Math.min(1, 2 / reach)
  for (let attempt = 0; attempt <= halvings; attempt++, length /= 2) {
    const candidate = objective.at(along(current.point, step, length))
    if (isNoWorse(candidate, current)) return candidate
  }
  return undefined
}
