import { describe, expect, test } from 'vitest'
import { runAnalysis, withReadingWarnings } from '../../../src/engine/analysis/run'
import { Random } from '../../../src/engine/numeric/random'
import type { Result } from '../../../src/engine/result/result'
import { codesOf, estimateOf, expectNear, fit, rowsOf } from '../engine/fitting'
import { bounds, boundsCsv, cured, curedCsv, lung, lungCsv, modes, modesCsv, windowed, windowedCsv } from './samples'

// references.R makes every number here that comes from R.

const model = 'lifetime'
const timed = { model, time: 't', event: 'e' }

function expectEstimates(result: Result, names: string[], [logLikelihood, ...figures]: number[]) {
  expect(result.converged).toBe(true)
  expectNear(result.logLikelihood, logLikelihood, 1e-6)
  names.forEach((name, index) => {
    const error = figures[names.length + index]
    expectNear(estimateOf(result, name).estimate, figures[index], 1e-4 * error, name)
    expectNear(estimateOf(result, name).standardError, error, 1e-4 * error, name)
  })
}

// From optim and numDeriv in R, on the likelihood written with R's own distribution functions.
describe('against direct maximisation in R', () => {
  test.each([
    ['exponential', [], [-37.79942993, 1.571685, 0.5841312, 0.3885537, 0.6132132]],
    ['weibull', ['sigma'], [-37.79394305, 1.5735904, 0.5841614, 0.9742998, 0.3779095, 0.5963432, 0.2407172]],
    ['lognormal', ['sigma'], [-36.39889077, 1.0691977, 0.8978753, 0.9821264, 0.3354839, 0.5436107, 0.2372321]],
    ['loglogistic', ['sigma'], [-36.48365697, 0.9891369, 0.9279158, 0.5929489, 0.3419, 0.5296176, 0.1536093]],
    ['gamma', ['shape'], [-37.71748432, 1.3642602, 0.613898, 1.1854648, 0.6071712, 0.5564629, 0.4900653]],
    ['normal', ['sigma'], [-40.77804596, 3.4778908, 3.6034584, 4.7709409, 1.6611346, 2.612238, 1.1334392]],
  ])('%s under every censoring and truncation', async (distribution, last, figures) => {
    const result = await fit({ model, ...windowed, distribution, covariates: 'x' }, windowedCsv)
    expectEstimates(result, ['(Intercept)', 'x', ...last], figures)
  })

  test('a cure fraction', async () => {
    const figures = [-58.94654375, 2.089585, 3.8414306, 0.3771063, 0.3465773, 0.4377421, 0.0869832]
    expectEstimates(await fit(cured, curedCsv), ['shape', 'scale', 'cure'], figures)
  })

  test('two populations, from typed times', async () => {
    const values = [0.2395997, 1.0792651, 53.758322, 4.9559836, 918.61988]
    const errors = [0.0349155, 0.1513359, 8.8484696, 0.4629836, 19.6601]
    const names = ['weight[1]', 'shape[1]', 'scale[1]', 'shape[2]', 'scale[2]']
    expectEstimates(await fit(modes, modesCsv), names, [-878.6301729, ...values, ...errors])
  })
})

test('ratios, predictions and the ranking agree with survreg', async () => {
  const asked = { at: [{ age: 60, sex: 'male' }], times: [365], rankDistributions: true }
  const result = await fit({ model, ...lung, covariates: 'age + sex', ...asked }, lungCsv)
  const expected = {
    'timeRatio[sex[male]]': 0.6824369,
    'hazardRatio[sex[male]]': 1.6598214,
    'quantile[0.1, age=60, sex=male]': 68.348871,
    'meanLife[age=60, sex=male]': 343.13512,
    'survival[365, age=60, sex=male]': 0.3784254,
  }
  for (const [name, value] of Object.entries(expected))
    expectNear(estimateOf(result, name).estimate, value, 1e-5 * value)
  expectNear(estimateOf(result, 'quantile[0.1, age=60, sex=male]').standardError, 9.247763, 1e-4)
  const ranked = rowsOf(result, 'distributions').filter(({ name }) => name !== 'gamma')
  expect(ranked.map(({ name }) => name)).toEqual(['weibull', 'loglogistic', 'exponential', 'lognormal', 'normal'])
  const criteria = [2302.108863, 2313.794451, 2318.198074, 2325.500285, 2365.981348]
  criteria.forEach((aic, place) => expectNear(ranked[place].aic, aic, 1e-5))
})

test('one EM step of the normal fills in the half-normal’s moments', async () => {
  const steps = { method: 'em', maxIterations: 1, start: { mean: 0, sd: 1 } }
  const result = await fit({ ...bounds, distribution: 'normal', fit: steps }, 'lower,upper\n-1,-1\n2,2\n0,')
  const mean = (1 + Math.sqrt(2 / Math.PI)) / 3
  expectNear(estimateOf(result, 'mean').estimate, mean, 1e-9)
  expectNear(estimateOf(result, 'sd').estimate, Math.sqrt(6 / 3 - mean ** 2), 1e-9)
})

test.each([
  ['exponential', 'meanLife'],
  ['gamma', 'meanLife'],
  ['normal', 'mean'],
])('at the %s’s maximum, the expected lifetimes average to the fitted mean', async (distribution, name) => {
  const csv = boundsCsv([
    [0.5, 2],
    [1, 1],
    [3, 3],
    [2, 6],
    [4, Infinity],
    [9, Infinity],
  ])
  const result = await fit({ ...bounds, distribution }, csv, { rowTables: true })
  const total = rowsOf(result, 'units').reduce((sum, { expected }) => sum + Number(expected), 0)
  expectNear(estimateOf(result, name).estimate, total / 6, 1e-4)
})

test('an offset and a formula without intercept give each group’s events over exposure', async () => {
  const analysis = { ...timed, distribution: 'exponential', covariates: '0 + g + offset(log(k))' }
  const result = await fit(analysis, 't,e,g,k\n2,1,a,2\n6,0,a,3\n4,1,b,1\n8,1,b,4')
  expectNear(estimateOf(result, 'g[a]').estimate, Math.log(3), 1e-5)
  expectNear(estimateOf(result, 'g[b]').estimate, Math.log(3), 1e-5)
})

describe('warnings and refusals', () => {
  const csv = 't,e,g,x,y\n1,1,a,1,2\n3,1,a,2,4\n4,0,a,3,6\n2,1,b,1,2\n7,1,b,5,10\n5,0,c,2,4\n6,0,c,4,8'

  test.each(['weibull', 'lognormal', 'gamma'])('a level with no events is named (%s)', async (distribution) => {
    const result = await fit({ ...timed, distribution, covariates: 'g' }, csv)
    expect(result.warnings).toMatchObject([{ code: 'not-estimable', message: expect.stringContaining('“g = c”') }])
    expect(estimateOf(result, 'g[c]').estimate).toBeNull()
    expect(estimateOf(result, 'g[b]').standardError).toBeGreaterThan(0)
  })

  test('the later of two collinear columns is dropped', async () => {
    const result = await fit({ ...timed, covariates: 'x + y' }, csv)
    expect([codesOf(result), estimateOf(result, 'y').estimate]).toEqual([['aliased'], null])
  })

  test('without a plateau the cure fraction is exactly 0', async () => {
    const result = await fit({ ...timed, cure: true }, csv)
    expect([codesOf(result), estimateOf(result, 'cure').estimate]).toEqual([['boundary'], 0])
  })

  test.each([
    [{ entry: 'x' }, 't,e,x\n5,1,1\n3,1,4', /“x”, row 3: the entry at 4 is not before the exit at 3/],
    [{ cutoff: 'x' }, 't,e,x\n5,1,9\n3,1,2', /“x”, row 3: .*cutoff 2/],
    [{ cutoff: 'x', cure: true }, csv, /cured units are never seen/],
    [{ covariates: 'g' }, 't,e,g\n2,1,a\n2,1,a\n5,1,b\n4,0,b', /no unique maximum/],
    [{ covariates: 'g', distribution: 'gamma' }, 't,e,g\n2,1,a\n2,1,a\n5,1,b\n4,0,b', /no unique maximum/],
    [{ covariates: 'g', at: [{ g: 'z' }] }, csv, /“z”/],
    [{ covariates: 'x', at: [{ age: 3 }] }, csv, /“age” is not a covariate/],
    [{}, 't,e\n>5,1\n3,1', /row 2: the cell gives no time for the event/],
  ])('%j is refused', async (keys, data, message) => {
    await expect(fit({ ...timed, ...keys }, data)).rejects.toThrow(message)
  })
})

describe('every layout of the same data gives the same fit', () => {
  const expectSame = async (analysis: object, csv: string, plain: string) =>
    expectNear(
      (await fit({ model, ...analysis }, csv)).logLikelihood,
      Number((await fit(bounds, plain)).logLikelihood),
      1e-9,
    )
  const plain = 'lower,upper\n,5\n7.5,7.5\n12,\n20,\n3,9'

  test('typed cells', () => expectSame({ time: 't' }, 't\n<5\n7.5\n12+\n> 20\n3-9', plain))
  test('the importer’s warning about a typed column is dropped once the model has read it', async () => {
    const result = await fit({ model, time: 't' }, 't\n<5\n7.5\n12+')
    const importWarnings = ['limits-among-numbers', 'error-cells'].map((code) => ({ code, column: 't', message: '' }))
    expect(codesOf(withReadingWarnings(result, importWarnings))).toEqual(['error-cells'])
  })
  test('decimal commas', () => expectSame({ time: 't' }, 't;k\n<5;a\n7,5;a\n12+;a\n>20;a\n3-9;a', plain))
  test('stars and Inf', () => expectSame(bounds, 'lower,upper\n*,5\n7.5,7.5\n12,Inf\n20,*\n3,9', plain))

  const dates = 'in,out\n2020-02-27,2020-03-02\n2020-01-01,2020-01-11\n2020-03-01,'
  test('dates', () =>
    expectSame({ start: 'in', end: 'out', until: '2020-03-08' }, dates, 'lower,upper\n4,4\n10,10\n7,'))
  test('a blank end date needs the study’s end', async () => {
    await expect(fit({ model, start: 'in', end: 'out' }, dates)).rejects.toThrow(/row 4: there is no end date/)
  })
})

test('on many rows, a start from a sample leaves two steps to the closed-form maximum', async () => {
  const random = new Random(4)
  const group = Float64Array.from({ length: 60_000 }, () => random.index(2))
  const time = group.map((value) => random.exponential() * (1 + value))
  const columns = Object.entries({ group, time }).map(([name, values]) => ({ name, type: 'number' as const, values }))
  const analysis = { model, distribution: 'exponential', time: 'time', covariates: 'group' }
  const result = await runAnalysis(analysis, { columns, fileRows: Int32Array.from(time.keys()) })
  const [first, second] = [0, 1].map((level) => time.filter((_, row) => group[row] === level))
  const logMean = (times: Float64Array) => Math.log(times.reduce((sum, value) => sum + value) / times.length)
  expectNear(estimateOf(result, 'group').estimate, logMean(second) - logMean(first), 1e-6)
  expect(result.trace.length).toBeLessThanOrEqual(3)
})
