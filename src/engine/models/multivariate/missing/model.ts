import type { Likelihood } from '../../../em/likelihood'
import type { Scaling } from '../../../latent/normal/data'
import { expectationStep } from '../../../latent/normal/expectation'
import {
  covarianceSlope,
  expectedLogDensity,
  expectedSlopes,
  flooredCholesky,
  gaussian,
  lowerCells,
  matrixOf,
  meanOf,
  packedIndex,
  scatterAbout,
  type Gaussian,
} from '../../../latent/normal/gaussian'
import { logCovariancePrior, type CovariancePrior } from '../../../latent/normal/prior'
import { hasGaps, takePlaces, type Rows } from '../../../latent/normal/rows'
import { addScaled, cholesky, gram, identity, scaleMatrix, type Matrix } from '../../../numeric/matrix'
import { memoised, type Vector } from '../../../numeric/vector'
import { quoted } from '../../../result/words'
import { completeInformation, observedInformation } from './information'

/*
 * A point is the standardised means, then the lower triangle of the covariance itself. In these coordinates the
 * likelihood is exactly flat along a covariance that no row informs.
 */

export interface Specification {
  names: string[]
  scaling: Scaling
  prior?: CovariancePrior
}

export function covarianceAt(point: Vector, width: number): Matrix {
  return matrixOf(width, (i, j) => point[width + packedIndex(i, j)])
}

export function distributionAt(point: Vector, width: number): Gaussian {
  return gaussian(point.slice(0, width), cholesky(covarianceAt(point, width)))
}

/** A column with less than this share of its variance left by the others is a function of them. */
const leastFreeVariance = 1e-6

/** Names a column that the others determine, if there is one. */
export function collinearity({ precision }: Gaussian, names: string[]): string | undefined {
  const column = precision.findLastIndex((row, i) => row[i] > 1 / leastFreeVariance)
  if (column < 0) return undefined
  return `The other columns predict ${quoted(names[column])} all but exactly in the rows that have it, so the covariance matrix is singular.`
}

export function normalLikelihood(rows: Rows, specification: Specification): Likelihood {
  const { names, scaling, prior } = specification
  const { width, weights } = rows
  const cells = lowerCells(width)
  const pointOf = (mean: Vector, covariance: Matrix, offDiagonal = 1): Vector =>
    Float64Array.from([...mean, ...cells.map(([i, j]) => covariance[i][j] * (i === j ? 1 : offDiagonal))])
  const at = memoised((point) => distributionAt(point, width))
  const expect = expectationStep(rows, scaling)
  const pass = memoised((point) => expect(at(point)))
  const start = pointOf(new Float64Array(width), identity(width))

  return {
    start,
    size: Math.ceil((weights.length * (hasGaps(rows) ? width : 1)) / 8 + start.length ** 3 / 200),
    logLikelihood: (point) => pass(point).logLikelihood,
    emStep: (point) => {
      const { logLikelihood, moments } = pass(point)
      const mean = meanOf(moments)
      const scatter = scatterAbout(moments, mean)
      const total = prior ? addScaled(scatter, prior.scatter) : scatter
      const covariance = scaleMatrix(total, 1 / (moments.count + (prior?.count ?? 0)))
      return { logLikelihood, next: pointOf(mean, gram(flooredCholesky(covariance))) }
    },
    prior: prior && {
      logDensity: (point) => logCovariancePrior(prior, at(point)),
      score: (point) =>
        pointOf(new Float64Array(width), covarianceSlope(prior.count, prior.scatter, at(point).precision), 2),
    },
    derivatives: {
      score: (point) => {
        const { mean, covariance } = expectedSlopes(pass(point).moments, at(point))
        return pointOf(mean, covariance, 2)
      },
      information: (point) => observedInformation(rows, at(point), covarianceAt(point, width)),
      completeInformation: (point) => completeInformation(pass(point).moments, at(point)),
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
        const { moments } = pass(from)
        return (point) => expectedLogDensity(moments, at(point))
      },
    },
    terms: { weights, subset: (places, own) => normalLikelihood(takePlaces(rows, places, own), specification) },
  }
}
