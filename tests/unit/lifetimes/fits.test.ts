import { describe, expect, test } from 'vitest'
import { compareResults } from '../../../src/engine/analysis/compare'
import { startFrom } from '../../../src/engine/inference/start'
import { chartOf, estimateOf, expectNear, fit, prepare, rowsOf } from '../engine/fitting'
import { bounds, boundsCsv, bulbs, bulbsCsv, fans, fansCsv, mixed, mixedCsv, turbineCsv } from './samples'

// references.R makes every number here that comes from R.

// survreg of survival 3.5.3: the log-likelihood, then the intercept and sigma, each with its standard error.
const survreg = [
  ['mixed', 'weibull', -35.99454327, [1.864985433, 0.2347167354], [0.9041211709, 0.2213451808]],
  ['turbine', 'weibull', -189.2871934, [3.845396551, 0.0639365547], [0.4596053102, 0.05720696683]],
  ['fans', 'weibull', -135.1527199, [10.17720426, 0.465889661], [0.9447814454, 0.2394440255]],
  ['mixed', 'exponential', -36.07551166, [1.870485089, 0.2593600543]],
  ['turbine', 'exponential', -201.1237255, [4.381178861, 0.09796445275]],
  ['fans', 'exponential', -135.1772225, [10.26476854, 0.2886751346]],
] as const
const samples = { mixed: [mixed, mixedCsv], turbine: [mixed, turbineCsv], fans: [fans, fansCsv] } as const

test.each(survreg)('%s, %s: agrees with survreg', async (sample, distribution, logLikelihood, ...expected) => {
  const [analysis, csv] = samples[sample]
  const result = await fit({ ...analysis, distribution }, csv)
  expect([result.converged, result.warnings]).toEqual([true, []])
  expectNear(result.logLikelihood, logLikelihood, 1e-7)
  expected.forEach(([value, error], at) => {
    const { estimate, standardError } = estimateOf(result, ['(Intercept)', 'sigma'][at])
    expectNear(estimate, value, 2e-5 * error)
    expectNear(standardError, error, 2e-5 * error)
  })
})

describe('the exponential', () => {
  const exponential = { model: 'lifetime', distribution: 'exponential', time: 't', event: 'e' }
  // Three events in 30 units of time at risk.
  const csv = 't,e\n2,1\n5,1\n6,0\n7,1\n10,0'

  test('one EM step on the bulbs is 2 / (900 + E[T | T < 500])', async () => {
    const result = await fit({ ...bulbs, fit: { method: 'em', maxIterations: 1, start: { rate: 0.001 } } }, bulbsCsv)
    expectNear(estimateOf(result, 'rate').estimate, 2 / (900 + 1000 - 500 / Math.expm1(0.5)), 1e-14)
  })

  test('under right censoring the rate is events over time, and EM converges at the share censored', async () => {
    const result = await fit({ ...exponential, fit: { method: 'em', start: { rate: 5 } } }, csv)
    expectNear(estimateOf(result, 'rate').estimate, 0.1, 1e-6)
    expectNear(estimateOf(result, 'rate').standardError, 0.1 / Math.sqrt(3), 1e-6)
    expectNear(estimateOf(result, 'quantile[0.5]').estimate, 10 * Math.LN2, 1e-4)
    expectNear(result.logLikelihood, 3 * Math.log(0.1) - 3, 1e-9)
    expectNear(result.convergenceRate, 2 / 5, 1e-5)
  })

  test.each([
    [3, csv, 30],
    [0, 't,e\n4,0\n8,0', 12],
  ])('with %d events a gamma prior gives the conjugate mode', async (events, data, exposure) => {
    const result = await fit({ ...exponential, prior: { gamma: { shape: 3, rate: 20 } } }, data)
    const mode = (events + 2) / (exposure + 20)
    expectNear(estimateOf(result, 'rate').estimate, mode, 1e-6)
    expectNear(result.logLikelihood, events * Math.log(mode) - mode * exposure, 1e-4)
  })

  test('the bands follow from the rate’s interval', async () => {
    const result = await fit(exponential, csv)
    const [low, high] = [-1, 1].map((sign) => 0.1 * Math.exp((sign * 1.959964) / Math.sqrt(3)))
    const [survival, hazard] = ['survival', 'hazard'].map((id) => chartOf(result, id).series[0].points.at(-1) ?? [])
    ;[10, Math.exp(-10 * high), Math.exp(-10 * low)].forEach((value, at) => expectNear(survival[at], value, 1e-6))
    ;[10, low, high].forEach((value, at) => expectNear(hazard[at], value, 1e-6))
  })
})

describe('the Weibull', () => {
  test('Q agrees with R’s integrate() of the log density over each interval', async () => {
    const problem = await prepare(mixed, mixedCsv)
    const [from, to] = [startFrom(problem, { shape: 1.5, scale: 4 }), startFrom(problem, { shape: 0.9, scale: 7 })]
    const minorant = problem.likelihood.completeData?.minorant?.(from) ?? (() => NaN)
    expectNear(minorant(to) - minorant(from), 0.592734583718, 1e-9)
  })

  test('the quantiles agree with predict.survreg', async () => {
    const result = await fit(fans, fansCsv)
    expectNear(estimateOf(result, 'quantile[0.1]').estimate, 3137.240777, 0.02)
    expectNear(estimateOf(result, 'quantile[0.1]').standardError, 993.7901822, 0.02)
    expect(result.statements.map(({ text }) => text).join()).toContain('“Median lifetime” lies beyond')
  })

  test('the hazard is shape / scale × (t / scale)^(shape − 1)', async () => {
    const result = await fit(mixed, turbineCsv)
    const [shape, scale] = [1 / 0.4596053102, Math.exp(3.845396551)]
    for (const [time, hazard] of chartOf(result, 'hazard').series[1].points)
      expectNear(hazard, (shape / scale) * (time / scale) ** (shape - 1), 1e-6)
  })

  test('the exponential is nested in it', async () => {
    const candidates = ['exponential', 'weibull'].map(async (name) => ({
      name,
      result: await fit({ ...mixed, distribution: name }, turbineCsv),
    }))
    const [{ statistic, df }] = compareResults(await Promise.all(candidates)).tests
    expect(df).toBe(1)
    expectNear(statistic, 2 * (201.1237255 - 189.2871934), 1e-6)
  })

  test('very narrow intervals give the fit of exact times', async () => {
    const times = [1, 2, 4, 5, 9]
    const width = 2 ** -44
    const [exact, narrow] = await Promise.all(
      [0, width].map((gap) => fit(bounds, boundsCsv(times.map((time) => [time, time + gap])))),
    )
    expect(narrow.converged).toBe(true)
    expectNear(narrow.logLikelihood, (exact.logLikelihood ?? NaN) + times.length * Math.log(width), 1e-9)
    for (const key of ['estimate', 'standardError'] as const)
      expectNear(estimateOf(narrow, 'shape')[key], estimateOf(exact, 'shape')[key] ?? NaN, 1e-5)
  })

  test('probabilities too small for a double keep their logarithms', async () => {
    const rows = [
      [0, 1e-200],
      [1e-190, 2e-190],
      [100, 101],
    ]
    const problem = await prepare(bounds, boundsCsv(rows))
    const expected = 2 * Math.log(1e-200) + Math.log(3) + 2 * Math.log(1e-190) - 100 ** 2
    expectNear(problem.likelihood.logLikelihood(startFrom(problem, { shape: 2, scale: 1 })), expected, 1e-6)
  })

  test.each([
    { shape: 0.02, scale: 1e-6 },
    { shape: 0.05, scale: 1e12 },
    { shape: 20, scale: 0.1 },
    { shape: 30, scale: 1e6 },
  ])('is found from the wild start %o', async (start) => {
    for (const method of ['auto', 'em']) {
      const result = await fit({ ...mixed, fit: { method, start } }, mixedCsv)
      expect(result.converged, method).toBe(true)
      expectNear(result.logLikelihood, -35.99454327, 1e-7)
    }
  })
})

test('the censoring summary counts frequencies', async () => {
  const rows = rowsOf(await fit(mixed, mixedCsv), 'censoring')
  expect(rows.map(({ kind, count }) => [kind, count])).toEqual([
    ['Exact', 5],
    ['Right-censored', 6],
    ['Left-censored', 3],
    ['Interval-censored', 7],
  ])
})
