import { expect, test } from 'vitest'
import { chiSquareUpperTail, criticalValue, fUpperTail, twoSidedTail } from '../../../src/engine/numeric/distributions'
import { interpolant } from '../../../src/engine/numeric/interpolate'
import { orthogonalise } from '../../../src/engine/numeric/orthogonal'
import { Random } from '../../../src/engine/numeric/random'
import { indices, standardDeviation, sum } from '../../../src/engine/numeric/vector'
import { expectNear } from './fitting'
import { at } from './likelihoods'

// Later versions of the incomplete gamma package are wrong for shapes above about 850.
test('gammainc(1051, 1100) is 0.0681328', () => {
  expectNear(1 - chiSquareUpperTail(2 * 1051, 2 * 1100), 0.0681328, 1e-7)
})

test('tails and critical values match printed tables', () => {
  expectNear(criticalValue(0.95), 1.959964, 1e-6)
  expectNear(criticalValue(0.99, 10), 3.169273, 1e-6)
  expectNear(twoSidedTail(2.228139, 10), 0.05, 1e-6)
  expectNear(fUpperTail(3.098391, 3, 20), 0.05, 1e-6)
})

test('random draws have the right moments, and streams differ', () => {
  const random = new Random(1)
  const normals = indices(20_000).map(() => random.normal())
  expectNear(sum(normals) / normals.length, 0, 0.03)
  expectNear(standardDeviation(normals), 1, 0.02)
  const counts = random.multinomial(1e12, at(1, 0, 3, 0))
  expect([sum(counts), counts[1], counts[3]]).toEqual([1e12, 0, 0])
  expectNear(counts[0], 2.5e11, 2e6)
  expect(new Random(1, 0).uniform()).not.toBe(new Random(1, 1).uniform())
})

test.each([1e-200, 1, 1e200])('the standard deviation of 1, 2 and 3 times %s is that unit', (unit) => {
  expectNear(standardDeviation([unit, 2 * unit, 3 * unit]) / unit, 1, 1e-14)
})

test('the interpolant is exact for a polynomial, and close for the exponential', () => {
  const cubic = (x: number) => x ** 3 - 2 * x + 1
  for (const x of [-1, -0.3, 0.5, 1.7, 2]) {
    expectNear(interpolant(cubic, -1, 2, 4)(x), cubic(x), 1e-13)
    expectNear(interpolant(Math.exp, -1, 2, 9)(x), Math.exp(x), 2e-6)
  }
})

test('of collinear columns the later is dropped, and a large mean is not collinearity', () => {
  const x = at(1, 2, 4, 8)
  expect(orthogonalise([at(1, 1, 1, 1), x.map((value) => value + 1e8), x, at(1, 0, 0, 0)]).kept).toEqual([0, 1, 3])
})
