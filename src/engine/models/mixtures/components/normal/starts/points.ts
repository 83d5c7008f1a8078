import type { Matrix } from '../../../../../numeric/matrix'
import type { Vector } from '../../../../../numeric/vector'

/** Rows without missing cells, one vector each. */
export interface WeightedPoints {
  values: Matrix
  weights: Vector
}

/** The total weight of some rows, their mean, and their sums of squares and products about it. */
export interface GroupMoments {
  count: number
  mean: Vector
  scatter: Matrix
}
