import {
  addScaled,
  backSolve,
  cholesky,
  choleskyInverse,
  logDeterminant,
  mirrorLower,
  scaleMatrix,
  zeros,
  type Matrix,
} from '../../../../../numeric/matrix'
import { memoised, sum, type Vector } from '../../../../../numeric/vector'
import type { Coordinates } from '../coordinates'
import { Equations } from './equations'
import type { Reduced } from './reduce'
import type { Levels } from './block-elimination'

export type Criterion = 'REML' | 'ML'

/** Generalised least squares at one point, on the standardised data. */
export interface Solution {
  relative: Matrix
  sigma: number
  /** The Cholesky factor of X'V⁻¹X. */
  precision: Matrix
  coefficients: Vector
  /** r'V⁻¹r / σ² */
  misfit: number
  logLikelihood: number
}

/** What standardising took from the log-likelihood. */
export interface Units {
  unit: number
  toOriginal: Matrix
}

/** Block diagonal over all the effects: the sums over levels of the pulls' outer products, and of Z'P Z. */
export interface Moments {
  pulls: Matrix
  blocks: Matrix
}

/** All that is kept of one Λ. None of it depends on σ. */
interface Summary extends Pick<Solution, 'relative' | 'precision' | 'coefficients'> {
  squares: number
  determinants: number
  moments?: Moments
}

/** Summaries kept beyond the points at which derivatives are differenced: enough for the path of a quick fit. */
const spareSummaries = 24
const leastWorkScoredAtOnce = 1e7

/**
 * The score, the information, Satterthwaite's df and the rate of convergence are all differenced at the same points,
 * so each Λ's summary is kept, and is factorised only once.
 */
export class Solver {
  /** The rows, less the fixed effects under REML. */
  readonly freedom: number
  private readonly constant: number
  private readonly summaries = new Map<string, Summary>()
  private held?: Equations
  private factorisedAt = ''
  private scoredAt = ''

  constructor(
    readonly reduced: Reduced,
    readonly coordinates: Coordinates,
    readonly criterion: Criterion,
    { unit, toOriginal }: Units,
  ) {
    const restricted = criterion === 'REML'
    this.freedom = reduced.rows - (restricted ? reduced.tree.top - 1 : 0)
    this.constant =
      this.freedom * (Math.log(2 * Math.PI) + 2 * Math.log(unit)) - (restricted ? logDeterminant(toOriginal) : 0)
  }

  readonly solve = memoised((point): Solution => {
    const { relative, precision, coefficients, squares, determinants } = this.summaryAt(point)
    const sigma = this.coordinates.sigma(point)
    const misfit = squares / sigma ** 2
    const logLikelihood = -(this.constant + 2 * this.freedom * Math.log(sigma) + determinants + misfit) / 2
    return { relative, sigma, precision, coefficients, misfit, logLikelihood }
  })

  /** The same Λ with the σ that is best for it. */
  withBestSigma(point: Vector): Vector {
    const { relative, squares } = this.summaryAt(point)
    return this.coordinates.pack(relative, Math.log(squares / this.freedom) / 2)
  }

  moments(point: Vector): Moments {
    return (this.summaryAt(point).moments ??= momentsOf(this.scored(point)))
  }

  /** G, the derivative of the log-likelihood in Δ = Λ Λ': 2G = Σ (t t' / σ² - Z'P Z), for each level's pull t. */
  slope(point: Vector): Matrix {
    const { pulls, blocks } = this.moments(point)
    return scaleMatrix(addScaled(blocks, pulls, -(this.coordinates.sigma(point) ** -2)), -1 / 2)
  }

  /** The equations at a point, with their levels scored. They hold until the next call of any solver. */
  scored(point: Vector): Equations {
    const key = this.keyOf(point)
    const { precision, coefficients } = this.summaryAt(point)
    const equations = this.enterEquations()
    if (this.factorisedAt !== key) this.factorise(point)
    if (this.scoredAt !== key)
      equations.score(coefficients, this.criterion === 'REML' ? choleskyInverse(precision) : [])
    this.scoredAt = key
    return equations
  }

  /** Each factor's pulls, and its blocks as `Equations.spread` leaves them. They are copies. */
  spreads(point: Vector): Levels[] {
    const equations = this.scored(point)
    this.scoredAt = ''
    equations.spread()
    return this.reduced.parts.map((part) => {
      const { pulls, blocks } = equations.sweep.levelsOf(part)
      return { pulls: pulls.slice(), blocks: blocks.slice() }
    })
  }

  /** Made when first needed, since the form prepares many models that it never fits. */
  private enterEquations(): Equations {
    const { kept } = this.reduced.space.enter()
    // Another model may have taken the kernels' memory, and with it the factorisation.
    if (kept[0] === 0) this.factorisedAt = this.scoredAt = ''
    kept[0] = 1
    return (this.held ??= new Equations(this.reduced))
  }

  private keyOf(point: Vector): string {
    return point.subarray(0, -1).join()
  }

  private summaryAt(point: Vector): Summary {
    const { summaries } = this
    const key = this.keyOf(point)
    const known = summaries.get(key)
    const summary = known ?? this.factorise(point)
    summaries.delete(key)
    summaries.set(key, summary)
    const [oldest] = summaries.keys()
    if (summaries.size > 2 * point.length + spareSummaries) summaries.delete(oldest)
    // Nearly every point's score is wanted in the end, by when a dear factorisation would have to be made again.
    if (!known && this.reduced.work > leastWorkScoredAtOnce) summary.moments = momentsOf(this.scored(point))
    return summary
  }

  private factorise(point: Vector): Summary {
    const relative = this.coordinates.relative(point)
    const factorised = this.enterEquations().factorise(relative)
    this.factorisedAt = this.keyOf(point)
    const root = cholesky(factorised.products)
    const fixed = root.length - 1
    const precision = root.slice(0, fixed)
    return {
      relative,
      precision,
      coefficients: backSolve(precision, root[fixed].slice(0, fixed)),
      squares: root[fixed][fixed] ** 2,
      determinants: factorised.logDeterminant + (this.criterion === 'REML' ? logDeterminant(precision) : 0),
    }
  }
}

function momentsOf({ reduced: { parts }, sweep }: Equations): Moments {
  const effects = sum(parts.map(({ size }) => size))
  const [pulls, blocks] = [zeros(effects), zeros(effects)]
  for (const part of parts) {
    const { first, size } = part
    const sums = sweep.moments(part)
    for (let a = first, at = 0; a < first + size; a++)
      for (let b = first; b <= a; b++) [pulls[a][b], blocks[a][b]] = [sums[at++], sums[at++]]
  }
  return { pulls: mirrorLower(pulls), blocks: mirrorLower(blocks) }
}
