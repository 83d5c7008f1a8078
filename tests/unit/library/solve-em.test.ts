import { describe, expect, test } from 'vitest'
import { sum } from '../../../src/engine/numeric/vector'
import { solveEm } from '../../../src/library'
import { codesOf, expectAscent } from '../engine/fitting'
import inR from './squarem.json'

const near = (values: number[], digits: number) => values.map((value) => expect.closeTo(value, digits))

// Hasselblad (1969): the days with 0, 1, ... death notices.
const days = [162, 267, 271, 185, 111, 61, 27, 8, 3, 1]
const poisson = (count: number, mean: number) =>
  count === 0 ? Math.exp(-mean) : (poisson(count - 1, mean) * mean) / count
const parts = ([weight, first, second], count: number) => [
  weight * poisson(count, first),
  (1 - weight) * poisson(count, second),
]
const notices = {
  start: [0.3, 1, 2.5],
  step(point) {
    const expected = [0, 1].map((k) =>
      days.map((total, count) => (total * parts(point, count)[k]) / sum(parts(point, count))),
    )
    return [
      sum(expected[0]) / sum(days),
      ...expected.map((own) => sum(own.map((value, count) => value * count)) / sum(own)),
    ]
  },
  logLikelihood: (point) => sum(days.map((total, count) => total * Math.log(sum(parts(point, count))))),
}

describe('Hasselblad’s Poisson mixture, against squarem.R', () => {
  test.each(['auto', 'anderson', 'squarem', 'em'])('%s gives the estimates, errors and rate', async (method) => {
    let calls = 0
    const solution = await solveEm({ ...notices, method, step: (point) => (calls++, notices.step(point)) })
    expect(solution).toMatchObject({
      converged: true,
      warnings: [],
      evaluations: calls,
      estimates: near(inR.estimates, 4),
      standardErrors: near(inR.standardErrors, 3),
      convergenceRate: expect.closeTo(inR.rate, 5),
    })
    expectAscent(solution.trace.map(({ logLikelihood }) => logLikelihood))
  })

  test.each([
    ['withObjective', notices.logLikelihood],
    ['without', undefined],
  ])('from 200 starts it takes fewer steps than SQUAREM: %s', async (key, logLikelihood) => {
    const { weight, first, second } = inR.starts
    const solutions = await Promise.all(
      weight.map((_, i) => solveEm({ step: notices.step, logLikelihood, start: [weight[i], first[i], second[i]] })),
    )
    for (const { converged, estimates } of solutions)
      expect([converged, estimates.slice(1).sort()]).toEqual([true, near(inR.estimates.slice(1), 4)])
    const counts = solutions.map(({ evaluations }) => evaluations)
    expect(sum(counts)).toBeLessThan(sum(inR[key]))
    expect(Math.max(...counts)).toBeLessThanOrEqual(Math.max(...inR[key]))
    expect(counts.filter((count, i) => count <= inR[key][i]).length).toBeGreaterThan(180)
  })

  test('two components alike are a saddle point, and no answer', async () => {
    const solution = await solveEm({ ...notices, start: [0.5, 2, 2] })
    expect([solution.converged, codesOf(solution), solution.standardErrors]).toEqual([
      false,
      ['not-converged'],
      [null, null, null],
    ])
  })

  test('weights that add up to 1 give no false standard errors', async () => {
    const step = ([weight, , ...means]) =>
      ((next) => [next[0], 1 - next[0], next[1], next[2]])(notices.step([weight, ...means]))
    const free = ([one, other, first, second]) =>
      sum(days.map((total, count) => total * Math.log(one * poisson(count, first) + other * poisson(count, second))))
    const solution = await solveEm({ start: [0.3, 0.7, 1, 2.5], step, logLikelihood: free })
    expect([solution.converged, codesOf(solution), solution.standardErrors]).toEqual([
      true,
      ['not-stationary'],
      Array(4).fill(null),
    ])
    expect(solution.estimates[0]).toBeCloseTo(inR.estimates[0], 4)
  })
})

// Three of five exponential lifetimes are seen: the mean is total / 3, its error mean / √3, and the rate 2/5.
test.each([1e-9, 1, 1e9])('censored lifetimes in units of %d have their closed form', async (unit) => {
  const total = 42 * unit
  const solution = await solveEm({
    start: [unit],
    step: ([mean]) => [(total + 2 * mean) / 5],
    logLikelihood: ([mean]) => -3 * Math.log(mean) - total / mean,
  })
  const scaled = [solution.estimates[0] / unit, solution.standardErrors[0] / unit, solution.convergenceRate]
  expect(scaled).toEqual(near([14, 14 / Math.sqrt(3), 0.4], 5))
})

test('a parameter that the data do not determine has no standard error, and the others keep theirs', async () => {
  const solution = await solveEm({
    start: [2, 1, 0],
    step: ([x, y, z]) => [x + (1 - x - y) / 4, y + (1 - x - y) / 4, (z + 3) / 2],
    logLikelihood: ([x, y, z]) => -((x + y - 1) ** 2) / 2 - 2 * (z - 3) ** 2,
  })
  expect([codesOf(solution), solution.standardErrors]).toEqual([
    ['not-estimable'],
    [null, null, expect.closeTo(0.5, 6)],
  ])
})

test('any fixed-point map is solved without a log-likelihood', async () => {
  const solution = await solveEm({ start: [1], step: ([x]) => [Math.cos(x)] })
  const dottie = 0.7390851332151607
  expect(solution).toMatchObject({
    converged: true,
    estimates: near([dottie], 9),
    convergenceRate: expect.closeTo(Math.sin(dottie), 6),
  })
  expect(solution).not.toHaveProperty('standardErrors')
  expect((await solveEm({ start: [1], step: ([x]) => [x + 1], maxIterations: 50 })).converged).toBe(false)
})

test('a step may throw outside the parameter space, and may change its argument', async () => {
  function step(point) {
    if (point[0] < 0.3 || point[0] > 0.4) throw new RangeError('outside')
    return Object.assign(point, notices.step(point))
  }
  expect((await solveEm({ ...notices, start: [0.31, 1.15, 2.6], step })).estimates).toEqual(near(inR.estimates, 4))
  await expect(solveEm({ ...notices, start: [0.9, 1, 2], step })).rejects.toThrow('outside')
})

const later = (fault) => (point) => (notices.logLikelihood(point) > -1989.99 ? fault(point) : notices.step(point))
describe.each(['auto', 'squarem', 'em'])('under %s', (method) => {
  test.each([
    ['descending-step', /“step” lowered the log-likelihood by/, { step: ([weight, a, b]) => [weight, a / 2, b] }],
    ['descending-step', /“step” lowered/, { step: later(([weight, a, b]) => [weight, a / 2, b]) }],
    ['descending-step', /its sign/, { logLikelihood: (point) => -notices.logLikelihood(point) }],
    ['invalid-step', /“step” returned NaN at index 1, from \[0.3, 1, 2.5\]/, { step: () => [0.3, NaN, 2] }],
    ['invalid-step', /returned NaN/, { step: later(() => [NaN, 1, 2]) }],
    ['invalid-step', /returned NaN/, { step: later(() => [NaN, 1, 2]), logLikelihood: undefined }],
    ['invalid-step', /array of 3 numbers/, { step: () => [1, 2] }],
    ['invalid-step', /promise/, { step: async (point) => point }],
    ['bad-start', /gives NaN at the start/, { start: [0.3, -9, -9] }],
    ['bad-option', /“start” must be/, { start: [NaN] }],
    ['unknown-key', /Did you mean “maxIterations”/, { maxIteration: 5 }],
  ])('%s is reported: %s', (code, words, change) =>
    expect(solveEm({ ...notices, method, ...change })).rejects.toMatchObject({
      code,
      message: expect.stringMatching(words),
    }),
  )
})

// A normal sample of 10 with 3 values missing: the mean's rate is 0.3, and so is the variance's.
describe.each([true, false])('the rate does not depend on the origin or the start (log-likelihood: %s)', (scored) => {
  test.each([
    [0, [0, 1]],
    [0, [1, 1e-9]],
    [1e6, [1e6, 1]],
    [5, [1e-12, 1e6]],
  ])('about %d from %j', async (centre, start) => {
    const seen = [-2.3, -1.1, -0.4, 0.2, 0.7, 1.2, 1.7].map((value) => value + centre)
    const squares = (mean) => sum(seen.map((value) => (value - mean) ** 2))
    function step([mean, variance]) {
      const next = (sum(seen) + 3 * mean) / 10
      return [next, (squares(next) + 3 * (variance + (mean - next) ** 2)) / 10]
    }
    const logLikelihood = scored
      ? ([mean, variance]) => -3.5 * Math.log(variance) - squares(mean) / (2 * variance)
      : undefined
    expect(await solveEm({ start, step, logLikelihood })).toMatchObject({
      warnings: [],
      estimates: near([centre, squares(centre) / 7], 4),
      convergenceRate: expect.closeTo(0.3, 3),
    })
  })
})

test.each([
  [([x]) => [(x + 1e-24 / x) / 2], 1e-12],
  [([x]) => [0.9 * x + 1e-16], 1e-15],
  [([x]) => [1e-12 * Math.cos(1e12 * x)], 0.7390851332e-12],
])('a tiny fixed point is found to a relative tolerance: %#', async (step, solution) => {
  expect((await solveEm({ start: [1], step })).estimates[0] / solution).toBeCloseTo(1, 6)
})

test('a map that only slows down is not passed as solved', async () => {
  expect(codesOf(await solveEm({ start: [1], step: ([x]) => [x + 1 / x] }))).not.toEqual([])
})

test('standard errors hold at a log-likelihood of hundreds of millions', async () => {
  const { standardErrors } = await solveEm({
    ...notices,
    logLikelihood: (point) => 250_000 * notices.logLikelihood(point),
  })
  expect(standardErrors.map((error) => 500 * error)).toEqual(near(inR.standardErrors, 3))
})
