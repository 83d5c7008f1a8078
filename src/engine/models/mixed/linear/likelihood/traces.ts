import { runBlocks } from '../../../../numeric/kernels/machine'
import { asIntegers } from '../../../../numeric/kernels/workspace'
import { innerProduct, mirrorLower, multiply, transpose, zeros, type Matrix } from '../../../../numeric/matrix'
import { extent, indices } from '../../../../numeric/vector'
import { scratchStepOf } from '../../sparse/cholesky'
import type { Equations } from './solver/equations'

/** tr(P V₁ P V₂) from scored equations, where each V is Z Δ Z' for one of the `changes` Δ, which span all the effects. */
export function tracesOf(equations: Equations, changes: Matrix[]): Matrix {
  if (equations.reduced.others.length === 0) return loneTraces(equations, changes)
  return overlapsOf(equations).map((row, e) => row.map((value, f) => value * changes[e][e][e] * changes[f][f][f]))
}

/**
 * Z'P Z = D - G S G', where D = F'F and G = F'E. With B its diagonal blocks and H = Σ G'Δ G, the trace is
 * Σ tr(Δ₁ D Δ₂ (2B - D)) + tr(S H₁ S H₂).
 */
function loneTraces({ reduced, space, sweep }: Equations, changes: Matrix[]): Matrix {
  const [{ size }, { top, starts }, { inverse }] = [reduced.lead, reduced.tree, space.enter()]
  const [moments, dense] = [sweep.fourthMoments(), size + top]
  const spread = zeros(top).map((row, i) => row.map((_, j) => inverse[starts[Math.max(i, j)] + Math.min(i, j)]))
  const contracted = (
    change: Matrix,
    order: number,
    term: (a: number, b: number, i: number, j: number) => number,
  ): Matrix => {
    const total = zeros(order)
    for (let a = 0; a < size; a++)
      for (let b = 0; b < size; b++)
        for (let i = 0; i < order && change[a][b] !== 0; i++)
          for (let j = 0; j < order; j++) total[i][j] += change[a][b] * term(a, b, i, j)
    return total
  }
  const within = changes.map((change) =>
    contracted(change, size, (a, b, i, j) => {
      const row = moments[a * dense + i]
      return 2 * row[size * dense + b * size + j] - row[b * dense + j]
    }),
  )
  const between = changes.map((change) =>
    multiply(
      spread,
      contracted(change, top, (a, b, i, j) => moments[a * dense + size + i][b * dense + size + j]),
    ),
  )
  const turned = between.map((matrix) => transpose(matrix))
  return changes.map((_, e) =>
    Float64Array.from(changes, (change, f) => innerProduct(within[e], change) + innerProduct(between[e], turned[f])),
  )
}

/**
 * The sum of squares of Zᵢ'P Zⱼ for each pair of factors, from scored equations for which `hasWholeInverse` holds.
 * With G = F'E, and with S the whole inverse, in which the other factors' effects have prior precision Ω,
 *
 *     Z₁'P Z₁ = F'F - G S G',    Z₁'P Z₂ = G S Ω,    Z₂'P Z₂ = Ω - Ω S Ω.
 */
function overlapsOf(equations: Equations): Matrix {
  const { reduced, space, sweep } = equations
  const { lead, others, parts, owners, tree } = reduced
  const { inverse, whitened, links, linkRows, linkStarts, live, path, squares, turned } = space.enter()
  const [rows, strips] = [owners.length, Math.ceil(owners.length / 4)]
  sweep.crossings?.link(asIntegers(linkStarts), asIntegers(linkRows), links)
  asIntegers(path).set(tree.starts.map((start) => 8 * start))
  asIntegers(live).set(indices(strips))
  const { at } = space
  const sparse = [at.linkStarts, at.linkRows, at.links, at.live]
  runBlocks(
    'turnTreeStrip',
    strips,
    rows,
    lead.count,
    ...sparse,
    at.path,
    at.inverse,
    at.turned,
    at.squares,
    at.scratch,
    scratchStepOf(space),
  )

  const overlaps = zeros(parts.length)
  const add = (one: number, other: number, value: number): void => {
    overlaps[Math.max(one, other)][Math.min(one, other)] += value
  }
  // ‖G S G'‖² is the trace of the square of G'G S.
  let own = 0
  for (let a = 0; a < rows; a++)
    for (let b = 0; b <= a; b++)
      own +=
        (a === b ? 1 : 2) * turned[4 * ((b >> 2) * rows + a) + (b & 3)] * turned[4 * ((a >> 2) * rows + b) + (a & 3)]
  const leading = sweep.levelsOf(lead).blocks
  for (let group = 0; group < lead.count; group++)
    own += whitened[group] ** 2 * (2 * leading[group] - whitened[group] ** 2)
  add(parts.indexOf(lead), parts.indexOf(lead), own)

  const precisions = equations.roots.map((root) => root.inverse[0] ** 2)
  const spans = others.map((part) => extent(part.rows))
  others.forEach((part, owner) => {
    const [index, { blocks }] = [parts.indexOf(part), sweep.levelsOf(part)]
    part.rows.forEach((row, level) => {
      add(index, parts.indexOf(lead), squares[row] * precisions[owner] ** 2)
      add(index, index, blocks[level] ** 2)
      // A factor's rows are consecutive, and those of the later factors come first.
      for (let other = owner; other < others.length; other++) {
        const [[first, last], scale] = [spans[other], precisions[owner] * precisions[other]]
        const [from, to] = [first, Math.min(row, last + 1)].map((end) => tree.starts[row] + end)
        let total = 0
        for (let entry = from; entry < to; entry++) total += (scale * inverse[entry]) ** 2
        add(index, parts.indexOf(others[other]), other === owner ? 2 * total : total)
      }
    })
  })
  return mirrorLower(overlaps)
}
