import { correlation, positive, type Estimand } from '../../../../inference/estimand'
import { lowerCells, packedIndex } from '../../../../latent/normal/matrices'
import type { Standardisation } from '../../../../latent/normal/measurements'
import type { Vector } from '../../../../numeric/vector'
import type { NormalCoordinates } from './coordinates'

export function normalEstimands(
  coordinates: NormalCoordinates,
  names: string[],
  standardisation: Standardisation,
  k: number,
): Estimand[] {
  const { width, correlated, groups, offset, covarianceOffset } = coordinates
  const { centres, scales } = standardisation
  const from = covarianceOffset(k)
  // These are read at two points for every coordinate, so they go straight to the factor's rows i ≥ j.
  const covariance = (point: Vector, i: number, j: number): number => {
    if (!correlated) return Math.exp(2 * point[from + Math.min(i, groups.length - 1)])
    const [first, second] = [from + packedIndex(i, 0), from + packedIndex(j, 0)]
    const last = Math.exp(point[second + j])
    let total = last * (i === j ? last : point[first + j])
    for (let at = 0; at < j; at++) total += point[first + at] * point[second + at]
    return total
  }
  const deviation = (point: Vector, i: number): number => Math.sqrt(covariance(point, i, i))
  const named = (key: string, description: string, ...columns: number[]): Pick<Estimand, 'name' | 'label'> => ({
    name: `${key}[${[k + 1, ...columns.map((i) => names[i])].join(', ')}]`,
    label: `Component ${k + 1}: ${description} of ${columns.map((i) => names[i]).join(' and ')}`,
  })
  return [
    ...names.map((_, i): Estimand => ({
      ...named('mean', 'mean', i),
      role: 'parameter',
      value: (point) => centres[i] + scales[i] * point[offset(k) + i],
    })),
    ...names.map((_, i): Estimand => ({
      ...named('sd', 'SD', i),
      role: 'parameter',
      range: positive,
      value: (point) => scales[i] * deviation(point, i),
    })),
    ...lowerCells(correlated ? width : 0)
      .filter(([i, j]) => i > j)
      .map(([i, j]): Estimand => ({
        ...named('cor', 'correlation', j, i),
        role: 'parameter',
        range: correlation,
        value: (point) => covariance(point, i, j) / (deviation(point, i) * deviation(point, j)),
      })),
  ]
}
