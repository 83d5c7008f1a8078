import { expect, test } from 'vitest'
import { describeForm } from '../../../src/engine/analysis/form'
import { reducedVariances } from '../../../src/engine/inference/reduced-information'
import { waldEstimates } from '../../../src/engine/inference/wald'
import { readGenotypes } from '../../../src/engine/models/genetics/haplotypes/data/genotypes'
import { haplotypes } from '../../../src/engine/models/genetics/haplotypes/definition'
import { haplotypeEstimands } from '../../../src/engine/models/genetics/haplotypes/estimands'
import { candidatesOf } from '../../../src/engine/models/genetics/haplotypes/likelihood/candidates'
import { informationAt } from '../../../src/engine/models/genetics/haplotypes/likelihood/likelihood'
import { logLikelihoodAndGradient } from '../../../src/engine/models/genetics/haplotypes/likelihood/pairs'
import { everyPair } from '../../../src/engine/models/genetics/haplotypes/likelihood/solver/insertion'
import { searchHaplotypes } from '../../../src/engine/models/genetics/haplotypes/likelihood/solver/search'
import { disequilibriumMeasures } from '../../../src/engine/models/genetics/haplotypes/report/disequilibrium'
import { Random } from '../../../src/engine/numeric/random'
import { indices, sum } from '../../../src/engine/numeric/vector'
import { chartOf, codesOf, estimateOf, expectNear, fit, rowsOf, tableOf } from '../engine/fitting'
import { haplotypesOf, snps, snpsCsv, twoLoci, twoLociCsv } from './samples'

const two = { ...haplotypesOf('a', 'b'), count: 'n' }

/** People drawn from a pool of random haplotypes, each allele missing with some probability. */
function simulated(seed: number, people: number, loci: number, poolSize: number, missing: number) {
  const random = new Random(seed)
  const pool = indices(poolSize).map(() => indices(loci).map(() => 'AG'[random.index(2)]))
  const names = indices(loci).map((at) => `s${at}`)
  const rows = indices(people).map(() => {
    const pair = [0, 1].map(() => pool[Math.floor(poolSize * random.uniform() ** 2)])
    return names.map((_, at) => pair.map((own) => (random.uniform() < missing ? '?' : own[at])).join('/'))
  })
  return { analysis: haplotypesOf(...names), csv: [names, ...rows].join('\n') }
}

// tests/unit/genetics/references.R makes the figures from R in this file, by haplo.em and numDeriv's Hessian.
test('two loci with half-typed people and mixed column types match R', async () => {
  const result = await fit(twoLoci, twoLociCsv)
  expectNear(result.logLikelihood, -377.44074937, 1e-7)
  for (const [name, estimate, standardError] of [
    ['h[01:01~1]', 0.21723487, 0.028699814],
    ['h[02:01~2]', 0.26452836, 0.029520702],
    ['h[007~1]', 0.13745823, 0.025727123],
  ] as const) {
    expectNear(estimateOf(result, name).estimate, estimate, 1e-6)
    expectNear(estimateOf(result, name).standardError, standardError, 1e-7)
  }
  expect([result.observations, result.parameters, codesOf(result)]).toEqual([150, 5, []])
})

test('the search matches haplo.em on eight SNPs, pairs included', async () => {
  const result = await fit({ ...snps, id: 'id' }, snpsCsv, { rowTables: true })
  expectNear(result.logLikelihood, -1309.4081407, 1e-6)
  expectNear(estimateOf(result, 'h[A~C~G~T~A~C~G~A]').estimate, 0.27658522, 1e-6)
  expect([result.estimates.length, result.parameters, codesOf(result)]).toEqual([8, 7, []])
  expect(result.statements.map(({ text }) => text).join(' ')).toContain('all 10 reached the same maximum')
  expect(rowsOf(result, 'pairs').filter(({ id }) => id === 'P028')).toMatchObject([
    { row: 29, rank: 1, first: 'A~C~G~T~A~C~G~A', second: 'A~C~G~T~G~T~A~C', probability: expect.closeTo(0.839956, 5) },
    { row: 29, rank: 2, probability: expect.closeTo(0.160044, 5) },
  ])
})

test.each([1, 2, 3, 4, 5])('pruning loses nothing against EM on every pair: seed %d', async (seed) => {
  const { analysis, csv } = simulated(seed, 120, 7, 25, 0.06)
  const data = readGenotypes(await tableOf(csv), analysis.loci)
  const { pairs, alleles } = everyPair(data)
  const frequencies = new Float64Array(alleles.length / 7).fill(7 / alleles.length)
  const gradient = frequencies.slice()
  for (let step = 0; step < 300; step++) {
    logLikelihoodAndGradient(pairs, frequencies, gradient)
    gradient.forEach((derivative, at) => (frequencies[at] *= derivative / 240))
  }
  const found = searchHaplotypes(data, 10, 1)
  expect(logLikelihoodAndGradient(found.pairs, found.frequencies)).toBeGreaterThan(
    logLikelihoodAndGradient(pairs, frequencies) - 1e-4,
  )
  expect(found.isVerified).toBe(true)
})

test('small sparse samples converge, even when the search has already reached the maximum', async () => {
  for (const seed of indices(20)) {
    const { analysis, csv } = simulated(seed, 5 + 2 * seed, 6, 2 + seed, seed % 2 ? 0.1 : 0)
    expect((await fit(analysis, csv)).converged, `seed ${seed}`).toBe(true)
  }
})

test('conjugate gradients give the standard errors of the dense inverse', async () => {
  const result = await fit(snps, snpsCsv)
  const { names, pairs } = candidatesOf(readGenotypes(await tableOf(snpsCsv), snps.loci), 10, 1)
  const point = Float64Array.from(names, (name) => Math.sqrt(Number(estimateOf(result, `h[${name}]`).estimate)))
  const reducedInformation = () => [{ form: 'sparse', size: point.length, times: informationAt(pairs, point) }]
  const varianceOf = reducedVariances({ reducedInformation }, point)
  for (const { name, standardError } of waldEstimates(haplotypeEstimands(names), point, undefined, 0.95, varianceOf))
    expectNear(standardError, Number(estimateOf(result, name).standardError), 1e-7)
})

test('without a double heterozygote, frequencies and disequilibrium are counted', async () => {
  const result = await fit(two, 'a,b,n\nAA,CC,20\nGG,TT,15\nAA,TT,5\nG|G,C C,10')
  expect(estimateOf(result, 'h[A~C]')).toMatchObject({
    estimate: expect.closeTo(0.4, 8),
    standardError: expect.closeTo(Math.sqrt(0.0024), 8),
  })
  // p = 0.5 and q = 0.6, so D = 0.4 - 0.3, and its greatest is 0.2.
  expect(rowsOf(result, 'disequilibrium')).toMatchObject([
    { alleles: 'A~C', d: expect.closeTo(0.1, 8), dPrime: expect.closeTo(0.5, 8), rSquared: expect.closeTo(1 / 6, 8) },
  ])
})

test('with more alleles, the measures run from 0 at independence to 1', () => {
  const margin = [0.5, 0.3, 0.2]
  const joint = (share: (p: number, q: number) => number) =>
    margin.map((p) => Float64Array.from(margin, (q) => share(p, q)))
  expect(disequilibriumMeasures(joint((p, q) => p * q))).toMatchObject({
    dPrime: expect.closeTo(0),
    rSquared: expect.closeTo(0),
  })
  expect(disequilibriumMeasures(joint((p, q) => (p === q ? p : 0)))).toMatchObject({
    dPrime: expect.closeTo(1, 9),
    rSquared: expect.closeTo(1, 9),
  })
})

test.each(['AA,CC,5\nAA,CT,9\nAA,TT,3', 'AA,CC,5'])('a monomorphic locus gives “undefined”: %j', async (rows) => {
  const result = await fit(two, `a,b,n\n${rows}`)
  expect(result.converged).toBe(true)
  expect(rowsOf(result, 'disequilibrium')).toMatchObject([
    { alleles: 'undefined: monomorphic', d: null, dPrime: null, rSquared: null },
  ])
  expect(chartOf(result, 'disequilibrium').series[0].texts).toEqual(['undefined'])
})

test.each([
  ['AG,CT,10', 'arbitrary-phase'],
  ['AA,CC,10\nAA,TT,5\nGG,??,4', 'not-estimable'],
  ['A/-,C/C,10\nA/A,C/T,5\nA/A,T/T,4', 'doubtful-missing-code'],
])('%j earns the warning %s', async (rows, code) => {
  const result = await fit(two, `a,b,n\n${rows}`)
  expect(result.converged).toBe(true)
  expect(codesOf(result)).toContain(code)
})

test('a column of numbers agrees with its partner on allele names', async () => {
  const result = await fit(twoLoci, 'A1,A2,B1,B2\n2.10,2.10,7,007\n3,b,7,7\n2.10,3,7,7')
  expect(rowsOf(result, 'loci').map(({ alleles }) => alleles)).toEqual([3, 2])
})

test('a person with nothing typed is reported, and intervals of each kind agree roughly', async () => {
  for (const intervals of ['profile', 'bootstrap']) {
    const result = await fit(
      { ...twoLoci, intervals, replicates: intervals === 'bootstrap' ? 200 : undefined },
      `${twoLociCsv}?,?,0,-\n`,
    )
    expect(result.dropped).toMatchObject([{ rows: 1, fileRows: [152] }])
    expectNear(estimateOf(result, 'h[02:01~2]').lower, 0.21, 0.015)
    expectNear(sum(result.estimates.map(({ estimate }) => Number(estimate))), 1, 1e-12)
  }
})

test.each([
  [haplotypesOf('a'), 'two loci or more'],
  [haplotypesOf('a', 'a'), 'used twice'],
  [haplotypesOf('a', 'c'), 'row 3: “ACG” is not a genotype'],
  [haplotypesOf('a', 'd'), 'no typed allele'],
  [haplotypesOf(...indices(61).map(String)), 'the limit is 60'],
])('bad loci are refused: %#', async (analysis, words) => {
  await expect(fit(analysis, 'a,c,d\nAG,AC,?\nAA,ACG,?')).rejects.toThrow(words)
})

test('loci without any linkage pass the limit and are refused', async () => {
  const { analysis, csv } = simulated(1, 6000, 30, 12_000, 0)
  await expect(fit(analysis, csv)).rejects.toThrow('limit')
})

test('the guess finds loci of either shape, and the form needs no search', async () => {
  expect(haplotypes.guess(await tableOf(twoLociCsv))).toEqual({ loci: twoLoci.loci })
  const table = await tableOf(snpsCsv)
  expect(haplotypes.guess(table)).toEqual({ loci: snps.loci, id: 'id' })
  expect(describeForm('haplotypes', { loci: snps.loci }, table)).toMatchObject({ faults: [], quick: true })
  expect(haplotypes.guess(await tableOf('a,b\n0/1,1/1\n0/0,0/1'))).toEqual({ loci: two.loci })
})

test('codes for a missing allele among numbers are understood, and a slip of the keys is not', async () => {
  const csv = 'a1,a2,b1,b2\n101,103,1,2\n?,-,2,2\n103,105,?,3\n101,1O3,1,1\n105,105,3,2'
  const loci = ['a', 'b'].map((name) => ({ name, columns: [`${name}1`, `${name}2`] }))
  expect((await fit({ model: 'haplotypes', loci }, csv)).understood).toEqual(['a1', 'b1'])
  const marker = { model: 'alleles', system: 'codominant', phenotype: 'a1', secondAllele: 'a2' }
  expect((await fit(marker, csv)).understood).toEqual(['a1'])
})
