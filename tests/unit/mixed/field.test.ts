import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { codesOf, estimateOf, expectNear, fit } from '../engine/fitting'
import { sleep } from './data'

// The values of lme4, nlme and emmeans are made by references.R.

const read = (name: string) => readFileSync(`tests/data/${name}.csv`, 'utf8')
const mixed = (formula: string, more = {}) => ({ model: 'mixed', formula, ...more })

test('a cycle and a spline reach the likelihoods of lme4', async () => {
  const cycle = mixed('follicles ~ sin(2*pi*Time) + cos(2*pi*Time) + (1 | Mare)', { criterion: 'ML' })
  expectNear((await fit(cycle, read('ovary'))).logLikelihood, -829.8012885, 1e-6)
  const spline = mixed('Reaction ~ ns(Days, 3) + (1 | Subject)', { criterion: 'ML' })
  expectNear((await fit(spline, sleep)).logLikelihood, -896.5148461, 1e-6)
})

test('two visits identify a random slope at each person’s own times, as in nlme, and not at common times', async () => {
  const analysis = mixed('y ~ t + (t | id)')
  expectNear((await fit(analysis, read('two-visits'))).logLikelihood, -274.3439869, 1e-3)
  const [header, ...rows] = read('two-visits').trim().split('\n')
  const common = [header, ...rows.map((row, at) => row.replace(/^[^,]*/, String(at % 2)))].join('\n')
  await expect(fit(analysis, common)).rejects.toMatchObject({ code: 'groups-too-small' })
})

test.each(['s1', 's4'])('genotypes are tested on the means of their strains, with %s as reference', async (strain) => {
  const analysis = mixed('y ~ geno + strain + (1 | trial)', { means: ['geno'], reference: { strain } })
  const result = await fit(analysis, read('strains'))
  // From emmeans, which detects the nesting.
  expectNear(result.tests[0].statistic, 1.528, 1e-3)
  expectNear(result.tests[0].df2, 50, 1e-3)
  expectNear(estimateOf(result, 'mean[geno=g2]').estimate, 10.4425, 1e-8)
  expectNear(estimateOf(result, 'mean[geno=g2]').standardError, 0.3698242728, 1e-5)
})

test('without an intercept, the first factor’s test is that its marginal means are zero, as in emmeans', async () => {
  const oats = readFileSync('resources/examples/oats.csv', 'utf8')
  const { tests } = await fit(mixed('yield ~ 0 + Variety * factor(nitro) + (1 | Block/Variety)'), oats)
  expect(tests[0].df).toBe(3)
  expectNear(tests[0].statistic, 82.7, 0.05)
})

test('a profile reaches a bound that lies on another ridge', async () => {
  const common = { criterion: 'ML', intervals: 'profile' }
  const result = await fit(mixed('distance ~ age + (age | Subject)', common), read('orthodont'))
  const slopeOnly = await fit(mixed('distance ~ age + (0 + age | Subject)', { criterion: 'ML' }), read('orthodont'))
  expectNear(2 * (Number(result.logLikelihood) - Number(slopeOnly.logLikelihood)), 2.24, 0.01)
  expect(estimateOf(result, 'sd[Subject, (Intercept)]').lower).toBe(0)
  expect(estimateOf(result, 'cor[Subject, (Intercept), age]')).toMatchObject({ lower: -1, upper: 1 })
  expect(codesOf(result)).toEqual([])
})

test('a predictor with non-detects is refused without advice to blank them', async () => {
  const csv = sleep.replace('258.7047,1,', '258.7047,x,').replace('250.8006,2,', '250.8006,ND,')
  await expect(fit(mixed('Reaction ~ Days + (1 | Subject)'), csv)).rejects.toThrow(/row 4: “ND” stands for.*bias/)
})
