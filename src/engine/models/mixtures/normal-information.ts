import type { Gaussian } from '../../latent/normal/gaussian'
import { lowerCells, packedIndex } from '../../latent/normal/matrices'
import { momentCount } from '../../latent/normal/moments'
import { featureProducts } from '../../latent/normal/products'
import type { Rows } from '../../latent/normal/rows'
import { jacobian } from '../../numeric/differences'
import { apply, transpose, zeros, type Matrix } from '../../numeric/matrix'
import { difference, dot, indices, sum, type Vector } from '../../numeric/vector'
import { logWeightsAt } from './family'

/** A row shared between two components by less than this adds nothing that shows in a standard error. */
const negligible = 1e-10

/** log(weight · density), as coefficients of the packed moments φ of x − centre. */
function naturalParameters({ mean, precision, logDeterminant }: Gaussian, logWeight: number, centre: Vector): Vector {
  const shift = difference(mean, centre)
  const precisionTimesMean = apply(precision, shift)
  const natural = new Float64Array(momentCount(mean.length))
  natural[0] = logWeight - (logDeterminant + dot(shift, precisionTimesMean)) / 2
  precision.forEach((row, i) => {
    natural[packedIndex(i + 1, 0)] = precisionTimesMean[i]
    for (let j = 0; j <= i; j++) natural[packedIndex(i + 1, j + 1)] = i === j ? -row[j] / 2 : -row[j]
  })
  return natural
}

/** Writes each row's weight times τk τl into `shared`. */
function share(shared: Vector, weights: Vector, memberships: Vector, k: number, l: number): void {
  const count = memberships.length / weights.length
  for (let place = 0, from = 0; place < weights.length; place++, from += count) {
    const both = memberships[from + k] * memberships[from + l]
    shared[place] = both < negligible ? 0 : weights[place] * both
  }
}

/** Louis's missing information: over rows and pairs of components, Σ τk τl (sk − sl)(sk − sl)', with s linear in φ. */
export function missingInformation(
  rows: Rows,
  point: Vector,
  memberships: Vector,
  componentAt: (point: Vector, component: number) => Gaussian,
  coordinatesOf: (component: number) => number[],
  sizes: Vector,
): Matrix {
  const count = memberships.length / rows.weights.length
  const components = indices(count).map((k) => componentAt(point, k))
  const weights = new Float64Array(rows.weights.length)
  const information = zeros(point.length)
  for (const [k, l] of lowerCells(count).filter(([first, second]) => first > second)) {
    share(weights, rows.weights, memberships, k, l)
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
    const [own, ownSizes] = [point, sizes].map((whole) => Float64Array.from(involved, (index) => whole[index]))
    const derivatives = jacobian(contrast, own, undefined, ownSizes)
    // Equal covariances have no use for any product of two columns, and diagonal ones only for the squares.
    const used = derivatives.map((row) => row.some((value) => value !== 0))
    const features = lowerCells(rows.width + 1).filter((_, at) => used[at])
    const moments = featureProducts({ ...rows, weights }, features, centre)
    const slopes = transpose(derivatives.filter((_, at) => used[at]))
    slopes.forEach((slope, a) =>
      apply(slopes, apply(moments, slope)).forEach((value, b) => (information[involved[a]][involved[b]] += value)),
    )
  }
  return information
}
