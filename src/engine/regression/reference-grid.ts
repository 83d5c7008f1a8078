import type { Coefficient, Design, DesignTerm } from '../formula/design'
import { partAtLevel } from '../formula/variable'
import type { Matrix } from '../numeric/matrix'
import { linearDependencies, orthogonalise, type Basis } from '../numeric/orthogonal'
import { dot, type Vector } from '../numeric/vector'
import { factorsAmong, Nesting, type GridCell } from './nesting'

/** A smaller average of a column's codes is rounding error. */
const negligibleAverage = 1e-12
/** A combination is orthogonal to an alias when their product is below this share of the sizes of its terms. */
const estimabilityTolerance = 1e-7

/** A design's marginal means as combinations of its coefficients (Searle, Speed and Milliken 1980). */
export class ReferenceGrid {
  readonly nesting: Nesting
  /** The design's columns, term by term. */
  readonly columnsOf = new Map<DesignTerm, number[]>()
  private basis?: Basis
  private aliases?: Matrix

  /**
   * `kept` lists the columns that are no combination of earlier ones. `frequencies` weight the rows in type II tests.
   */
  constructor(
    readonly design: Design,
    readonly kept: number[],
    readonly frequencies?: Vector,
  ) {
    this.nesting = new Nesting(design)
    for (const term of design.terms) this.columnsOf.set(term, [])
    design.coefficients.forEach(({ term }, column) => this.columnsOf.get(term)?.push(column))
  }

  orthonormalBasis(): Basis {
    return (this.basis ??= orthogonalise(this.design.columns))
  }

  /** The mean of a cell, averaged over the other factors. `covariatesOf` is the product of a column's covariates. */
  weightsAt(cell: GridCell, covariatesOf: (coefficient: Coefficient) => number): Vector {
    const { coefficients } = this.design
    const weights = new Float64Array(coefficients.length)
    const given = this.nesting.completed(cell)
    for (const [term, all] of this.columnsOf) {
      const columns = all.filter((column) => covariatesOf(coefficients[column]) !== 0)
      if (columns.length === 0) continue
      const cells = this.nesting.cells(factorsAmong(term.variables), given)
      const levels = cells.map((one) => term.variables.map((variable) => one.cell.get(variable)))
      for (const column of columns) {
        const { parts } = coefficients[column]
        const valueAt = (own: (number | undefined)[]): number =>
          own.reduce<number>(
            (value, level, i) =>
              level === undefined ? value : value * partAtLevel(term.variables[i], parts[i], level),
            1,
          )
        const average = cells.reduce((total, { weight }, at) => total + weight * valueAt(levels[at]), 0)
        weights[column] = Math.abs(average) < negligibleAverage ? 0 : average * covariatesOf(coefficients[column])
      }
    }
    return weights
  }

  /**
   * For each dropped column, how far a combination of the coefficients depends on it, or exactly 0.
   * The data determine the combination when all are 0.
   */
  dependenceOnDropped(weights: Vector, ignored: number[] = []): Vector {
    if (this.kept.length === weights.length) return new Float64Array(0)
    this.aliases ??= linearDependencies(this.design.columns, this.orthonormalBasis())
    const sizes = weights.map(Math.abs)
    return Float64Array.from(this.aliases, (alias) => {
      if (ignored.some((column) => alias[column] !== 0)) return 0
      const left = dot(alias, weights)
      return Math.abs(left) <= estimabilityTolerance * dot(alias.map(Math.abs), sizes) ? 0 : left
    })
  }

  isEstimable(weights: Vector): boolean {
    return this.dependenceOnDropped(weights).every((value) => value === 0)
  }
}
