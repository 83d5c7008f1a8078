import { identity, transpose, type Matrix } from '../../../../../numeric/matrix'
import { dot, norm, scaled, type Vector } from '../../../../../numeric/vector'
import type { Layout, Part } from './layout'
import { scaleTree } from '../../../sparse/tree'

export function flattened(matrix: Matrix): Vector {
  const flat = new Float64Array(matrix.length * (matrix[0]?.length ?? 0))
  matrix.forEach((row, i) => flat.set(row, i * row.length))
  return flat
}

/** One factor's diagonal block of a matrix over all the effects. */
export function blockOf(matrix: Matrix, { first, size }: Part): Matrix {
  return matrix.slice(first, first + size).map((row) => row.slice(first, first + size))
}

/** A square root R of Λ Λ' that has an inverse, with R, R' and R⁻¹ flat. */
export interface Root {
  forward: Vector
  transposed: Vector
  inverse: Vector
}

/** Far below any effect on the likelihood, yet dividing by it recovers the score where a variance is zero. */
const leastSpread = 1e-30

/** R has orthogonal columns, found by Jacobi's rotations, so that a tiny one keeps its relative accuracy. */
export function rootOf(relative: Matrix): Root {
  const [rows, axes] = [relative.map((row) => row.slice()), identity(relative.length)]
  for (let sweep = 0, turned = true; turned && sweep < 30; sweep++) {
    turned = false
    for (let i = 1; i < rows.length; i++)
      for (let j = 0; j < i; j++) {
        const [one, other, both] = [dot(rows[i], rows[i]), dot(rows[j], rows[j]), dot(rows[i], rows[j])]
        if (!(Math.abs(both) > 1e-15 * Math.sqrt(one * other)) || Math.min(one, other) < leastSpread ** 2) continue
        turned = true
        const angle = Math.atan((2 * both) / (one - other)) / 2
        const [cosine, sine] = [Math.cos(angle), Math.sin(angle)]
        for (const matrix of [rows, axes]) {
          const [first, second] = [matrix[i], matrix[j]]
          matrix[i] = first.map((value, k) => cosine * value + sine * second[k])
          matrix[j] = second.map((value, k) => cosine * value - sine * first[k])
        }
      }
  }
  const spreads = rows.map((row) => Math.max(norm(row), leastSpread))
  const columns = axes.map((axis, i) => scaled(axis, spreads[i]))
  return {
    forward: flattened(transpose(columns)),
    transposed: flattened(columns),
    inverse: flattened(axes.map((axis, i) => scaled(axis, 1 / spreads[i]))),
  }
}

const scratch = new Float64Array(64)

/** Replaces the `size` values from `at`, `step` apart, by M' times them. */
export function mix(values: Vector, at: number, step: number, size: number, matrix: Vector): void {
  if (size === 1) {
    values[at] *= matrix[0]
    return
  }
  for (let i = 0; i < size; i++) scratch[i] = values[at + i * step]
  for (let j = 0; j < size; j++) {
    let value = 0
    for (let i = 0; i < size; i++) value += scratch[i] * matrix[i * size + j]
    values[at + j * step] = value
  }
}

/** Replaces a level's square block B by M'B M. */
export function mixBlock(values: Vector, level: number, { size, lanes }: Part, matrix: Vector): void {
  for (let i = 0; i < size; i++) mix(values, level + i * lanes, size * lanes, size, matrix)
  for (let i = 0; i < size; i++) mix(values, level + i * size * lanes, lanes, size, matrix)
}

/** M' times a vector on the tree's rows, in place, where M has one matrix for each of the other factors' levels. */
export function mixVector({ others }: Layout, vector: Vector, matrices: Vector[]): Vector {
  others.forEach(({ rows, size }, owner) => rows.forEach((row) => mix(vector, row, 1, size, matrices[owner])))
  return vector
}

/** M'A M in place, for a matrix in the tree's pattern. */
export function mixTree({ others, owners, tree }: Layout, values: Vector, matrices: Vector[]): void {
  const { top, parents, depths, starts } = tree
  if (others.every(({ size }) => size === 1))
    return scaleTree(
      tree,
      values,
      Float64Array.from(owners, (owner, row) => (row < top ? 1 : matrices[owner][0])),
    )
  const sizes = Int32Array.from(others, ({ size }) => size)
  const deepest = depths.reduce((most, depth) => Math.max(most, depth), 0)
  const work = new Float64Array(Math.max(0, ...sizes) * (deepest + 1))
  for (let first = top; first < parents.length; first += sizes[owners[first]]) {
    const size = sizes[owners[first]]
    const depth = depths[first]
    const width = depth + size
    for (let i = 0; i < size; i++) {
      for (let j = 0, start = starts[first + i]; j <= depth + i; j++) work[i * width + j] = values[start + j]
      for (let j = i + 1; j < size; j++) work[i * width + depth + j] = values[starts[first + j] + depth + i]
    }
    for (let j = 0, own = matrices[owners[first]]; j < width; j++) mix(work, j, width, size, own)
    for (let i = 0; i < size; i++) {
      for (let last = first + size - 1; last >= top;) {
        const owner = owners[last]
        const begin = last - sizes[owner] + 1
        mix(work, i * width + depths[begin], 1, sizes[owner], matrices[owner])
        last = parents[begin]
      }
      for (let j = 0, start = starts[first + i]; j <= depth + i; j++) values[start + j] = work[i * width + j]
    }
  }
}
