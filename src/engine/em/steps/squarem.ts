import { along, difference, norm, type Vector } from '../../numeric/vector'
import { isNoWorse, type Objective, type Evaluation } from '../objective'
import { emStepper, type Stepper } from './stepper'

/** A long leap stirs up the fast-dying errors. The next leap removes them, so a fall is given this many to recover. */
const mostRecoveries = 3

/** Squared extrapolation (Varadhan and Roland 2008, scheme 3), then one EM step to steady it. */
export function squaremStepper(objective: Objective): Stepper {
  const emStep = emStepper(objective)
  let longest = 4
  const leapFrom = (origin: Vector, stepped: Evaluation): { to: Evaluation; length: number } => {
    const first = difference(stepped.point, origin)
    const second = difference(difference(objective.nextOf(stepped), stepped.point), first)
    const length = Math.min(longest, norm(first) / norm(second))
    if (!(length > 1)) return { to: stepped, length }
    const leap = objective.mappedAt(along(along(origin, first, 2 * length), second, length ** 2))
    return { to: leap.value > -Infinity ? objective.mappedAt(leap.next) : leap, length }
  }
  return (current) => {
    const plain = emStep(current)
    if (!plain) return undefined
    const { to: landed, length } = leapFrom(current.point, plain.to)
    if (landed === plain.to) return plain

    let to = landed
    for (let tries = 0; tries < mostRecoveries && to.value > -Infinity && !isNoWorse(to, plain.to); tries++)
      to = leapFrom(to.point, objective.mappedAt(objective.nextOf(to))).to
    if (!isNoWorse(to, plain.to)) {
      longest = Math.max(2, length / 4)
      return plain
    }
    if (length === longest) longest *= 4
    return { to, kind: 'squarem' }
  }
}
