import { expect, test } from 'vitest'
import { codesOf, estimateOf, expectNear, fit, rowsOf } from '../engine/fitting'
import { expectLevelsApart, expectLimits } from './expecting'
import { abilities, abilitiesCsv, air, airCsv, csvOf, swiss, swissCsv, withGaps } from './samples'

// tests/unit/multivariate/references.R makes the expected values, by factanal, lavaan and direct maximisation.

test('air quality matches lavaan, and imputations keep what was observed', async () => {
  const result = await fit(air, airCsv, { rowTables: true })
  expectNear(estimateOf(result, 'mean[Ozone]').standardError, 2.7825, 1e-4)
  expectNear(result.tests[0].statistic, 14.939998, 1e-4)
  expectNear(rowsOf(result, 'listwise')[0].listwiseMean, 42.0991, 1e-4)
  const means = rowsOf(result, 'conditional-means').map(({ Ozone }) => Number(Ozone))
  expectNear(means.reduce((total, value) => total + value) / 153, 41.871173, 1e-4)
  const drawn = (at: number) =>
    new Set(
      rowsOf(result, 'multiple-imputations')
        .filter(({ row }) => row === at)
        .map(({ Ozone }) => Ozone),
    )
  expect([[...drawn(2)], drawn(6).size]).toEqual([[41], 5])
})

test('promax and the test of fit match factanal', async () => {
  const result = await fit({ ...abilities, rotation: 'promax' }, abilitiesCsv)
  expectNear(estimateOf(result, 'loading[2, visual]').estimate, 0.623908, 1e-4)
  expectNear(estimateOf(result, 'cor[1, 2]').estimate, 0.399378, 1e-4)
  expectNear(result.tests[0].statistic, 22.37693, 1e-4)
  expect(result.statements.at(-1)?.text).toContain('suggests 3 factors')
})

test('factors with gaps match lavaan', async () => {
  const result = await fit(abilities, withGaps(abilitiesCsv))
  expectNear(result.logLikelihood, -3376.03038, 1e-4)
  expectNear(rowsOf(result, 'goodness-of-fit')[0].rmsea, 0.0384874, 1e-5)
})

test('a Heywood case is reached exactly, and too many factors are refused', async () => {
  const result = await fit(swiss, swissCsv)
  expect([estimateOf(result, 'uniqueness[Education]').estimate, codesOf(result)]).toEqual([0, ['boundary']])
  await expect(fit({ ...swiss, factors: 4 }, swissCsv)).rejects.toThrow('at most 3 factors')
})

const spatial = { model: 'factor', columns: ['visual', 'cubes', 'lozenges'], factors: 1 }

test('profile intervals match constrained maximisation in R', async () => {
  const normal = await fit({ ...air, columns: ['Ozone', 'Temp'], intervals: 'profile' }, airCsv)
  expectLimits(normal, 'mean[Ozone]', [36.507799, 47.808302])
  expectLimits(normal, 'cor[Ozone, Temp]', [0.5945062, 0.7772149])
  const factor = await fit({ ...spatial, intervals: 'profile' }, abilitiesCsv)
  const limits = [0.6447670678, 0.8774242247]
  expectLimits(factor, 'uniqueness[cubes]', limits)
  expectLimits(factor, 'loading[1, cubes]', limits.map((limit) => Math.sqrt(1 - limit)).reverse())
})

// From R's loadings, with the columns standardised by SDs that divide by n.
test.each([
  ['varimax', [-1.215514, 0.516648, 0.823385]],
  ['promax', [-1.007347, 0.400707, 0.738623]],
])('%s scores are the regression scores', async (rotation, expected) => {
  const second = rowsOf(await fit({ ...abilities, rotation }, abilitiesCsv, { rowTables: true }), 'scores')[1]
  expected.forEach((score, k) => expectNear(second[`factor[${k + 1}]`], score, 1e-4))
})

test('scores of rows with gaps match lavaan', async () => {
  const scores = rowsOf(await fit(spatial, withGaps(abilitiesCsv), { rowTables: true }), 'scores')
  ;[-0.95711, -0.264537, -0.445663, 0.478764].forEach((score, row) => expectNear(scores[row]['factor[1]'], score, 1e-4))
})

test('by fits each level as if it stood alone, and tests equal means and covariances', async () => {
  const { split, statistic } = await expectLevelsApart(air, airCsv)
  expect(split.tests.at(-1)).toMatchObject({ statistic: expect.closeTo(statistic, 6), df: 14 })
  await expectLevelsApart(spatial, abilitiesCsv)
})

test('a factor model with too many parameters is refused, with the most factors allowed', async () => {
  const columns = Array.from({ length: 100 }, (_, j) => `x${j}`)
  const csv = csvOf(columns.join(), [columns.map(() => 1), columns.map(() => 2)])
  await expect(fit({ model: 'factor', columns, factors: 9 }, csv)).rejects.toThrow('at most 8 factors')
})
