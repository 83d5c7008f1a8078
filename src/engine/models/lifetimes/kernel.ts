// The hot loop. Rows go through the kernels a block at a time, so no second copy of the data is ever held. A fit takes
// only a few passes, too few to repay the start of a thread.
import { runKernel } from '../../numeric/kernels/machine'
import { asIntegers, Workspace } from '../../numeric/kernels/workspace'
import type { Vector } from '../../numeric/vector'
import { Contribution, type RowLaw } from './laws/law'
import type { Terms } from './terms'

/** A multiple of 8, but no power of 2, so that the strips fall in different sets of the cache. */
const blockRows = 520
const strip = 8 * blockRows

type Part = 'bounds' | 'weights' | 'parts' | 'hard' | 'scratch' | 'design' | 'recipe' | 'coefficients' | 'sums'
const workspaces = new Map<number, Workspace<Part>>()

function workspaceFor(columns: number): Workspace<Part> {
  const lengths = {
    bounds: 3 * blockRows,
    weights: blockRows,
    parts: 6 * blockRows,
    hard: blockRows,
    scratch: blockRows,
    design: columns * blockRows,
    recipe: columns * columns,
    coefficients: columns,
    sums: 4 + (columns + 1) * (columns + 4),
  }
  const workspace = workspaces.get(columns) ?? new Workspace(lengths, () => undefined)
  workspaces.set(columns, workspace)
  return workspace
}

const row = new Contribution()

function contribute(law: RowLaw, bounds: Vector, parts: Vector, i: number): void {
  law.contribute(bounds[i], bounds[blockRows + i], bounds[2 * blockRows + i], row)
  parts[i] = row.value
  parts[blockRows + i] = row.location
  parts[2 * blockRows + i] = row.scale
  parts[3 * blockRows + i] = row.locationLocation
  parts[4 * blockRows + i] = row.locationScale
  parts[5 * blockRows + i] = row.scaleScale
}

function stage(columns: Vector[], first: number, rows: number, into: Vector): void {
  for (let j = 0; j < columns.length; j++) into.set(columns[j].subarray(first, first + rows), j * blockRows)
}

/**
 * With p columns in the design, the sums are the log-likelihood of z, the weight of the exact rows, the score (p + 1)
 * and the lower triangle of the information by rows. Locations are measured in sigmas.
 */
export function sumRows(terms: Terms, law: RowLaw, coefficients: Vector, precision: number): Vector {
  const { length: columns, stored, recipe } = terms.design
  const workspace = workspaceFor(columns)
  const { at } = workspace
  const { bounds, weights, design, parts, sums, ...arrays } = workspace.enter()
  const hard = asIntegers(arrays.hard)
  arrays.coefficients.set(coefficients.subarray(0, columns))
  recipe?.forEach((factors, j) => arrays.recipe.set(factors, j * columns))
  sums.fill(0)
  for (let first = 0; first < terms.weights.length; first += blockRows) {
    const rows = Math.min(blockRows, terms.weights.length - first)
    const count = 8 * Math.ceil(rows / 8)
    stage([terms.lower, terms.upper, terms.width], first, rows, bounds)
    stage([terms.weights], first, rows, weights)
    stage(stored, first, rows, design)
    if (recipe) runKernel('lifetimeRegressors', count, strip, at.design, columns, at.recipe)
    runKernel('lifetimeResiduals', count, strip, at.bounds, at.design, columns, at.coefficients, precision)
    if (law.kernel) {
      const left = runKernel(law.kernel, count, strip, at.bounds, at.parts, at.hard, at.scratch)
      for (let k = 0; k < left && hard[k] < rows; k++) contribute(law, bounds, parts, hard[k])
    } else for (let i = 0; i < rows; i++) contribute(law, bounds, parts, i)
    runKernel('lifetimeSums', count, strip, at.bounds, at.design, columns, rows, at.weights, at.parts, at.sums)
  }
  // Each sum is followed by what its rounding lost.
  return sums.filter((_, cell) => cell % 2 === 0)
}
