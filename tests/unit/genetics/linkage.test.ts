import { expect, test } from 'vitest'
import { linkage } from '../../../src/engine/models/genetics/linkage/definition'
import { Random } from '../../../src/engine/numeric/random'
import {
  codesOf,
  countsCsv,
  coupling,
  couplingCsv,
  estimateOf,
  expectNear,
  fit,
  rowsOf,
  tableOf,
} from '../engine/fitting'

const repulsion = { ...coupling, design: 'f2-repulsion' }

// The counts are those of Dempster, Laird and Rubin (1977). tests/unit/genetics/references.R makes this file's figures.
test('the classic counts give the classic figures', async () => {
  const result = await fit({ ...coupling, fit: { method: 'em' } }, couplingCsv)
  expect(estimateOf(result, 'theta')).toMatchObject({
    estimate: expect.closeTo(0.6268215, 6),
    standardError: expect.closeTo(0.05147, 5),
  })
  expectNear(estimateOf(result, 'recombination').standardError, 0.03250348016, 1e-7)
  expectNear(estimateOf(result, 'lod').estimate, 10.45944064, 1e-7)
  expectNear(result.convergenceRate, 0.13278, 1e-5)
  expectNear(rowsOf(result, 'iterations')[1].theta, 59 / 97, 1e-12)
})

test('any counts give the root of the score’s quadratic, held to the design’s range', async () => {
  const random = new Random(4)
  for (let trial = 0; trial < 60; trial++) {
    const [AB, Ab, aB, ab] = [1 + random.index(200), ...[0, 0, 0].map(() => Math.max(0, random.index(50) - 15))]
    const [total, linear] = [AB + Ab + aB + ab, AB - 2 * (Ab + aB) - ab]
    const root = (linear + Math.sqrt(linear ** 2 + 8 * total * ab)) / (2 * total)
    const method = { fit: trial % 3 === 0 ? { method: 'gradient', batchSize: 10 } : {} }
    for (const [analysis, expected] of [
      [coupling, Math.min(0.5, 1 - Math.sqrt(root))],
      [repulsion, Math.min(0.5, Math.sqrt(root))],
    ] as const) {
      const result = await fit({ ...analysis, ...method }, countsCsv({ AB, Ab, aB, ab }))
      expectNear(estimateOf(result, 'recombination').estimate, expected, 1e-5)
      expect(codesOf(result)).toEqual(expected === 0 || expected === 0.5 ? ['boundary'] : [])
    }
  }
})

test('the wrong phase gives free recombination and a poor fit', async () => {
  const result = await fit(repulsion, couplingCsv)
  expect(result.estimates.map(({ estimate }) => estimate)).toEqual([0.25, 0.5, 0, null, null])
  expect(result.statements.find(({ tone }) => tone === 'warning')?.text).toContain('phase')
})

test('just short of 1/2, the Wald interval is cut and does not balloon', async () => {
  const result = await fit(coupling, countsCsv({ AB: 226, Ab: 74, aB: 74, ab: 26 }))
  const { estimate, standardError, lower, upper } = estimateOf(result, 'recombination')
  expectNear(lower, Number(estimate) - 1.96 * Number(standardError), 0.002)
  expect(upper).toBe(0.5)
})

test('a Beta prior acts as added offspring', async () => {
  const posterior = await fit({ ...coupling, prior: { dirichlet: 4 } }, couplingCsv)
  const added = estimateOf(await fit(coupling, countsCsv({ AB: 125, Ab: 21, aB: 20, ab: 37 })), 'theta')
  expectNear(estimateOf(posterior, 'theta').estimate, Number(added.estimate), 1e-6)
  expectNear(estimateOf(posterior, 'theta').standardError, Number(added.standardError), 1e-6)
})

test('classes may be written as genotypes, and capitals matter', async () => {
  const result = await fit(coupling, countsCsv({ A_B_: 125, 'A-bb': 18, aaB_: 20, aabb: 34 }))
  expectNear(result.logLikelihood, -205.715887, 1e-6)
  await expect(fit(coupling, countsCsv({ AB: 5, AaBb: 3 }))).rejects.toThrow('row 3: “AaBb”')
})

test('the guess reads the phase from the counts', async () => {
  const guess = async (csv: string) => linkage.guess(await tableOf(csv))
  expect(await guess(couplingCsv)).toEqual({ phenotype: 'type', count: 'n', design: 'f2-coupling' })
  expect((await guess(countsCsv({ AB: 52, Ab: 23, aB: 25, ab: 1 }))).design).toBe('f2-repulsion')
  expect(await guess('x,y\n1,2\n3,4')).toEqual({ design: 'f2-coupling' })
})
