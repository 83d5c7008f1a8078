import fc from 'fast-check'
import { expect, test } from 'vitest'
import { estimateOf, expectNear, fit, rowsOf } from '../engine/fitting'
import { cases, csv } from './term-tests.json'

// term-tests.R makes the data and the expected values.

const fitOf = (terms: string, more = {}) =>
  fit({ model: 'mixed', formula: `y ~ ${terms} + (1 | trial/env)`, randomTests: 'never', ...more }, csv)

test.each(cases)('type $type tests of $terms are those of R', async ({ terms, type, tests, factor, means }) => {
  const result = await fitOf(terms, { termTests: type, means: factor })
  for (const { name, statistic, df, df2 } of tests) {
    const found = result.tests.find((one) => one.name === name)
    expect(found?.df, name).toBe(df)
    expectNear(found?.statistic, statistic, 1e-4 * statistic, name)
    if (df2) expectNear(found?.df2, df2, 1e-3 * df2, name)
  }
  for (const { level, ...figures } of means ?? [])
    for (const [field, value] of Object.entries(figures))
      expectNear(estimateOf(result, `mean[${factor}=${level}]`)[field], value, 1e-4 * value, `${level} ${field}`)
})

test('no test or mean depends on the reference levels', async () => {
  const formulas = [
    'geno * env * x',
    'geno + strain',
    'strain + geno + env',
    'geno * strain',
    'geno / line + env',
    'geno * env + strain * env',
    '0 + geno * env',
    '0 + x + geno + env',
    'geno:env',
    'geno * site',
    'geno * site + line',
    'geno:env + geno:line',
    'geno + geno:x + env',
    'I((geno == "g1") + 0) + strain',
    'strain + I((geno == "g1") + 0)',
  ]
  const levels = { geno: ['g2', 'g3'], env: ['e2', 'e3'], site: ['e2', 'e3'], strain: ['s3', 's7'], line: ['b', 'c'] }
  const choices = fc.record(
    Object.fromEntries(Object.entries(levels).map(([name, own]) => [name, fc.constantFrom(...own)])),
  )
  const figuresOf = ({ tests, estimates }) => ({
    ...Object.fromEntries(tests.map(({ name, statistic, df, df2 }) => [name, [statistic, df, df2]])),
    ...Object.fromEntries(
      estimates.flatMap(({ name, estimate, standardError }) =>
        name.startsWith('mean[') ? [[name, [estimate, standardError]]] : [],
      ),
    ),
  })
  for (const terms of formulas)
    for (const termTests of ['III', 'II']) {
      const means = Object.keys(levels).filter((name) => new RegExp(`${name}(?! ==)`).test(terms))
      const usual = figuresOf(await fitOf(terms, { termTests, means }))
      expect(Object.values(usual).flat().some(Number.isFinite)).toBe(true)
      const property = fc.asyncProperty(choices, async (chosen) => {
        const reference = Object.fromEntries(means.map((name) => [name, chosen[name]]))
        const other = figuresOf(await fitOf(terms, { termTests, means, reference }))
        for (const [name, values] of Object.entries<number[]>(usual))
          expect(other[name], `${terms}, type ${termTests}: ${name}`).toEqual(
            values.map((value) => (value === null ? null : expect.closeTo(value, 3))),
          )
      })
      await fc.assert(property, { seed: formulas.indexOf(terms), numRuns: 1, endOnFailure: true })
    }
})

test('the report says what is nested, what is tested against zero, and why a test is blank', async () => {
  const said = async (terms: string) => (await fitOf(terms)).statements.map(({ text }) => text).join(' ')
  expect(await said('geno + strain')).toContain('“strain” is nested in “geno”')
  expect(await said('0 + geno')).toContain('the test of “geno” asks whether all its means are zero')
  expect(await said('geno / env')).not.toMatch(/nested|zero/)
  const { tests, tables } = await fitOf('geno * site')
  expect(tests.map(({ df }) => df)).toEqual([null, null, 3])
  expect(tables.find(({ id }) => id === 'term-tests')?.note).toContain('Type II tests survive')
})

test('cell means without main effects are tested for equality, as one factor is', async () => {
  const [cells, single] = await Promise.all([fitOf('geno:env'), fitOf('interaction(geno, env)')])
  expect(cells.tests[0].df).toBe(8)
  expectNear(cells.tests[0].statistic, Number(single.tests[0].statistic), 1e-6)
})

test('means that cannot be estimated are not counted in Tukey’s family', async () => {
  const [nested, alone] = await Promise.all([
    fitOf('geno + strain', { means: 'geno:strain' }),
    fitOf('strain', { means: 'strain' }),
  ])
  const valuesOf = (rows) => rows.flatMap(({ p }) => p ?? []).sort((first, second) => first - second)
  expect(valuesOf(rowsOf(nested, 'contrasts-geno:strain'))).toEqual(
    valuesOf(rowsOf(alone, 'contrasts-strain')).map((p) => expect.closeTo(p, 6)),
  )
})
