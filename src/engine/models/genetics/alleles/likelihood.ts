/*
 * Allele frequencies by gene counting (Ceppellini, Siniscalco and Smith 1955, Annals of Human Genetics 20).
 *
 * Model         Hardy-Weinberg proportions: genotype j/k has probability p_j² if j = k, and 2 p_j p_k otherwise. A
 *               single copy of allele j has p_j. A phenotype's probability is the sum over its genotypes.
 * Missing data  Each individual's genotype.
 * E-step        Divide each phenotype's count among its genotypes in proportion to their probabilities, and count the
 *               copies m_k of each allele.
 * M-step        p_k = m_k / Σ m, with α − 1 added to each m_k under a Dirichlet(α) prior.
 *
 * The arithmetic is that of ../multinomial/likelihood.ts, with genotypes as the hidden cells.
 */

import type { Likelihood } from '../../../em/likelihood'
import type { Vector } from '../../../numeric/vector'
import type { CellModel, ObservedCell } from '../multinomial/cells'
import { cellLikelihood, expectedFactorCounts } from '../multinomial/likelihood'
import { normalised, simplexCoordinates } from '../multinomial/simplex'
import type { DominanceSystem } from './systems/system'

/** Steps of gene counting that find a common allele, to be the reference of the coordinates. */
const pilotSteps = 20
/** For a system that may have several maxima. */
const defaultStarts = 10

/** Gene counting starts from equal frequencies. */
export function alleleModel(
  alleles: string[],
  cells: ObservedCell[],
  counts: Vector,
  concentration?: number,
): CellModel {
  const start = normalised(Float64Array.from(alleles, () => 1))
  let pilot = start
  for (let step = 0; step < pilotSteps; step++) pilot = normalised(expectedFactorCounts(cells, counts, pilot))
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
        count: defaultStarts,
        draw: (random) => model.coordinates.pointOf(normalised(model.start.map(() => random.exponential()))),
      },
    },
  }
}
