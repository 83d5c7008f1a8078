import { sum } from '../../../../../numeric/vector'
import { Refusal } from '../../../../../result/refusal'
import { counted, listed, quoted } from '../../../../../result/words'
import { effectCount, type Grouping } from '../../../grouping/factor'
import { eliminationOrder } from '../../../sparse/ordering'
import type { Tree } from '../../../sparse/tree'
import type { Columns } from '../../data/columns'

/** One grouping factor's place in the equations. */
export interface Part {
  grouping: Grouping
  /** Its levels. */
  count: number
  /** Its q effects are those from `first` among all the model's. */
  first: number
  size: number
  /** Its standardised columns of Z. */
  columns: Columns
  /** `count`, padded. A matrix for each level is held entry by entry, so that entry e of level l is at e · lanes + l. */
  lanes: number
  /** Each level's first row in the tree. Empty for the lead. */
  rows: Int32Array
}

/**
 * The order of elimination. The factor with most effects leads: its block of the equations is block diagonal, and goes
 * group by group. What is left is a sparse matrix whose top rows are [X y] and whose others are the remaining effects.
 */
export interface Layout {
  /** In the formula's order. */
  parts: Part[]
  lead: Part
  others: Part[]
  tree: Tree
  /** For each row of the tree below the top, its place in `others`. */
  owners: Int32Array
  /** The rows below the top that each group of the lead meets, rising: group g has those from `metStarts[g]`. */
  met: Int32Array
  metStarts: Int32Array
  /** Roughly the multiplications that the other factors add to a pass. */
  work: number
}

/** A dense triangle of about 5,000 effects. Up to six such arrays are held. */
const mostEntries = 13_000_000
const fewestLevelsOrdered = 64

export function layoutOf(groupings: Grouping[], random: Columns[], top: number): Layout {
  const parts = groupings.map((grouping, index): Part => {
    const [first, size] = [sum(groupings.slice(0, index).map(effectCount)), effectCount(grouping)]
    const count = grouping.levels.length
    return { grouping, count, lanes: lanesFor(count), first, size, columns: random[index], rows: new Int32Array(0) }
  })
  const [lead, ...others] = parts.toSorted((one, other) => other.count * other.size - one.count * one.size)
  const { tree, owners } = treeOf(lead, others, top)
  const { met, metStarts } = meetings(lead, others, owners.length)
  let work = 0
  for (let row = top; row < owners.length; row++) work += tree.depths[row] ** 2
  for (let group = 0; group < lead.count && met.length > 0; group++) {
    const width = metStarts[group + 1] - metStarts[group]
    work += lead.size * width * (width + 2 * top)
  }
  return { parts, lead, others, tree, owners, met, metStarts, work }
}

/** Kernels take eight levels at once. An odd number of eights keeps a level's entries from colliding in the cache. */
function lanesFor(count: number): number {
  return 8 * (Math.ceil(count / 8) | 1)
}

/** Liu's elimination tree, in which two levels are linked when they share a group of the lead. It fills in `rows`. */
function treeOf(lead: Part, others: Part[], top: number): Pick<Layout, 'tree' | 'owners'> {
  const total = top + sum(others.map(({ count, size }) => count * size))
  const parents = new Int32Array(total).map((_, row) => row - 1)
  const owners = new Int32Array(total)
  const shortcuts = new Int32Array(total).fill(-1)
  const latest = new Int32Array(lead.count).fill(-1)
  const leadCodes = lead.grouping.codes
  let row = total
  others.forEach((part, owner) => {
    const { order, starts } = part.grouping
    part.rows = new Int32Array(part.count)
    for (let level = 0; level < part.count; level++) {
      part.rows[level] = row -= part.size
      owners.fill(owner, row, row + part.size)
      parents[row] = top - 1
      for (let at = starts[level]; at < starts[level + 1]; at++) {
        const group = leadCodes[order[at]]
        for (let below = latest[group], next; below >= 0 && below !== row; below = next) {
          next = shortcuts[below]
          shortcuts[below] = row
          if (next < 0) parents[below] = row + part.size - 1
        }
        latest[group] = row
      }
    }
  })

  const tree = treeFrom(top, parents)
  if (!tree) refuseCrossing(lead, others, total - top)
  // A tree that is nearly a chain is made one, which costs little and gives the whole inverse.
  const line = parents.map((_, row) => row - 1)
  const chain = tree.starts[total] > 0.4 * total ** 2 && treeFrom(top, line)
  // A chain holds any order of the rows, and its kernels skip multipliers that are zero.
  if (chain && others[0]?.count >= fewestLevelsOrdered) {
    const { grouping, rows, size } = others[0]
    eliminationOrder(lead.grouping, grouping).forEach((level, step) => (rows[level] = total - (step + 1) * size))
  }
  return { tree: chain || tree, owners }
}

/** Nothing when it has too many entries. */
function treeFrom(top: number, parents: Int32Array): Tree | undefined {
  const total = parents.length
  const [depths, starts] = [new Int32Array(total), new Int32Array(total + 1)]
  for (let row = 0; row < total; row++) {
    depths[row] = row > 0 ? depths[parents[row]] + 1 : 0
    starts[row + 1] = starts[row] + depths[row] + 1
    if (starts[row + 1] > mostEntries) return undefined
  }
  return { top, parents, depths, starts }
}

const mostFourthMoments = 100

/** The number of each group's figures whose products give a lone factor's observed information; 0 if that is too dear. */
export function fourthMomentsOf({ others, lead: { size }, tree }: Layout): number {
  const count = size * (2 * size + tree.top)
  return others.length === 0 && count <= mostFourthMoments ? count : 0
}

/** Whether several factors of one effect each make a dense triangle. Their observed information then has a closed form. */
export function hasWholeInverse({ parts, tree: { depths } }: Layout): boolean {
  return parts.length > 1 && parts.every(({ size }) => size === 1) && depths.at(-1) === depths.length - 1
}

function refuseCrossing(lead: Part, others: Part[], effects: number): never {
  const names = listed(others.map(({ grouping }) => quoted(grouping.name)))
  throw new Refusal(
    'too-large',
    `The ${counted(effects, 'random effect')} of ${names} are too many to cross with ${quoted(lead.grouping.name)}: ` +
      'the limit is about 5,000. Drop a random slope or a grouping, or if the groups are nested, write (1 | a/b).',
  )
}

function meetings(lead: Part, others: Part[], total: number): Pick<Layout, 'met' | 'metStarts'> {
  const { order, starts } = lead.grouping
  const met = new Int32Array(order.length * sum(others.map(({ size }) => size)))
  const metStarts = new Int32Array(lead.count + 1)
  const seenBy = new Int32Array(total).fill(-1)
  let count = 0
  for (let group = 0; group < lead.count && others.length > 0; group++) {
    for (const { grouping, rows, size } of others)
      for (let at = starts[group]; at < starts[group + 1]; at++) {
        const row = rows[grouping.codes[order[at]]]
        if (seenBy[row] !== group) for (let j = 0; j < size; j++) met[count++] = row + j
        seenBy[row] = group
      }
    met.subarray(metStarts[group], count).sort()
    metStarts[group + 1] = count
  }
  return { met: met.slice(0, count), metStarts }
}
