import type { Range } from '../../../inference/estimand'
import { sum, type Vector } from '../../../numeric/vector'
import type { SimplexCoordinates } from './simplex'

/** A complete-data class, such as a genotype. Its probability is `coefficient` · ∏ probabilities[factors]. */
export interface HiddenCell {
  coefficient: number
  factors: number[]
}

/** A class that is counted, such as a phenotype. */
export interface ObservedCell {
  name: string
  hidden: HiddenCell[]
  /** The other cells are exclusive and add up to 1. This one overlaps them, or has a single copy of the locus. */
  partial?: 'ambiguous' | 'one-copy'
}

/** The class of an observation that is known only to be in one of these. */
export function anyOf(cells: ObservedCell[]): ObservedCell {
  const distinct = [...new Set(cells)]
  if (distinct.length === 1) return distinct[0]
  const name = distinct.map((cell) => cell.name).join(' or ')
  return { name, hidden: distinct.flatMap(({ hidden }) => hidden), partial: 'ambiguous' }
}

/** A multinomial whose observed cells are sums of hidden ones, without its counts. */
export interface CellModel {
  cells: ObservedCell[]
  coordinates: SimplexCoordinates
  /** Starting probabilities. */
  start: Vector
  /** Where the first of two probabilities is held. */
  range?: Range
  /** Of a symmetric Dirichlet prior. */
  concentration?: number
}

/** Leaving out the factor at one position, or two, gives a term of the first or second derivative. */
export function hiddenProbability(
  { coefficient, factors }: HiddenCell,
  probabilities: Vector,
  without = -1,
  andWithout = -1,
): number {
  let probability = coefficient
  for (let at = 0; at < factors.length; at++)
    if (at !== without && at !== andWithout) probability *= probabilities[factors[at]]
  return probability
}

export function hiddenProbabilities({ hidden }: ObservedCell, probabilities: Vector): Vector {
  return Float64Array.from(hidden, (cell) => hiddenProbability(cell, probabilities))
}

export function cellProbabilities(cells: ObservedCell[], probabilities: Vector): Vector {
  return Float64Array.from(cells, (cell) => sum(hiddenProbabilities(cell, probabilities)))
}
