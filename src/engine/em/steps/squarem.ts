import { along, difference, norm, type Vector } from '../../numeric/vector'
import { isNoWorse, type Objective, type Evaluation } from '../objective'
import { emStepper, type Stepper } from './stepper'

/** A long step excites the fast-decaying errors, which the next removes. So a fall is given this many steps to recover. */
const mostRecoveries = 3

/**
 * Squared extrapolation (Varadhan and Roland 2008, scheme 3). With r = G(θ) − θ, v = G(G(θ)) − 2G(θ) + θ and
 * α = ‖r‖ / ‖v‖, the step is to G(θ + 2αr + α²v).
 */
export function squaremStepper(objective: Objective): Stepper {
  const emStep = emStepper(objective)
  let longest = 4
  const extrapolate = (origin: Vector, stepped: Evaluation): { to: Evaluation; length: number } => {
    const first = difference(stepped.point, origin)
    const second = difference(difference(objective.nextOf(stepped), stepped.point), first)
    const length = Math.min(longest, norm(first) / norm(second))
    if (!(length > 1)) return { to: stepped, length }
    const extrapolated = objective.mappedAt(along(along(origin, first, 2 * length), second, length ** 2))
    return { to: extrapolated.value > -Infinity ? objective.mappedAt(extrapolated.next) : extrapolated, length }
  }
  return (current) => {
    const plain = emStep(current)
    if (!plain) return undefined
    const { to: stabilised, length } = extrapolate(current.point, plain.to)
    if (stabilised === plain.to) return plain

    let to = stabilised
    for (let tries = 0; tries < mostRecoveries && to.value > -Infinity && !isNoWorse(to, plain.to); tries++)
      to = extrapolate(to.point, objective.mappedAt(objective.nextOf(to))).to
    if (!isNoWorse(to, plain.to)) {
      longest = Math.max(2, length / 4)
      return plain
    }
    if (length === longest) longest *= 4
    return { to, kind: 'squarem' }
  }
}
