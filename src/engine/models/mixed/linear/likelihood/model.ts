import { startThreads } from '../../../../numeric/kernels/machine'
import { apply, forwardSolve, transpose } from '../../../../numeric/matrix'
import { along, type Vector } from '../../../../numeric/vector'
import { Refusal } from '../../../../result/refusal'
import { quoted } from '../../../../result/words'
import { asGiven, columnOf, leading, stored } from '../data/columns'
import type { MixedData } from '../data/read'
import { standardise, type Standardised } from '../data/standardise'
import { Coordinates } from './coordinates'
import { layoutOf, type Layout } from './solver/layout'
import { reduce } from './solver/reduce'
import { Solver, type Criterion, type Solution } from './solver/solver'
import { startOf, withinResidual } from './start'

/** A mixed model on one data set, at each of its stages. */
export interface Mixed {
  data: MixedData
  standardised: Standardised
  coordinates: Coordinates
  solver: Solver
  start: Vector
}

/** Above this, threads repay their start, which overlaps the reduction. */
const leastWorkForThreads = 3e7

/** Standardises and reduces the data, ready to be solved at any point. */
export function buildMixed(data: MixedData, criterion: Criterion): Mixed {
  const standardised = standardise(data)
  const layout = layoutOf(data.groupings, standardised.random, standardised.joint.sources.length)
  if (layout.work > leastWorkForThreads) startThreads()
  const first = assemble(data, standardised, layout, criterion)
  refuseExactFit(first)
  // A second reduction is worth its cost only where groups differ by a thousand residual SDs or more.
  const isSteep = first.coordinates.sigma(first.start) < 1e-3
  if (!isSteep) return first
  const second = assemble(data, realigned(standardised, first.solver.solve(first.start)), layout, criterion)
  return { ...second, start: first.start }
}

export function assemble(data: MixedData, standardised: Standardised, layout: Layout, criterion: Criterion): Mixed {
  const { fixed, joint, unit } = standardised
  const coordinates = new Coordinates(data.groupings.flatMap(({ blocks }) => blocks.map(({ names }) => names.length)))
  const reduced = reduce(layout, joint)
  const solver = new Solver(reduced, coordinates, criterion, { unit, toOriginal: fixed.toOriginal })
  return { data, standardised, coordinates, solver, start: startOf(reduced, coordinates) }
}

/** With nothing left over inside the groups, the likelihood rises without end as σ falls. */
function refuseExactFit({ data, solver: { reduced } }: Mixed): void {
  const { squares, before, df } = withinResidual(reduced)
  if (df <= 0 || squares > Math.max(1e-16 * reduced.rows, 1e-14 * before)) return
  throw new Refusal(
    'exact-fit',
    `Within each group of ${quoted(reduced.lead.grouping.name)}, ${quoted(data.responseName)} is constant or is fitted exactly, ` +
      'so there is no residual variance. Choose a response that is measured afresh in each row.',
  )
}

/**
 * The same data with the columns of [X y] made orthogonal in V⁻¹ at a solution, by a transformation of determinant 1.
 * Least squares mixes what varies within groups with what varies between them, and when their scales are far apart
 * the smaller is lost in rounding.
 */
function realigned(standardised: Standardised, { precision, coefficients }: Solution): Standardised {
  const { fixed, joint, preliminary, unit } = standardised
  const old = stored(leading(joint, fixed.kept.length))
  const lower = precision.map((row) => Float64Array.from(precision, (other, j) => row[j] / other[j]))
  const columns: Vector[] = []
  old.forEach((column, i) =>
    columns.push(columns.reduce((left, earlier, j) => along(left, earlier, -lower[i][j]), column)),
  )
  const response = old.reduce((left, column, j) => along(left, column, -coefficients[j]), columnOf(joint, old.length))
  return {
    ...standardised,
    fixed: { ...fixed, toOriginal: fixed.toOriginal.map((row) => forwardSolve(lower, row.slice())) },
    joint: asGiven([...columns, response]),
    preliminary: apply(transpose(lower), along(preliminary, coefficients, unit)),
  }
}
