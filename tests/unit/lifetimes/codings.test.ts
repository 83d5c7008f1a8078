import { describe, expect, test } from 'vitest'
import { runAnalysis, withReadingWarnings } from '../../../src/engine/analysis/run'
import type { Result } from '../../../src/engine/result/result'
import type { ImportChoices } from '../../../src/files/choices'
import { readTable } from '../../../src/files/read'
import { codesOf, estimateOf, expectNear } from '../engine/fitting'
import { intervalCensored, leftCensored, rightCensored } from './codings'

// Expected values are from survreg and survfit in R's survival 3.5.3, on plain numbers: see references.R.

async function fitCoded({ import: choices, ...analysis }: Record<string, unknown>, csv: string) {
  const { table, warnings } = await readTable(new TextEncoder().encode(csv), 'data.csv', choices as ImportChoices)
  const result = withReadingWarnings(await runAnalysis(analysis, table), warnings)
  expect(result.warnings).toEqual([])
  return result
}

function expectFit(result: Result, [intercept, sigma, logLikelihood]: number[]) {
  expectNear(estimateOf(result, '(Intercept)').estimate, intercept, 1e-5)
  expectNear(estimateOf(result, 'sigma').estimate, sigma, 1e-5)
  expectNear(result.logLikelihood, logLikelihood, 1e-7)
}

async function expectCurve(keys: Record<string, unknown>, csv: string, steps: number[][]) {
  const result = await fitCoded({ model: 'survival-curve', times: steps.map(([time]) => time), ...keys }, csv)
  for (const [time, survival, standardError] of steps) {
    expectNear(estimateOf(result, `survival[${time}]`).estimate, survival, 1e-6)
    expectNear(estimateOf(result, `survival[${time}]`).standardError, standardError, 1e-6)
  }
}

describe.each(rightCensored)('right-censored times as %s', (_, keys, csv) => {
  test('give the Weibull fit', async () =>
    expectFit(await fitCoded({ model: 'lifetime', ...keys }, csv), [5.7527338906, 0.8869851931, -60.9199914314]))

  test('give the Kaplan-Meier curve', () =>
    expectCurve(keys, csv, [
      [45, 0.8666666667, 0.08777074515],
      [90, 0.65, 0.12676531247],
      [330, 0.2925, 0.13500520823],
    ]))
})

describe.each(leftCensored)('non-detects as %s', (_, keys, csv) => {
  test('give the lognormal fit', async () => {
    const result = await fitCoded({ model: 'lifetime', distribution: 'lognormal', ...keys }, csv)
    expectFit(result, [-0.290336691, 1.166039189, -17.765237636])
  })

  test('give the Kaplan-Meier curve of the reversed scale, where <1 excludes a detected 1', () =>
    expectCurve(keys, csv, [
      [0.5, 0.53333333333, 0.15444044759],
      [0.7, 0.41666666667, 0.14231876064],
      [1, 0.33333333333, 0.13608276349],
    ]))
})

describe.each(intervalCensored)('ranges as %s', (_, keys, csv) => {
  test('give the Weibull fit', async () =>
    expectFit(await fitCoded({ model: 'lifetime', ...keys }, csv), [8.1493725029, 0.9033886973, -49.4826297829]))

  test('give the shares of a life table', () =>
    expectCurve(keys, csv, [[1000, 24 / 32, Math.sqrt((0.75 * 0.25) / 32)]]))
})

test.each([
  ['<', '>', ''],
  ['lt', 'gt', 'nc'],
])('the remarks %s and %s censor on either side', async (below, above, measured) => {
  const csv = `c,remark\n0.5,${below}\n1,${below}\n${[0.7, 1.4, 2.2, 3.1].map((value) => `${value},${measured}\n`).join('')}5,${above}`
  const analysis = { model: 'lifetime', distribution: 'lognormal', time: 'c', event: 'remark', censoring: 'left' }
  for (const eventValue of [undefined, measured])
    expectFit(await fitCoded({ ...analysis, eventValue }, csv), [0.2648956674, 1.2185622792, -11.2611037898])
})

test('a likely missing code among typed times keeps its warning', async () => {
  const csv = 't\n1\n2+\n3\n4\n5\n6+\n7\n8\n9\n2\n9999\n9999'
  const { table, warnings } = await readTable(new TextEncoder().encode(csv), 'data.csv')
  const result = withReadingWarnings(await runAnalysis({ model: 'lifetime', time: 't' }, table), warnings)
  expect(codesOf(result)).toEqual(['possible-code-in-text'])
})
