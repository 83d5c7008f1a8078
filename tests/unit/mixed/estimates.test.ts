import { CholeskyDecomposition, determinant, inverse, Matrix } from 'ml-matrix'
import { describe, expect, test } from 'vitest'
import { compareResults } from '../../../src/engine/analysis/compare'
import { sum } from '../../../src/engine/numeric/vector'
import type { Result } from '../../../src/engine/result/result'
import { chartOf, codesOf, estimateOf, expectNear, fit, rowsOf } from '../engine/fitting'
import { csvOf, oneWay, simulated, sleep, slopes, unbalanced } from './data'

// The values of lme4 and lmerTest are made by references.R.

const model = 'mixed'
const valueOf = (result: Result, name: string) => estimateOf(result, name).estimate ?? NaN

/** Each entry is an estimate, then perhaps its standard error and df. */
function expectEstimates(result: Result, expected: Record<string, number[]>, share = 1e-4) {
  for (const [name, values] of Object.entries(expected)) {
    const { estimate, standardError, df } = estimateOf(result, name)
    const found = [estimate, standardError, df]
    values.forEach((value, at) => expectNear(found[at], value, share * Math.abs(value), name))
  }
}

describe('against lme4 1.1-31 and lmerTest 3.1-3', () => {
  test('the sleep study by REML', async () => {
    const result = await fit(slopes, sleep, { rowTables: true })
    expectNear(result.logLikelihood, -871.814136, 1e-6)
    expectEstimates(result, {
      '(Intercept)': [251.4051048, 6.824555776, 17],
      Days: [10.46728596, 1.545788932, 17],
      'sd[Subject, (Intercept)]': [24.74044762],
      'sd[Subject, Days]': [5.92213326],
      'cor[Subject, (Intercept), Days]': [0.06555134],
      'sd[Residual]': [25.59181589],
    })
    const [first] = rowsOf(result, 'random-effects')
    expect(first).toEqual({
      group: 'Subject',
      level: '308',
      term: '(Intercept)',
      estimate: expect.closeTo(2.258566, 3),
      sd: expect.closeTo(12.070837, 3),
    })
    expectNear(rowsOf(result, 'residuals')[1].fitted, 273.3299281, 1e-3)
    const [, groups, average] = chartOf(result, 'fitted').series
    expectNear(groups.points[0][1], 253.6636702, 1e-3)
    expect(average.points.at(-1)).toEqual([9, expect.closeTo(251.4051048 + 9 * 10.46728596, 5)])
    expect([result.parameters, codesOf(result)]).toEqual([6, []])
  })

  test('profile intervals by ML', async () => {
    const result = await fit({ ...slopes, criterion: 'ML', intervals: 'profile' }, sleep)
    expectNear(result.logLikelihood, -875.9696722, 1e-6)
    const limits = {
      Days: [7.358653, 13.575919],
      'sd[Subject, Days]': [3.801165, 8.753367],
      'cor[Subject, (Intercept), Days]': [-0.4815, 0.684986],
    }
    for (const [name, [lower, upper]] of Object.entries(limits))
      expect(estimateOf(result, name)).toMatchObject({
        lower: expect.closeTo(lower, 3),
        upper: expect.closeTo(upper, 3),
      })
  })

  test('type III tests on unbalanced data', async () => {
    const result = await fit({ model, formula: 'Reaction ~ Phase * Arm + (Days | Subject)' }, unbalanced)
    expectNear(result.logLikelihood, -748.73452, 1e-5)
    expectEstimates(result, { 'Phase[late]:Arm[b]': [46.88025039, 24.94125331, 41.3584944] })
    expect(result.tests).toEqual(
      [
        ['Phase', 5.682617656, 2, 64.0249658, 0.00534831],
        ['Arm', 1.003604537, 1, 18.0763462, 0.32966266],
        ['Phase:Arm', 1.921789667, 2, 64.0249657, 0.15469278],
      ].map(([name, statistic, df, df2, p]) => ({
        name,
        statistic: expect.closeTo(+statistic, 3),
        df,
        df2: expect.closeTo(+df2, 2),
        p: expect.closeTo(+p, 4),
      })),
    )
  })

  test('a likelihood-ratio test of the random slope, but none of fixed effects under REML', async () => {
    const named = async (formula: string) => ({ name: formula, result: await fit({ model, formula }, sleep) })
    const full = await named(slopes.formula)
    const { tests } = compareResults([full, await named('Reaction ~ Days + (1 | Subject)')])
    expect(tests).toMatchObject([{ statistic: expect.closeTo(42.83681, 4), df: 2 }])
    const flat = await named('Reaction ~ 1 + (Days | Subject)')
    expect(() => compareResults([full, flat])).toThrow('different fixed effects')
  })
})

test('a type III test depends on neither the reference level nor nesting in place of crossing', async () => {
  const statistic = async (terms: string, reference = {}) =>
    (await fit({ model, formula: `Reaction ~ ${terms} + (1 | Subject)`, reference }, unbalanced)).tests[0].statistic
  const crossed = (await statistic('Phase * Arm')) ?? NaN
  expectNear(await statistic('Phase * Arm', { Phase: 'late', Arm: 'b' }), crossed, 1e-4)
  expectNear(await statistic('Phase / Arm'), crossed, 1e-4)
})

describe('the balanced one-way layout', () => {
  // Four groups of three, with mean 6, a within mean square of 2.5 and a between sum of squares of 120.
  const groups = [
    [1, 2, 3],
    [2, 4, 6],
    [7, 8, 9],
    [8, 10, 12],
  ]
  const analysis = { model, formula: 'y ~ 1 + (1 | g)' }

  test.each([
    ['REML', 3],
    ['ML', 4],
  ])('%s gives the closed form', async (criterion, df) => {
    const between = 120 / df
    const result = await fit({ ...analysis, criterion }, oneWay(groups))
    expectEstimates(result, {
      '(Intercept)': [6, Math.sqrt(between / 12), df],
      'sd[g, (Intercept)]': [Math.sqrt((between - 2.5) / 3)],
      'sd[Residual]': [Math.sqrt(2.5), Math.sqrt(2.5 / 16)],
    })
    expectNear(rowsOf(result, 'random-effects')[0].estimate, -4 * (1 - 2.5 / between), 1e-4)
  })

  test('one plain EM step is the textbook one', async () => {
    // From unit variances each effect has mean 3/4 of its group's departure, and variance 1/4.
    const effects = [-3, -1.5, 1.5, 3]
    const errors = groups.flatMap((values, group) => values.map((value) => (value - 6 - effects[group]) ** 2 + 1 / 4))
    const start = { 'sd[g, (Intercept)]': 1, 'sd[Residual]': 1 }
    const settings = { ...analysis, criterion: 'ML', fit: { method: 'em', maxIterations: 1, start } }
    const result = await fit(settings, oneWay(groups))
    expectNear(valueOf(result, 'sd[g, (Intercept)]') ** 2, sum(effects.map((b) => b ** 2 + 1 / 4)) / 4, 1e-8)
    expectNear(valueOf(result, 'sd[Residual]') ** 2, sum(errors) / 12, 1e-8)
  })

  test('equal group means give a variance of exactly zero', async () => {
    const result = await fit(analysis, oneWay([1, 2, 3].map((spread) => [5 - spread, 5, 5 + spread])))
    expect(valueOf(result, 'sd[g, (Intercept)]')).toBe(0)
    expectNear(valueOf(result, 'sd[Residual]') ** 2, 28 / 8, 1e-5)
    expect([result.converged, codesOf(result)]).toEqual([true, ['boundary']])
  })

  test('the bootstrap’s standard error of the mean is near the exact one', async () => {
    const result = await fit({ ...analysis, intervals: 'bootstrap', replicates: 400 }, oneWay(groups))
    expectEstimates(result, { '(Intercept)': [6, Math.sqrt(40 / 12)] }, 0.12)
  })
})

describe('against the likelihood written with rows × rows matrices', () => {
  const formula = 'y ~ t + x + (t | g)'
  const names = ['sd[g, (Intercept)]', 'sd[g, t]', 'cor[g, (Intercept), t]', 'sd[Residual]']

  function dense(rows: number[][], [first, second, correlation, sigma]: number[], restricted: boolean) {
    const cross = first * second * (correlation || 0)
    const covariance = new Matrix(
      rows.map(([group, s], i) =>
        rows.map(
          ([other, t], j) =>
            (group === other ? first ** 2 + cross * (s + t) + second ** 2 * (s * t) : 0) + (i === j ? sigma ** 2 : 0),
        ),
      ),
    )
    const root = new CholeskyDecomposition(covariance)
    const [design, y] = [new Matrix(rows.map(([, t, x]) => [1, t, x])), new Matrix(rows.map((row) => [row[3]]))]
    const precision = design.transpose().mmul(root.solve(design))
    const residual = Matrix.sub(y, design.mmul(inverse(precision)).mmul(design.transpose().mmul(root.solve(y))))
    const constant = Math.log(2 * Math.PI)
    const deviance =
      rows.length * constant +
      2 * sum(root.lowerTriangularMatrix.diag().map(Math.log)) +
      residual.dot(root.solve(residual))
    return -(deviance + (restricted ? Math.log(determinant(precision)) - 3 * constant : 0)) / 2
  }

  function expectMaximum(objective: (values: number[]) => number, maximum: number[]) {
    for (const at of maximum.keys())
      for (const step of [-0.01, 0.01]) {
        const moved = maximum.with(at, (maximum[at] || 0) + step)
        if (!(Math.abs(moved[2]) > 1)) expect(objective(moved)).toBeLessThanOrEqual(objective(maximum) + 1e-9)
      }
  }

  test('seeded fits reach its maximum, on the boundary or off it', async () => {
    const singular: boolean[] = []
    for (let seed = 0; seed < 24; seed++) {
      const [rows, restricted] = [simulated(seed, [seed % 3, (seed % 4) / 3]), seed % 5 < 3]
      const result = await fit({ model, formula, criterion: restricted ? 'REML' : 'ML' }, csvOf(rows))
      const maximum = names.map((name) => valueOf(result, name))
      expect(result.converged).toBe(true)
      expectNear(result.logLikelihood, dense(rows, maximum, restricted), 1e-8)
      expectMaximum((values) => dense(rows, values, restricted), maximum)
      singular.push(maximum[0] === 0 || Math.abs(maximum[2]) === 1)
      expect(codesOf(result)).toEqual(singular[seed] ? ['boundary'] : [])
    }
    expect(new Set(singular).size).toBe(2)
  })

  test('a prior gives the posterior mode, in the data’s own units', async () => {
    const rows = simulated(1, [0, 0])
    const result = await fit({ model, formula, prior: { inverseWishart: { df: 3, scale: [2, 0.5] } } }, csvOf(rows))
    const logPrior = ([first, second, correlation]: number[]) => {
      const free = 1 - correlation ** 2
      return -3 * Math.log((first * second) ** 2 * free) - (2 / first ** 2 + 0.5 / second ** 2) / (2 * free)
    }
    const maximum = names.map((name) => valueOf(result, name))
    expectMaximum((values) => dense(rows, values, true) + logPrior(values), maximum)
    expect(codesOf(result)).toEqual([])
  })
})

test('a response near 1e8 and a predictor near 1e-9 lose no accuracy', async () => {
  const formula = 'I(Reaction + 1e8) ~ I(Days/1e9) + (I(Days/1e9) | Subject)'
  expectEstimates(await fit({ model, formula }, sleep), {
    'I(Days/1000000000)': [10.46728596e9, 1.545788932e9, 17],
    'sd[Residual]': [25.59181589],
  })
})

test('groups that differ by a million residual SDs keep their degrees of freedom', async () => {
  const rows = simulated(1, [1e6, 1e6], () => 6)
  const result = await fit({ model, formula: 'y ~ x + t + (t | g)' }, csvOf(rows))
  expect([result.converged, codesOf(result)]).toEqual([true, []])
  expectNear(estimateOf(result, 't').df, 11, 0.01)
  expectNear(estimateOf(result, 'x').df, 72 - 24 - 1, 0.01)
})

test('an offset is a coefficient held at 1', async () => {
  const result = await fit({ model, formula: `${slopes.formula} + offset(4 * Days)` }, sleep)
  expectEstimates(result, { Days: [6.46728596, 1.545788932] })
  expectNear(chartOf(result, 'fitted').series[1].points[24][1], 253.6636702 + 9 * 19.6662579, 1e-2)
})
