import type { ComponentPrior } from '../../../../latent/mixture/family'
import { logInverseWishart } from '../../../../latent/normal/inverse-wishart'
import { priorCovarianceGradient, type CovariancePrior } from '../../../../latent/normal/prior'
import { zeros } from '../../../../numeric/matrix'
import { dot, indices, sum, type Vector } from '../../../../numeric/vector'
import type { NormalCoordinates } from './coordinates'

/** An independent inverse-Wishart prior on each distinct covariance. */
export function normalPrior(coordinates: NormalCoordinates, prior: CovariancePrior): ComponentPrior {
  const { count, width, pools, componentsAt, chainRule, layOut } = coordinates
  return {
    description: prior.description,
    logDensity: (point) => sum(pools.map(([k]) => logInverseWishart(prior, componentsAt(point)[k].factor))),
    gradient: (point) => {
      const current = componentsAt(point)
      const covariances = pools.map(([k]) => chainRule(priorCovarianceGradient(prior, current[k]), current[k]))
      return layOut(zeros(count, width), covariances)
    },
  }
}

/** For each column, the prior's part of the numerator of a component's variance in the M-step. */
export function priorShares(
  { width, form, shared, factorAt }: NormalCoordinates,
  prior: CovariancePrior,
  point: Vector,
  component: number,
  counts: Vector,
): number[] {
  const added = indices(width).map((i) => prior.scatter[i][i])
  const count = (shared ? sum(counts) : counts[component]) + prior.counts[0]
  return factorAt(point, component).map(
    (row, i) => (form === 'spherical' ? sum(added) / width : added[i]) / (count * dot(row, row)),
  )
}
