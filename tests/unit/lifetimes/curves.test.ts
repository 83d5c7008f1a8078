import { expect, test } from 'vitest'
import { compareResults } from '../../../src/engine/analysis/compare'
import { Random } from '../../../src/engine/numeric/random'
import { indices, sum } from '../../../src/engine/numeric/vector'
import { chartOf, codesOf, estimateOf, expectNear, fit, rowsOf } from '../engine/fitting'
import { boundsCsv, channingCsv, cosmesisCsv, lung, lungCsv, windowed, windowedCsv } from './samples'

// references.R makes every number here that comes from R.

const model = 'survival-curve'
const bounds = { model, lower: 'lower', upper: 'upper' }

test('Kaplan-Meier curves, medians and the log-rank test agree with survfit and survdiff', async () => {
  const result = await fit({ model, ...lung, group: 'sex', times: [365] }, lungCsv)
  expect(estimateOf(result, 'quantile[0.5, sex=female]')).toMatchObject({ estimate: 426, lower: 345, upper: 524 })
  expect(estimateOf(result, 'quantile[0.5, sex=male]')).toMatchObject({ estimate: 270, lower: 210, upper: 306 })
  const expected = { atRisk: 35, survival: 0.3360878, standardError: 0.0434236, lower: 0.2527291, upper: 0.4213022 }
  for (const [key, value] of Object.entries(expected)) expectNear(rowsOf(result, 'survival')[1][key], value, 1e-7, key)
  expectNear(result.tests[0].statistic, 10.32674195, 1e-7)
  const four = await fit({ model, ...lung, group: 'ph.ecog' }, lungCsv)
  expectNear(four.tests[0].statistic, 21.96213168, 1e-7)
  expect(four.tests[0].df).toBe(3)
})

test('with late entry the log-rank test is the score test of coxph with exact ties', async () => {
  const result = await fit({ model, time: 'age', event: 'death', entry: 'ageentry', group: 'gender' }, channingCsv)
  expectNear(result.tests[0].statistic, 3.376460711, 1e-7)
  // The two men who entered first died before any other came.
  expect(codesOf(result)).toEqual(['empty-risk-set'])
})

test('a curve that rests on one half has the middle as its median, and may fall at time 0', async () => {
  const result = await fit({ model, time: 't' }, 't\n0\n2\n6\n9')
  expect(estimateOf(result, 'quantile[0.5]').estimate).toBe(4)
  expectNear(rowsOf(result, 'curve')[0].survival, 0.75, 1e-12)
})

// Both from Turnbull's self-consistency iteration on a fine grid, in R.
test('Turnbull’s curve under both kinds of truncation', async () => {
  const result = await fit({ model, ...windowed, times: [2, 3.5, 7] }, windowedCsv)
  expectNear(result.logLikelihood, -28.2436414, 1e-6)
  const expected = [0.5465757, 0.4263921, 0.2542776]
  rowsOf(result, 'survival').forEach(({ survival }, index) => expectNear(survival, expected[index], 1e-5))
})

test('the rate of convergence leaves out the intervals that carry no probability', async () => {
  expect((await fit({ ...bounds, group: 'treatment' }, cosmesisCsv)).convergenceRate).toBeLessThan(0.9999)
})

test('the log-rank test for intervals', async () => {
  expectNear((await fit({ ...bounds, group: 'treatment' }, cosmesisCsv)).tests[0].statistic, 8.665436826, 1e-4)
})

test('inspection at one time gives a binomial share, undetermined before it, with no AIC', async () => {
  const result = await fit({ ...bounds, count: 'n', times: [2, 5] }, 'lower,upper,n\n,5,3\n5,,7')
  const [before, at] = rowsOf(result, 'survival')
  expect(before.survival).toBeNull()
  expectNear(at.standardError, Math.sqrt(0.021), 1e-12)
  expect(chartOf(result, 'survival').series[0]).toMatchObject({
    mark: 'boxes',
    points: [[0, 1, 5, expect.closeTo(0.7)]],
  })
  expect([result.aic, Object.keys(rowsOf(result, 'fit')[0])]).toEqual([null, ['logLikelihood', 'observations']])
  expect(() => compareResults(['a', 'b'].map((name) => ({ name, result })))).toThrow(/nonparametric/)
})

test('cutoffs that part the early events from the late are refused', async () => {
  await expect(fit({ model, time: 't', cutoff: 'c' }, 't,c\n1,2\n3,9\n4,9')).rejects.toThrow(/no unique maximum/)
  // The censored unit alone could have its event after 5, and the likelihood rises as all probability moves there.
  const straddling = fit({ ...bounds, cutoff: 'c' }, 'lower,upper,c\n1,1,5\n3,3,5\n2,,9')
  await expect(straddling).rejects.toThrow(/no unique maximum/)
})

test('random intervals reach a curve that meets the Kuhn-Tucker conditions', async () => {
  for (const seed of indices(40)) {
    const random = new Random(seed)
    const rows = indices(5 + random.index(200)).map(() => {
      const time = Math.ceil(30 * random.exponential())
      const [from, to] = [Math.max(0, time - 1 - random.index(25)), time + random.index(25)]
      return [
        [time, time],
        [from, Infinity],
        [0, to],
        [from, to],
      ][seed % 2 ? random.index(4) : 1 + random.index(3)]
    })
    const result = await fit(bounds, boundsCsv(rows))
    const steps = rowsOf(result, 'curve')
    const masses = [
      ...steps.map(({ time, probability }) => [time, probability]),
      [1e9, steps.at(-1).survival],
    ] as number[][]
    const holds = ([lower, upper]: number[], time: number) => time === upper || (lower < time && time < upper)
    const probabilities = rows.map((row) => sum(masses.map(([time, mass]) => (holds(row, time) ? mass : 0))))
    const gradients = indices(400).map((time) =>
      sum(rows.map((row, i) => (holds(row, time + 1) ? 1 / probabilities[i] : 0))),
    )
    expect(result.converged, `seed ${seed}`).toBe(true)
    expectNear(Math.max(...gradients) / rows.length, 1, 1e-5, `seed ${seed}`)
    expectNear(result.logLikelihood, sum(probabilities.map(Math.log)), 1e-8)
  }
}, 30_000)

test('every censored time has its tick on the curve, or the caption says that none has', async () => {
  const chartFor = async (censored: number) => {
    const rows = Array.from({ length: censored }, (_, index) => `${index + 2},0`)
    const { charts } = await fit({ model: 'survival-curve', time: 't', event: 'e' }, ['t,e', '1,1', ...rows].join('\n'))
    return { caption: charts[0].caption, ticks: charts[0].series.find(({ mark }) => mark === 'segments')?.points }
  }
  const [few, many] = [await chartFor(3), await chartFor(201)]
  expect(few.ticks?.map(([time, low, , high]) => [time, (low + high) / 2])).toEqual(
    [2, 3, 4].map((time) => [time, expect.closeTo(0.75)]),
  )
  expect(many).toEqual({ caption: expect.stringContaining('too many to mark'), ticks: undefined })
})
