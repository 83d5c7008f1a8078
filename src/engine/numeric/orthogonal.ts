import { apply, identity, type Matrix } from './matrix'
import { addMultiple, norm, sum, unitVector, type Vector } from './vector'

/** Well-conditioned columns with the same span as a design matrix. */
export interface Basis {
  /** Orthogonal, each with a weighted mean square of 1. An intercept is not copied, so they are only to be read. */
  columns: Vector[]
  /** Which of the original columns were kept; the others are combinations of earlier ones. */
  kept: number[]
  /** kept × kept, upper triangular: original coefficients = toOriginal · basis coefficients. */
  toOriginal: Matrix
}

export function weightedMeanProduct(first: Vector, second: Vector, weights?: Vector): number {
  if (!weights) return innerProduct(first, second) / first.length
  let total = 0
  let weight = 0
  for (let i = 0; i < first.length; i++) {
    total += weights[i] * first[i] * second[i]
    weight += weights[i]
  }
  return total / weight
}

/** Two sums, so that one addition need not wait for the last. Unlike `dot`, it is compiled for one kind of array. */
function innerProduct(first: Vector, second: Vector): number {
  const last = first.length - 1
  let even = last % 2 === 0 ? first[last] * second[last] : 0
  let odd = 0
  for (let i = 0; i < last; i += 2) {
    even += first[i] * second[i]
    odd += first[i + 1] * second[i + 1]
  }
  return even + odd
}

function divide(column: Vector, divisor: number): void {
  for (let i = 0; i < column.length; i++) column[i] /= divisor
}

/** Removes from `column`, in place, its part in the span of `basis`, and returns that part's coefficients. */
export function projectOut(column: Vector, basis: Vector[], weights?: Vector): Vector {
  return project(column, basis, weights).coefficients
}

/** `size` is the root mean square of what is left. */
function project(column: Vector, basis: Vector[], weights?: Vector): { coefficients: Vector; size: number } {
  const coefficients = new Float64Array(basis.length)
  const sweep = (): number => {
    basis.forEach((direction, index) => {
      const coefficient = weightedMeanProduct(column, direction, weights)
      addMultiple(column, direction, -coefficient)
      coefficients[index] += coefficient
    })
    return Math.sqrt(weightedMeanProduct(column, column, weights))
  }
  const size = sweep()
  // A second sweep restores orthogonality after heavy cancellation, as with an offset of 1e8.
  return { coefficients, size: size > 0.01 * Math.sqrt(innerProduct(coefficients, coefficients)) ? size : sweep() }
}

/** Modified Gram-Schmidt, left to right, so that of two collinear columns the later is dropped. */
export function orthogonalise(original: Vector[], weights?: Vector): Basis {
  const [columns, kept, recipes]: [Vector[], number[], Matrix] = [[], [], []]
  const units = identity(original.length)
  original.forEach((source, index) => {
    const isReady = columns.length === 0 && weightedMeanProduct(source, source, weights) === 1
    const column = isReady ? source : source.slice()
    const { coefficients, size } = project(column, columns, weights)
    // The first direction is usually the intercept, and a large mean alone is no sign of collinearity.
    const spread = Math.hypot(size, ...coefficients.subarray(1))
    if (!(size > 1e-7 * spread && size > 1e-13 * Math.abs(coefficients[0] ?? 0))) return
    if (size !== 1) divide(column, size)
    const explained = (row: number): number => sum(recipes.map((recipe, k) => coefficients[k] * recipe[row]))
    recipes.push(units[index].map((unit, row) => (unit - explained(row)) / size))
    columns.push(column)
    kept.push(index)
  })
  return { columns, kept, toOriginal: kept.map((row) => Float64Array.from(recipes, (recipe) => recipe[row])) }
}

/** For each vector that is a combination of earlier ones, the weights on all the vectors that cancel it, with 1 for itself. */
export function linearDependencies(vectors: Vector[], basis: Basis = orthogonalise(vectors)): Matrix {
  const sizes = vectors.map(norm)
  const kept = new Set(basis.kept)
  return vectors.flatMap((vector, index) => {
    if (kept.has(index)) return []
    const weights = unitVector(vectors.length, index)
    apply(basis.toOriginal, projectOut(vector.slice(), basis.columns)).forEach((weight, j) => {
      const isRounding = Math.abs(weight) * sizes[basis.kept[j]] < 1e-9 * sizes[index]
      if (!isRounding) weights[basis.kept[j]] = -weight
    })
    return [weights]
  })
}
