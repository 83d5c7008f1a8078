import type { Matrix } from '../../../../numeric/matrix'
import { orthogonalise, type Basis } from '../../../../numeric/orthogonal'
import { addMultiple, type Vector } from '../../../../numeric/vector'
import { pick } from '../../../../table/table'
import { spreadRows } from '../../times/subsample'

/**
 * The well-conditioned columns of the linear predictor, the intercept's first. With a `transform`, column k is
 * Σ transform[j][k] × stored[j] over j ≤ k, and is made only where it is used, so that large data need no copy.
 */
export class Regressors {
  readonly length: number

  constructor(
    readonly stored: Vector[],
    readonly transform?: Matrix,
  ) {
    this.length = stored.length
  }

  /** The same columns, written out. */
  columns(): Vector[] {
    const { stored, transform } = this
    if (!transform) return stored
    return stored.map(({ length }, k) => {
      const column = new Float64Array(length)
      for (let j = 0; j <= k; j++) addMultiple(column, stored[j], transform[j][k])
      return column
    })
  }

  on(rows: Int32Array): Regressors {
    const picked = this.stored.map((column) => pick(column, rows))
    return new Regressors(picked, this.transform)
  }

  valueAt(k: number, row: number): number {
    const { stored, transform } = this
    if (!transform) return stored[k][row]
    let value = 0
    for (let j = 0; j <= k; j++) value += transform[j][k] * stored[j][row]
    return value
  }

  locationAt(point: Vector, row: number): number {
    let location = 0
    for (let k = 0; k < this.length; k++) location += this.valueAt(k, row) * point[k]
    return location
  }
}

const rowsForBasis = 5000

/** The basis need only be well conditioned, so on many rows it is learnt from a few, if they show every column. */
export function regressorsOf(given: Vector[], weights: Vector): { design: Regressors; basis: Omit<Basis, 'columns'> } {
  if (weights.length >= 10 * rowsForBasis) {
    const some = spreadRows(weights.length, rowsForBasis)
    const { kept, toOriginal } = orthogonalise(new Regressors(given).on(some).stored, pick(weights, some))
    if (kept.length === given.length) return { design: new Regressors(given, toOriginal), basis: { kept, toOriginal } }
  }
  const { columns, ...basis } = orthogonalise(given, weights)
  return { design: new Regressors(columns), basis }
}
