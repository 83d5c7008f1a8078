import { inverse, Matrix } from 'ml-matrix'
import { expect, test } from 'vitest'
import { buildDesign } from '../../../src/engine/formula/design'
import { parseTerms } from '../../../src/engine/formula/terms'
import { finiteNumbers } from '../../../src/engine/formula/variable'
import type { Estimand } from '../../../src/engine/inference/estimand'
import { identity } from '../../../src/engine/numeric/matrix'
import { indices, unitVector } from '../../../src/engine/numeric/vector'
import { coefficientEstimands, coefficientsAt, fittedCoefficients } from '../../../src/engine/regression/coefficients'
import { hypothesesOf } from '../../../src/engine/regression/hypotheses'
import { meanEstimands, meansGrids } from '../../../src/engine/regression/marginal-means'
import { describeMeans } from '../../../src/engine/regression/means-report'
import { ReferenceGrid } from '../../../src/engine/regression/reference-grid'
import { termTests, termTestsTable } from '../../../src/engine/regression/term-tests'
import { RowFilter } from '../../../src/engine/table/rows'
import { expectNear, tableOf } from '../engine/fitting'
import { oats } from '../mixed/data'

// Expected values are those of lm, emmeans and car::Anova, made by references.R.

const [covariate, cells] = ['Block + Variety * nitro', 'Block + Variety * factor(nitro)']

/** Ordinary least squares of the yield. */
async function leastSquares(terms: string, csv = oats) {
  const table = await tableOf(csv)
  const sample = new RowFilter(table).finish()
  const design = buildDesign(parseTerms(terms, table), table, sample.rows)
  const x = new Matrix(design.columns).transpose()
  const y = Matrix.columnVector(finiteNumbers({ kind: 'column', name: 'yield' }, table, sample.rows))
  const unscaled = inverse(x.transpose().mmul(x))
  const solution = unscaled.mmul(x.transpose().mmul(y))
  const df = x.rows - x.columns
  const variance = Matrix.sub(y, x.mmul(solution)).norm() ** 2 / df
  const values = Float64Array.from(solution.to1DArray())
  const covariance = unscaled.to2DArray().map((row) => Float64Array.from(row, (value) => value * variance))
  return {
    data: { table, sample },
    reference: new ReferenceGrid(design, indices(x.columns)),
    values,
    covariance,
    exact: fittedCoefficients(values, covariance, () => df),
    asymptotic: fittedCoefficients(values, covariance),
  }
}

async function varietyTables(kind: 'exact' | 'asymptotic', adjustment: 'tukey' | 'holm') {
  const fitted = await leastSquares(covariate)
  const [grid] = meansGrids(fitted.reference, 'Variety', fitted.data, 'predictors')
  return describeMeans(grid, fitted[kind], { adjustment, confidence: 0.95, responseName: 'yield' }).tables
}

function expectFigures(actual: unknown[], expected: number[], share = 1e-8) {
  expect(actual).toHaveLength(expected.length)
  expected.forEach((value, i) => expectNear(actual[i], value, share * Math.abs(value)))
}

const figuresOf = ({ statistic, df, df2, p }) => [statistic, df, ...(df2 === null ? [] : [df2]), p]

test('F tests', async () => {
  const { reference, exact } = await leastSquares(cells)
  const [third, second] = (['III', 'II'] as const).map((type) => termTests(hypothesesOf(reference, type), exact))
  expectFigures(figuresOf(third[1]), [4.0347013583, 2, 50, 2.374466968e-2])
  expectFigures(figuresOf(third[2]), [21.3298517834, 3, 50, 4.914592715e-9])
  expectFigures(figuresOf(third[3]), [0.1131645961, 6, 50, 0.994469048])
  expectFigures(figuresOf(second[1]), [4.1724952447, 2, 50, 2.109408899e-2])
  expectFigures(figuresOf(second[2]), [21.2897201947, 3, 50, 5.044212362e-9])
})

test('chi-square tests', async () => {
  const { reference, asymptotic } = await leastSquares(cells)
  const tests = termTests(hypothesesOf(reference, 'III'), asymptotic)
  expectFigures(figuresOf(tests[0]), [51.2770130655, 5, 7.589155317e-10])
  expectFigures(figuresOf(tests[1]), [8.0694027166, 2, 1.769096258e-2])
  expect(termTestsTable(tests, 'III', 'predictors').labels).toEqual(['Test', 'χ²', 'df', 'p'])
})

test('means and Tukey’s contrasts', async () => {
  const [means, contrasts] = await varietyTables('exact', 'tukey')
  expectFigures(means.rows[0].slice(2), [105.59325043, 3.462909596, 98.65620892, 112.5302919, 56])
  const expected = [13.508862767, 4.634146121, 2.351862434, 24.6658631, 56, 2.915070525, 0.01392336966]
  expectFigures(contrasts.rows[2].slice(1), expected, 1e-5)
})

test('without degrees of freedom', async () => {
  const [means, tukey] = await varietyTables('asymptotic', 'tukey')
  const [, holm] = await varietyTables('asymptotic', 'holm')
  expectFigures(means.rows[0].slice(2), [105.59325043, 3.462909596, 98.80607234, 112.3804285])
  const difference = [13.508862767, 4.634146121]
  expectFigures(tukey.rows[2].slice(1), [...difference, 2.647811777, 24.369913756, 2.915070525, 0.009950988894], 1e-5)
  expectFigures(holm.rows[2].slice(1), [...difference, 2.414810562, 24.602914971, 2.915070525, 0.01066824521])
  expect(tukey.labels.slice(-2)).toEqual(['z', 'p'])
  expect([...means.columns, ...tukey.columns]).not.toContain('df')
})

test('coefficients that are estimands give the same, and no test along a flat direction', async () => {
  const { reference, data, values, covariance, asymptotic } = await leastSquares(covariate)
  const estimands = indices(values.length).map((j): Estimand => ({
    name: `${j}`,
    label: '',
    role: 'parameter',
    value: (point) => point[j],
  }))
  const [grid] = meansGrids(reference, 'Variety', data, 'predictors')
  expectNear(meanEstimands(grid, coefficientEstimands(estimands))[0].value(values), 105.59325043, 1e-7)

  const hypotheses = hypothesesOf(reference, 'III')
  const uncertainty = { information: identity(values.length), covariance, saddle: false, remainingGain: 0 }
  const statistics = (flatDirections: Float64Array[]) =>
    termTests(hypotheses, coefficientsAt(estimands, values, { ...uncertainty, flatDirections })).map(
      ({ statistic }) => statistic,
    )
  const expected = termTests(hypotheses, asymptotic).map(({ statistic }) => Number(statistic))
  expectFigures(statistics([]), expected, 1e-6)
  expect(statistics([unitVector(values.length, 1)]).map((one) => one === null)).toEqual([true, false, false, false])
})

test('frequencies count as repeated rows', async () => {
  const { reference, data } = await leastSquares(covariate)
  const repeated = await leastSquares(covariate, [oats, ...oats.split('\n').slice(1, 7)].join('\n'))
  const weights = data.sample.weights.map((_, i) => (i < 6 ? 2 : 1))
  const sample = { ...data.sample, weights, observations: weights.length + 6 }
  const weighted = new ReferenceGrid(reference.design, reference.kept, weights)
  const statistics = (grid: ReferenceGrid) =>
    termTests(hypothesesOf(grid, 'II'), repeated.exact).map(({ statistic }) => Number(statistic))
  expectFigures(statistics(weighted), statistics(repeated.reference))
  const held = (grid: ReferenceGrid, own: typeof data) => Number(meansGrids(grid, 'Variety', own, '')[0].held[0][1])
  expectNear(held(weighted, { ...data, sample }), held(repeated.reference, repeated.data), 1e-12)
})
