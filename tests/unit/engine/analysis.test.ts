import { describe, expect, test } from 'vitest'
import { compareResults } from '../../../src/engine/analysis/compare'
import { describeForm } from '../../../src/engine/analysis/form'
import type { Result } from '../../../src/engine/result/result'
import {
  abo,
  aboCsv,
  codesOf,
  countsCsv,
  coupling,
  couplingCsv,
  estimateOf,
  expectNear,
  fit,
  rowsOf,
  tableOf,
} from './fitting'

test.each([
  [{ phenotpe: 'type' }, 'Did you mean “phenotype”?'],
  [{ method: 'em' }, 'Did you mean “fit.method”?'],
  [{ confidence: 95 }, 'such as 0.95'],
  [{ replicates: 100 }, 'applies only to bootstrap'],
  [{ count: 'm' }, 'no column “m”'],
  [{ fit: { start: { 'p[A]': 0 } } }, 'strictly between 0 and 1'],
  [{ fit: { start: { 'p[A]': 0.7, 'p[B]': 0.7 } } }, 'cannot hold together'],
])('%j is refused', async (change, words) => {
  await expect(fit({ ...abo, ...change }, aboCsv)).rejects.toThrow(words)
})

describe('by', () => {
  const split = { ...abo, by: 'site' }
  const sites = (counts: Record<string, number[]>) =>
    [
      'site,type,n',
      ...Object.entries(counts).flatMap(([site, each]) =>
        each.map((n, at) => [site, ['A', 'B', 'AB', 'O', 'X'][at], n]),
      ),
    ].join('\n')

  test('fits each level and tests that they are equal', async () => {
    const result = await fit(split, sites({ north: [47, 38, 8, 54], south: [212, 103, 39, 148] }))
    expectNear(estimateOf(result, 'p[A] | site=south').estimate, 0.2944971885, 1e-6)
    expectNear(result.logLikelihood, -182.9029252 - 627.1041825, 1e-6)
    // From references.R.
    expect(result.tests).toMatchObject([{ statistic: expect.closeTo(7.289776845, 5), df: 2 }])
    expect(rowsOf(result, 'by')).toHaveLength(3)
  })

  test('gives no degree of freedom to an allele that no level has', async () => {
    const { tests } = await fit(split, sites({ north: [30, 0, 0, 70], south: [50, 0, 0, 50] }))
    expect(tests[0].df).toBe(1)
  })

  test('survives a level that fails, and then makes no test', async () => {
    const result = await fit(split, sites({ north: [47, 38, 8, 54], south: [1, 2, 3, 4, 5] }))
    expect([codesOf(result), result.tests, result.logLikelihood]).toEqual([['level-failed'], [], null])
    expect(result.warnings[0].message).toMatch(/site = south.*row 10.*“X”/)
    expectNear(estimateOf(result, 'p[A] | site=north').estimate, 0.2103445354, 1e-6)
  })
})

describe('comparing analyses', async () => {
  const base = await fit(coupling, couplingCsv)
  const compare = (first: Result, second: Result) =>
    compareResults([
      { name: 'first', result: first },
      { name: 'second', result: second },
    ])
  const variant = (terms: string[], logLikelihood: number, restricted?: string): Result => ({
    ...base,
    logLikelihood,
    parameters: terms.length,
    comparability: { outcome: 'y', families: ['normal'], terms, restricted },
  })

  test('ranks models that are not nested, without a test', async () => {
    const comparison = compare(base, await fit({ ...coupling, design: 'f2-repulsion' }, couplingCsv))
    expectNear(rowsOf(comparison, 'criteria')[0].bic, 2 * 205.715887 + Math.log(197), 1e-5)
    expectNear(rowsOf(comparison, 'criteria')[1].aicExcess, 2 * Math.LN10 * 10.45944064, 1e-5)
    expect(comparison.tests).toEqual([])
  })

  test('tests nested models', () => {
    const { tests } = compare(variant(['a', 'b', 'c'], -10), variant(['a'], -13))
    expect(tests).toMatchObject([{ statistic: 6, df: 2, p: expect.closeTo(Math.exp(-3), 12) }])
    expect(compare(variant(['a', 'b'], -10), variant(['c'], -13)).tests).toEqual([])
  })

  test('refuses what means nothing', async () => {
    const [other, posterior, unfinished] = await Promise.all([
      fit(coupling, countsCsv({ AB: 124, Ab: 19, aB: 20, ab: 34 })),
      fit({ ...coupling, prior: { dirichlet: 2 } }, couplingCsv),
      fit({ ...coupling, fit: { maxIterations: 1 } }, couplingCsv),
    ])
    expect(() => compare(base, other)).toThrow('different data')
    expect(() => compare(base, posterior)).toThrow('prior')
    expect(() => compare(base, unfinished)).toThrow('did not converge')
    expect(() => compare(variant(['a'], -9, 'one'), variant(['a', 'b'], -8, 'two'))).toThrow('different fixed effects')
    expect(() => compare(variant(['a'], -9, 'one'), variant(['a'], -8))).toThrow('REML and the other by ML')
  })
})

describe('the form', async () => {
  const table = await tableOf(aboCsv)
  const draft = { system: 'ABO', phenotype: 'type', count: 'n' }

  test('gives the analysis that would be fitted, without the values of hidden fields', () => {
    const stale = { replicates: 100, 'fit.batchSize': 5, 'fit.start': { theta: 0.5 } }
    const form = describeForm('alleles', { ...draft, ...stale, 'fit.method': 'em' }, table)
    expect(form).toMatchObject({ faults: [], quick: true })
    expect(form.analysis).toEqual({ ...abo, fit: { method: 'em' } })
  })

  test('shows a field once it applies', () => {
    const keys = (more: object) => describeForm('alleles', { ...draft, ...more }, table).fields.map(({ key }) => key)
    expect(keys({})).not.toContain('fit.batchSize')
    expect(keys({ 'fit.method': 'gradient' })).toContain('fit.batchSize')
  })

  test.each([
    [{ phenotype: undefined }, 'phenotype'],
    [{ phenotype: 'n' }, 'phenotype'],
    [{ count: 'type' }, 'count'],
    [{ by: 'nowhere' }, 'by'],
    [{ 'prior.dirichlet': 0.5 }, 'prior.dirichlet'],
    [{ 'fit.start': { 'p[A]': 2 } }, 'fit.start'],
  ])('puts the fault of %j beside its field', (change, key) => {
    expect(describeForm('alleles', { ...draft, ...change }, table).faults).toMatchObject([{ key }])
  })
})
