import { transpose, type Matrix } from '../../numeric/matrix'
import { orthogonalise } from '../../numeric/orthogonal'
import type { Random } from '../../numeric/random'
import { concatenated, dot, indices, sum, type Vector } from '../../numeric/vector'
import type { Mixture } from './family'
import { cluster } from './k-means'
import { drawIndex } from './sampling'

/** Added to the variances within k-means clusters, so that none starts at zero. */
const varianceRidge = 0.001
/** The weight, in a component's first fit, of units outside its group. It keeps the component from collapsing. */
const outsideWeight = 0.01
/** Added to each exponential draw of a random partition's proportions, so that no group is tiny. */
const proportionOffset = 0.3

/** The features in coordinates where they are uncorrelated, so that distance is Mahalanobis distance. */
function whiten(features: Matrix, weights: Vector): Matrix {
  const { columns } = orthogonalise([weights.map(() => 1), ...transpose(features)], weights)
  return transpose(columns)
}

function logitsOfGroups(groups: Int32Array, weights: Vector, count: number): number[] {
  const counts = new Float64Array(count).fill(1)
  groups.forEach((group, at) => (counts[group] += weights[at]))
  return Array.from(counts.subarray(0, -1), (size) => Math.log(size / counts[count - 1]))
}

/**
 * The ways to draw a start. Each favours other maxima: k-means finds round groups far apart, whitening finds long
 * parallel ones, and a random partition finds a narrow group inside a wide one.
 */
export function randomStarts({ data, components }: Mixture): ((random: Random) => Vector)[] {
  const { weights } = data
  const { count, ownCoordinates: own, starts } = components
  const total = sum(weights)
  const features = indices(weights.length).map((unit) => starts.features(data, unit))

  const atRandomUnits = (random: Random): Vector => {
    const { centres } = cluster(features, weights, count, random, false)
    const variances = centres[0].map(() => 1)
    return concatenated([new Float64Array(count - 1), starts.fromCentres(centres, variances)])
  }
  const byKMeans = (random: Random): Vector => {
    const { centres, nearest } = cluster(features, weights, count, random, true)
    const squares = new Float64Array(centres[0].length)
    for (let at = 0; at < features.length; at++)
      for (let j = 0; j < squares.length; j++)
        squares[j] += weights[at] * (features[at][j] - centres[nearest[at]][j]) ** 2
    const variances = squares.map((value) => value / total + varianceRidge)
    return concatenated([logitsOfGroups(nearest, weights, count), starts.fromCentres(centres, variances)])
  }

  const origin = transpose(features).map((column) => dot(column, weights) / total)
  const identical = concatenated([
    new Float64Array(count - 1),
    starts.fromCentres(Array(count).fill(new Float64Array(origin)), new Float64Array(origin.length).fill(1)),
  ])
  const everyUnit = Int32Array.from(weights.keys())
  /**
   * Each component is fitted to its group by one M-step from identical components, where every unit is shared equally.
   */
  const fittedTo = (groups: Int32Array): Vector => {
    const fits = indices(count).map((k) => {
      const groupWeights = weights.map((weight, at) => (groups[at] === k ? weight : outsideWeight * weight))
      return components.eStep(components.subset(data, everyUnit, groupWeights), identical).mStep()
    })
    const shared = fits[0].slice(count * own).map((_, at) => sum(fits.map((fit) => fit[count * own + at])))
    return concatenated([
      logitsOfGroups(groups, weights, count),
      ...fits.map((fit) => fit.slice(0, own)),
      shared.map((value) => value / count),
    ])
  }
  let whitened: Matrix | undefined
  const byWhitenedUnits = (random: Random): Vector =>
    fittedTo(cluster((whitened ??= whiten(features, weights)), weights, count, random, false).nearest)
  const byRandomPartition = (random: Random): Vector => {
    const proportions = new Float64Array(count).map(() => proportionOffset + random.exponential())
    return fittedTo(everyUnit.map(() => drawIndex(proportions, random)))
  }
  return [byKMeans, byWhitenedUnits, byRandomPartition, atRandomUnits]
}
