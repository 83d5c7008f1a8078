import { describe, expect, test } from 'vitest'
import { runHere, type Host } from '../../../src/engine/analysis/host'
import { indices } from '../../../src/engine/numeric/vector'
import { abo, aboCsv, chartOf, codesOf, countsCsv, coupling, couplingCsv, estimateOf, expectNear, fit } from './fitting'

const limits = (lower: number, upper: number, digits = 5) => ({
  lower: expect.closeTo(lower, digits),
  upper: expect.closeTo(upper, digits),
})

test('Wald intervals are made on the logit scale, at the level asked for', async () => {
  const [p, error] = [0.2103445354, 0.02534716332]
  const limit = (z: number) => 1 / (1 + ((1 - p) / p) * Math.exp((-z * error) / (p * (1 - p))))
  const result = await fit({ ...abo, confidence: 0.9 }, aboCsv)
  expect(estimateOf(result, 'p[A]')).toMatchObject(limits(limit(-1.644854), limit(1.644854)))
})

// The limits are from references.R: uniroot on the log-likelihood, maximised over the other frequency by optimize.
describe('profile intervals', () => {
  const profiled = { ...abo, intervals: 'profile' }

  test('match R, and are drawn', async () => {
    const result = await fit(profiled, aboCsv)
    expect(estimateOf(result, 'p[A]')).toMatchObject(limits(0.1637028585, 0.2627932616))
    expect(estimateOf(result, 'p[O]')).toMatchObject(limits(0.5561546173, 0.6757859821))
    expect(chartOf(result, 'profile-p[A]').series[2].points).toHaveLength(2)
  })

  test('exist for an estimate on the boundary', async () => {
    const result = await fit(profiled, countsCsv({ A: 30, O: 70 }))
    expect(estimateOf(result, 'p[B]')).toMatchObject({ estimate: 0, ...limits(0, 0.009557679304, 6) })
  })

  test('run to the bound when the likelihood levels off before the cut', async () => {
    const result = await fit(profiled, countsCsv({ A: 20, B: 2, AB: 2 }))
    expect(estimateOf(result, 'p[O]')).toMatchObject({ lower: 0, upper: expect.closeTo(0.3567853971, 5) })
    expect(codesOf(result)).toEqual([])
  })

  test('carry over to a derived quantity', async () => {
    const result = await fit({ ...coupling, intervals: 'profile' }, couplingCsv)
    expect(estimateOf(result, 'recombination')).toMatchObject(
      limits(1 - Math.sqrt(0.7217148159), 1 - Math.sqrt(0.5215553405)),
    )
  })

  test('say so when they rise above the fit', async () => {
    // Three clusters for two components. The start joins the wrong pair, and the first mean's profile leads out of that.
    const csv = ['x', ...[0, 3.4, 7].flatMap((centre) => [-1.2, -0.5, 0, 0.5, 1.2].map((step) => centre + step))].join(
      '\n',
    )
    const mixture = { model: 'mixture', columns: ['x'], components: 2, intervals: 'profile' }
    const start = { 'weight[1]': 0.33, 'mean[1, x]': 0, 'sd[1, x]': 0.8, 'mean[2, x]': 5.2, 'sd[2, x]': 2 }
    const [local, best] = [await fit({ ...mixture, fit: { start } }, csv), await fit(mixture, csv)]
    expect(local.logLikelihood).toBeLessThan(Number(best.logLikelihood) - 0.1)
    expect(codesOf(local)).toContain('higher-point')
  })

  test('give way to Wald, with a warning, when the fit did not converge', async () => {
    const result = await fit({ ...profiled, fit: { maxIterations: 1 } }, aboCsv)
    expect(codesOf(result)).toEqual(['not-converged', 'intervals-unavailable'])
  })
})

describe('the bootstrap', () => {
  const resampled = { ...abo, intervals: 'bootstrap', replicates: 400 }

  test('agrees with the information in a regular problem, and reports progress', async () => {
    const fractions: number[] = []
    const result = await fit(resampled, aboCsv, {
      onProgress: (progress) => progress.stage === 'bootstrap' && fractions.push(progress.fraction),
    })
    const { standardError, lower, upper } = estimateOf(result, 'p[A]')
    expectNear(standardError, 0.02535, 0.003)
    expectNear(lower, 0.1637, 0.01)
    expectNear(upper, 0.2628, 0.01)
    expect([fractions.length, fractions.at(-1), codesOf(result)]).toEqual([400, 1, []])
  })

  test('depends on the seed, and not on how the work is shared out', async () => {
    const share: Host['share'] = async (job, onReplicate) => {
      const shares = await Promise.all(indices(3).map((first) => runHere({ ...job, first, stride: 3 }, onReplicate)))
      return indices(job.count).map((index) => shares[index % 3][Math.floor(index / 3)])
    }
    const { estimates } = await fit(resampled, aboCsv)
    expect((await fit(resampled, aboCsv, { share })).estimates).toEqual(estimates)
    expect((await fit({ ...resampled, fit: { seed: 2 } }, aboCsv)).estimates).not.toEqual(estimates)
  })

  test('claims no certainty about an allele that was never seen', async () => {
    const result = await fit(resampled, countsCsv({ A: 30, O: 70 }))
    expect(estimateOf(result, 'p[B]')).toMatchObject({ estimate: 0, standardError: null, upper: null })
  })

  test('loses no resample in a tiny study, but warns of its size', async () => {
    expect(codesOf(await fit(resampled, countsCsv({ A: 2, B: 1, AB: 1, O: 1 })))).toEqual(['small-bootstrap'])
  })
})
