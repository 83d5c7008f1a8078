import type { Vector } from '../../numeric/vector'
import type { Mixture } from './family'

/** A unit's posterior probability of each component. */
export type MembershipLookup = (unit: number) => Vector

export function membershipsOf({ data, components }: Mixture, point: Vector): MembershipLookup {
  const { count } = components
  const memberships = new Float64Array(data.weights.length * count)
  components.eStep(data, point, memberships)
  return (unit) => memberships.subarray(unit * count, (unit + 1) * count)
}
