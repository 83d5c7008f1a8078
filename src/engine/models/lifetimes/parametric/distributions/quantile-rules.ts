// Rules for an expectation over a censoring interval, as a weighted sum over its conditional quantiles.
import { Random } from '../../../../numeric/random'
import { grid, sum, type Vector } from '../../../../numeric/vector'

/** Nodes in (0, 1), with weights that add up to 1. */
export interface QuantileRule {
  nodeWeights: Vector
  /** A node's distance from 0, and from 1: apart, to keep the digits of both tails. */
  place(node: number, into: { below: number; above: number }): void
}

/**
 * Tanh-sinh quadrature (Takahasi and Mori 1974, Publications of RIMS). Its nodes crowd towards both ends, where the
 * quantile function is singular.
 */
function tanhSinh(): QuantileRule {
  const steps = grid(-3.25, 3.25, 53)
  const below = Float64Array.from(steps, (step) => 1 / (1 + Math.exp(-Math.PI * Math.sinh(step))))
  const above = below.slice().reverse()
  const jacobians = below.map((share, node) => share * above[node] * Math.cosh(steps[node]))
  return {
    nodeWeights: jacobians.map((jacobian) => jacobian / sum(jacobians)),
    place(node, into) {
      into.below = below[node]
      into.above = above[node]
    },
  }
}

export const quadrature = tanhSinh()

/** One draw from each of `draws` equally likely strata. */
export function stratifiedDraws(draws: number, random: Random): QuantileRule {
  return {
    nodeWeights: new Float64Array(draws).fill(1 / draws),
    place(node, into) {
      const offset = random.uniform()
      into.below = (node + offset) / draws
      into.above = (draws - node - offset) / draws
    },
  }
}
