import { logWeightsAt } from '../../../../latent/mixture/weights'
import type { Gaussian } from '../../../../latent/normal/gaussian'
import { lowerCells, packedIndex } from '../../../../latent/normal/matrices'
import { momentCount } from '../../../../latent/normal/moments'
import { featureProducts } from '../../../../latent/normal/products'
import type { Rows } from '../../../../latent/normal/rows'
import { jacobian } from '../../../../numeric/differences'
import { apply, transpose, zeros, type Matrix } from '../../../../numeric/matrix'
import { difference, dot, indices, sum, type Vector } from '../../../../numeric/vector'
import type { NormalCoordinates } from './coordinates'

/** A row shared between two components by less than this adds nothing that shows in a standard error. */
const negligible = 1e-10

/** log(weight · density), as coefficients of the packed moments φ of x − centre. */
function naturalParameters({ mean, precision, logDeterminant }: Gaussian, logWeight: number, centre: Vector): Vector {
  const shift = difference(mean, centre)
  const precisionTimesShift = apply(precision, shift)
  const natural = new Float64Array(momentCount(mean.length))
  natural[0] = logWeight - (logDeterminant + dot(shift, precisionTimesShift)) / 2
  precision.forEach((row, i) => {
    natural[packedIndex(i + 1, 0)] = precisionTimesShift[i]
    for (let j = 0; j <= i; j++) natural[packedIndex(i + 1, j + 1)] = i === j ? -row[j] / 2 : -row[j]
  })
  return natural
}

/** Writes each row's weight times τk τl into `products`. */
function pairWeights(products: Vector, weights: Vector, memberships: Vector, k: number, l: number): void {
  const count = memberships.length / weights.length
  for (let position = 0, from = 0; position < weights.length; position++, from += count) {
    const both = memberships[from + k] * memberships[from + l]
    products[position] = both < negligible ? 0 : weights[position] * both
  }
}

/**
 * The missing information (Louis 1982) of complete rows: over rows and pairs of components,
 * Σ τk τl (sk − sl)(sk − sl)', where sk, the score of log(πk fk), is linear in φ.
 */
export function missingInformation(
  rows: Rows,
  point: Vector,
  memberships: Vector,
  { count, componentAt, coordinatesOf, scales }: NormalCoordinates,
): Matrix {
  const allScales = scales(point)
  const components = indices(count).map((k) => componentAt(point, k))
  const weights = new Float64Array(rows.weights.length)
  const information = zeros(point.length)
  for (const [k, l] of lowerCells(count).filter(([first, second]) => first > second)) {
    pairWeights(weights, rows.weights, memberships, k, l)
    if (sum(weights) === 0) continue
    // About the tighter component, whose large coefficients would otherwise cancel.
    const centre = components[components[k].logDeterminant < components[l].logDeterminant ? k : l].mean
    const involved = [...new Set([...coordinatesOf(k), ...coordinatesOf(l)])]
    const contrast = (own: Vector): Vector => {
      const at = point.slice()
      involved.forEach((index, a) => (at[index] = own[a]))
      const logWeights = logWeightsAt(at, count)
      const natural = (one: number): Vector => naturalParameters(componentAt(at, one), logWeights[one], centre)
      return difference(natural(k), natural(l))
    }
    const [own, ownScales] = [point, allScales].map((whole) => Float64Array.from(involved, (index) => whole[index]))
    const derivatives = jacobian(contrast, own, undefined, ownScales)
    // Equal covariances have no use for any product of two columns, and diagonal ones only for the squares.
    const used = derivatives.map((row) => row.some((value) => value !== 0))
    const features = lowerCells(rows.width + 1).filter((_, at) => used[at])
    const moments = featureProducts({ ...rows, weights }, features, centre)
    const coefficients = transpose(derivatives.filter((_, at) => used[at]))
    coefficients.forEach((row, a) =>
      apply(coefficients, apply(moments, row)).forEach((value, b) => (information[involved[a]][involved[b]] += value)),
    )
  }
  return information
}
