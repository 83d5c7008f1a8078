import type { Range } from '../../../../inference/estimand'
import type { Vector } from '../../../../numeric/vector'
import type { Classification } from '../../counts/tally'
import type { HiddenCell } from '../../multinomial/cells'

/** A multinomial in (θ, 1 - θ). */
export interface ThetaMultinomial {
  classes: Classification
  range: Range
  start: number
}

/** A hidden cell of probability c · θ^a · (1 - θ)^b. */
export function monomialCell(coefficient: number, a: number, b: number): HiddenCell {
  return { coefficient, factors: [...new Array<number>(a).fill(0), ...new Array<number>(b).fill(1)] }
}

export const thetaProbabilities = (theta: number): Vector => Float64Array.of(theta, 1 - theta)
