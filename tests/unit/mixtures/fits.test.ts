import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { maximise } from '../../../src/engine/em/maximise'
import { codesOf, estimateOf, expectNear, fit, prepare, rowsOf } from '../engine/fitting'
import { expectEstimate, expectLevelsApart, expectLimits } from '../multivariate/expecting'
import { csvOf } from '../multivariate/samples'

// tests/unit/mixtures/references.R makes the expected values, by mclust and by direct maximisation.
const [faithful, deaths] = ['old-faithful', 'death-notices'].map((name) =>
  readFileSync(`resources/examples/${name}.csv`, 'utf8'),
)
const two = { model: 'mixture', components: 2 }

test('waiting times match R, and the bootstrap rejects one component', async () => {
  const result = await fit(
    { ...two, columns: ['waiting'], fit: { starts: 2 }, compare: { upTo: 2, replicates: 19 } },
    faithful,
  )
  expectNear(estimateOf(result, 'mean[1, waiting]').standardError, 0.699675, 1e-4)
  expectNear(rowsOf(result, 'selection')[0].bic, 2 * 1034.00175 + 5 * Math.log(272), 1e-4)
  expect(result.tests[0].p).toBe(1 / (1 + Number(rowsOf(result, 'bootstrap-test')[0].replicates)))
})

test.each([
  ['iris', ['Sepal.Length', 'Sepal.Width', 'Petal.Length', 'Petal.Width'], 3, -256.354043],
  ['galaxies', ['velocity'], 4, -774.158263],
])('%s reaches mclust’s best maximum', async (name, columns, components, maximum) => {
  const result = await fit(
    { ...two, columns, components, covariance: 'equal' },
    readFileSync(`tests/data/${name}.csv`, 'utf8'),
  )
  expectNear(result.logLikelihood, maximum, 1e-5)
})

// The best of 40 starts in mclust. Starts from k-means alone all end 11, 69 and 25 lower.
test.each([
  ['banknotes', 'full', -718.395919],
  ['crabs', 'full', -1354.156704],
  ['thyroid', 'diagonal', -2581.755644],
])('%s reaches a maximum that is not round groups far apart', async (name, covariance, maximum) => {
  const csv = readFileSync(`tests/data/${name}.csv`, 'utf8')
  const columns = csv.split('\n')[0].split(',')
  for (const seed of [1, 2, 3])
    expectNear((await fit({ ...two, columns, covariance, fit: { seed } }, csv)).logLikelihood, maximum, 1e-5)
})

test('starts are added when they disagree, unless their number is given', async () => {
  const startsOf = async (analysis: object) => {
    const { likelihood } = await prepare({ ...two, columns: ['eruptions'], ...analysis }, faithful)
    return [undefined, 5].map((starts) => maximise(likelihood, { method: 'auto', seed: 1, starts }).runs.length)
  }
  expect(await startsOf({ components: 2 })).toEqual([12, 5])
  const [added, given] = await startsOf({ components: 3 })
  expect(added).toBeGreaterThan(12)
  expect(given).toBe(5)
})

test('a maximum squeezed onto two rows is set aside, unless it is the only one', async () => {
  const csv = readFileSync('tests/data/galaxies.csv', 'utf8')
  const five = { ...two, columns: ['velocity'], components: 5 }
  const sound = await fit(five, csv)
  // mclust's best of 40 starts, among those in which no SD is under a twentieth of another.
  expectNear(sound.logLikelihood, -762.405592, 1e-5)
  expect(sound.statements.map(({ text }) => text).join()).toContain('5.9 higher')
  const start = Object.fromEntries(
    [
      [7, 9710, 420],
      [2, 16127, 43],
      [32, 19700, 640],
      [38, 22700, 1700],
      [3, 33040, 920],
    ].flatMap(([count, mean, sd], k) => [
      [`weight[${k + 1}]`, count / 82],
      [`mean[${k + 1}, velocity]`, mean],
      [`sd[${k + 1}, velocity]`, sd],
    ]),
  )
  const asked = await fit({ ...five, fit: { start } }, csv)
  expect([asked.converged, codesOf(asked)]).toEqual([true, ['small-component']])
  expect(asked.logLikelihood).toBeGreaterThan(sound.logLikelihood + 5)
})

test('the ranking marks a maximum that rests on very few rows', async () => {
  const result = await fit(
    { ...two, columns: ['velocity'], compare: { upTo: 3 } },
    readFileSync('tests/data/galaxies.csv', 'utf8'),
  )
  // The third component holds the three fastest galaxies.
  const notes = Object.fromEntries(rowsOf(result, 'selection').map(({ components, status }) => [components, status]))
  expect(notes).toEqual({ 1: '', 2: '', 3: 'May be spurious' })
})

test.each(['auto', 'squarem', 'anderson'])(
  '%s takes the death notices to their maximum in 200 evaluations',
  async (method) => {
    const start = { 'weight[1]': 0.3, 'mean[1, deaths]': 1, 'mean[2, deaths]': 2.5 }
    const result = await fit(
      { ...two, family: 'poisson', columns: ['deaths'], count: 'days', fit: { method, start } },
      deaths,
    )
    expectNear(estimateOf(result, 'weight[1]').estimate, 0.3598854, 1e-4)
    expect(result.evaluations).toBeLessThanOrEqual(200)
  },
)

test('one exponential component has its closed form', async () => {
  const result = await fit({ ...two, family: 'exponential', columns: ['x'], components: 1 }, 'x\n1\n2\n4\n9')
  expectNear(result.logLikelihood, -4 * Math.log(4) - 4, 1e-9)
  expectNear(estimateOf(result, 'mean[1, x]').standardError, 2, 1e-5)
})

test('excess zeros put a Poisson mean on its boundary', async () => {
  const result = await fit(
    { ...two, family: 'poisson', columns: ['x'], count: 'n' },
    'x,n\n0,100\n2,5\n3,20\n4,25\n5,20\n6,5',
  )
  expect([estimateOf(result, 'mean[1, x]').estimate, codesOf(result)]).toEqual([0, ['boundary']])
})

test('a collapse is named and never ranked, and the prior cures it', async () => {
  const csv = csvOf('x', [...Array(30).fill([0]), [5], [6], [7], [9], [10]])
  const result = await fit({ ...two, columns: ['x'], compare: { upTo: 2 } }, csv)
  expect(result.warnings[0].message).toMatch(/collapsing.*MAP/)
  expect(rowsOf(result, 'selection').map(({ status }) => status)).toEqual(['', 'Collapsed'])
  expect((await fit({ ...two, columns: ['x'], prior: { inverseWishart: { df: 3 } } }, csv)).converged).toBe(true)
})

test('memberships match mclust', async () => {
  const result = await fit({ ...two, columns: ['eruptions', 'waiting'] }, faithful, { rowTables: true })
  const rows = rowsOf(result, 'memberships')
  expectNear(rows[23]['probability[1]'], 0.0150187, 1e-6)
  expectNear(rows[243]['probability[1]'], 0.7998373, 1e-5)
  expect(rowsOf(result, 'classification').map(({ count }) => count)).toEqual([97, 175])
})

test('profile intervals match constrained maximisation in R', async () => {
  const result = await fit({ ...two, columns: ['waiting'], intervals: 'profile' }, faithful)
  expectLimits(result, 'weight[1]', [0.3011987, 0.4231046])
  expectLimits(result, 'mean[1, waiting]', [53.276107, 56.08032])
  expectLimits(result, 'sd[2, waiting]', [5.167108, 6.764654])
})

test('boys in Saxon families of twelve (Geissler 1889) match R', async () => {
  const families = [3, 24, 104, 286, 670, 1033, 1343, 1112, 829, 478, 181, 45, 7]
  const result = await fit(
    { ...two, family: 'binomial', columns: ['boys'], commonTrials: 12, count: 'n' },
    csvOf('boys,n', [...families.entries()]),
  )
  expectNear(result.logLikelihood, -12492.40622, 1e-5)
  expectEstimate(result, 'weight[1]', 0.720047, 0.1071759)
  expectEstimate(result, 'probability[2, boys]', 0.6163996, 0.0252957)
})

test('a binomial mixture with unequal trials matches R', async () => {
  const rows = Array.from({ length: 60 }, (_, at) => {
    const [row, trials] = [at + 1, 5 + ((at + 1) % 7)]
    return [row % 3 === 0 ? trials - (row % 4) : row % 4, trials]
  })
  const result = await fit({ ...two, family: 'binomial', columns: ['y'], trials: 't' }, csvOf('y,t', rows))
  expectNear(result.logLikelihood, -126.7978285, 1e-6)
  expectEstimate(result, 'probability[1, y]', 0.1882229, 0.0255927)
})

test('two exponential components match R', async () => {
  const quantiles = (count: number, mean: number) =>
    Array.from({ length: count }, (_, at) => [-mean * Math.log((at + 0.5) / count)])
  const result = await fit(
    { ...two, family: 'exponential', columns: ['x'], intervals: 'profile' },
    csvOf('x', [...quantiles(60, 1), ...quantiles(40, 8)]),
  )
  expectNear(result.logLikelihood, -213.261679, 1e-6)
  expectEstimate(result, 'weight[1]', 0.5968031, 0.0956956)
  expectEstimate(result, 'mean[2, x]', 7.873288, 1.703882)
  expectLimits(result, 'mean[2, x]', [5.368177, 12.730657])
})

test('by fits each level as if it stood alone', () => expectLevelsApart({ ...two, columns: ['waiting'] }, faithful))
