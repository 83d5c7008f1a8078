import fc from 'fast-check'
import { CholeskyDecomposition, determinant, inverse, Matrix as DenseMatrix } from 'ml-matrix'
import { expect, test } from 'vitest'
import {
  inverseWishart,
  inverseWishartGradient,
  logInverseWishart,
  posteriorMode,
  variancePrior,
} from '../../../src/engine/latent/normal/inverse-wishart'
import { countingSort, keyStarts } from '../../../src/engine/numeric/counting-sort'
import { logAdd, normalise } from '../../../src/engine/numeric/log-sum-exp'
import { cholesky, flooredCholesky, gram, transpose, type Matrix } from '../../../src/engine/numeric/matrix'
import { addMultiple, indices } from '../../../src/engine/numeric/vector'
import { takePart, wholeOf } from '../../../src/engine/table/table'
import { expectNear, tableOf } from './fitting'

const matrixFrom = (...rows: number[][]): Matrix => rows.map((row) => Float64Array.from(row))
const covariance = matrixFrom([4, 2, -1], [2, 5, 0.5], [-1, 0.5, 3])

test('two counting sorts give the order of the built-in stable sort', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(4), fc.nat(4))), (pairs) => {
      const [major, minor] = [0, 1].map((side) => Int32Array.from(pairs, (pair) => pair[side]))
      const expected = indices(pairs.length).sort((i, j) => major[i] - major[j] || minor[i] - minor[j])
      expect([...countingSort(major, 5, countingSort(minor, 5))]).toEqual(expected)
      expect([...keyStarts(major, 5)]).toEqual(indices(6).map((key) => major.filter((own) => own < key).length))
    }),
  )
})

test('the Cholesky factor is ml-matrix’s; a singular matrix gives NaN, or the floor', () => {
  const expected = new CholeskyDecomposition(new DenseMatrix(covariance)).lowerTriangularMatrix
  cholesky(covariance).forEach((row, i) => row.forEach((value, j) => expectNear(value, expected.get(i, j), 1e-15)))
  expect(flooredCholesky(covariance)).toEqual(cholesky(covariance))
  const singular = matrixFrom([1, 2], [2, 4])
  expect([cholesky(singular)[1][1], flooredCholesky(singular, 0.25)[1][1]]).toEqual([NaN, 0.5])
})

test('log-sum-exp is the plain sum, also where the terms would overflow or vanish', () => {
  for (const shift of [0, 1000, -1000]) {
    const terms = Float64Array.of(1, 3, 0, 4).map((value) => Math.log(value) + shift)
    expectNear(logAdd(terms[0], terms[1]), Math.log(4) + shift, 1e-12)
    expectNear(normalise(terms), Math.log(8) + shift, 1e-12)
    terms.forEach((share, k) => expectNear(share, [1, 3, 0, 4][k] / 8, 1e-12))
  }
  expect([logAdd(-Infinity, -Infinity), logAdd(0, -100)]).toEqual([-Infinity, Math.exp(-100)])
})

test('a multiple is added to the first entries only', () => {
  const target = Float64Array.of(1, 2, 3)
  addMultiple(target, Float64Array.of(10, 20, 30), 2, 2)
  expect([...target]).toEqual([21, 42, 3])
})

const df = 4.5
const prior = inverseWishart(df, [3, 3, 3], matrixFrom([1, 0.3, -0.2], [0, 2, 0.4], [0, 0, 0.7]))

/** −(count log |Σ| + tr(scatter Σ⁻¹)) / 2, by ml-matrix. */
function kernel(count: number, scatter: Matrix, factor: Matrix) {
  const sigma = new DenseMatrix(gram(factor))
  return -(count * Math.log(determinant(sigma)) + new DenseMatrix(scatter).mmul(inverse(sigma)).trace()) / 2
}

function expectGradient(of: (factor: Matrix) => number, factor: Matrix, expected: (i: number, j: number) => number) {
  for (const i of indices(factor.length))
    for (const j of indices(i + 1)) {
      const moved = (step: number) => of(factor.with(i, factor[i].with(j, factor[i][j] + step)))
      expectNear((moved(1e-6) - moved(-1e-6)) / 2e-6, expected(i, j), 1e-6)
    }
}

test('the inverse-Wishart has the textbook density, its derivative, and a stationary posterior mode', () => {
  const density = (factor: Matrix) => kernel(df + 3 + 1, gram(transpose(prior.roots)), factor)
  const factor = cholesky(covariance)
  expectNear(logInverseWishart(prior, factor), density(factor), 1e-12)
  expectGradient(density, factor, (i, j) => inverseWishartGradient(prior, factor)[i][j])
  const mode = cholesky(posteriorMode(prior, covariance, 7))
  expectGradient(
    (at) => density(at) + kernel(7, covariance, at),
    mode,
    () => 0,
  )
})

test('on one variance, it is the inverse gamma of shape ν / 2 and scale ψ / 2', () => {
  const single = variancePrior(inverseWishart(df, [1, 1], matrixFrom([1, 0], [0, 3])), 1)
  expectNear(logInverseWishart(single, matrixFrom([-2])), -(df / 2 + 1) * Math.log(4) - 9 / 2 / 4, 1e-14)
})

test('a part knows its whole table, which is its own whole', async () => {
  const table = await tableOf('x\n1\n2')
  for (const own of [table, takePart(table, Int32Array.of(1))]) expect(wholeOf(own)).toBe(table)
})
