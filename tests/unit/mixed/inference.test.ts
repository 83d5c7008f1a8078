import { expect, test } from 'vitest'
import { waldEstimates } from '../../../src/engine/inference/wald'
import { chartOf, estimateOf, expectNear, fit } from '../engine/fitting'
import { sleep } from './data'

test('a standard error that changes along a flat direction is withheld', () => {
  const [firm, flat, none] = [Float64Array.of(1, 0), Float64Array.of(0, 1), Float64Array.of(0, 0)]
  const uncertainty = {
    information: [firm, none],
    covariance: [firm, none],
    flatDirections: [flat],
    saddle: false,
    remainingGain: 0,
  }
  const estimands = [0, 1].map((at) => ({
    name: '',
    label: '',
    role: 'parameter' as const,
    value: () => 3,
    variance: (point) => point[at] ** 2,
  }))
  expect(waldEstimates(estimands, Float64Array.of(2, 2), uncertainty, 0.95)).toMatchObject([
    { estimate: 3, standardError: 2 },
    { estimate: 3, standardError: null },
  ])
})

test('a profile curve is dense, and true between its samples', async () => {
  const result = await fit({ model: 'mixed', formula: 'Reaction ~ (1 | Subject)', intervals: 'profile' }, sleep)
  const { points } = chartOf(result, 'profile-sd[Residual]').series[0]
  expect(points.length).toBeGreaterThan(50)
  // In a balanced design the residual variance has its own chi-square likelihood, here on 162 df.
  for (const [value, logLikelihood] of points) {
    const ratio = ((estimateOf(result, 'sd[Residual]').estimate ?? NaN) / value) ** 2
    expectNear(logLikelihood, 81 * (Math.log(ratio) + 1 - ratio), 0.005)
  }
})

test('profiles of a singular fit run to the ends of their ranges', async () => {
  // The orange trees of Draper and Smith (1998); `Orange` in R.
  const ages = [118, 484, 664, 1004, 1231, 1372, 1582]
  const girths = [
    [30, 58, 87, 115, 120, 142, 145],
    [33, 69, 111, 156, 172, 203, 203],
    [30, 51, 75, 108, 115, 139, 140],
    [32, 62, 112, 167, 179, 209, 214],
    [30, 49, 81, 125, 142, 174, 177],
  ]
  const csv = ['tree,age,y', ...girths.flatMap((row, tree) => row.map((y, at) => `t${tree},${ages[at]},${y}`))].join(
    '\n',
  )
  const common = { model: 'mixed', criterion: 'ML' }
  const full = await fit({ ...common, formula: 'y ~ age + (age | tree)', intervals: 'profile' }, csv)
  const slopeOnly = await fit({ ...common, formula: 'y ~ age + (0 + age | tree)' }, csv)
  // With no intercept SD, any correlation fits alike, and that model is inside the cut-off.
  expect(Number(full.logLikelihood) - Number(slopeOnly.logLikelihood)).toBeLessThan(1.92)
  expect(estimateOf(full, 'sd[tree, (Intercept)]').lower).toBe(0)
  expect(estimateOf(full, 'cor[tree, (Intercept), age]')).toMatchObject({ lower: -1, upper: 1 })
})
