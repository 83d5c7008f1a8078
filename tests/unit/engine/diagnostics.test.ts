import { describe, expect, test } from 'vitest'
import { methodNames } from '../../../src/engine/em/settings'
import { indices, standardDeviation, sum } from '../../../src/engine/numeric/vector'
import {
  abo,
  aboCsv,
  chartOf,
  codesOf,
  countsCsv,
  coupling,
  couplingCsv,
  estimateOf,
  expectAscent,
  expectNear,
  fit,
  rowsOf,
} from './fitting'

const theta = (15 + Math.sqrt(53_809)) / 394
const height = (value: number) =>
  125 * Math.log((2 + value) / 4) + 38 * Math.log((1 - value) / 4) + 34 * Math.log(value / 4)
const emMap = (value: number) => 1 - 38 / (72 + (125 * value) / (2 + value))

test.each(['squarem', 'anderson', 'newton', 'gradient'])('%s takes steps of its own kind', async (method) => {
  const result = await fit({ ...abo, fit: { method } }, aboCsv)
  expect(result.trace.map(({ step }) => step)).toContain(method)
  // The larger eigenvalue of the gene-counting map's Jacobian, from references.R.
  expectNear(result.convergenceRate, 0.14431357, 1e-5)
})

test.each([1, 16])('mini-batches of %d reach the maximum', async (batchSize) => {
  const result = await fit({ ...abo, fit: { method: 'gradient', batchSize } }, aboCsv)
  expect([result.converged, result.trace[1].step]).toEqual([true, 'mini-batch'])
  expectNear(estimateOf(result, 'p[A]').estimate, 0.2103445354, 1e-6)
})

test('the reported Monte Carlo error is about the spread over seeds', async () => {
  const results = await Promise.all(
    indices(60).map((seed) => fit({ ...coupling, fit: { method: 'monte-carlo', seed } }, couplingCsv)),
  )
  const estimates = results.map((result) => estimateOf(result, 'theta'))
  const standardised = estimates.map(
    ({ estimate, monteCarloError }) => (Number(estimate) - theta) / Number(monteCarloError),
  )
  expectNear(standardDeviation(standardised), 1, 0.4)
  expectNear(sum(standardised) / 60, 0, 0.5)
  expect(rowsOf(results[0], 'monte-carlo')[0].monteCarloError).toBe(estimates[0].monteCarloError)
})

test('with one parameter, the missing fraction is the rate of convergence', async () => {
  const result = await fit(coupling, couplingCsv)
  const rate = (38 * 250) / (2 + theta) ** 2 / (72 + (125 * theta) / (2 + theta)) ** 2
  expectNear(result.convergenceRate, rate, 1e-6)
  expectNear(rowsOf(result, 'missing-information')[0].fraction, rate, 1e-6)
  expect(result.convergenceSummary).toContain('0.1328')
})

describe('the minorant picture', () => {
  test('has curves that touch the log-likelihood from below and peak at the EM step', async () => {
    const { frames = [] } = chartOf(await fit(coupling, couplingCsv), 'minorant')
    expect(frames.length).toBeGreaterThan(1)
    for (const { series } of frames) {
      const [curve, , touch, peak] = series.map(({ points }) => points)
      for (const [value, minorant] of curve) expect(minorant).toBeLessThanOrEqual(height(value) + 1e-9)
      expectNear(curve.find(([value]) => value === touch[0][0])?.[1], height(touch[0][0]), 1e-9)
      expectNear(peak[0][0], emMap(touch[0][0]), 1e-4)
    }
  })

  test('follows the chosen parameter', async () => {
    const { x, frames = [] } = chartOf(await fit({ ...abo, diagnostics: { minorant: 'p[B]' } }, aboCsv), 'minorant')
    expect(x.label).toBe('Allele B')
    expectAscent(frames.map(({ series }) => series[2].points[0][1]))
    await expect(fit({ ...abo, diagnostics: { minorant: 'p[C]' } }, aboCsv)).rejects.toThrow('p[C]')
  })
})

test('the cobweb plot draws the EM map and starts where the fit did', async () => {
  const { series } = chartOf(await fit({ ...coupling, fit: { start: { theta: 0.3 } } }, couplingCsv), 'cobweb')
  for (const [before, after] of series[0].points) expectNear(after, emMap(before), 1e-12)
  expectNear(series[2].points[0][0], 0.3, 1e-9)
})

test('compared methods all reach the maximum', async () => {
  const result = await fit({ ...abo, diagnostics: { compareMethods: true } }, aboCsv)
  const rows = rowsOf(result, 'methods')
  expect(rows.map(({ method }) => method)).toEqual(methodNames)
  for (const row of rows)
    expect(row).toMatchObject({ outcome: 'Converged', logLikelihood: expect.closeTo(-182.9029, 3) })
  expect(chartOf(result, 'methods').series.filter(({ points }) => points.length > 1)).toHaveLength(rows.length)
})

test('the table of maxima counts the starts that reach each', async () => {
  // The homozygotes look alike, so each allele has a maximum at which it is the common one.
  const phenotypes = { plain: ['A/A', 'B/B', 'C/C'], AB: ['A/B'], AC: ['A/C'], BC: ['B/C'] }
  const analysis = { ...abo, system: { phenotypes }, fit: { starts: 30 } }
  const result = await fit(analysis, countsCsv({ plain: 700, AB: 180, AC: 100, BC: 20 }))
  const maxima = rowsOf(result, 'maxima')
  expect(maxima.length).toBeGreaterThan(1)
  expect(sum(maxima.map(({ starts }) => Number(starts)))).toBe(30)
  expectNear(maxima[0].logLikelihood, Number(result.logLikelihood), 1e-8)
  expect(estimateOf(result, 'p[A]').estimate).toBeGreaterThan(0.7)
})

test('a posterior mode is labelled, and has no information criteria', async () => {
  const result = await fit({ ...abo, prior: { dirichlet: 5 } }, aboCsv)
  expectNear(estimateOf(result, 'p[A]').estimate, 0.2161033883, 1e-6)
  expectNear(result.logLikelihood, -182.9937713, 1e-4)
  expect(result.statements.map(({ text }) => text).join()).toContain('MAP')
  expect([result.aic, result.bic]).toEqual([null, null])
})

test('a loose tolerance earns a warning', async () => {
  expect(
    codesOf(await fit({ ...abo, fit: { tolerance: 1, method: 'em' } }, countsCsv({ A: 900, B: 30, AB: 50, O: 20 }))),
  ).toContain('loose-tolerance')
})
