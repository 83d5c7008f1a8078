import { expect, test } from 'vitest'
import { codesOf, estimateOf, expectNear, fit, rowsOf } from '../engine/fitting'
import { callsTsv, haplotypesOf, xLinkedHaplotypes } from './samples'

const marker = { model: 'alleles', system: 'codominant', phenotype: 'g' }
const females = (sex: string) => ({ [`${sex}\tA/A`]: 32, [`${sex}\tA/G`]: 16, [`${sex}\tG/G`]: 2 })
const bySex = (male: string, female: string, [first, second] = ['A', 'G'], more = {}) =>
  callsTsv('sex\tg', { ...females(female), [`${male}\t${first}`]: 20, [`${male}\t${second}`]: 30, ...more })

/** 100 of the 150 copies are A. */
async function expectTwoThirds(analysis: object, tsv: string, codes: string[] = []) {
  const result = await fit({ ...marker, ...analysis }, tsv)
  expectNear(estimateOf(result, 'p[A]').estimate, 2 / 3, 1e-8)
  expectNear(estimateOf(result, 'p[A]').standardError, Math.sqrt(2 / 9 / 150), 1e-7)
  expectNear(result.logLikelihood, 100 * Math.log(2 / 3) + 50 * Math.log(1 / 3) + 16 * Math.LN2, 1e-8)
  expect(codesOf(result)).toEqual(codes)
  return result
}

test.each([
  ['M', 'F', ['A', 'G']],
  ['male', 'Female', ['A/A', 'G/G']],
  ['1', '2', ['A/-', 'G/0']],
  ['XY', 'XX', ['A/Y', 'G/Y']],
])('a male’s allele counts once, with the sexes as %s and %s and his calls as %j', async (male, female, calls) => {
  const result = await expectTwoThirds({ sex: 'sex' }, bySex(male, female, calls))
  // The females alone are in Hardy-Weinberg proportions, at their own frequency of 0.8.
  expect(result.tests[0]).toMatchObject({ statistic: expect.closeTo(0, 8), df: 1 })
})

test('without a column for sex there is a switch, and without either a warning', async () => {
  await expectTwoThirds({ singleAllele: 'hemizygote' }, bySex('M', 'F'))
  const { warnings } = await expectTwoThirds({}, bySex('M', 'F'), ['single-alleles'])
  expect(warnings[0].message).toMatch(/only one allele is shown in 50 calls.*"sex"/)
  expectNear(
    estimateOf(await fit({ ...marker, singleAllele: 'homozygote' }, bySex('M', 'F')), 'p[A]').estimate,
    0.6,
    1e-8,
  )
})

test('males written as homozygotes are noticed from a column for sex that was not chosen', async () => {
  expect(codesOf(await fit(marker, bySex('M', 'F', ['A/A', 'G/G'])))).toEqual(['may-be-x-linked'])
  expect(codesOf(await fit(marker, callsTsv('sex\tg', { ...females('M'), ...females('F') })))).toEqual([])
})

test('sexes that are not evident must be named, and naming the wrong one is refused', async () => {
  const tsv = bySex('0', '1')
  await expect(fit({ ...marker, sex: 'sex' }, tsv)).rejects.toThrow('"hemizygous"')
  await expect(fit({ ...marker, sex: 'sex', hemizygous: 1 }, tsv)).rejects.toThrow('16 of the 50')
  await expectTwoThirds({ sex: 'sex', hemizygous: 0 }, tsv)
  await expectTwoThirds({ sex: 'sex', hemizygous: 'F' }, bySex('F', 'M'))
  await expect(fit({ ...marker, sex: 'sex' }, bySex('M', 'F', undefined, { 'N\tA': 1 }))).rejects.toThrow('“N”')
})

test('a heterozygous male is a failed call, and an unknown sex is left out', async () => {
  const tsv = bySex('M', 'F', undefined, { 'M\tA/G': 1, '\tG': 1, 'U\tG/G': 1 })
  expect((await expectTwoThirds({ sex: 'sex' }, tsv, ['heterozygous-hemizygote'])).observations).toBe(100)
})

test('a split by sex gives each its own frequency', async () => {
  const result = await fit({ ...marker, sex: 'sex', by: 'sex' }, bySex('M', 'F'))
  expectNear(estimateOf(result, 'p[A] | sex=M').standardError, Math.sqrt(0.24 / 50), 1e-7)
  expectNear(estimateOf(result, 'p[A] | sex=F').estimate, 0.8, 1e-8)
})

test('an X-linked recessive trait has the root of a quadratic', async () => {
  const csv = 'sex,type,n\nM,affected,80\nM,normal,920\nF,affected,5\nF,normal,995'
  const result = await fit({ model: 'alleles', system: 'recessive', phenotype: 'type', count: 'n', sex: 'sex' }, csv)
  // The score 90/q - 920/(1 - q) - 1990q/(1 - q²) vanishes where 3000q² + 920q - 90 = 0.
  expectNear(estimateOf(result, 'p[a]').estimate, (-920 + Math.sqrt(920 ** 2 + 4 * 3000 * 90)) / 6000, 1e-7)
})

test('a male with no band has the null allele', async () => {
  const tsv = callsTsv('sex\tg', { 'M\t120': 50, 'M\t124': 30, 'M\t0': 20 })
  const result = await fit({ ...marker, system: 'null-allele', sex: 'sex', blanksAreNull: true }, tsv)
  expect(estimateOf(result, 'p[null]')).toMatchObject({
    estimate: expect.closeTo(0.2, 7),
    standardError: expect.closeTo(0.04, 6),
  })
})

// tests/unit/genetics/references.R makes these figures, by direct maximisation.
test.each([[{ sex: 'sex' }], [{ singleAllele: 'hemizygote' }], [{}]])('a male has one haplotype: %j', async (more) => {
  const result = await fit({ ...haplotypesOf('a', 'b'), ...more }, xLinkedHaplotypes, { rowTables: true })
  expectNear(result.logLikelihood, -113.06586204, 1e-7)
  expectNear(estimateOf(result, 'h[A~T]').estimate, 0.0685912455, 1e-6)
  expectNear(estimateOf(result, 'h[A~T]').standardError, 0.0220606379, 1e-6)
  expect([result.observations, codesOf(result).length]).toEqual([97, Object.keys(more).length ? 0 : 1])
  expect(rowsOf(result, 'pairs').slice(-2)).toMatchObject([
    { first: 'A~C', second: null, probability: expect.closeTo(0.637702464 / (0.637702464 + 0.068591246), 5) },
    { first: 'A~T', second: null },
  ])
})

test('the bootstrap draws males as people with one copy', async () => {
  const males = callsTsv('sex\ta\tb', { 'M\tA\tC': 60, 'M\tG\tT': 40 })
  const analysis = { ...haplotypesOf('a', 'b'), sex: 'sex', intervals: 'bootstrap', replicates: 1000 }
  const { lower, upper } = estimateOf(await fit(analysis, males), 'h[A~C]')
  expectNear(Number(upper) - Number(lower), 2 * 1.96 * Math.sqrt(0.24 / 100), 0.02)
})

test.each([
  ['1', ['0', '1', '2', '0', '1']],
  ['2', ['0', '1', '2', '0', '2']],
  ['a word', ['WT', 'het', 'hom', 'WT', 'hemi']],
])('a male’s one copy may be counted as %s', async (_, calls) => {
  const tsv = callsTsv(
    'sex\tg',
    calls.map((call, at) => [`${at < 3 ? 'F' : 'M'}\t${call}`, [32, 16, 2, 20, 30][at]]),
  )
  const result = await fit({ ...marker, sex: 'sex' }, tsv)
  expectNear(estimateOf(result, 'p[0]').estimate, 2 / 3, 1e-8)
  expect(codesOf(result)).toEqual([])
})

test('males counted as 0 or 1, or written +/y, are noticed without a column for sex', async () => {
  const counts = callsTsv('sex\tg', { 'F\t0': 25, 'F\t1': 50, 'F\t2': 25, 'M\t0': 50, 'M\t1': 50 })
  expect(codesOf(await fit(marker, counts))).toEqual(['may-be-x-linked'])
  const mice = callsTsv('s\tg', { 'F\t+/+': 32, 'F\t+/-': 16, 'F\t-/-': 2, 'M\t+/y': 20, 'M\t-/y': 30 })
  expect((await fit(marker, mice)).warnings.map(({ message }) => message).join()).toContain('Y chromosome')
  expectNear(estimateOf(await fit({ ...marker, sex: 's' }, mice), 'p[+]').estimate, 2 / 3, 1e-8)
})
