import { describe, expect, test } from 'vitest'
import { extremeValue } from '../../../src/engine/models/lifetimes/parametric/distributions/extreme-value'
import { standardLogGamma } from '../../../src/engine/models/lifetimes/parametric/distributions/gamma'
import {
  RowContribution,
  logProbability,
  type StandardDistribution,
} from '../../../src/engine/models/lifetimes/parametric/distributions/standard'
import { logistic, normal } from '../../../src/engine/models/lifetimes/parametric/distributions/symmetric'
import { expectNear } from '../engine/fitting'

function contribution(standard: StandardDistribution, lower: number, upper: number, width = upper - lower) {
  const row = new RowContribution()
  standard.contribute(lower, upper, width, row)
  return row
}

// R's pgamma(log.p = TRUE) of the nearer tail, with numDeriv's derivatives in log shape at a fixed mean: see references.R.
test.each([
  [0.3, 0.003, -1.6352600480804, -1.393209646, 1.1961107],
  [0.3, 0.27, -0.34420193088062, -0.1457267352, 0.013600378],
  [0.3, 1.36, -2.9789451511477, -0.586941718, 0.84629528],
  [0.3, 14, -16.989040596138, -12.79586261, 12.711255],
  [1, 0.01, -4.6101660193249, -4.035447573, 3.68288],
  [1, 0.9, -0.52183544290872, -0.1451109375, -0.0066781573],
  [1, 2.2, -2.2, -0.4986764608, 0.59564755],
  [1, 35, -35, -30.83963812, 30.537969],
  [2, 0.02, -8.5305154037743, -7.687379465, 7.2700842],
  [2, 1.8, -0.62145348203024, -0.1437067528, 0.0051618376],
  [2, 3.4, -1.9183954590758, -0.4632696617, 0.48629711],
  [2, 65, -60.810345257974, -56.48118338, 56.091425],
  [40, 0.4, -147.3624672986, -145.1044819, 144.60912],
  [40, 36, -1.2957358409376, -0.4306265222, 0.27658388],
  [40, 49, -2.4798526685495, -1.172797213, 0.97639688],
  [40, 1205, -1034.9237294253, -1029.282816, 1028.7888],
  [3000, 30, -10850.422661123, -10846.01053, 10845.511],
  [3000, 2700, -18.72905945343, -16.55537657, 16.104523],
  [3000, 3601, -56.526237186518, -53.69254883, 53.211268],
  [3000, 90005, -76809.53070826, -76801.74115, 76801.241],
])('the gamma of shape %d has R’s tail at %d', (shape, x, value, derivative, curvature) => {
  const z = Math.log(x / shape)
  const row =
    x < shape ? contribution(standardLogGamma(shape), -Infinity, z) : contribution(standardLogGamma(shape), z, Infinity)
  expectNear(row.value, value, 1e-12 * Math.abs(value))
  expectNear(row.scale, derivative, 1e-7 * Math.abs(derivative))
  expectNear(row.scaleScale, curvature, 1e-5 * (Math.abs(curvature) + 1))
})

test('the normal tail follows Mills’s series at 1,000 standard deviations', () => {
  const row = contribution(normal, 1000, Infinity)
  expectNear(row.value, -5e5 - Math.log(1000 * Math.sqrt(2 * Math.PI)) - 1e-6, 1e-9)
  expectNear(row.location, 1000.001, 1e-8)
  expectNear(row.locationLocation, 1 - 1e-6, 1e-10)
})

describe.each(Object.entries({ extremeValue, normal, logistic, gamma: standardLogGamma(2.5) }))('%s', (_, standard) => {
  test.each([-30, -1, 0.3, 5])('a very narrow interval at %d is the density times its width', (z) => {
    const [narrow, exact] = [contribution(standard, z, z + 1e-13, 1e-13), contribution(standard, z, z)]
    expectNear(narrow.value, exact.value + Math.log(1e-13), 1e-9)
    for (const key of ['location', 'locationLocation', 'locationScale', 'scaleScale'] as const)
      expectNear(narrow[key], exact[key], 1e-7 * (Math.abs(exact[key]) + 1), key)
  })

  test.each([
    [-Infinity, Infinity],
    [-Infinity, -40],
    [-1, 0.5],
    [0.1, 0.101],
    [6, Infinity],
  ])('a quantile of (%d, %d] splits its probability', (lower, upper) => {
    const z = standard.quantileWithin(lower, upper, upper - lower, 0.3, 0.7)
    expectNear(logProbability(standard, lower, z) - logProbability(standard, lower, upper), Math.log(0.3), 1e-8)
    expect(Number.isFinite(standard.quantileWithin(lower, upper, upper - lower, 1e-18, 1))).toBe(true)
  })
})
