import { correlation, proportion, type Estimand } from '../../../inference/estimand'
import { lowerCells } from '../../../latent/normal/matrices'
import { dot, indices, memoised, type Vector } from '../../../numeric/vector'
import type { FactorData } from './data'
import { FactorCoordinates } from './likelihood/coordinates'
import type { FactorStructure } from './structure'
import { alignedTo, solutionOf, type FactorSolution } from './rotation'

export interface FactorEstimands {
  uniquenesses: Estimand[]
  /** By factor, then column. */
  loadings: Estimand[]
  correlations: Estimand[]
  solutionAt(point: Vector): FactorSolution
  structureAt(point: Vector): FactorStructure
  /** From now on, orders and signs the factors to match those at the maximum. */
  alignLabels(maximum: Vector): void
}

export function factorEstimands(
  { data: { names }, rotation }: FactorData,
  coordinates: FactorCoordinates,
): FactorEstimands {
  const structureAt = memoised((point) => coordinates.structureAt(point))
  const unaligned = (point: Vector): FactorSolution => solutionOf(structureAt(point), rotation)
  let current = memoised(unaligned)
  const solutionAt = (point: Vector): FactorSolution => current(point)
  return {
    solutionAt,
    structureAt,
    alignLabels(maximum) {
      const reference = unaligned(maximum).factors
      current = memoised((point) => alignedTo(reference, unaligned(point)))
    },
    uniquenesses: names.map((name, i) => ({
      name: `uniqueness[${name}]`,
      label: `Uniqueness of ${name}`,
      role: 'parameter',
      range: proportion,
      value: (point) => {
        const { uniquenesses, loadings } = structureAt(point)
        return uniquenesses[i] / (uniquenesses[i] + dot(loadings[i], loadings[i]))
      },
    })),
    loadings: indices(coordinates.factors).flatMap((k) =>
      names.map((name, i): Estimand => ({
        name: `loading[${k + 1}, ${name}]`,
        label: `Loading of ${name} on factor ${k + 1}`,
        role: 'derived',
        jumps: coordinates.factors > 1,
        // An oblique pattern loading is a regression weight, and may pass 1.
        range: rotation === 'promax' ? undefined : correlation,
        value: (point) => solutionAt(point).factors[k][i],
      })),
    ),
    correlations: lowerCells(rotation === 'promax' ? coordinates.factors : 0)
      .filter(([k, l]) => k !== l)
      .map(([k, l]) => ({
        name: `cor[${l + 1}, ${k + 1}]`,
        label: `Correlation of factors ${l + 1} and ${k + 1}`,
        role: 'derived',
        jumps: coordinates.factors > 1,
        range: correlation,
        value: (point) => solutionAt(point).correlations[k][l],
      })),
  }
}
