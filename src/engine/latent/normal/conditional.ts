import { apply, type Matrix } from '../../numeric/matrix'
import type { Vector } from '../../numeric/vector'
import { logTwoPi, type Gaussian } from './gaussian'
import { matrixOf, packedIndex } from './matrices'
import { rowAt, type Rows } from './rows'

/**
 * The distribution of a row's missing cells given the others. With the precision P, their covariance is C = P_mm⁻¹ and
 * their mean C (P μ − P x)_m, where x has zeros in those cells. So only the missing block is ever inverted.
 */
export class ConditionalNormal {
  /** missing × missing, flat. */
  readonly covariance: Vector
  /** The conditional means that `expect` last found. */
  readonly means: Vector
  /** The log density of the missing cells at their conditional mean: the log normalising constant. */
  logNormaliser = 0
  private missing: Int32Array = new Int32Array(0)
  private readonly width: number
  private readonly precision: Vector
  private readonly precisionTimesMean: Vector
  private readonly residuals: Vector

  constructor({ mean, precision }: Gaussian) {
    const width = (this.width = mean.length)
    this.precision = new Float64Array(width * width)
    precision.forEach((row, i) => this.precision.set(row, i * width))
    this.precisionTimesMean = apply(precision, mean)
    this.covariance = new Float64Array(width * width)
    this.means = new Float64Array(width)
    this.residuals = new Float64Array(width)
  }

  /** Inverts the missing block in place, by Gauss-Jordan steps. */
  setPattern(missing: Int32Array): void {
    const { covariance: block, precision, width } = this
    const size = missing.length
    this.missing = missing
    for (let a = 0; a < size; a++)
      for (let b = 0; b < size; b++) block[a * size + b] = precision[missing[a] * width + missing[b]]
    let logDeterminant = 0
    for (let k = 0; k < size; k++) {
      const pivot = block[k * size + k]
      logDeterminant += Math.log(pivot)
      block[k * size + k] = 1
      for (let b = 0; b < size; b++) block[k * size + b] /= pivot
      for (let a = 0; a < size; a++) {
        if (a === k) continue
        const multiple = block[a * size + k]
        block[a * size + k] = 0
        for (let b = 0; b < size; b++) block[a * size + b] -= multiple * block[k * size + b]
      }
    }
    this.logNormaliser = (logDeterminant - size * logTwoPi) / 2
  }

  /** Sets `means` for the row that begins at `from`. */
  expect(values: Vector, from: number): void {
    const { missing, precision, width, residuals, covariance, means } = this
    const size = missing.length
    for (let a = 0; a < size; a++) {
      let residual = this.precisionTimesMean[missing[a]]
      for (let j = 0, at = missing[a] * width; j < width; j++) residual -= precision[at + j] * values[from + j]
      residuals[a] = residual
    }
    for (let a = 0; a < size; a++) {
      let mean = 0
      for (let b = 0; b < size; b++) mean += covariance[a * size + b] * residuals[b]
      means[a] = mean
    }
  }

  /** Adds weight · C to the cross-products among packed moments that begin at `at`. */
  addCovariance(packed: Vector, at: number, weight: number): void {
    const { missing, covariance } = this
    for (let a = 0; a < missing.length; a++)
      for (let b = 0; b <= a; b++)
        packed[at + packedIndex(missing[a] + 1, missing[b] + 1)] += weight * covariance[a * missing.length + b]
  }

  covarianceMatrix(): Matrix {
    const size = this.missing.length
    return matrixOf(size, (a, b) => this.covariance[a * size + b])
  }

  /** Writes into `target` the row that begins at `from`, with conditional means in its missing cells. */
  complete(values: Vector, from: number, target: Vector): Vector {
    this.expect(values, from)
    for (let j = 0; j < this.width; j++) target[j] = values[from + j]
    for (let a = 0; a < this.missing.length; a++) target[this.missing[a]] = this.means[a]
    return target
  }
}

/** The rows with conditional means in their missing cells. */
export function completedRows(rows: Rows, distribution: Gaussian): Rows {
  const completed = { ...rows, values: new Float64Array(rows.values.length) }
  const conditional = new ConditionalNormal(distribution)
  for (const { missing, first, end } of rows.patterns) {
    conditional.setPattern(missing)
    for (let position = first; position < end; position++)
      conditional.complete(rows.values, position * rows.width, rowAt(completed, position))
  }
  return completed
}
