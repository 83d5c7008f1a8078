import { expect, test } from 'vitest'
import { describeForm } from '../../../src/engine/analysis/form'
import { runAnalysis } from '../../../src/engine/analysis/run'
import { alleles } from '../../../src/engine/models/genetics/alleles/definition'
import { linkage } from '../../../src/engine/models/genetics/linkage/definition'
import { abo, aboCsv, chartOf, countsCsv, estimateOf, expectNear, fit, rowsOf, tableOf } from '../engine/fitting'
import { nullAlleleCsv } from './samples'

const empty = { columns: [], fileRows: new Int32Array(0) }
const typed = (system: string, counts: object) => runAnalysis({ model: 'alleles', system, counts }, empty)
const near = (estimate: number, standardError: number) => ({
  estimate: expect.closeTo(estimate, 6),
  standardError: expect.closeTo(standardError, 6),
})

// tests/unit/genetics/references.R makes the figures from R in this file.
test('A1A2BO matches R', async () => {
  const result = await typed('A1A2BO', { A1: 340, 'a2+': 95, B: 88, 'A₁B': 24, A2B: 9, 0: 444 })
  expectNear(result.logLikelihood, -1296.7510302, 1e-6)
  expect(estimateOf(result, 'p[A2]')).toMatchObject(near(0.06816806, 0.00644605))
})

test.each([
  ['RhD', { 'A+': 50, 'Rh pos': 34, 'O neg': 16 }, 'p[d]'],
  ['recessive', { unaffected: 84, aa: 16 }, 'p[a]'],
])('%s is a square root', async (system, counts, name) => {
  expect(estimateOf(await typed(system, counts), name)).toMatchObject(near(0.4, Math.sqrt(0.84 / 400)))
})

test('a null allele matches R', async () => {
  const result = await fit(
    { model: 'alleles', system: 'null-allele', phenotype: 'Bands', count: 'Count' },
    nullAlleleCsv,
  )
  expectNear(result.logLikelihood, -675.81374381, 1e-6)
  expect(estimateOf(result, 'p[null]')).toMatchObject(near(0.15514548, 0.01973898))
})

test('a marker in two columns: failed typings are left out, or are null homozygotes', async () => {
  const csv = 'm1,m2\n120,124\n124,120\n120,120\n124,0\n0,0'
  const analysis = { model: 'alleles', system: 'null-allele', phenotype: 'm1', secondAllele: 'm2' }
  const observed = async (more: object) =>
    rowsOf(await fit({ ...analysis, ...more }, csv), 'expected').map((row) => row.observed)
  expect(await observed({})).toEqual([1, 2, 1, 0])
  expect(await observed({ blanksAreNull: true })).toEqual([1, 2, 1, 1])
  expect(await observed({ system: 'codominant' })).toEqual([1, 2, 0])
  expect(alleles.guess(await tableOf(csv))).toEqual({ system: 'codominant', phenotype: 'm1', secondAllele: 'm2' })
})

test('populations that lack an allele are still compared, by the G test of their gene counts', async () => {
  const csv = 'site,type,n\nx,AA,10\ny,AA,2\ny,AG,6\ny,GG,2'
  const result = await fit({ ...abo, system: 'codominant', by: 'site' }, csv)
  const statistic = 2 * (20 * Math.log(20 / 15) + 10 * Math.log(10 / 15) + 10 * Math.log(10 / 5))
  expect(result.tests).toMatchObject([{ statistic: expect.closeTo(statistic, 6), df: 1 }])
})

test('the Monte Carlo p-value matches the full enumeration of samples', async () => {
  const { tests } = await typed('MN', { M: 5, NM: 1, N: 2 })
  expect(tests.map(({ name }) => name)).toEqual(['Hardy-Weinberg', 'Hardy-Weinberg (Monte Carlo)'])
  // Three standard errors of 1,999 draws.
  expectNear(tests[1].p, 0.0453329, 0.014)
})

test('genotypes share out their phenotype, and residuals are not rounded', async () => {
  const result = await fit(abo, aboCsv)
  const [p, r] = [0.2103445354, 0.6173660419]
  expect(rowsOf(result, 'genotypes')[0]).toMatchObject({
    genotype: 'A/A',
    expected: expect.closeTo(147 * p * p, 4),
    conditional: expect.closeTo((47 * p) / (p + 2 * r), 4),
  })
  const squares = rowsOf(result, 'expected').reduce((total, { residual }) => total + Number(residual) ** 2, 0)
  expectNear(squares, Number(result.tests[0].statistic), 1e-12)
})

test('the region on the simplex lies where the likelihood has fallen by half the chi-square quantile', async () => {
  const result = await fit(abo, aboCsv)
  const { points = [] } = chartOf(result, 'simplex').series.find(({ name }) => name === '95% region') ?? {}
  expect(points.length).toBeGreaterThan(20)
  for (const [x, y] of points) {
    const r = (2 * y) / Math.sqrt(3)
    const [p, q] = [1 - x - r / 2, x - r / 2]
    const logLikelihood =
      47 * Math.log(p * (p + 2 * r)) + 38 * Math.log(q * (q + 2 * r)) + 8 * Math.log(2 * p * q) + 108 * Math.log(r)
    expectNear(Number(result.logLikelihood) - logLikelihood, 5.991465 / 2, 0.05)
  }
})

test('typed counts need no table, and their faults stand beside them', async () => {
  expect((await typed('ABO', { A: 47, B: 38, AB: 8, O: 54 })).estimates).toEqual((await fit(abo, aboCsv)).estimates)
  for (const model of [alleles, linkage]) {
    const form = describeForm(model.key, model.withoutData ?? {}, empty)
    expect(form.faults).toMatchObject([{ key: 'counts', code: 'missing-option' }])
    expect(form.fields.map(({ key }) => key)).not.toContain('phenotype')
  }
  await expect(typed('ABO', { A: 3, X: 2 })).rejects.toThrow('“X” is not an ABO type')
  await expect(typed('ABO', { A: 2.5 })).rejects.toThrow('whole number')
  await expect(fit({ model: 'alleles', system: 'ABO', counts: { A: 3 }, by: 'type' }, aboCsv)).rejects.toThrow(
    'cannot be split',
  )
})

test.each([
  [{ M: 3, MN: 4, N: 1 }, 'MN'],
  [{ A1: 3, A2: 4, B: 1, O: 5 }, 'A1A2BO'],
  [{ positive: 3, negative: 4 }, 'RhD'],
])('the guess for %j is %s', async (counts, system) => {
  expect(alleles.guess(await tableOf(countsCsv(counts))).system).toBe(system)
})
