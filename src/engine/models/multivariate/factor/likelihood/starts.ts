import type { Random } from '../../../../numeric/random'
import type { Vector } from '../../../../numeric/vector'
import type { FactorData } from '../data'
import { FactorCoordinates } from './coordinates'
import { bestLoadings, type FactorStructure } from '../structure'

/** The starts, and the coordinates that the first of them fixes. */
export interface FactorStarts {
  coordinates: FactorCoordinates
  start: Vector
  draw(random: Random): Vector
}

/** Keeps every factor's starting loadings off zero, which EM cannot leave. */
const leastStartingEigenvalue = 0.01

/**
 * Each uniqueness starts as a share of 1 / (S⁻¹)ᵢᵢ, the variance that the other columns leave unexplained. The first
 * start takes the share 1 − k / 2p for k factors and p columns, as R's factanal does, and the others draw it from 0.05
 * to 1.
 */
export function factorStarts({ sampleNormal, factors }: FactorData): FactorStarts {
  const { mean, precision, factor } = sampleNormal
  const structureFor = (share: () => number): FactorStructure => {
    const uniquenesses = mean.map((_, i) => share() / precision[i][i])
    return { mean, uniquenesses, loadings: bestLoadings(factor, uniquenesses, factors, leastStartingEigenvalue) }
  }
  const first = structureFor(() => 1 - factors / (2 * mean.length))
  const coordinates = new FactorCoordinates(first.loadings)
  return {
    coordinates,
    start: coordinates.pointOf(first),
    draw: (random) => coordinates.pointOf(structureFor(() => 0.05 + 0.95 * random.uniform())),
  }
}
