import { expect, test } from 'vitest'
import { Random } from '../../../src/engine/numeric/random'
import { indices } from '../../../src/engine/numeric/vector'
import { codesOf, estimateOf, expectAscent, expectNear, fit, rowsOf } from '../engine/fitting'
import { callsTsv, haplotypesOf } from './samples'

const marker = { model: 'alleles', system: 'codominant', phenotype: 'g' }

// tests/unit/genetics/references.R makes the figures in this file, by direct maximisation.
test('a marker’s ambiguous typings are summed over', async () => {
  const calls = {
    ...{ '01:01+01:01': 30, '01:01+02:01': 25, '02:05+01:01': 10, '02:01+02:01': 6, '02:01+02:05': 4 },
    ...{ '01:01+02:01/02:05': 12, '02:01/05+02:01/02:05': 5, '01:01+01:01|01:01+02:01': 7 },
  }
  const result = await fit(marker, callsTsv('g', calls))
  expectNear(result.logLikelihood, -123.32753241, 1e-7)
  expectNear(estimateOf(result, 'p[02:01]').estimate, 0.3096861479, 1e-6)
  expectNear(estimateOf(result, 'p[02:01]').standardError, 0.03571613, 1e-6)
  expect([result.estimates.length, result.tests, codesOf(result)]).toEqual([3, [], []])
  const shared = rowsOf(result, 'genotypes').reduce((total, { conditional }) => total + Number(conditional), 0)
  expectNear(shared, 99, 1e-9)
  expectAscent(result.trace.map(({ logLikelihood }) => logLikelihood))
})

test('alleles that are never told apart are not estimable', async () => {
  const tsv = callsTsv('g\th', { '01:01\t01:01': 30, '01:01\t02:01/02:05': 25, '02:01/02:05\t02:01/02:05': 6 })
  const result = await fit({ ...marker, secondAllele: 'h' }, tsv)
  expect([codesOf(result), estimateOf(result, 'p[02:01]').estimate]).toEqual([['not-estimable'], null])
  expectNear(estimateOf(result, 'p[01:01]').estimate, 85 / 122, 1e-6)
})

test('“not A” in a cross is the dominant phenotype', async () => {
  const result = await fit({ ...marker, coding: 'cross' }, callsTsv('g', { A: 16, C: 84 }))
  expectNear(estimateOf(result, 'p[A]').estimate, 0.4, 1e-7)
})

test('haplotypes sum over ambiguous typings', async () => {
  const rows = `01:01,01:01,CC,20
01:01,02:01,CT,18
02:01,02:01,TT,9
01:01,02:05,CC,7
02:01,02:05,CT,5
01:01,01:01,CT,6
01:01,02:01,CC,4
02:05,02:05,TT,2
01:01,02:01/02:05,CT,14
02:01/02:05,02:01/05,CT,6`
  const loci = [{ name: 'A', columns: ['a1', 'a2'] }, ...haplotypesOf('b').loci]
  const result = await fit({ model: 'haplotypes', loci, count: 'n' }, `a1,a2,b,n\n${rows}`)
  expectNear(result.logLikelihood, -177.83104711, 1e-7)
  expectNear(estimateOf(result, 'h[02:05~C]').estimate, 0.0904927081, 1e-6)
  expectNear(estimateOf(result, 'h[02:05~C]').standardError, 0.02285269, 1e-6)
  expect([result.estimates.length, result.rCode, codesOf(result)]).toEqual([6, undefined, []])
})

/** Ways to write 0, 1 and 2 copies, and a failed call. */
const codings = [
  ['A/A', 'G/A', 'G/G', './.'],
  ['CC', 'CT', 'TT', 'NN'],
  ['0', '1', '2', '-9'],
  ['0|0:9', '1|0:7', '1|1:8', '.:.'],
  ['120120', '120124', '124124', '0'],
  ['A', 'H', 'B', '-'],
  ['A', 'R', 'G', 'N'],
  ['AT/AT', '-/AT', '-/-', '?'],
  ['1 1', '1 2', '2 2', '0 0'],
]

test.each(indices(6))('the haplotypes’ likelihood does not depend on the loci’s codings: seed %d', async (seed) => {
  const random = new Random(seed)
  const names = indices(4).map((at) => `s${at}`)
  const pool = indices(6).map((own) => names.map((_, at) => (own < 2 ? own : random.index(2)) ^ (at % 2)))
  const people = indices(120).map(() => {
    const [first, second] = [0, 1].map(() => pool[random.index(pool.length)])
    return names.map((_, at) => (random.uniform() < 0.04 ? 3 : first[at] + second[at]))
  })
  const fitIn = (chosen: string[][]) =>
    fit(haplotypesOf(...names), [names, ...people.map((row) => row.map((call, at) => chosen[at][call]))].join('\n'))
  const plain = await fitIn(names.map(() => codings[0]))
  const mixed = await fitIn(names.map(() => codings[random.index(codings.length)]))
  expectNear(mixed.logLikelihood, Number(plain.logLikelihood), 1e-6)
  expect(codesOf(mixed)).toEqual(codesOf(plain))
})
