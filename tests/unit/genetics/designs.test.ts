import { expect, test } from 'vitest'
import { linkage } from '../../../src/engine/models/genetics/linkage/definition'
import { Random } from '../../../src/engine/numeric/random'
import { grid } from '../../../src/engine/numeric/vector'
import { countsCsv, coupling, couplingCsv, estimateOf, expectNear, fit, tableOf } from '../engine/fitting'

const f2 = { AABB: 36, AABb: 11, AAbb: 1, AaBB: 13, AaBb: 74, Aabb: 12, aaBB: 2, aaBb: 10, aabb: 41 }
const codominant = { ...coupling, design: 'f2-codominant' }
const general = (...cells: [string, number | string, number, number][]) => ({
  ...coupling,
  design: 'multinomial',
  cells: cells.map(([name, c, a, b]) => ({ class: name, c, a, b })),
})

// tests/unit/genetics/references.R makes the figures from R in this file.
test('codominant markers match direct maximisation in R, in either phase', async () => {
  const swapped = countsCsv(f2).replace(/BB|bb/g, (pair) => (pair === 'BB' ? 'bb' : 'BB'))
  for (const [design, csv] of [
    ['f2-codominant', countsCsv(f2)],
    ['f2-codominant-repulsion', swapped],
  ]) {
    expect(linkage.guess(await tableOf(csv)).design).toBe(design)
    const result = await fit({ ...coupling, design }, csv)
    expectNear(result.logLikelihood, -346.869525016, 1e-7)
    expectNear(estimateOf(result, 'recombination').estimate, 0.13947052, 1e-6)
    expectNear(estimateOf(result, 'recombination').standardError, 0.01883007, 1e-6)
    expectNear(estimateOf(result, 'lod').estimate, 31.7806567, 1e-6)
    expect(result.tests.find(({ name }) => name === 'Segregation at A')).toMatchObject({
      statistic: expect.closeTo(0.27, 9),
      df: 2,
    })
  }
})

test('with mostly double heterozygotes, the highest of two maxima is found', async () => {
  const random = new Random(2)
  for (let trial = 0; trial < 15; trial++) {
    const [AABB, AABb, AAbb, AaBb] = [random.index(6), random.index(3), random.index(6), 5 + random.index(40)]
    const logLikelihood = (r: number) =>
      AABB * Math.log((1 - r) ** 2 / 4) +
      AABb * Math.log((r * (1 - r)) / 2) +
      AAbb * Math.log(r ** 2 / 4) +
      AaBb * Math.log((r ** 2 + (1 - r) ** 2) / 2)
    const result = await fit(codominant, countsCsv({ AABB, AABb, AAbb, AaBb }))
    expectNear(result.logLikelihood, Math.max(...grid(1e-9, 0.5, 5000).map(logLikelihood)), 1e-4)
  }
})

test('a backcross is a proportion, and distances follow from it', async () => {
  const csv = countsCsv({ AaBb: 55, Aabb: 15, aaBb: 5, aabb: 25 })
  expect(linkage.guess(await tableOf(csv)).design).toBe('backcross')
  const result = await fit({ ...coupling, design: 'backcross' }, csv)
  const { estimate, standardError, upper } = estimateOf(result, 'recombination')
  expect([estimate, standardError]).toEqual([expect.closeTo(0.2, 9), expect.closeTo(0.04, 7)])
  expect(estimateOf(result, 'haldane')).toMatchObject({
    estimate: expect.closeTo(-50 * Math.log(0.6), 6),
    standardError: expect.closeTo(4 / 0.6, 5),
    upper: expect.closeTo(-50 * Math.log(1 - 2 * Number(upper)), 9),
  })
  expectNear(estimateOf(result, 'kosambi').estimate, 25 * Math.log(1.4 / 0.6), 1e-6)
  expect(result.tests.slice(-2).map(({ statistic }) => statistic)).toEqual([expect.closeTo(16), expect.closeTo(4)])
})

test('the general multinomial gives the classic figures', async () => {
  const classic = general(
    ['AB', '1/2', 0, 0],
    ['AB', 0.25, 1, 0],
    ['Ab', '1/4', 0, 1],
    ['aB', '1/4', 0, 1],
    ['ab', '1/4', 1, 0],
  )
  const result = await fit(classic, couplingCsv)
  expectNear(estimateOf(result, 'theta').estimate, 0.6268215, 1e-6)
  expectNear(result.convergenceRate, 0.13278, 1e-5)
})

test.each([
  [general(['AB', 1, 1, 0], ['ab', 0.5, 0, 1]), 'add up to 0.65'],
  [general(['AB', 'half', 1, 0]), 'In cell 1, c is “half”'],
  [general(['AB', 1, 1, 0], ['AB', 1, 0, 1]), 'no data can determine'],
  [general(['AB', 1, 2, 0], ['AB', 1, 0, 2], ['ab', 2, 1, 1]), 'as at 1 − θ'],
])('bad cells are refused: %#', async (analysis, words) => {
  await expect(fit(analysis, couplingCsv)).rejects.toThrow(words)
})
