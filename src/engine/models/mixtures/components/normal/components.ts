import { logWeightsAt } from '../../../../latent/mixture/weights'
import { expectedGradients, expectedLogDensity, type Gaussian } from '../../../../latent/normal/gaussian'
import { posteriorMode } from '../../../../latent/normal/inverse-wishart'
import { matrixOf } from '../../../../latent/normal/matrices'
import type { Standardisation } from '../../../../latent/normal/measurements'
import { meanOf, scatterAbout, type NormalMoments } from '../../../../latent/normal/moments'
import type { CovariancePrior } from '../../../../latent/normal/prior'
import { hasMissingCells, logJacobian, rowAt, subsetRows, type Rows } from '../../../../latent/normal/rows'
import { addScaled, apply, scaleMatrix } from '../../../../numeric/matrix'
import { along, difference, dot, sum, type Vector } from '../../../../numeric/vector'
import type { RowComponents } from '../rows'
import { leastVariance, normalCoordinates, type NormalCoordinates } from './coordinates'
import type { CovarianceForm } from './covariance-forms'
import { isSpuriousComponent, leastRows, normalCollapse } from './degeneracy'
import { normalPass } from './e-step/pass'
import { normalEstimands } from './estimands'
import { missingInformation } from './information'
import { normalPrior, priorShares } from './prior'
import { hierarchicalStarts } from './starts/hierarchical'

/*
 * Normal components (McLachlan and Peel 2000, chapter 3; with missing cells, Ghahramani and Jordan 1994).
 *   Model         fₖ = N(μₖ, Σₖ), with Σₖ of one of the covariance forms.
 *   Missing data  Each row's component, and its blank cells, missing at random.
 *   E-step        τᵢₖ from the density of the observed cells, and the moments of x given them within each component.
 *   M-step        μₖ = Σᵢ wᵢ τᵢₖ E[xᵢ] / nₖ, and Σₖ = Wₖ / nₖ with the scatter Wₖ = Σᵢ wᵢ τᵢₖ E[(xᵢ − μₖ)(xᵢ − μₖ)'].
 *                 An equal covariance pools Wₖ and nₖ, a diagonal one keeps the diagonal, and a spherical one its mean.
 *                 An inverse-Wishart(ν, Ψ) prior on p columns adds Ψ to W and ν + p + 1 to n.
 */

/**
 * The moments are about the last mean, so a step d of the mean leaves errors of about this times |d|² in a variance.
 */
const roundingOfStep = 1e-14
/** The EM pass is so quick that Newton steps repay their cost only up to this many coordinates. */
const mostForNewton = 8

function mStep(coordinates: NormalCoordinates, moments: NormalMoments[], prior?: CovariancePrior): number[] {
  const means = moments.map((one) => (one.count > 0 ? meanOf(one) : one.origin))
  const covariances = coordinates.pools.map((pool) => {
    const scatter = pool
      .map((k) => scatterAbout(moments[k], means[k]))
      .reduce((first, second) => addScaled(first, second))
    const count = sum(pool.map((k) => moments[k].count))
    const steps = pool.map((k) => difference(means[k], moments[k].origin))
    return coordinates.covarianceCoordinates(
      prior ? posteriorMode(prior, scatter, count) : scaleMatrix(scatter, 1 / (count || 1)),
      leastVariance + roundingOfStep * sum(steps.map((step) => dot(step, step))),
    )
  })
  return coordinates.layOut(means, covariances)
}

/** The gradient of Q. Differences move one component at a time, so the others' parts are kept. */
function gradientOf(coordinates: NormalCoordinates, moments: NormalMoments[]): (point: Vector) => number[] {
  const { shared, groups, componentsAt, chainRule, layOut } = coordinates
  const known: { component: Gaussian; mean: Vector; covariance: number[] }[] = []
  return (point) => {
    const gradients = componentsAt(point).map((component, k) => {
      if (known[k]?.component !== component) {
        const { mean, covariance } = expectedGradients(moments[k], component)
        known[k] = { component, mean, covariance: chainRule(covariance, component) }
      }
      return known[k]
    })
    return layOut(
      gradients.map(({ mean }) => mean),
      shared
        ? [groups.map((_, group) => sum(gradients.map(({ covariance }) => covariance[group])))]
        : gradients.map(({ covariance }) => covariance),
    )
  }
}

export function normalComponents(
  count: number,
  form: CovarianceForm,
  names: string[],
  standardisation: Standardisation,
  prior?: CovariancePrior,
): RowComponents {
  const coordinates = normalCoordinates(count, names.length, form)
  const { width, shared, correlated, groups, pools, offset, componentsAt, layOut } = coordinates
  const passAt = (rows: Rows, point: Vector, memberships?: Vector): ReturnType<typeof normalPass> =>
    normalPass(rows, logWeightsAt(point, count), componentsAt(point), !correlated, memberships)

  return {
    count,
    ownCoordinates: coordinates.own,
    sharedCoordinates: shared ? groups.length : 0,
    eStep: (rows, point, memberships) => {
      const { logLikelihood, moments } = passAt(rows, point, memberships)
      return {
        logLikelihood: logLikelihood + logJacobian(rows, standardisation),
        counts: new Float64Array(moments.map((one) => one.count)),
        q: (at) => sum(componentsAt(at).map((component, k) => expectedLogDensity(moments[k], component))),
        gradient: gradientOf(coordinates, moments),
        mStep: () => mStep(coordinates, moments, prior),
      }
    },
    subset: subsetRows,
    sortKey: (point, k) => point[offset(k)],
    starts: {
      features: rowAt,
      fromCentres: (centres, variances) =>
        layOut(
          centres,
          pools.map(() => coordinates.covarianceCoordinates(matrixOf(width, (i, j) => (i === j ? variances[i] : 0)))),
        ),
      deterministic: (rows) => hierarchicalStarts(rows, coordinates),
    },
    prior: prior && normalPrior(coordinates, prior),
    priorShares: prior && ((point, k, counts) => priorShares(coordinates, prior, point, k, counts)),
    collapse: normalCollapse(coordinates, names, standardisation),
    isSpurious: (point, k, size) => isSpuriousComponent(coordinates, point, k, size),
    leastSize: shared || prior ? undefined : leastRows(coordinates),
    missingInformation: (rows) =>
      hasMissingCells(rows)
        ? undefined
        : (point) => {
            const memberships = new Float64Array(rows.weights.length * count)
            passAt(rows, point, memberships)
            return missingInformation(rows, point, memberships, coordinates)
          },
    mostForNewton,
    scales: coordinates.scales,
    estimands: (k) => normalEstimands(coordinates, names, standardisation, k),
    sampler: (point) => {
      const current = componentsAt(point)
      return (k, template, random) =>
        along(
          current[k].mean,
          apply(
            current[k].factor,
            template.map(() => random.normal()),
          ),
          1,
        )
    },
  }
}
