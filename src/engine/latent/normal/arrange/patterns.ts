import { indices, type Vector } from '../../../numeric/vector'

/** Moves each row that lacks this column to a child of its node, made by `addChild` when first needed. */
function branch(values: Vector, nodeOf: Int32Array, nodes: number, addChild: (parent: number) => number): void {
  const children = new Int32Array(nodes)
  for (let row = 0; row < values.length; row++)
    if (Number.isNaN(values[row])) nodeOf[row] = children[nodeOf[row]] ||= addChild(nodeOf[row])
}

/** Numbers each row's pattern. The numbering does not depend on the rows' order, and complete rows come first. */
export function findPatterns(columns: Vector[]): {
  patternOf: Int32Array
  missing: (pattern: number) => Int32Array
  patternCount: number
} {
  const nodeOf = new Int32Array(columns[0].length)
  // A tree in which a child lacks one column more than its parent, and children are made in the order of the columns.
  const [parents, missingColumn, depths] = [[0], [0], [0]]
  columns.forEach((values, column) =>
    branch(values, nodeOf, parents.length, (parent) => {
      missingColumn.push(column)
      depths.push(depths[parent] + 1)
      return parents.push(parent) - 1
    }),
  )
  // Ranks in depth-first order, which is that of a dictionary.
  const patternCount = parents.length
  const [sizes, ranks, used, nodes] = indices(4).map(() => new Int32Array(patternCount))
  for (let node = patternCount - 1; node > 0; node--) sizes[parents[node]] += sizes[node] + 1
  for (let node = 1; node < patternCount; node++) {
    ranks[node] = ranks[parents[node]] + 1 + used[parents[node]]
    used[parents[node]] += sizes[node] + 1
    nodes[ranks[node]] = node
  }
  if (patternCount > 1) for (let row = 0; row < nodeOf.length; row++) nodeOf[row] = ranks[nodeOf[row]]
  const missing = (pattern: number): Int32Array => {
    const list = new Int32Array(depths[nodes[pattern]])
    for (let node = nodes[pattern]; node > 0; node = parents[node]) list[depths[node] - 1] = missingColumn[node]
    return list
  }
  return { patternOf: nodeOf, missing, patternCount }
}
