import { expect, test } from 'vitest'
import { curvatureOf, spectrumOf } from '../../../src/engine/em/curvature'
import { Objective } from '../../../src/engine/em/objective'
import { StoppingRule } from '../../../src/engine/em/stopping'
import { apply, gram, scaleMatrix, symmetricEigen, zeros } from '../../../src/engine/numeric/matrix'
import { Random } from '../../../src/engine/numeric/random'
import { difference, norm, type Vector } from '../../../src/engine/numeric/vector'
import { expectNear } from './fitting'
import { at } from './likelihoods'

function scatter(order: number, rank: number) {
  const random = new Random(order)
  return gram(zeros(order, rank).map((row) => row.map(() => random.normal())))
}

test.each([1e160, 1e300])('a spectrum keeps its digits with entries of %d', (size) => {
  const matrix = scatter(5, 9)
  const expected = symmetricEigen(matrix).values
  const values = spectrumOf(scaleMatrix(matrix, size), new Float64Array(5))?.values ?? []
  expected.forEach((value, k) => expectNear(values[k] / size, value, 1e-10))
})

test('there is no spectrum when it would overflow', () => {
  expect(spectrumOf(scaleMatrix(scatter(3, 9), 1e200), at(1e100, 1e100, 1))).toBeUndefined()
  expect(spectrumOf([at(1.7e308, 1.7e308), at(1.7e308, 1.7e308)], at(0, 0))).toBeUndefined()
})

test('a large matrix gives the Newton step, and shows its flat directions', () => {
  const [matrix, origin] = [scatter(70, 100), new Float64Array(70)]
  const step = origin.map((_, i) => Math.sin(i))
  const spectrum = spectrumOf(matrix, origin)
  expectNear(spectrum && norm(difference(curvatureOf(spectrum, apply(matrix, step)).step, step)), 0, 1e-10)
  const greatest = Math.max(...symmetricEigen(matrix).values)
  expectNear(spectrum?.largestEigenvalue, greatest, 0.1 * greatest)
  const singular = spectrumOf(scatter(70, 68), origin)
  expect(singular?.values.filter((value) => value <= singular.flat)).toHaveLength(2)
})

test('EM that is stuck within rounding of a boundary is given a Newton step', () => {
  const logLikelihood = ([x, y]: Vector) => -(x ** 2 + (y - 1) ** 2) / 2
  const objective = new Objective({
    start: at(0, 0),
    size: 1,
    logLikelihood,
    emStep: (point) => ({ logLikelihood: logLikelihood(point), next: point }),
    derivatives: { score: ([x, y]) => at(-x, 1 - y) },
    geometry: { boundaries: [[0]] },
  })
  const verdict = new StoppingRule(objective, 1e-10, 'linear', true).judge(objective.at(at(1e-18, 0)), true)
  expect(verdict).toMatchObject({ kind: 'newton' })
})
