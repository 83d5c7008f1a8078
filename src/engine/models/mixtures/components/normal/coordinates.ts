import { gaussian, type Gaussian } from '../../../../latent/normal/gaussian'
import { matrixOf } from '../../../../latent/normal/matrices'
import { sizeOf } from '../../../../numeric/differences'
import { flooredCholesky, zeros, type Matrix } from '../../../../numeric/matrix'
import { indices, memoised, norm, sum, type Vector } from '../../../../numeric/vector'
import { covarianceForms, type CholeskyCells, type CovarianceForm } from './covariance-forms'

/** The floor of a variance, in those of the data: an SD of a few roundings. */
export const leastVariance = 1e-28
/** A coordinate's scale is this many SDs of its component, where that is under 1. */
const deviationsPerScale = 100

/**
 * Where normal components stand in a point: each has its mean, then the coordinates of its Cholesky factor unless
 * shared.
 */
export interface NormalCoordinates {
  count: number
  width: number
  form: CovarianceForm
  shared: boolean
  correlated: boolean
  /** The cells of the factor that each coordinate of a covariance sets. */
  groups: CholeskyCells[]
  own: number
  /** The components of each distinct covariance. */
  pools: number[][]
  offset(component: number): number
  covarianceOffset(component: number): number
  /** Those that a component's weighted density depends on. */
  coordinatesOf(component: number): number[]
  factorAt(point: Vector, component: number): Matrix
  componentAt(point: Vector, component: number): Gaussian
  componentsAt(point: Vector): Gaussian[]
  /** From each component's mean and each pool's covariance coordinates. */
  layOut(means: Matrix, covariances: number[][]): number[]
  /** The coordinates of the ML covariance of this form, given the unrestricted one. */
  covarianceCoordinates(covariance: Matrix, least?: number): number[]
  /** From a gradient G in Σ to one in the coordinates: d/dL = 2 G L. */
  chainRule(gradient: Matrix, component: Gaussian): number[]
  /** A mean, and the factor's cells off the diagonal, are measured against the component's SD where that is small. */
  scales(point: Vector): Vector
}

export function normalCoordinates(count: number, width: number, form: CovarianceForm): NormalCoordinates {
  const { shared } = covarianceForms[form]
  const groups = covarianceForms[form].groups(width)
  const correlated = groups.length > width
  const own = width + (shared ? 0 : groups.length)
  const all = indices(count)
  const pools = shared ? [all] : all.map((k) => [k])
  const offset = (k: number): number => count - 1 + k * own
  const covarianceOffset = (k: number): number => (shared ? offset(count) : offset(k) + width)
  const factorFrom = (values: Vector): Matrix => {
    const factor = zeros(width)
    groups.forEach((cells, at) => {
      for (const [i, j] of cells) factor[i][j] = i === j ? Math.exp(values[at]) : values[at]
    })
    return factor
  }
  const factorAt = (point: Vector, k: number): Matrix => factorFrom(point.subarray(covarianceOffset(k)))
  // Differences move one coordinate at a time, so each component is memoised apart.
  const builders = all.map((k) => {
    const build = memoised((values) => gaussian(values.slice(0, width), factorFrom(values.subarray(width))))
    const values = new Float64Array(width + groups.length)
    const from = covarianceOffset(k)
    return (point: Vector): Gaussian => {
      for (let at = 0; at < width; at++) values[at] = point[offset(k) + at]
      for (let at = 0; at < groups.length; at++) values[width + at] = point[from + at]
      return build(values)
    }
  })
  const componentAt = (point: Vector, k: number): Gaussian => builders[k](point)
  const coordinatesOf = (k: number): number[] => [
    ...indices(count - 1),
    ...indices(own).map((at) => offset(k) + at),
    ...indices(shared ? groups.length : 0).map((at) => offset(count) + at),
  ]
  const componentsAt = memoised((point) => all.map((k) => componentAt(point, k)))
  const layOut = (means: Matrix, covariances: number[][]): number[] => {
    const values: number[] = []
    means.forEach((mean, k) => {
      for (let i = 0; i < width; i++) values.push(mean[i])
      if (!shared) values.push(...covariances[k])
    })
    return shared ? values.concat(covariances[0]) : values
  }
  const covarianceCoordinates = (covariance: Matrix, least = leastVariance): number[] => {
    const pooled = (cells: CholeskyCells): number => sum(cells.map(([i]) => covariance[i][i])) / cells.length
    const factor = flooredCholesky(
      correlated ? covariance : matrixOf(width, (i, j) => (i === j ? pooled(groups[i] ?? groups[0]) : 0)),
      least,
    )
    return groups.map(([[i, j]]) => (i === j ? Math.log(factor[i][i]) : factor[i][j]))
  }
  const chainRule = (gradient: Matrix, { factor }: Gaussian): number[] =>
    groups.map((cells) => {
      let derivative = 0
      for (const [i, j] of cells)
        for (let k = j; k < width; k++) derivative += 2 * gradient[i][k] * factor[k][j] * (i === j ? factor[i][i] : 1)
      return derivative
    })

  const scales = (point: Vector): Vector => {
    const found = point.map(sizeOf)
    for (const k of all) {
      const extents = factorAt(point, k).map((row) => deviationsPerScale * norm(row))
      const from = covarianceOffset(k)
      extents.forEach((size, i) => size < 1 && (found[offset(k) + i] = size))
      groups.forEach(([[i, j]], at) => i !== j && extents[i] < 1 && (found[from + at] = extents[i]))
    }
    return found
  }
  return {
    count,
    width,
    form,
    shared,
    correlated,
    groups,
    own,
    pools,
    offset,
    covarianceOffset,
    coordinatesOf,
    factorAt,
    componentAt,
    componentsAt,
    layOut,
    covarianceCoordinates,
    chainRule,
    scales,
  }
}
