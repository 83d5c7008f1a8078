import type { Likelihood } from '../../../em/likelihood'
import type { Vector } from '../../../numeric/vector'
import type { CellModel, ObservedCell } from '../multinomial/cells'
import { cellLikelihood, expectedFactorCounts } from '../multinomial/likelihood'
import { normalised, simplexCoordinates } from '../multinomial/simplex'
import type { DominanceSystem } from './systems/system'

/** Gene counting starts from equal frequencies. A few steps of it find a common allele to build coordinates about. */
export function alleleModel(
  alleles: string[],
  cells: ObservedCell[],
  counts: Vector,
  concentration?: number,
): CellModel {
  const start = normalised(Float64Array.from(alleles, () => 1))
  let pilot = start
  for (let step = 0; step < 20; step++) pilot = normalised(expectedFactorCounts(cells, counts, pilot))
  return {
    cells,
    start,
    concentration,
    coordinates: simplexCoordinates(alleles.length, pilot.indexOf(Math.max(...pilot))),
  }
}

export function alleleLikelihood(system: DominanceSystem, model: CellModel, counts: Vector): Likelihood {
  const likelihood = cellLikelihood(model, counts)
  if (system.isUnimodal) return likelihood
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
