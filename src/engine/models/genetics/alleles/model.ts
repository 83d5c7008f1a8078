import type { Likelihood } from '../../../em/likelihood'
import { proportion, type Estimand } from '../../../inference/estimand'
import type { Vector } from '../../../numeric/vector'
import { cellLikelihood, expectedFactors, type CellModel, type ObservedCell } from '../hidden-cells'
import { normalised, simplex } from '../simplex'
import type { System } from './system'

/** Gene counting starts from equal frequencies. A few steps of it find a common allele to build coordinates about. */
export function alleleModel(
  alleles: string[],
  cells: ObservedCell[],
  counts: Vector,
  concentration?: number,
): CellModel {
  const start = normalised(Float64Array.from(alleles, () => 1))
  let rough = start
  for (let step = 0; step < 20; step++) rough = normalised(expectedFactors(cells, counts, rough))
  return { cells, start, concentration, coordinates: simplex(alleles.length, rough.indexOf(Math.max(...rough))) }
}

export function alleleLikelihood(system: System, model: CellModel, counts: Vector): Likelihood {
  const likelihood = cellLikelihood(model, counts)
  if (system.concave) return likelihood
  return {
    ...likelihood,
    maxima: {
      restarts: {
        count: 10,
        draw: (random) => model.coordinates.pointOf(normalised(model.start.map(() => random.exponential()))),
      },
    },
  }
}

export function alleleEstimands({ alleles }: System, { coordinates }: CellModel): Estimand[] {
  return alleles.map((allele, index) => ({
    name: `p[${allele}]`,
    label: `Allele ${allele}`,
    role: 'parameter',
    range: proportion,
    value: (point) => coordinates.probabilities(point)[index],
  }))
}
