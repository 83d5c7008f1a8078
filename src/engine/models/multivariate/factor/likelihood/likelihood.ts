import type { EmStep, Likelihood } from '../../../../em/likelihood'
import { expectationStep } from '../../../../latent/normal/expectation'
import { expectedGradients } from '../../../../latent/normal/gaussian'
import {
  inverseWishartGradient,
  logInverseWishart,
  posteriorMode,
  variancePrior,
} from '../../../../latent/normal/inverse-wishart'
import { covarianceOf, meanOf } from '../../../../latent/normal/moments'
import { hasMissingCells, subsetRows, type Rows } from '../../../../latent/normal/rows'
import {
  addScaled,
  apply,
  cholesky,
  choleskySolve,
  identity,
  isFiniteMatrix,
  multiply,
  quadraticForm,
  scaleMatrix,
  transpose,
  zeros,
  type Matrix,
} from '../../../../numeric/matrix'
import { addMultiple, difference, dot, indices, memoised, sum, type Vector } from '../../../../numeric/vector'
import { collinearity } from '../../unrestricted/collinearity'
import type { FactorData } from '../data'
import { bestLoadings, distributionOf, type FactorStructure } from '../structure'
import type { FactorStarts } from './starts'

/*
 * Maximum-likelihood factor analysis (Rubin and Thayer 1982, Psychometrika).
 *   Model         x = μ + Λ z + e, with z ~ N(0, I) and e ~ N(0, Ψ), Ψ diagonal. So Σ = Λ Λ' + Ψ.
 *   Missing data  The factors z, and any blank cells.
 *   E-step        S is the expected covariance of x given the observed cells. With B = Λ' Σ⁻¹,
 *                 Cxz = S B' and Czz = I − B Λ + B S B'.
 *   M-step        μ is the expected mean, Λ = Cxz Czz⁻¹ and Ψ = diag(S − Λ Cxz').
 *
 * The fast step treats only the blank cells as missing. It maximises the likelihood of S in Λ given Ψ, and then in each
 * uniqueness in turn: the conditional maximisation of Zhao, Yu and Jiang (2008, Statistics and Computing).
 */

/** B, Cxz and Czz. */
function factorMoments(
  covariance: Matrix,
  loadings: Matrix,
  precision: Matrix,
): Record<'regression' | 'crossProducts' | 'factorProducts', Matrix> {
  const regression = transpose(loadings).map((column) => apply(precision, column))
  const crossProducts = covariance.map((row) => apply(regression, row))
  const factorProducts = addScaled(
    identity(regression.length),
    multiply(regression, addScaled(crossProducts, loadings, -1)),
  )
  return { regression, crossProducts, factorProducts }
}

/** Maximises the likelihood of `covariance` exactly in each uniqueness in turn, which can land on zero. */
function maximiseUniquenesses(structure: FactorStructure, covariance: Matrix): Vector {
  const { precision } = distributionOf(structure)
  return structure.uniquenesses.map((value, i) => {
    const column = precision[i].slice()
    const change = Math.max(-value, (quadraticForm(covariance, column) - column[i]) / column[i] ** 2)
    precision.forEach((row, j) => addMultiple(row, column, (-change * column[j]) / (1 + change * column[i])))
    return value + change
  })
}

function oneByOne(value: number): Matrix {
  return [Float64Array.of(value)]
}

/** Newton steps need the score at twice this many points, so larger models do without. */
const mostForNewton = 30
/** The same where more rows than this are incomplete, since each score then takes a pass over them. */
const mostIncompleteForNewton = 500
/** Keeps the loadings of a superfluous factor off zero, where they could not be rotated to the anchors. */
const leastEigenvalue = 1e-14
const startCount = 10

export function factorLikelihood(rows: Rows, checked: FactorData, starts: FactorStarts): Likelihood {
  const {
    data: { names },
    standardisation,
    prior,
  } = checked
  const { coordinates, start, draw } = starts
  const { width, weights } = rows
  const expect = expectationStep(rows, standardisation)
  const eStep = memoised((point) => {
    const structure = coordinates.structureAt(point)
    const distribution = distributionOf(structure)
    return { ...expect(distribution), structure, distribution }
  })
  const uniqueDeviationsOf = (point: Vector): Vector => point.slice(width, 2 * width)
  const priors = prior && indices(width).map((i) => variancePrior(prior, i))

  const emStep = (point: Vector): EmStep => {
    const { logLikelihood, moments, structure, distribution } = eStep(point)
    const { count } = moments
    const covariance = covarianceOf(moments)
    const { crossProducts, factorProducts } = factorMoments(covariance, structure.loadings, distribution.precision)
    const factor = cholesky(factorProducts)
    const loadings = crossProducts.map((row) => choleskySolve(factor, row))
    const uniquenesses = structure.uniquenesses.map((before, i) => {
      const residualVariance = before === 0 ? 0 : Math.max(0, covariance[i][i] - dot(loadings[i], crossProducts[i]))
      return priors ? posteriorMode(priors[i], oneByOne(count * residualVariance), count)[0][0] : residualVariance
    })
    return { logLikelihood, next: coordinates.pointOf({ mean: meanOf(moments), loadings, uniquenesses }, point) }
  }

  const conditionalStep = (point: Vector): EmStep => {
    const { logLikelihood, moments, structure } = eStep(point)
    const covariance = covarianceOf(moments)
    const factor = cholesky(covariance)
    if (!isFiniteMatrix(factor) || !Number.isFinite(logLikelihood)) return emStep(point)
    const loadings = bestLoadings(factor, structure.uniquenesses, coordinates.factors, leastEigenvalue)
    const uniquenesses = maximiseUniquenesses({ ...structure, loadings }, covariance)
    return { logLikelihood, next: coordinates.pointOf({ mean: meanOf(moments), loadings, uniquenesses }, point) }
  }

  const incomplete = sum(rows.patterns.map(({ missing, first, end }) => (missing.length > 0 ? end - first : 0)))
  return {
    start,
    size: Math.ceil(weights.length / 20 + (incomplete * width) / 8 + width ** 3 / 8),
    logLikelihood: (point) => eStep(point).logLikelihood,
    emStep,
    prior: priors && {
      logDensity: (point) =>
        sum(uniqueDeviationsOf(point).map((deviation, i) => logInverseWishart(priors[i], oneByOne(deviation)))),
      score: (point) =>
        coordinates.join(
          new Float64Array(width),
          uniqueDeviationsOf(point).map((deviation, i) => inverseWishartGradient(priors[i], oneByOne(deviation))[0][0]),
          zeros(width, coordinates.factors),
        ),
    },
    derivatives: {
      score: (point) => {
        const { moments, structure, distribution } = eStep(point)
        const { mean, covariance } = expectedGradients(moments, distribution)
        const deviationScores = uniqueDeviationsOf(point).map((deviation, i) => 2 * deviation * covariance[i][i])
        return coordinates.join(mean, deviationScores, scaleMatrix(multiply(covariance, structure.loadings), 2))
      },
      costlyInformation:
        start.length > mostForNewton || (hasMissingCells(rows) && incomplete > mostIncompleteForNewton),
    },
    steps: { fastStep: prior ? undefined : { kind: 'ecme', map: conditionalStep } },
    geometry: { boundaries: prior ? undefined : indices(width).map((i) => [width + i]) },
    maxima: {
      restarts: { count: startCount, draw },
      degeneracy: (point) => {
        const fault = prior ? undefined : collinearity(eStep(point).distribution, names)
        return fault && `${fault} Leave it out.`
      },
    },
    completeData: {
      minorant: (from) => {
        const { moments, structure, distribution } = eStep(from)
        const covariance = covarianceOf(moments, structure.mean)
        const { regression, crossProducts, factorProducts } = factorMoments(
          covariance,
          structure.loadings,
          distribution.precision,
        )
        const residual = difference(meanOf(moments), structure.mean)
        const factorMeans = apply(regression, residual)
        return (point) => {
          const { mean, loadings, uniquenesses } = coordinates.structureAt(point)
          const terms = loadings.map((row, i) => {
            const shift = mean[i] - structure.mean[i]
            const centred = covariance[i][i] - 2 * dot(row, crossProducts[i]) + quadraticForm(factorProducts, row)
            const meanSquaredError = centred + shift * (shift - 2 * (residual[i] - dot(row, factorMeans)))
            return Math.log(uniquenesses[i]) + meanSquaredError / uniquenesses[i]
          })
          return (-moments.count * sum(terms)) / 2
        }
      },
    },
    terms: {
      weights,
      subset: (positions, counts) => factorLikelihood(subsetRows(rows, positions, counts), checked, starts),
    },
  }
}
