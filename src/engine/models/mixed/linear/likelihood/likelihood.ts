import type { EmStep, Likelihood, LogPrior } from '../../../../em/likelihood'
import {
  cholesky,
  forwardSolve,
  gram,
  identity,
  innerProduct,
  multiply,
  sandwich,
  scaleMatrix,
  transpose,
  type Matrix,
} from '../../../../numeric/matrix'
import type { Random } from '../../../../numeric/random'
import { along, dot, indices, memoised, norm, scaled, sum, type Vector } from '../../../../numeric/vector'
import { expanded } from './expansion'
import { averageInformation, hasClosedInformation, observedInformation } from './information'
import type { Mixed } from './model'
import type { Prior } from './prior'

/** The complete-data statistics, expected given the data. */
interface Expectations {
  /** The lower triangular root of the mean over groups of b b', within blocks. */
  effectsRoot: Matrix
  /** The same for u, where b = Λ u. */
  sphericalRoot: Matrix
  /** e'e */
  errors: number
}

/** Small unbalanced designs can have a second maximum, and there further starts cost next to nothing. */
const mostGroupsRestarted = 500
/** Above this size times coordinates, the observed information is too dear to difference at every step. */
const mostWorkForNewton = 20_000

/** The Laird-Ware likelihood, with the fixed effects solved for at each point. */
export function mixedLikelihood({ solver, coordinates, start }: Mixed, prior?: Prior): Likelihood {
  const { reduced, freedom, solve } = solver
  const { rows, parts, lead, tree } = reduced
  const groups = parts.flatMap(({ count, size }) => indices(size).map(() => count))
  const unit = identity(groups.length)
  const factorOf = (point: Vector): Matrix => scaleMatrix(coordinates.relative(point), coordinates.sigma(point))

  // By Fisher's identity both expectations follow from the score, so one pass serves EM and Newton alike.
  const expect = (point: Vector): Expectations => {
    const { relative, sigma, misfit } = solve(point)
    const pull = coordinates.withinBlocks(sandwich(transpose(relative), solver.slope(point)))
    const sphericalRoot = scaleMatrix(cholesky(pull.map((row, i) => along(unit[i], row, 2 / groups[i]))), sigma)
    return {
      sphericalRoot,
      effectsRoot: multiply(relative, sphericalRoot),
      errors: sigma ** 2 * (rows + misfit - freedom - 2 * innerProduct(pull, unit)),
    }
  }

  const pointOf = (effectsRoot: Matrix, errors: number): Vector => {
    const sigma = Math.sqrt(errors / rows)
    const factor = prior ? shrunk(effectsRoot, groups, prior) : withoutVanished(effectsRoot, sigma)
    return coordinates.pack(scaleMatrix(factor, 1 / sigma), Math.log(sigma))
  }

  const emStep = (point: Vector): EmStep => {
    const { effectsRoot, errors } = expect(point)
    return { logLikelihood: solve(point).logLikelihood, next: pointOf(effectsRoot, errors) }
  }

  // ECME: σ is first taken to the maximum of the likelihood itself, which costs no pass.
  const expandedStep = (point: Vector): EmStep => {
    const best = solver.withBestSigma(point)
    const { sphericalRoot, errors } = expect(best)
    const { loadings, fall } = expanded(solver, best)
    const next = pointOf(multiply(loadings, sphericalRoot), errors - fall * coordinates.sigma(best) ** 2)
    return { logLikelihood: solve(point).logLikelihood, next }
  }

  const logPriorOf = ({ logDensity, slope: densitySlope }: Prior): LogPrior => ({
    logDensity: (point) => logDensity(factorOf(point)),
    score: (point) => {
      const factor = factorOf(point)
      const inFactor = densitySlope(factor)
      return coordinates.pack(scaleMatrix(inFactor, coordinates.sigma(point)), innerProduct(inFactor, factor))
    },
  })

  const size = (lead.count * lead.size + tree.top) * Math.ceil(tree.top ** 2 / 25) + Math.ceil(reduced.work / 100)
  const isSmall = size * start.length <= mostWorkForNewton
  const draw = (random: Random): Vector => {
    const spread = Math.exp(1.5 * random.normal())
    return start.map((value, i) => (i < coordinates.entries.length ? spread * random.normal() : value))
  }
  return {
    start,
    size,
    logLikelihood: (point) => solve(point).logLikelihood,
    emStep,
    prior: prior && logPriorOf(prior),
    derivatives: {
      score: (point) => {
        const { relative, misfit } = solve(point)
        return coordinates.pack(scaleMatrix(multiply(solver.slope(point), relative), 2), misfit - freedom)
      },
      information: hasClosedInformation(reduced) ? memoised((point) => observedInformation(solver, point)) : undefined,
      stepInformation: isSmall ? undefined : (point) => averageInformation(solver, point),
    },
    steps: { fastStep: prior ? undefined : { kind: 'px-ecme', map: expandedStep } },
    geometry: { boundaries: prior ? undefined : coordinates.faces() },
    maxima: {
      degeneracy: (point) =>
        coordinates.sigma(point) < 1e-9
          ? 'The residual variance is shrinking to zero: the random effects can fit every row. Drop a random slope.'
          : undefined,
      restarts: lead.count <= mostGroupsRestarted && reduced.work < 1e6 ? { count: 4, draw } : undefined,
    },
    completeData: {
      minorant: (from) => {
        const { effectsRoot, errors } = expect(from)
        return (point) => {
          const sigma = coordinates.sigma(point)
          return (
            totalLogDensity(effectsRoot, factorOf(point), groups) - rows * Math.log(sigma) - errors / (2 * sigma ** 2)
          )
        }
      },
    },
  }
}

/**
 * EM only nears a singular D, by shrinking a column of its factor. Once the column's variance is lost in rounding it is
 * made zero, so that the driver sees the boundary, along which EM cannot turn and Newton steps must take over.
 */
function withoutVanished(factor: Matrix, sigma: number): Matrix {
  const vanished = transpose(factor).map((column) => norm(column) < 1e-7 * sigma)
  return factor.map((row) => row.map((value, j) => (vanished[j] ? 0 : value)))
}

/** The M-step under the prior, D = (Σ b b' + Ψ) / (m + df + q + 1), as a factor whose columns keep their signs. */
function shrunk(effectsRoot: Matrix, groups: number[], { scale, weights }: Prior): Matrix {
  const mode = gram(effectsRoot).map((row, i) => scaled(along(scale[i], row, groups[i]), 1 / (groups[i] + weights[i])))
  return cholesky(mode).map((row) => row.map((value, j) => (effectsRoot[j][j] < 0 ? -value : value)))
}

/**
 * The log density, summed over groups, of effects with second moment root · root' under N(0, factor · factor'), up to a constant.
 * Where the effects have no spread, it is taken on the subspace that holds them.
 */
function totalLogDensity(root: Matrix, factor: Matrix, groups: number[]): number {
  const isFlat = factor.map((row, i) => row[i] === 0 && root[i][i] === 0)
  const padded = factor.map((row, i) => row.map((value, j) => (i === j && isFlat[i] ? 1 : value)))
  const solved = transpose(root).map((column) => forwardSolve(padded, column))
  if (solved.some((column) => column.some((value, i) => isFlat[i] && Math.abs(value) > 1e-9))) return -Infinity
  return -sum(solved.map((column, j) => groups[j] * (Math.log(Math.abs(padded[j][j])) + dot(column, column) / 2)))
}
