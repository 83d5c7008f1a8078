import { rowAt, subsetRows, type Rows } from '../../latent/normal/rows'
import { transpose, zeros, type Matrix } from '../../numeric/matrix'
import { addMultiple, orthogonalise } from '../../numeric/orthogonal'
import type { Random } from '../../numeric/random'
import { concatenated, dot, indices, sum, type Vector } from '../../numeric/vector'
import type { Family } from './family'

/** About `size` observations at even steps through the sorted rows, weighted up to the whole. */
export function subsample(rows: Rows, size: number): Rows {
  if (rows.weights.length <= 2 * size) return rows
  const step = sum(rows.weights) / size
  const [places, weights]: number[][] = [[], []]
  for (let place = 0, passed = step / 2; place < rows.weights.length; place++) {
    const hits = Math.floor((passed += rows.weights[place]) / step)
    passed -= hits * step
    if (hits === 0) continue
    places.push(place)
    weights.push(hits * step)
  }
  return subsetRows(rows, Int32Array.from(places), Float64Array.from(weights))
}

export function drawIndex(weights: Vector, random: Random): number {
  let left = random.uniform() * sum(weights)
  for (let at = 0; at < weights.length; at++) if ((left -= weights[at]) < 0) return at
  return 0
}

function distance(first: Vector, second: Vector): number {
  let total = 0
  for (let j = 0; j < first.length; j++) total += (first[j] - second[j]) ** 2
  return total
}

/** Centres, and the nearest of them to each place. */
interface Clusters {
  centres: Matrix
  nearest: Int32Array
}

/** Centres at random places; if `refined`, chosen by k-means++ and moved by a few rounds of k-means. */
function cluster(places: Matrix, weights: Vector, count: number, random: Random, refined: boolean): Clusters {
  const [gaps, nearest] = [weights.map(() => Infinity), new Int32Array(weights.length)]
  const claim = (centre: Vector, k: number): void => {
    for (let at = 0; at < places.length; at++) {
      const gap = distance(places[at], centre)
      // A tie goes to the earlier centre, whatever the rounding.
      if (!(gap < gaps[at] * (1 - 1e-9))) continue
      gaps[at] = gap
      nearest[at] = k
    }
  }
  let centres: Matrix = indices(count).map((k) => {
    const chances = weights.map((weight, at) => weight * (k === 0 ? 1 : refined ? gaps[at] : Math.sign(gaps[at])))
    const centre = places[drawIndex(chances, random)]
    claim(centre, k)
    return centre
  })
  for (let round = 0; refined && round < 3; round++) {
    const [sums, counts] = [zeros(count, centres[0].length), new Float64Array(count)]
    for (let at = 0; at < places.length; at++) {
      counts[nearest[at]] += weights[at]
      addMultiple(sums[nearest[at]], places[at], weights[at])
    }
    centres = sums.map((total, k) => (counts[k] > 0 ? total.map((value) => value / counts[k]) : centres[k]))
    gaps.fill(Infinity)
    centres.forEach(claim)
  }
  return { centres, nearest }
}

/** The places in coordinates where they are uncorrelated, so that distance is Mahalanobis's. */
function whiten(places: Matrix, weights: Vector): Matrix {
  const { columns } = orthogonalise([weights.map(() => 1), ...transpose(places)], weights)
  return transpose(columns)
}

function logitsOfGroups(groups: Int32Array, weights: Vector, components: number): number[] {
  const counts = new Float64Array(components).fill(1)
  groups.forEach((group, at) => (counts[group] += weights[at]))
  return Array.from(counts.subarray(0, -1), (count) => Math.log(count / counts[components - 1]))
}

/**
 * The ways to draw a start. Each favours other maxima: k-means finds round groups far apart, whitening finds long
 * parallel ones, and a random split finds a narrow group inside a wide one.
 */
export function startDrawers(rows: Rows, family: Family): ((random: Random) => Vector)[] {
  const { weights } = rows
  const { components, own } = family
  const total = sum(weights)
  const places = indices(weights.length).map((place) => family.locate(rowAt(rows, place)))

  const atRandomRows = (random: Random): Vector => {
    const { centres } = cluster(places, weights, components, random, false)
    const variances = centres[0].map(() => 1)
    return concatenated([new Float64Array(components - 1), family.startAt(centres, variances)])
  }
  const byKMeans = (random: Random): Vector => {
    const { centres, nearest } = cluster(places, weights, components, random, true)
    const squares = new Float64Array(centres[0].length)
    for (let at = 0; at < places.length; at++)
      for (let j = 0; j < squares.length; j++)
        squares[j] += weights[at] * (places[at][j] - centres[nearest[at]][j]) ** 2
    const variances = squares.map((value) => value / total + 0.001)
    return concatenated([logitsOfGroups(nearest, weights, components), family.startAt(centres, variances)])
  }

  const origin = transpose(places).map((column) => dot(column, weights) / total)
  const alike = concatenated([
    new Float64Array(components - 1),
    family.startAt(Array(components).fill(new Float64Array(origin)), new Float64Array(origin.length).fill(1)),
  ])
  const everyPlace = Int32Array.from(weights.keys())
  /** Each component is fitted to its group, with a trace of the other rows to keep it from collapsing. */
  const fittedTo = (groups: Int32Array): Vector => {
    const fits = indices(components).map((k) => {
      const shares = weights.map((weight, at) => (groups[at] === k ? weight : 0.01 * weight))
      return family.expect(subsetRows(rows, everyPlace, shares), alike).maximiser()
    })
    const shared = fits[0].slice(components * own).map((_, at) => sum(fits.map((fit) => fit[components * own + at])))
    return concatenated([
      logitsOfGroups(groups, weights, components),
      ...fits.map((fit) => fit.slice(0, own)),
      shared.map((value) => value / components),
    ])
  }
  let whitened: Matrix | undefined
  const byWhitenedRows = (random: Random): Vector =>
    fittedTo(cluster((whitened ??= whiten(places, weights)), weights, components, random, false).nearest)
  const byRandomSplit = (random: Random): Vector => {
    const chances = new Float64Array(components).map(() => 0.3 + random.exponential())
    return fittedTo(everyPlace.map(() => drawIndex(chances, random)))
  }
  return [byKMeans, byWhitenedRows, byRandomSplit, atRandomRows]
}
