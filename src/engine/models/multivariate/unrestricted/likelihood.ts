import type { Likelihood } from '../../../em/likelihood'
import { expectationStep } from '../../../latent/normal/expectation'
import { expectedGradients, expectedLogDensity, gaussian, type Gaussian } from '../../../latent/normal/gaussian'
import { logInverseWishart, posteriorMode } from '../../../latent/normal/inverse-wishart'
import { lowerCells, matrixOf, packedIndex } from '../../../latent/normal/matrices'
import type { Standardisation } from '../../../latent/normal/measurements'
import { meanOf, scatterAbout } from '../../../latent/normal/moments'
import { priorCovarianceGradient, type CovariancePrior } from '../../../latent/normal/prior'
import { hasMissingCells, subsetRows, type Rows } from '../../../latent/normal/rows'
import { cholesky, flooredCholesky, gram, identity, scaleMatrix, type Matrix } from '../../../numeric/matrix'
import { memoised, type Vector } from '../../../numeric/vector'
import { collinearity } from './collinearity'
import { completeInformation, observedInformation } from './information'

/*
 * The multivariate normal with an unrestricted covariance (Dempster, Laird and Rubin 1977; Little and Rubin 2002).
 *   Model         x ~ N(μ, Σ).
 *   Missing data  The blank cells, missing at random.
 *   E-step        T₁ = Σᵢ E[xᵢ | observed], T₂ = Σᵢ E[xᵢ xᵢ' | observed].
 *   M-step        μ = T₁ / n, Σ = (T₂ − n μ μ') / n. An inverse-Wishart(ν, Ψ) prior on p columns adds Ψ to the
 *                 numerator and ν + p + 1 to the divisor.
 *
 * A point is the standardised means, then the lower triangle of the covariance itself. In these coordinates the
 * likelihood is exactly flat along a covariance that no row informs.
 */

export interface UnrestrictedSpecification {
  names: string[]
  standardisation: Standardisation
  prior?: CovariancePrior
}

export function covarianceAt(point: Vector, width: number): Matrix {
  return matrixOf(width, (i, j) => point[width + packedIndex(i, j)])
}

export function distributionAt(point: Vector, width: number): Gaussian {
  return gaussian(point.slice(0, width), cholesky(covarianceAt(point, width)))
}

export function unrestrictedLikelihood(rows: Rows, specification: UnrestrictedSpecification): Likelihood {
  const { names, standardisation, prior } = specification
  const { width, weights } = rows
  const cells = lowerCells(width)
  const pointOf = (mean: Vector, covariance: Matrix, offDiagonal = 1): Vector =>
    Float64Array.from([...mean, ...cells.map(([i, j]) => covariance[i][j] * (i === j ? 1 : offDiagonal))])
  const at = memoised((point) => distributionAt(point, width))
  const expect = expectationStep(rows, standardisation)
  const eStep = memoised((point) => expect(at(point)))
  const start = pointOf(new Float64Array(width), identity(width))

  return {
    start,
    // A pass over the rows, and a factorisation of the information.
    size: Math.ceil((weights.length * (hasMissingCells(rows) ? width : 1)) / 8 + start.length ** 3 / 200),
    logLikelihood: (point) => eStep(point).logLikelihood,
    emStep: (point) => {
      const { logLikelihood, moments } = eStep(point)
      const mean = meanOf(moments)
      const scatter = scatterAbout(moments, mean)
      const covariance = prior ? posteriorMode(prior, scatter, moments.count) : scaleMatrix(scatter, 1 / moments.count)
      return { logLikelihood, next: pointOf(mean, gram(flooredCholesky(covariance))) }
    },
    prior: prior && {
      logDensity: (point) => logInverseWishart(prior, at(point).factor),
      score: (point) => pointOf(new Float64Array(width), priorCovarianceGradient(prior, at(point)), 2),
    },
    derivatives: {
      score: (point) => {
        const { mean, covariance } = expectedGradients(eStep(point).moments, at(point))
        return pointOf(mean, covariance, 2)
      },
      information: (point) => observedInformation(rows, at(point), covarianceAt(point, width)),
      completeInformation: (point) => completeInformation(eStep(point).moments, at(point)),
      costlyInformation: true,
    },
    steps: { prefersAnderson: true },
    maxima: {
      degeneracy: (point) => {
        const fault = prior ? undefined : collinearity(at(point), names)
        return fault && `${fault} Leave a column out, or give an inverse-Wishart prior (“prior.inverseWishart.df”).`
      },
    },
    completeData: {
      minorant: (from) => {
        const { moments } = eStep(from)
        return (point) => expectedLogDensity(moments, at(point))
      },
    },
    terms: {
      weights,
      subset: (positions, own) => unrestrictedLikelihood(subsetRows(rows, positions, own), specification),
    },
  }
}
