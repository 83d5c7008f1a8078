import { CholeskyDecomposition, Matrix } from 'ml-matrix'
import { expect, test } from 'vitest'
import { tukeyCritical, tukeyTail } from '../../../src/engine/numeric/studentised-range'
import { indices, sum } from '../../../src/engine/numeric/vector'
import { chartOf, codesOf, estimateOf, expectNear, fit, prepare, rowsOf } from '../engine/fitting'
import { crossedCsv, crossedRows, oats, penicillin, sleep, slopes, splitPlot } from './data'

// Expected values are those of lme4 1.1-31, lmerTest 3.1-3 and emmeans, made by references.R.

const model = 'mixed'

function expectFigures(actual: object, expected: Record<string, number>, share = 1e-4) {
  for (const [key, value] of Object.entries(expected)) expectNear(actual[key], value, share * Math.abs(value), key)
}

test('an unbalanced split plot', async () => {
  const result = await fit({ ...splitPlot, means: ['nitro'] }, oats, { rowTables: true })
  expectNear(result.logLikelihood, -244.0786583, 1e-6)
  expectFigures(estimateOf(result, 'sd[Block:Variety, (Intercept)]'), { estimate: 10.658466 })
  expectFigures(result.tests[0], { statistic: 1.684838571, df2: 9.98043597 })
  expectFigures(estimateOf(result, 'mean[nitro=0.2]'), {
    estimate: 99.4768925,
    standardError: 7.30928143,
    df: 7.3236028,
  })
  expectFigures(rowsOf(result, 'contrasts-nitro')[3], { estimate: -14.2259167, lower: -27.0961471, p: 0.0252620069 })
  expectFigures(rowsOf(result, 'random-tests')[0], { statistic: 4.5800781, df: 1, p: 0.03234574 })
  expectFigures(rowsOf(result, 'random-tests')[1], { statistic: 6.88446107 })
  expectFigures(rowsOf(result, 'random-effects')[0], { estimate: 24.26122975, sd: 6.57680984 })
  expectFigures(rowsOf(result, 'random-effects')[6], { estimate: 2.11357213, sd: 7.38009145 })
  expectFigures(estimateOf(result, 'icc[Block]'), { estimate: 209.604642 / (209.604642 + 113.602898 + 180.720044) })
  expectFigures(estimateOf(result, 'r2[marginal]'), { estimate: 0.373334598 })
  expectFigures(estimateOf(result, 'r2[conditional]'), { estimate: 0.775263346 })
  expectFigures(rowsOf(result, 'residuals')[0], { fitted: 109.87547 })
})

test('Holm’s adjustment', async () => {
  const contrasts = rowsOf(await fit({ ...splitPlot, means: 'nitro', adjustment: 'holm' }, oats), 'contrasts-nitro')
  expectFigures(contrasts[0], { lower: -31.8467948, p: 1.03676006e-3 })
  expectFigures(contrasts[5], { upper: 4.029686478, p: 6.29308322e-2 })
})

test('means hold a covariate and an offset at their means', async () => {
  const formula = 'yield ~ Variety * nitro + offset(10 * nitro^2) + (1 | Block/Variety)'
  const result = await fit({ model, formula, means: ['Variety'] }, oats)
  expectFigures(estimateOf(result, 'mean[Variety=Victory]'), { estimate: 96.7410054, standardError: 7.78288585 })
})

test('a mean that needs an empty cell is blank, and so are its contrasts', async () => {
  const result = await fit(
    { ...splitPlot, means: ['Variety', 'nitro:Variety'] },
    oats.replace(/\n.*Victory,0\.6,.*/g, ''),
  )
  expect(rowsOf(result, 'means-Variety').map(({ estimate }) => estimate !== null)).toEqual([true, true, false])
  expect(rowsOf(result, 'contrasts-Variety').map(({ p }) => p !== null)).toEqual([true, false, false])
  expect(rowsOf(result, 'means-nitro:Variety').filter(({ estimate }) => estimate === null)).toHaveLength(1)
})

test('means of what is not a fixed factor are refused beside their field', () =>
  expect(fit({ ...splitPlot, means: ['Block'] }, oats)).rejects.toMatchObject({ key: 'means' }))

test('crossed intercepts', async () => {
  const result = await fit({ model, formula: 'diameter ~ (1 | plate) + (1 | sample)' }, penicillin)
  expectNear(result.logLikelihood, -165.4302945, 1e-6)
  expectFigures(estimateOf(result, '(Intercept)'), { standardError: 0.808573512, df: 5.48708983 })
  expectFigures(rowsOf(result, 'random-effects')[0], { estimate: 0.804547056, sd: 0.27135954 })
  expectFigures(rowsOf(result, 'random-effects')[24], { estimate: 2.18705797, sd: 0.202170818 })
})

test('a slope is tested with its correlation, and a lone intercept against the linear model', async () => {
  const testsOf = async (formula: string) => rowsOf(await fit({ model, formula }, sleep), 'random-tests')
  expect(await testsOf(slopes.formula)).toMatchObject([{ term: 'Days', df: 2, statistic: expect.closeTo(42.83681, 4) }])
  expectFigures((await testsOf('Reaction ~ Days + (1 | Subject)'))[0], { statistic: 107.198578 })
})

test('the studentised range', () => {
  expectNear(tukeyTail(1, 3, 2), 0.645219244, 1e-4)
  expectNear(tukeyTail(3, 5, 10), 0.078427184, 1e-7)
  expectNear(tukeyTail(5, 10, 40), 0.000457129, 1e-8)
  expectNear(tukeyTail(2.5, 24, 1000), 0.6757819, 1e-6)
  expectNear(tukeyCritical(0.95, 12, 60), 3.40010654, 1e-5)
})

test.each(indices(4))('crossed slopes have the likelihood of the whole covariance matrix: seed %d', async (seed) => {
  const rows = crossedRows(seed, 70, [9, 4 + 2 * seed])
  const formula = 'y ~ 0 + (x | a) + (x | b) + (1 | b:c)'
  const { likelihood, estimands } = await prepare({ model, formula, criterion: 'ML' }, crossedCsv(rows))
  const point = likelihood.start.map((value, i) => value + Math.sin(seed + i) / 2)
  const [a0, a1, b0, b1, nested, aCor, bCor, sigma] = estimands.map(({ value }) => value(point))
  const shared = (level: number, slope: number, cor: number, x: number, z: number) =>
    level ** 2 + cor * level * slope * (x + z) + slope ** 2 * x * z
  const covariance = rows.map(([a, b, c, x], i) =>
    rows.map(([p, q, r, z], j) => {
      const own = a === p ? shared(a0, a1, aCor, x, z) : 0
      return own + (b === q ? shared(b0, b1, bCor, x, z) + +(c === r) * nested ** 2 : 0) + +(i === j) * sigma ** 2
    }),
  )
  const factor = new CholeskyDecomposition(
    covariance.map((row, i) => row.map((value, j) => (j > i ? covariance[j][i] : value))),
  )
  const response = Matrix.columnVector(rows.map((row) => row[4]))
  const determinant = 2 * sum(factor.lowerTriangularMatrix.diag().map(Math.log))
  const expected = -(70 * Math.log(2 * Math.PI) + determinant + response.dot(factor.solve(response))) / 2
  expectNear(likelihood.logLikelihood(point), expected, 1e-8)
})

test('larger data take average-information steps to Newton’s maximum, and keep their plots light', async () => {
  const csv = crossedCsv(crossedRows(1, 4000, [600, 30]))
  const analysis = { model, formula: 'y ~ x + (x | a) + (x | b)', randomTests: 'never' }
  const [result, newton] = [await fit(analysis, csv), await fit({ ...analysis, fit: { method: 'newton' } }, csv)]
  expect(new Set(result.trace.map(({ step }) => step))).toEqual(new Set(['start', 'px-ecme', 'scoring']))
  expect([codesOf(result), result.trace.length < 12]).toEqual([[], true])
  expectNear(result.logLikelihood, newton.logLikelihood ?? NaN, 1e-7)
  for (const id of ['residuals', 'residual-quantiles', 'caterpillar-1', 'effect-quantiles-1'])
    expect(chartOf(result, id).series.flatMap(({ points }) => points).length).toBeLessThan(2000)
})

test('thousands of nested groups stay sparse, and as many crossed ones are refused', async () => {
  const rows = indices(24_000).map((i) => [i >> 2, (i * 7919) % 6007, (i >> 1) & 1, 0, Math.sin(i * i)])
  const { likelihood } = await prepare({ model, formula: 'y ~ (1 | a/c)' }, crossedCsv(rows))
  expect(likelihood.size).toBeLessThan(50_000)
  const tangled = crossedCsv(crossedRows(1, 60_000, [7000, 7000]))
  await expect(prepare({ model, formula: 'y ~ (1 | a) + (1 | b)' }, tangled)).rejects.toMatchObject({
    code: 'too-large',
  })
})

test('a zero variance among several is exact and named', async () => {
  const result = await fit(
    { model, formula: 'yield ~ Variety * factor(nitro) + (1 | Block/Variety) + (1 | Block:nitro)' },
    oats,
  )
  expect(estimateOf(result, 'sd[Block:nitro, (Intercept)]').estimate).toBe(0)
  expect(result.warnings).toMatchObject([
    { code: 'boundary', message: expect.stringContaining('by Block:nitro” is exactly 0') },
  ])
})

test('a response that crossed groups fit exactly is not passed as converged', async () => {
  const rows = crossedRows(2, 80, [8, 5]).map(([a, b, c, x]) => [a, b, c, x, Math.sin(a) + Math.cos(b)])
  expect(codesOf(await fit({ model, formula: 'y ~ (1 | a) + (1 | b)' }, crossedCsv(rows)))).toContain('not-converged')
})

test('a lesser grouping that dwarfs the residual earns a warning of rounding', async () => {
  const rows = crossedRows(2, 80, [8, 5]).map(([a, b, c, x, y]) => [a, b, c, x, y + 1e4 * b])
  expect(codesOf(await fit({ model, formula: 'y ~ (1 | a) + (1 | b)' }, crossedCsv(rows)))).toContain('rounding')
})
