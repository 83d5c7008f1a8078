import { correlation, positive, type Estimand } from '../../../inference/estimand'
import { lowerCells, packedIndex } from '../../../latent/normal/matrices'
import type { Vector } from '../../../numeric/vector'
import type { UnrestrictedSpecification } from '../unrestricted/likelihood'

export type MissingNormalEstimands = Record<'means' | 'deviations' | 'covariances' | 'correlations', Estimand[]>

export function missingNormalEstimands({
  names,
  standardisation: { centres, scales },
}: UnrestrictedSpecification): MissingNormalEstimands {
  const entry = (point: Vector, i: number, j: number): number => point[names.length + packedIndex(i, j)]
  const cells = lowerCells(names.length)
  return {
    means: names.map((name, i) => ({
      name: `mean[${name}]`,
      label: `Mean of ${name}`,
      role: 'parameter',
      value: (point) => centres[i] + scales[i] * point[i],
    })),
    deviations: names.map((name, i) => ({
      name: `sd[${name}]`,
      label: `SD of ${name}`,
      role: 'derived',
      range: positive,
      value: (point) => scales[i] * Math.sqrt(entry(point, i, i)),
    })),
    covariances: cells.map(([i, j]) => ({
      name: `cov[${names[j]}, ${names[i]}]`,
      label: i === j ? `Variance of ${names[i]}` : `Covariance of ${names[j]} and ${names[i]}`,
      role: 'parameter',
      range: i === j ? positive : undefined,
      value: (point) => scales[i] * scales[j] * entry(point, i, j),
    })),
    correlations: cells
      .filter(([i, j]) => i !== j)
      .map(([i, j]) => ({
        name: `cor[${names[j]}, ${names[i]}]`,
        label: `Correlation of ${names[j]} and ${names[i]}`,
        role: 'derived',
        range: correlation,
        value: (point) => entry(point, i, j) / Math.sqrt(entry(point, i, i) * entry(point, j, j)),
      })),
  }
}
