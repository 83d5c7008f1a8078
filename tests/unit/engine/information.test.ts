import { expect, test } from 'vitest'
import { informationCriteria } from '../../../src/engine/inference/criteria'
import { reducedVariances } from '../../../src/engine/inference/reduced-information'
import { likelihoodRatio } from '../../../src/engine/inference/tests'
import { apply } from '../../../src/engine/numeric/matrix'
import { at } from './likelihoods'

// The running sums of increments with variances 1/2, 1/4 and 1/5.
const matrix = [at(6, -4, 0), at(-4, 9, -5), at(0, -5, 5)]

test.each([
  { form: 'increments', precisions: at(2, 4, 5) },
  { form: 'profiled', matrix },
  { form: 'sparse', size: 3, times: (direction) => apply(matrix, direction) },
])('a $form information gives the variances of its combinations', (information) => {
  const varianceOf = reducedVariances({ reducedInformation: () => [undefined, information] }, at())
  const variances = [0, 2, at(-1, 0, 1), at(1, 1, 0)].map((gradient) => varianceOf({ block: 1, gradient }))
  expect(variances).toEqual([0.5, 0.95, 0.45, 2.25].map((value) => expect.closeTo(value, 10)))
  expect(varianceOf({ block: 0, gradient: 0 })).toBeNaN()
})

test('a posterior mode has no information criteria, unless its prior only regularises', () => {
  const criteria = (objective) =>
    informationCriteria({ logLikelihood: -10, parameters: 3, observations: Math.E ** 4, objective })
  expect(['likelihood', 'regularised-likelihood', 'posterior'].map(criteria)).toEqual([
    { aic: 26, bic: expect.closeTo(32, 12) },
    { aic: 26, bic: expect.closeTo(32, 12) },
    { aic: NaN, bic: NaN },
  ])
})

test('a larger model that fits worse has no likelihood ratio, unless by rounding', () => {
  expect([-7, -10 - 1e-9, -10.01].map((larger) => likelihoodRatio(larger, -10))).toEqual([6, 0, NaN])
})
