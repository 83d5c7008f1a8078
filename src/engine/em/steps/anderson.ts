import { addScaled, apply, cholesky, choleskySolve, gram, identity, type Matrix } from '../../numeric/matrix'
import { along, difference, dot, norm, scaled, type Vector } from '../../numeric/vector'
import { isNoWorse, type Objective } from '../objective'
import { emStepper, type Stepper } from './stepper'

/** The damping of the least-squares problem, whose columns have unit length. */
const ridge = { first: 1e-3, least: 1e-12, most: 1e-2 }

/**
 * Anderson acceleration (Walker and Ni 2011; damped as by Henderson and Varadhan 2019). With r = G(θ) − θ, and the recent
 * changes of r and of G(θ) as the columns of ΔR and ΔG: γ minimises ‖r − ΔR γ‖² + λ‖γ‖², and the step is to G(θ) − ΔG γ.
 * The ridge λ damps it towards the EM step, more after each failure; the history restarts when full or failing.
 */
export function andersonStepper(objective: Objective, mostRemembered = 10): Stepper {
  const emStep = emStepper(objective)
  const memory = Math.min(mostRemembered, objective.likelihood.start.length + 2)
  let previous: { residual: Vector; next: Vector } | undefined
  let residualChanges: Matrix = []
  let nextChanges: Matrix = []
  let damping = ridge.first
  let longestRatio = 10

  return (current) => {
    const next = objective.nextOf(current)
    const residual = difference(next, current.point)
    if (residualChanges.length === memory) [residualChanges, nextChanges] = [[], []]
    if (previous) {
      const change = difference(residual, previous.residual)
      const size = norm(change) || 1
      residualChanges.push(scaled(change, 1 / size))
      nextChanges.push(scaled(difference(next, previous.next), 1 / size))
    }
    previous = { residual, next }
    if (residualChanges.length === 0) return emStep(current)

    const normal = addScaled(gram(residualChanges), identity(residualChanges.length), damping)
    const coefficients = choleskySolve(cholesky(normal), apply(residualChanges, residual))
    const extrapolation = nextChanges.reduce(
      (total, change, k) => along(total, change, -coefficients[k]),
      scaled(next, 0),
    )
    const length = Math.min(1, (longestRatio * norm(residual)) / norm(extrapolation))
    // Where EM is speeding up, the fixed point that the history suggests lies behind, so the extrapolation is reversed.
    const signedLength = dot(along(residual, extrapolation, length), residual) < 0 ? -length : length
    const to = objective.mappedAt(along(next, extrapolation, signedLength))
    if (isNoWorse(to, current)) {
      damping = Math.max(ridge.least, damping / 10)
      if (length < 1) longestRatio *= 3
      return { to, kind: 'anderson' }
    }
    damping = Math.min(ridge.most, damping * 10)
    longestRatio = Math.max(2, (length * norm(extrapolation)) / norm(residual) / 3 || 0)
    return emStep(current)
  }
}
