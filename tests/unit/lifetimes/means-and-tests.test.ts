import { expect, test } from 'vitest'
import type { Analysis, Result } from '../../../src/engine/result/result'
import { estimateOf, expectNear, fit, rowsOf } from '../engine/fitting'
import { lung, lungCsv } from './samples'

// references.R makes every number here: by survreg and emmeans, or else by direct maximisation.

const graded = lungCsv
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.trim().split(','))
  .filter((cells) => /\d/.test(cells[4]))
  .map(([days, status, age, sex, ecog]) => ({ days, status, age, sex, ecog: `g${Math.min(Number(ecog), 2)}` }))

function fitted(options: Analysis, rows: object[] = graded) {
  const csv = [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n')
  return fit({ model: 'lifetime', ...lung, ...options }, csv)
}

const noteOf = ({ tables }: Result, id: string) => tables.find((table) => table.id === id)?.note

function expectColumn(result: Result, id: string, column: string, expected: number[]) {
  const rows = rowsOf(result, id)
  expect(rows).toHaveLength(expected.length)
  expected.forEach((value, i) => expectNear(rows[i][column], value, 1e-5 * Math.abs(value), `${id} ${column}`))
}

test.each([
  {
    distribution: 'weibull',
    means: [6.398747, 6.0897181, 5.6980449],
    errors: [0.14181474, 0.08532998, 0.11900734],
    contrasts: [0.30902892, 0.70070211, 0.3916732],
    p: [0.14769255, 0.00057858987, 0.020881425],
    III: [0.96938827, 9.0317207, 14.48566, 0.11573366],
    II: [0.96938827, 10.238006, 15.933347, 0.11573366],
    notes: ['the location of log time', 'log time ratio'],
  },
  {
    distribution: 'normal',
    means: [461.52263, 389.11658, 269.93794],
    errors: [35.283189, 24.647963, 34.963596],
    contrasts: [72.40605, 191.58469, 119.17864],
    p: [0.20492426, 0.00033693073, 0.01583544],
    III: [0.82463264, 8.7601898, 15.259836, 0.40938847],
    II: [0.82463264, 10.843806, 16.063701, 0.40938847],
    notes: ['the mean on the scale of the data', 'difference of means'],
  },
])('$distribution agrees with emmeans and joint Wald tests', async ({ distribution, ...expected }) => {
  for (const termTests of ['III', 'II'] as const) {
    const result = await fitted({ distribution, covariates: 'age + sex * ecog', means: 'ecog', termTests })
    expectColumn(result, 'means-ecog', 'estimate', expected.means)
    expectColumn(result, 'means-ecog', 'standardError', expected.errors)
    expectColumn(result, 'contrasts-ecog', 'estimate', expected.contrasts)
    expectColumn(result, 'contrasts-ecog', 'p', expected.p)
    expectColumn(result, 'term-tests', 'statistic', expected[termTests])
    expect(result.tests.map(({ name, df }) => `${name} ${df}`)).toEqual(['age 1', 'sex 1', 'ecog 2', 'sex:ecog 2'])
    expect(noteOf(result, 'means-ecog')).toContain(expected.notes[0])
    expect(noteOf(result, 'contrasts-ecog')).toContain(expected.notes[1])
  }
})

test('an offset is held at its mean', async () => {
  const result = await fitted({ covariates: 'sex + offset(log(age))', means: 'sex' })
  expectColumn(result, 'means-sex', 'estimate', [6.3201709, 5.8984866])
  expect(noteOf(result, 'means-sex')).toContain('the offset at its mean')
})

test('the gamma’s means are log scales, and with cure they are those of the uncured', async () => {
  const gamma = await fitted({ distribution: 'gamma', covariates: 'sex', means: 'sex' })
  expectColumn(gamma, 'means-sex', 'estimate', [5.8190072, 5.3961925])
  expectColumn(gamma, 'means-sex', 'standardError', [0.1603654, 0.12984542])
  expect(noteOf(gamma, 'means-sex')).toContain('the mean life divided by the shape')

  const survivor = { days: 5000, status: graded.find(({ status }) => status !== 'dead')?.status }
  const rows = graded.map((row, i) => (i % 4 === 3 ? { ...row, ...survivor } : row))
  const cure = await fitted({ cure: true, covariates: 'sex', means: 'sex' }, rows)
  expectColumn(cure, 'means-sex', 'estimate', [5.9768466, 5.6390901])
  expectColumn(cure, 'means-sex', 'standardError', [0.11028415, 0.08114012])
  expect(noteOf(cure, 'means-sex')).toContain('not cured')
})

test('neither the intercept nor counts in place of repeated rows change anything', async () => {
  const options = { covariates: 'sex * ecog + age', means: 'sex', termTests: 'II' }
  const counts = graded.map((row, i) => ({ ...row, n: 1 + (i % 3) }))
  const repeated = await fitted(
    options,
    counts.flatMap((row) => Array(row.n).fill(row)),
  )
  const column = (id: string, name: string) => rowsOf(repeated, id).map((row) => Number(row[name]))
  const counted = await fitted({ ...options, count: 'n' }, counts)
  expectColumn(counted, 'term-tests', 'statistic', column('term-tests', 'statistic'))
  const without = await fitted({ ...options, count: 'n', covariates: `0 + ${options.covariates}` }, counts)
  for (const result of [counted, without])
    expectColumn(result, 'means-sex', 'estimate', column('means-sex', 'estimate'))
})

test('two populations have tests of their common slopes, but no means', async () => {
  const options = { populations: 2, covariates: 'sex' }
  await expect(fitted({ ...options, means: 'sex' })).rejects.toThrow('its own intercept')
  const result = await fitted({ ...options, termTests: 'III' })
  const { estimate, standardError } = estimateOf(result, 'sex[male]')
  expectColumn(result, 'term-tests', 'statistic', [(Number(estimate) / Number(standardError)) ** 2])
})

test('a level without events has no mean, contrast or test', async () => {
  const rows = graded.map((row, i) => (row.status !== 'dead' && i % 5 === 0 ? { ...row, ecog: 'g3' } : row))
  const result = await fitted({ covariates: 'sex + ecog', means: 'ecog', termTests: 'III' }, rows)
  const blanks = (id: string, column: string) => rowsOf(result, id).map((row) => row[column] === null)
  expect(blanks('means-ecog', 'estimate')).toEqual([false, false, false, true])
  expect(blanks('contrasts-ecog', 'estimate')).toEqual([false, false, true, false, true, true])
  expect(blanks('term-tests', 'p')).toEqual([false, true])
  expect(noteOf(result, 'means-ecog')).toContain('the data do not determine')
  expect(noteOf(result, 'term-tests')).toContain('cannot be estimated')
})

test('both are off unless asked for, and need covariates', async () => {
  const plain = await fitted({ covariates: 'sex' })
  expect([plain.tests, plain.tables.filter(({ id }) => /^(means|term-tests)/.test(id))]).toEqual([[], []])
  for (const option of [{ means: 'sex' }, { termTests: 'III' }])
    await expect(fitted(option)).rejects.toMatchObject({ code: 'inapplicable-option' })
  await expect(fitted({ covariates: 'age', means: 'age' })).rejects.toThrow('no factor')
  await expect(fitted({ covariates: 'ecog + strata(sex)', means: 'ecog' })).rejects.toThrow('strata')
})
