import { runBlocks } from '../../../../numeric/kernels/machine'
import { asIntegers } from '../../../../numeric/kernels/workspace'
import { innerProduct, mirrorLower, multiply, transpose, zeros, type Matrix } from '../../../../numeric/matrix'
import { extent, indices } from '../../../../numeric/vector'
import { scratchStepOf } from '../../sparse/cholesky'
import type { MixedModelEquations } from './solver/equations'

/**
 * tr(P V₁ P V₂) from scored equations, where each V is Z Δ Z' for one of the `directions` Δ, which span all the
 * effects.
 */
export function tracesOf(equations: MixedModelEquations, directions: Matrix[]): Matrix {
  if (equations.reduced.others.length === 0) return singleGroupingTraces(equations, directions)
  return squaredNormsOf(equations).map((row, e) =>
    row.map((value, f) => value * directions[e][e][e] * directions[f][f][f]),
  )
}

/**
 * Z'P Z = D - G S G', where D = F'F and G = F'E. With B its diagonal blocks and H = Σ G'Δ G, the trace is
 * Σ tr(Δ₁ D Δ₂ (2B - D)) + tr(S H₁ S H₂).
 */
function singleGroupingTraces(
  { reduced, workspace, blockElimination }: MixedModelEquations,
  directions: Matrix[],
): Matrix {
  const [{ size }, { border, starts }, { inverse }] = [reduced.firstComponent, reduced.tree, workspace.enter()]
  const [moments, dense] = [blockElimination.fourthMoments(), size + border]
  const borderInverse = zeros(border).map((row, i) =>
    row.map((_, j) => inverse[starts[Math.max(i, j)] + Math.min(i, j)]),
  )
  const contracted = (
    direction: Matrix,
    order: number,
    term: (a: number, b: number, i: number, j: number) => number,
  ): Matrix => {
    const total = zeros(order)
    for (let a = 0; a < size; a++)
      for (let b = 0; b < size; b++)
        for (let i = 0; i < order && direction[a][b] !== 0; i++)
          for (let j = 0; j < order; j++) total[i][j] += direction[a][b] * term(a, b, i, j)
    return total
  }
  const within = directions.map((direction) =>
    contracted(direction, size, (a, b, i, j) => {
      const row = moments[a * dense + i]
      return 2 * row[size * dense + b * size + j] - row[b * dense + j]
    }),
  )
  const between = directions.map((direction) =>
    multiply(
      borderInverse,
      contracted(direction, border, (a, b, i, j) => moments[a * dense + size + i][b * dense + size + j]),
    ),
  )
  const transposed = between.map((matrix) => transpose(matrix))
  return directions.map((_, e) =>
    Float64Array.from(
      directions,
      (direction, f) => innerProduct(within[e], direction) + innerProduct(between[e], transposed[f]),
    ),
  )
}

/**
 * The sum of squares of Zᵢ'P Zⱼ for each pair of factors, from scored equations for which `hasWholeInverse` holds.
 * With G = F'E, and with S the whole inverse, in which the other factors' effects have prior precision Ω,
 *
 *     Z₁'P Z₁ = F'F - G S G',    Z₁'P Z₂ = G S Ω,    Z₂'P Z₂ = Ω - Ω S Ω.
 */
function squaredNormsOf(equations: MixedModelEquations): Matrix {
  const { reduced, workspace, blockElimination } = equations
  const { firstComponent, others, components, owners, tree } = reduced
  const { inverse, whitened, links, linkRows, linkStarts, nonzeroStrips, path, squares, gramProduct } =
    workspace.enter()
  const [rows, strips] = [owners.length, Math.ceil(owners.length / 4)]
  blockElimination.crossedColumns?.link(asIntegers(linkStarts), asIntegers(linkRows), links)
  asIntegers(path).set(tree.starts.map((start) => 8 * start))
  asIntegers(nonzeroStrips).set(indices(strips))
  const { at } = workspace
  const sparse = [at.linkStarts, at.linkRows, at.links, at.nonzeroStrips]
  runBlocks(
    'gramTreeStrip',
    strips,
    rows,
    firstComponent.count,
    ...sparse,
    at.path,
    at.inverse,
    at.gramProduct,
    at.squares,
    at.scratch,
    scratchStepOf(workspace),
  )

  const squaredNorms = zeros(components.length)
  const add = (one: number, other: number, value: number): void => {
    squaredNorms[Math.max(one, other)][Math.min(one, other)] += value
  }
  // ‖G S G'‖² is the trace of the square of G'G S.
  let own = 0
  for (let a = 0; a < rows; a++)
    for (let b = 0; b <= a; b++)
      own +=
        (a === b ? 1 : 2) *
        gramProduct[4 * ((b >> 2) * rows + a) + (b & 3)] *
        gramProduct[4 * ((a >> 2) * rows + b) + (a & 3)]
  const firstBlocks = blockElimination.levelsOf(firstComponent).blocks
  for (let group = 0; group < firstComponent.count; group++)
    own += whitened[group] ** 2 * (2 * firstBlocks[group] - whitened[group] ** 2)
  add(components.indexOf(firstComponent), components.indexOf(firstComponent), own)

  const precisions = equations.roots.map((root) => root.inverse[0] ** 2)
  const rowRanges = others.map((component) => extent(component.rows))
  others.forEach((component, owner) => {
    const [index, { blocks }] = [components.indexOf(component), blockElimination.levelsOf(component)]
    component.rows.forEach((row, level) => {
      add(index, components.indexOf(firstComponent), squares[row] * precisions[owner] ** 2)
      add(index, index, blocks[level] ** 2)
      // A factor's rows are consecutive, and those of the later factors come first.
      for (let other = owner; other < others.length; other++) {
        const [[first, last], scale] = [rowRanges[other], precisions[owner] * precisions[other]]
        const [from, to] = [first, Math.min(row, last + 1)].map((end) => tree.starts[row] + end)
        let total = 0
        for (let entry = from; entry < to; entry++) total += (scale * inverse[entry]) ** 2
        add(index, components.indexOf(others[other]), other === owner ? 2 * total : total)
      }
    })
  })
  return mirrorLower(squaredNorms)
}
