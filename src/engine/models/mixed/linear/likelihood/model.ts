import { startThreads } from '../../../../numeric/kernels/machine'
import { Refusal } from '../../../../result/refusal'
import { quoted } from '../../../../result/words'
import { Coordinates } from './coordinates'
import type { MixedData } from '../data/read'
import type { Mixed } from '../estimands'
import { layoutOf, type Layout } from './solver/layout'
import { reduce } from './solver/reduce'
import { Solver, type Criterion } from './solver/solver'
import { realigned, standardise, type Standardised } from '../data/standardise'
import { startOf, withinResidual } from './start'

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
