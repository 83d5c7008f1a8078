/*
 * Two-point linkage, the opening example of Dempster, Laird and Rubin (1977, JRSS B 39).
 *
 * Model         Each class of offspring is a sum of hidden cells of probability c θ^a (1 − θ)^b. In a cross, θ is the
 *               recombination fraction r, or r² or (1 − r)² with two dominant markers; ./designs gives the cells.
 * Missing data  Each offspring's hidden cell, such as the phase of a double heterozygote.
 * E-step        A = Σ a · E(count of the cell) and B = Σ b · E(count of the cell), given the counts of the classes.
 * M-step        θ = A / (A + B), clamped to the design's range, with α − 1 added to A and B under a Beta(α, α) prior.
 *
 * The arithmetic is that of ../multinomial/likelihood.ts, with the two probabilities (θ, 1 − θ).
 */

import { grid, type Vector } from '../../../numeric/vector'
import type { CellModel } from '../multinomial/cells'
import { cellLogLikelihood } from '../multinomial/likelihood'
import { intervalCoordinates } from '../multinomial/simplex'
import type { CrossDesign } from './designs/crosses'
import { thetaProbabilities, type ThetaMultinomial } from './designs/multinomial'

/** Of the scan for local maxima. */
const gridPoints = 200
/** The scan stops short of each end, where the objective may be infinite, by the range divided by this. */
const marginDivisor = 1e4

/** The objective's local maxima on a fine grid, as [θ, objective], highest first. */
export function gridMaxima(
  { classes: { cells }, range }: ThetaMultinomial,
  counts: Vector,
  concentration = 1,
): number[][] {
  const margin = (range[1] - range[0]) / marginDivisor
  const curve = grid(range[0] + margin, range[1] - margin, gridPoints).map((theta) => [
    theta,
    cellLogLikelihood(cells, counts, thetaProbabilities(theta)) + (concentration - 1) * Math.log(theta * (1 - theta)),
  ])
  return curve
    .filter(([, objective], at) => !(curve[at - 1]?.[1] >= objective) && !(curve[at + 1]?.[1] > objective))
    .sort((one, other) => other[1] - one[1])
}

/** The grid tells which end of the range may be reached, and where to start if there are several maxima. */
export function linkageModel(multinomial: ThetaMultinomial, counts: Vector, concentration = 1): CellModel {
  const { classes, range, start } = multinomial
  const [lower, upper] = range
  const [[best], ...others] = gridMaxima(multinomial, counts, concentration)
  const coordinates = best > (lower + upper) / 2 ? intervalCoordinates(upper, lower) : intervalCoordinates(lower, upper)
  return {
    cells: classes.cells,
    coordinates,
    concentration,
    range,
    start: thetaProbabilities(others.length > 0 ? best : start),
  }
}

/** The customary threshold for declaring linkage. */
export const lodThreshold = 3

/** The base-10 log of the likelihood ratio against free recombination (Morton 1955, Am. J. Hum. Genet. 7). */
export function lodAt({ classes: { cells }, thetaAt }: CrossDesign, counts: Vector, probabilities: Vector): number {
  const unlinked = cellLogLikelihood(cells, counts, thetaProbabilities(thetaAt(1 / 2)))
  return (cellLogLikelihood(cells, counts, probabilities) - unlinked) / Math.LN10
}
