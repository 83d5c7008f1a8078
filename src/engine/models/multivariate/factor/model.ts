import type { EmStep, Likelihood } from '../../../em/likelihood'
import type { Scaling } from '../../../latent/normal/data'
import { expectationStep } from '../../../latent/normal/expectation'
import {
  addMultiple,
  expectedSlopes,
  flooredCholesky,
  gaussian,
  meanOf,
  scatterAbout,
  type Moments,
} from '../../../latent/normal/gaussian'
import type { CovariancePrior } from '../../../latent/normal/prior'
import { hasGaps, takePlaces, type Rows } from '../../../latent/normal/rows'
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
} from '../../../numeric/matrix'
import type { Random } from '../../../numeric/random'
import { difference, dot, indices, memoised, sum, type Vector } from '../../../numeric/vector'
import { Refusal } from '../../../result/refusal'
import { collinearity } from '../missing/model'
import { bestLoadings, Coordinates, distributionOf, type Structure } from './structure'

export interface Specification {
  names: string[]
  scaling: Scaling
  /** On each uniqueness. */
  prior?: CovariancePrior
  coordinates: Coordinates
  start: Vector
  draw(random: Random): Vector
}

function covarianceOf(moments: Moments, centre = meanOf(moments)): Matrix {
  return scaleMatrix(scatterAbout(moments, centre), 1 / moments.count)
}

/** Starts take each uniqueness as a share of the variance that the other columns leave unexplained. */
export function specify(
  rows: Rows,
  factors: number,
  basis: Pick<Specification, 'names' | 'scaling' | 'prior'>,
): Specification {
  const mean = new Float64Array(rows.width)
  const { moments } = expectationStep(rows, basis.scaling)(gaussian(mean, identity(rows.width)))
  const sample = gaussian(mean, flooredCholesky(covarianceOf(moments)))
  const fault = collinearity(sample, basis.names)
  if (fault) throw new Refusal('collinear', `${fault} Leave it out.`, 'columns')
  const structureFor = (share: () => number): Structure => {
    const uniquenesses = mean.map((_, i) => share() / sample.precision[i][i])
    return { mean, uniquenesses, loadings: bestLoadings(sample.factor, uniquenesses, factors, 0.01) }
  }
  const first = structureFor(() => 1 - factors / (2 * rows.width))
  const coordinates = new Coordinates(first.loadings)
  return {
    ...basis,
    coordinates,
    start: coordinates.pointOf(first),
    draw: (random) => coordinates.pointOf(structureFor(() => 0.05 + 0.95 * random.uniform())),
  }
}

/** The factors' expected products with the columns (`cross`) and with themselves (`own`), per row. */
function factorMoments(
  covariance: Matrix,
  loadings: Matrix,
  precision: Matrix,
): Record<'regression' | 'cross' | 'own', Matrix> {
  const regression = transpose(loadings).map((column) => apply(precision, column))
  const cross = covariance.map((row) => apply(regression, row))
  const own = addScaled(identity(regression.length), multiply(regression, addScaled(cross, loadings, -1)))
  return { regression, cross, own }
}

/** Maximises the likelihood of `covariance` exactly in each uniqueness in turn, which can land on zero. */
function sweepUniquenesses(structure: Structure, covariance: Matrix): Vector {
  const { precision } = distributionOf(structure)
  return structure.uniquenesses.map((value, i) => {
    const column = precision[i].slice()
    const change = Math.max(-value, (quadraticForm(covariance, column) - column[i]) / column[i] ** 2)
    precision.forEach((row, j) => addMultiple(row, column, (-change * column[j]) / (1 + change * column[i])))
    return value + change
  })
}

/** Newton steps need the score at twice this many points, so larger models do without. */
const mostForNewton = 30

export function factorLikelihood(rows: Rows, specification: Specification): Likelihood {
  const { coordinates, prior, start, draw, names } = specification
  const { width, weights } = rows
  const expect = expectationStep(rows, specification.scaling)
  const pass = memoised((point) => {
    const structure = coordinates.structureAt(point)
    const distribution = distributionOf(structure)
    return { ...expect(distribution), structure, distribution }
  })
  const rootsOf = (point: Vector): Vector => point.slice(width, 2 * width)

  const emStep = (point: Vector): EmStep => {
    const { logLikelihood, moments, structure, distribution } = pass(point)
    const { count } = moments
    const covariance = covarianceOf(moments)
    const { cross, own } = factorMoments(covariance, structure.loadings, distribution.precision)
    const root = cholesky(own)
    const loadings = cross.map((row) => choleskySolve(root, row))
    const uniquenesses = structure.uniquenesses.map((before, i) => {
      const left = before === 0 ? 0 : Math.max(0, covariance[i][i] - dot(loadings[i], cross[i]))
      return prior ? (count * left + prior.scatter[i][i]) / (count + prior.count) : left
    })
    return { logLikelihood, next: coordinates.pointOf({ mean: meanOf(moments), loadings, uniquenesses }, point) }
  }

  // Only the missing cells are treated as missing, and the rest is maximised directly (Zhao, Yu and Jiang 2008).
  const conditionalStep = (point: Vector): EmStep => {
    const { logLikelihood, moments, structure } = pass(point)
    const covariance = covarianceOf(moments)
    const root = cholesky(covariance)
    if (!isFiniteMatrix(root) || !Number.isFinite(logLikelihood)) return emStep(point)
    const loadings = bestLoadings(root, structure.uniquenesses, coordinates.factors, 1e-14)
    const uniquenesses = sweepUniquenesses({ ...structure, loadings }, covariance)
    return { logLikelihood, next: coordinates.pointOf({ mean: meanOf(moments), loadings, uniquenesses }, point) }
  }

  const incomplete = sum(rows.patterns.map(({ missing, first, end }) => (missing.length > 0 ? end - first : 0)))
  return {
    start,
    size: Math.ceil(weights.length / 20 + (incomplete * width) / 8 + width ** 3 / 8),
    logLikelihood: (point) => pass(point).logLikelihood,
    emStep,
    prior: prior && {
      logDensity: (point) =>
        -sum(rootsOf(point).map((root, i) => prior.count * Math.log(root ** 2) + prior.scatter[i][i] / root ** 2)) / 2,
      score: (point) =>
        coordinates.join(
          new Float64Array(width),
          rootsOf(point).map((root, i) => prior.scatter[i][i] / root ** 3 - prior.count / root),
          zeros(width, coordinates.factors),
        ),
    },
    derivatives: {
      score: (point) => {
        const { moments, structure, distribution } = pass(point)
        const { mean, covariance } = expectedSlopes(moments, distribution)
        const roots = rootsOf(point).map((root, i) => 2 * root * covariance[i][i])
        return coordinates.join(mean, roots, scaleMatrix(multiply(covariance, structure.loadings), 2))
      },
      costlyInformation: start.length > mostForNewton || (hasGaps(rows) && incomplete > 500),
    },
    steps: { fastStep: prior ? undefined : { kind: 'ecme', map: conditionalStep } },
    geometry: { boundaries: prior ? undefined : indices(width).map((i) => [width + i]) },
    maxima: {
      restarts: { count: 10, draw },
      degeneracy: (point) => {
        const fault = prior ? undefined : collinearity(pass(point).distribution, names)
        return fault && `${fault} Leave it out.`
      },
    },
    completeData: {
      minorant: (from) => {
        const { moments, structure, distribution } = pass(from)
        const covariance = covarianceOf(moments, structure.mean)
        const { regression, cross, own } = factorMoments(covariance, structure.loadings, distribution.precision)
        const residual = difference(meanOf(moments), structure.mean)
        const factorMeans = apply(regression, residual)
        return (point) => {
          const { mean, loadings, uniquenesses } = coordinates.structureAt(point)
          const terms = loadings.map((row, i) => {
            const shift = mean[i] - structure.mean[i]
            const centred = covariance[i][i] - 2 * dot(row, cross[i]) + quadraticForm(own, row)
            const misfit = centred + shift * (shift - 2 * (residual[i] - dot(row, factorMeans)))
            return Math.log(uniquenesses[i]) + misfit / uniquenesses[i]
          })
          return (-moments.count * sum(terms)) / 2
        }
      },
    },
    terms: { weights, subset: (places, own) => factorLikelihood(takePlaces(rows, places, own), specification) },
  }
}
