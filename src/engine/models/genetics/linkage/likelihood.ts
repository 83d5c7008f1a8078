import { grid, type Vector } from '../../../numeric/vector'
import type { CellModel } from '../multinomial/cells'
import { cellLogLikelihood } from '../multinomial/likelihood'
import { intervalCoordinates } from '../multinomial/simplex'
import type { CrossDesign } from './designs/crosses'
import { thetaProbabilities, type ThetaMultinomial } from './designs/multinomial'

/** The objective's local maxima on a fine grid, as [θ, height], highest first. */
export function gridMaxima(
  { classes: { cells }, range }: ThetaMultinomial,
  counts: Vector,
  concentration = 1,
): number[][] {
  const margin = (range[1] - range[0]) / 1e4
  const curve = grid(range[0] + margin, range[1] - margin, 200).map((theta) => [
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

/** The base-10 log of the likelihood ratio against free recombination. */
export function lodAt({ classes: { cells }, thetaAt }: CrossDesign, counts: Vector, probabilities: Vector): number {
  const unlinked = cellLogLikelihood(cells, counts, thetaProbabilities(thetaAt(1 / 2)))
  return (cellLogLikelihood(cells, counts, probabilities) - unlinked) / Math.LN10
}
