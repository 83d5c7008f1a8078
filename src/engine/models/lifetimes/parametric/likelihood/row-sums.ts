// The hot loop. Rows go through the kernels a block at a time, so no second copy of the data is ever held. A fit takes
// only a few passes, too few to repay the start of a thread.
import { runKernel } from '../../../../numeric/kernels/machine'
import { asIntegers, Workspace } from '../../../../numeric/kernels/workspace'
import type { Vector } from '../../../../numeric/vector'
import { RowContribution, type RowContributor } from '../distributions/standard'
import type { LifetimeTerms } from './terms'

/** A multiple of 8, but no power of 2, so that the strips fall in different sets of the cache. */
const blockRows = 520
const strip = 8 * blockRows

type RowArray =
  'bounds' | 'weights' | 'contributions' | 'deferred' | 'scratch' | 'design' | 'transform' | 'coefficients' | 'sums'
const workspaces = new Map<number, Workspace<RowArray>>()

function workspaceFor(columns: number): Workspace<RowArray> {
  const lengths = {
    bounds: 3 * blockRows,
    weights: blockRows,
    contributions: 6 * blockRows,
    deferred: blockRows,
    scratch: blockRows,
    design: columns * blockRows,
    transform: columns * columns,
    coefficients: columns,
    sums: 4 + (columns + 1) * (columns + 4),
  }
  const workspace = workspaces.get(columns) ?? new Workspace(lengths, () => undefined)
  workspaces.set(columns, workspace)
  return workspace
}

const row = new RowContribution()

function contribute(standard: RowContributor, bounds: Vector, contributions: Vector, i: number): void {
  standard.contribute(bounds[i], bounds[blockRows + i], bounds[2 * blockRows + i], row)
  contributions[i] = row.value
  contributions[blockRows + i] = row.location
  contributions[2 * blockRows + i] = row.scale
  contributions[3 * blockRows + i] = row.locationLocation
  contributions[4 * blockRows + i] = row.locationScale
  contributions[5 * blockRows + i] = row.scaleScale
}

function stage(columns: Vector[], first: number, rows: number, into: Vector): void {
  for (let j = 0; j < columns.length; j++) into.set(columns[j].subarray(first, first + rows), j * blockRows)
}

/**
 * With p columns in the design, the sums are the log-likelihood of z, the weight of the exact rows, the score (p + 1)
 * and the lower triangle of the information by rows. Locations are measured in sigmas.
 */
export function sumRows(
  terms: LifetimeTerms,
  standard: RowContributor,
  coefficients: Vector,
  precision: number,
): Vector {
  const { length: columns, stored, transform } = terms.design
  const workspace = workspaceFor(columns)
  const { at } = workspace
  const { bounds, weights, design, contributions, sums, ...arrays } = workspace.enter()
  const deferred = asIntegers(arrays.deferred)
  arrays.coefficients.set(coefficients.subarray(0, columns))
  transform?.forEach((factors, j) => arrays.transform.set(factors, j * columns))
  sums.fill(0)
  for (let first = 0; first < terms.weights.length; first += blockRows) {
    const rows = Math.min(blockRows, terms.weights.length - first)
    const count = 8 * Math.ceil(rows / 8)
    stage([terms.lower, terms.upper, terms.width], first, rows, bounds)
    stage([terms.weights], first, rows, weights)
    stage(stored, first, rows, design)
    if (transform) runKernel('lifetimeRegressors', count, strip, at.design, columns, at.transform)
    runKernel('lifetimeResiduals', count, strip, at.bounds, at.design, columns, at.coefficients, precision)
    if (standard.kernel) {
      const left = runKernel(standard.kernel, count, strip, at.bounds, at.contributions, at.deferred, at.scratch)
      for (let k = 0; k < left && deferred[k] < rows; k++) contribute(standard, bounds, contributions, deferred[k])
    } else for (let i = 0; i < rows; i++) contribute(standard, bounds, contributions, i)
    runKernel('lifetimeSums', count, strip, at.bounds, at.design, columns, rows, at.weights, at.contributions, at.sums)
  }
  // Each sum is followed by its Kahan compensation.
  return sums.filter((_, cell) => cell % 2 === 0)
}
