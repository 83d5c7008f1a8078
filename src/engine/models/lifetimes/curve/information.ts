import type { ReducedInformation } from '../../../em/likelihood'
import { zeros } from '../../../numeric/matrix'
import type { Vector } from '../../../numeric/vector'
import type { HazardTerms } from '../nonparametric/hazard-terms'
import { evaluate } from '../nonparametric/solver/evaluate'
import { supportLaplacian } from '../nonparametric/solver/hybrid'

/** Inverting the information takes the cube of this. */
export const mostJumpsWithErrors = 600

/**
 * The observed information of the cumulative hazards after the jumps, the other hazards being held at zero.
 * With exact times their increments are independent, which gives Greenwood's formula.
 */
export function supportInformation(terms: HazardTerms, hazards: Vector): ReducedInformation | undefined {
  const { support, adjacentWeights, from, to, edgeWeights } = supportLaplacian(terms, evaluate(terms, hazards))
  const size = support.length
  if (edgeWeights.length === 0) return { form: 'increments', precisions: adjacentWeights.slice(1, size + 1) }
  if (size > mostJumpsWithErrors) return undefined
  const information = zeros(size)
  const join = (earlier: number, later: number, weight: number): void => {
    information[later - 1][later - 1] += weight
    if (earlier === 0) return
    information[earlier - 1][earlier - 1] += weight
    information[later - 1][earlier - 1] -= weight
  }
  for (let node = 1; node <= size; node++) join(node - 1, node, adjacentWeights[node])
  edgeWeights.forEach((weight, i) => join(from[i], to[i], weight))
  return { form: 'profiled', matrix: information }
}
