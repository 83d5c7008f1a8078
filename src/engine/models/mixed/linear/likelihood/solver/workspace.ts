import { mostThreads } from '../../../../../numeric/kernels/machine'
import { asIntegers, Workspace, type Arrays } from '../../../../../numeric/kernels/workspace'
import { sum } from '../../../../../numeric/vector'
import { panelRows, type CholeskyArray } from '../../../sparse/cholesky'
import { fourthMomentsOf, hasWholeInverse, type Layout, type Part } from './layout'

/** The most levels in one block of a pass. */
export const tileLanes = 256
/** The rows that are reduced together, unless one group has more. */
const batchRows = 2040

type ForLevels = `${'pulls' | 'blocks' | 'products'}${number}`
type ForReduction = 'members' | 'root' | 'work' | 'top'
type ForSweep = 'factors' | 'roots' | 'whitened' | 'given' | 'sums'
type ForOverlaps = 'links' | 'linkRows' | 'linkStarts' | 'squares' | 'turned'
export type SpaceName = 'kept' | ForReduction | ForLevels | ForSweep | CholeskyArray | ForOverlaps
export type Space = Workspace<SpaceName>

export function tilesOf({ lanes }: Part): number {
  return Math.ceil(lanes / tileLanes)
}

export function triangle(size: number): number {
  return (size * (size + 1)) / 2
}

function largestGap(starts: Int32Array): number {
  let largest = 0
  for (let i = 1; i < starts.length; i++) largest = Math.max(largest, starts[i] - starts[i - 1])
  return largest
}

/** Everything that the kernels read and write for one model. A mark left in `kept` shows that it has not been refilled. */
export function spaceFor(layout: Layout, fill: (arrays: Arrays<SpaceName>) => void): Space {
  const { lead, parts, tree } = layout
  const { top, parents, starts, depths } = tree
  const [dense, { order, starts: members }] = [lead.size + top, lead.grouping]
  const entries = sum(lead.grouping.blocks.map(({ names }) => triangle(names.length)))
  const deepest = 4 + depths.reduce((most, depth) => Math.max(most, depth), 0)
  const widest = Math.max(...parts.map(({ size }) => size))
  const scratchLanes = Math.max(2 * widest ** 2 + top + 1, (entries + 1) * lead.size, fourthMomentsOf(layout))
  const tileWidth = Math.min(tileLanes, Math.max(...parts.map(({ lanes }) => lanes)))
  const panel = parents.length > top ? panelRows * deepest : 0
  const [links, whole] = hasWholeInverse(layout) ? [lead.count * top + layout.met.length, deepest] : [0, 0]
  const ofLevels = parts.flatMap(({ size, lanes }, index) => [
    [`pulls${index}`, size * lanes],
    [`blocks${index}`, size * size * lanes],
    [`products${index}`, size * size * lanes],
  ])
  const lengths = {
    kept: 1,
    members: Math.ceil(members.length / 2),
    root: dense ** 2,
    work: dense * Math.max(Math.min(batchRows, order.length), largestGap(members)),
    top: triangle(top),
    ...(Object.fromEntries(ofLevels) as Record<ForLevels, number>),
    factors: lead.size * dense * lead.lanes,
    roots: lead.size ** 2 * lead.lanes,
    whitened: lead.size * dense * lead.lanes,
    given: Math.max(triangle(top), entries * lead.size ** 2, widest ** 2),
    sums: Math.max(
      tilesOf(lead) * Math.max(triangle(top) + 1, entries * top + triangle(entries), triangle(fourthMomentsOf(layout))),
      ...parts.map((part) => tilesOf(part) * triangle(part.size) * (part.size ** 2 + 1)),
    ),
    scratch: mostThreads * Math.max(scratchLanes * tileWidth, 8 * Math.ceil(deepest / 2 + 2)),
    parents: parents.length,
    starts: starts.length,
    path: starts.length,
    live: deepest,
    factor: starts[parents.length],
    inverse: starts[parents.length],
    complements: parents.length,
    packed: panel,
    weighted: panel,
    links,
    linkRows: links,
    linkStarts: whole && lead.count,
    squares: whole,
    turned: whole ** 2,
  }
  return new Workspace<SpaceName>(lengths, (arrays) => {
    asIntegers(arrays.parents).set(parents)
    asIntegers(arrays.starts).set(starts)
    fill(arrays)
  })
}
