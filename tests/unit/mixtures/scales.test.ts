import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { agglomerate, cutTree } from '../../../src/engine/models/mixtures/components/normal/starts/agglomerate'
import { Random } from '../../../src/engine/numeric/random'
import { indices, sum } from '../../../src/engine/numeric/vector'
import { codesOf, estimateOf, expectNear, fit } from '../engine/fitting'

const size = 60
const csvOf = (rows: unknown[][]) => [rows[0].map((_, j) => `x${j + 1}`), ...rows].join('\n')
const meanOf = (values: number[]) => values[0] + sum(values.map((value) => value - values[0])) / values.length

/** Clusters of [centre, SD] that do not overlap, so that each has its own sample mean and SD. */
function clustersOf(shapes: number[][], width: number) {
  const random = new Random(3)
  return shapes.map(([centre, spread]) =>
    indices(size).map(() => {
      const shared = random.normal()
      return indices(width).map(() => centre + spread * (shared + random.normal()))
    }),
  )
}

// prettier-ignore
const layouts = [
  [[0, 1e-3], [1e5, 50]],
  [[0, 1e-4], [1e5, 1e-4]],
  [[0, 1e-3], [0.1, 1e-3], [1e5, 50]],
  [[1, 1e-2], [1e3, 1], [1e6, 10], [1e9, 1e6]],
]

test.each(layouts.flatMap((shapes) => [1, 2].map((width) => ({ shapes, width }))))(
  'clusters $shapes in $width columns each get their own moments and standard errors',
  async ({ shapes, width }) => {
    const clusters = clustersOf(shapes, width)
    const columns = indices(width).map((j) => `x${j + 1}`)
    const result = await fit({ model: 'mixture', columns, components: shapes.length }, csvOf(clusters.flat()))
    expect(codesOf(result).filter((code) => code !== 'several-maxima')).toEqual([])
    clusters.forEach((rows, k) =>
      columns.forEach((name, j) => {
        const mean = meanOf(rows.map((row) => row[j]))
        const spread = Math.sqrt(meanOf(rows.map((row) => (row[j] - mean) ** 2)))
        const [centre, deviation] = ['mean', 'sd'].map((key) => estimateOf(result, `${key}[${k + 1}, ${name}]`))
        expectNear(centre.estimate, mean, 1e-4 * spread)
        expectNear(deviation.estimate, spread, 1e-4 * spread)
        expectNear(centre.standardError, spread / Math.sqrt(size), 1e-4 * spread)
        expectNear(deviation.standardError, spread / Math.sqrt(2 * size), 1e-4 * spread)
      }),
    )
    const share = 1 / shapes.length
    expectNear(estimateOf(result, 'weight[1]').standardError, Math.sqrt((share * share * (1 - share)) / size), 1e-6)
    expectNear(result.convergenceRate, 0, 1e-3)
  },
)

test.each(['equal', 'diagonal', 'spherical'])(
  'tight clusters keep their means under %s covariances, with missing cells',
  async (covariance) => {
    const clusters = clustersOf(layouts[1], 2)
    const rows = clusters.flat().map(([first, second], at) => [first, at % 7 ? second : ''])
    const result = await fit({ model: 'mixture', columns: ['x1', 'x2'], components: 2, covariance }, csvOf(rows))
    expect(codesOf(result)).toEqual([])
    const { estimate, standardError } = estimateOf(result, 'mean[2, x1]')
    expectNear(estimate, meanOf(clusters[1].map(([first]) => first)), 1e-8)
    expectNear(standardError, Number(estimateOf(result, 'sd[2, x1]').estimate) / Math.sqrt(size), 1e-8)
  },
)

test('a tight cluster has the profile interval of its own normal sample', async () => {
  const csv = csvOf(clustersOf(layouts[0], 1).flat())
  const result = await fit({ model: 'mixture', columns: ['x1'], components: 2, intervals: 'profile' }, csv)
  const { estimate, upper } = estimateOf(result, 'mean[1, x1]')
  const spread = Number(estimateOf(result, 'sd[1, x1]').estimate)
  expectNear(upper, Number(estimate) + spread * Math.sqrt(Math.expm1(3.841459 / size)), 1e-4 * spread)
})

test('values that are tied but for their rounding are still a collapse', async () => {
  const ties = indices(40).map((at) => [[0.3, 0.30000001192092896, 0.1 + 0.2][at % 3]])
  const csv = csvOf([...ties, ...clustersOf([[100, 5]], 1)[0]])
  expect((await fit({ model: 'mixture', columns: ['x1'], components: 2 }, csv)).converged).toBe(false)
})

// tests/unit/mixtures/references.R gives mclust's maximum.
test('the tone data reach the maximum of mclust', async () => {
  const analysis = { model: 'mixture', columns: ['stretchratio', 'tuned'], components: 2 }
  expect((await fit(analysis, readFileSync('tests/data/tones.csv', 'utf8'))).logLikelihood).toBeGreaterThan(49.15)
})

test('agglomeration joins the rows of a cluster before it joins clusters', () => {
  const rows = clustersOf(
    [-20, 0, 20].map((centre) => [centre, 1]),
    1,
  ).flat()
  const merges = agglomerate({
    values: rows.map((row) => Float64Array.from(row)),
    weights: new Float64Array(3 * size).fill(1),
  })
  const groups = cutTree(merges, 3).map((members) => members.sort((first, second) => first - second))
  expect(groups).toEqual(indices(3).map((k) => indices(size).map((at) => k * size + at)))
})

test('hundreds of rows are not called few, however many columns they have', async () => {
  const random = new Random(1)
  const rows = indices(500).map((at) => indices(15).map(() => (at < 238 ? 0 : 3) + random.normal()))
  const columns = indices(15).map((j) => `x${j + 1}`)
  expect(codesOf(await fit({ model: 'mixture', columns, components: 2, fit: { starts: 2 } }, csvOf(rows)))).toEqual([])
})

const twoClusters = clustersOf(
  [
    [10, 0.5],
    [15, 0.5],
  ],
  1,
).flat()
const fitted = (rows: number[][], components: number, more = {}) =>
  fit({ model: 'mixture', columns: ['x1'], components, ...more }, csvOf(rows))
const messageOf = ({ warnings }, wanted: string) => warnings.find(({ code }) => code === wanted)?.message

test('a few rows far from the rest are a component, and not set aside as an accident', async () => {
  const result = await fitted([...twoClusters, [25], [25.01], [25.02]], 3)
  expectNear(estimateOf(result, 'mean[3, x1]').estimate, 25.01, 1e-6)
  expect(messageOf(result, 'small-component')).toContain('about 3 rows')
})

test.each([
  [[[412]], 'one row near “x1” = 412'],
  [indices(10).map(() => [0]), 'about 10 rows near “x1” = 0'],
])('an outlier or a heap of ties that draws a component is named', async (strays, place) => {
  const result = await fitted([...twoClusters, ...strays], 3)
  expect(messageOf(result, result.converged ? 'collapsed-starts' : 'not-converged')).toContain(place)
  expect(codesOf(await fitted([...twoClusters, ...strays], 3, { covariance: 'equal' }))).toEqual([])
})

test('a default prior that swamps a tight cluster is named, and its remedy gives the cluster’s SD', async () => {
  const rows = clustersOf(
    [
      [0, 0.01],
      [1000, 0.01],
    ],
    1,
  ).flat()
  const under = (inverseWishart?: object) => fitted(rows, 2, { prior: inverseWishart && { inverseWishart } })
  expect(codesOf(await under({ df: 3 }))).toEqual(['prior-dominates'])
  const [remedied, plain] = [await under({ df: 3, scale: 2e-4 }), await under()]
  expect(codesOf(remedied)).toEqual([])
  expectNear(estimateOf(remedied, 'sd[1, x1]').estimate, Number(estimateOf(plain, 'sd[1, x1]').estimate), 1e-3)
})

test('two outliers whose maximum is set aside earn a warning', async () => {
  const result = await fitted([...twoClusters, [60], [60.01]], 3)
  expect(codesOf(result).filter((code) => /set-aside|small-component/.test(code))).not.toEqual([])
})
