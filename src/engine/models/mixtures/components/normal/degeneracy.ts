import type { ComponentCollapse } from '../../../../latent/mixture/family'
import { logWeightsAt } from '../../../../latent/mixture/weights'
import type { Gaussian } from '../../../../latent/normal/gaussian'
import type { Standardisation } from '../../../../latent/normal/measurements'
import type { Rows } from '../../../../latent/normal/rows'
import { apply } from '../../../../numeric/matrix'
import { difference, indices, norm, type Vector } from '../../../../numeric/vector'
import type { NormalCoordinates } from './coordinates'

/** In SDs of the data: a narrower component has collapsed, unless it is a tight cluster of distinct values. */
const collapsedDeviation = 1e-6
/** Below this, standardising has rounded away too many of a cluster's digits. */
const unresolvedDeviation = 1e-12
/** Values that are tied but for their rounding take fewer distinct values than this. */
const fewestDistinct = 5
/** A row is near a component within this many of its SDs. */
const nearDeviations = 4
/** On barely enough rows for a covariance, a component this many times narrower than another is spurious. */
const spuriousRatio = 20

/** Whether the rows near a component's mean, in every column, have several values in one column. */
function holdsDistinctValues({ values, width, patterns }: Rows, { mean, factor }: Gaussian, column: number): boolean {
  const radii = factor.map((row) => nearDeviations * norm(row))
  const seen = new Set<number>()
  for (const { missing, first, end } of patterns) {
    if (missing.includes(column)) continue
    for (let at = first * width; at < end * width; at += width) {
      if (Math.abs(values[at + column] - mean[column]) > radii[column]) continue
      const isNear = radii.every((radius, j) => Math.abs(values[at + j] - mean[j]) <= radius || missing.includes(j))
      if (isNear && seen.add(values[at + column]).size === fewestDistinct) return true
    }
  }
  return false
}

/** A component whose covariance is becoming singular, which makes the likelihood unbounded. */
export function normalCollapse(
  coordinates: NormalCoordinates,
  names: string[],
  { centres, scales }: Standardisation,
): ComponentCollapse<Rows> {
  const { count, width, form, shared, offset, factorAt, componentAt } = coordinates
  return {
    hasCollapsed: (rows, point, k) =>
      factorAt(point, k).some((row, i) => {
        if (row[i] >= collapsedDeviation) return false
        if (row[i] < unresolvedDeviation || row[i] < collapsedDeviation * norm(row)) return true
        // A variance that is shared needs distinct values in only one of its components or columns.
        const columns = form === 'spherical' ? indices(width) : [i]
        return !(shared ? indices(count) : [k]).some((one) =>
          columns.some((column) => holdsDistinctValues(rows, componentAt(point, one), column)),
        )
      }),
    location: (point, k) =>
      names.map((name, i) => {
        const value = centres[i] + scales[i] * point[offset(k) + i]
        return [name, Math.abs(value) < collapsedDeviation * scales[i] ? 0 : value]
      }),
    remedy:
      'equal covariances, fewer components, or the posterior mode (MAP) under an inverse-Wishart prior (“prior.inverseWishart.df”), with a scale near the variance within a component',
  }
}

/** Whether a component lies further from each of the others than any of their rows would. */
function isIsolated(
  { count, width, componentsAt }: NormalCoordinates,
  point: Vector,
  k: number,
  size: number,
): boolean {
  // The largest of n normal distances in p dimensions is about √p + √(2 log n).
  const logRows = Math.log(size) - logWeightsAt(point, count)[k]
  const radius = Math.sqrt(width) + Math.sqrt(2 * logRows)
  const current = componentsAt(point)
  return current.every(
    ({ mean, inverseFactor }, other) =>
      other === k || norm(apply(inverseFactor, difference(current[k].mean, mean))) > radius,
  )
}

/** Whether a component of `size` rows is narrow only because so few rows happen to lie close together. */
export function isSpuriousComponent(coordinates: NormalCoordinates, point: Vector, k: number, size: number): boolean {
  const { count, width, factorAt } = coordinates
  return (
    size < width + 3 &&
    !(size > width + 1.5 && isIsolated(coordinates, point, k, size)) &&
    indices(count).some((other) =>
      factorAt(point, other).some((row, i) => row[i] > spuriousRatio * factorAt(point, k)[i][i]),
    )
  )
}

/**
 * The rows that a covariance of its own needs: two for each parameter or, if that is fewer, five for each dimension
 * that it must span and one more. Every row informs every entry, so more are not needed.
 */
export function leastRows({ own, form, width }: NormalCoordinates): number {
  return Math.min(2 * own, 5 * ((form === 'full' ? width : 1) + 1))
}
