import { expect, test } from 'vitest'
import { linkage } from '../../../src/engine/models/genetics/linkage/definition'
import { codesOf, coupling, couplingCsv, estimateOf, expectNear, fit, rowsOf, tableOf } from '../engine/fitting'
import { callsTsv } from './samples'

const cross = (design: string, more = {}) => ({ model: 'linkage', design, phenotype: 'm', secondMarker: 'k', ...more })

/** "AH" is A at the first marker and H at the second. `first` and `second` respell the letters. */
function offspring(counts: Record<string, number>, first: Record<string, string> = {}, second = first) {
  return callsTsv(
    'm\tk',
    Object.entries(counts).map(([[one, other], count]) => [`${first[one] ?? one}\t${second[other] ?? other}`, count]),
  )
}

// Pairs of markers in the listeria data of R/qtl (Boyartchuk et al. 2001), with the answers of its est.rf.
// tests/unit/genetics/references.R makes them.
const codominant = { AA: 21, AH: 6, BB: 29, BH: 3, HA: 1, HB: 3, HH: 39, 'H-': 2 }

test.each([
  [{}],
  [{ A: 'a', H: 'h', B: 'b' }],
  [{ A: '0', H: '1', B: '2', '-': '-9' }],
  [{ A: 'CC', H: 'TC', B: 'TT', '-': 'NN' }],
  [{ A: '0/0', H: '0/1', B: '1/1', '-': './.' }],
  [{ A: 'AA', H: 'Aa', B: 'aa' }],
  [{ A: '120120', H: '120124', B: '124124', '-': '000000' }],
])('an F2 coded %j matches R/qtl', async (spelling) => {
  const result = await fit(cross('f2-codominant'), offspring(codominant, spelling))
  expectNear(estimateOf(result, 'recombination').estimate, 0.0656008433, 1e-7)
  expectNear(estimateOf(result, 'lod').estimate, 28.744746257, 1e-6)
  expect([result.observations, codesOf(result)]).toEqual([102, []])
})

test('a dominant marker beside a codominant one matches R/qtl, and is tested against 3:1', async () => {
  const result = await fit(cross('f2-codominant'), offspring({ AA: 21, AH: 5, CA: 6, CB: 17, CH: 38 }))
  expectNear(estimateOf(result, 'recombination').estimate, 0.1183273094, 1e-6)
  expectNear(estimateOf(result, 'lod').estimate, 10.233066344, 1e-6)
  expect(result.tests.find(({ name }) => name === 'Segregation at A')).toMatchObject({
    statistic: expect.closeTo((26 - 87 / 4) ** 2 / ((87 * 3) / 16), 9),
    df: 1,
  })
  expect(result.tests[0]).toMatchObject({ name: 'Pearson', df: 4 })
})

test('calls of “not A” among full ones are summed over, as R/qtl does', async () => {
  const result = await fit(cross('f2-codominant'), offspring({ AA: 31, AH: 1, BB: 7, CA: 2, CB: 13, CH: 46, HH: 14 }))
  expectNear(estimateOf(result, 'recombination').estimate, 0.0195951454, 1e-7)
  expectNear(estimateOf(result, 'lod').estimate, 29.496282045, 1e-6)
  expect(result.tests).toEqual([])
})

test.each([
  [{ P: '1', N: '0' }],
  [{ P: '+', N: '-' }],
  [{ P: 'present', N: 'absent' }],
  [{ P: 'D', N: 'B' }],
  [{ P: 'C', N: 'A' }],
  [{ P: 'A_', N: 'aa' }],
  [{ P: 'A', N: 'a' }],
])('two dominant markers coded %j are the classic example', async (spelling) => {
  const result = await fit(cross('f2-coupling'), offspring({ PP: 125, PN: 18, NP: 20, NN: 34 }, spelling))
  expectNear(estimateOf(result, 'theta').estimate, (15 + Math.sqrt(53809)) / 394, 1e-8)
  expect([result.logLikelihood, codesOf(result)]).toEqual([(await fit(coupling, couplingCsv)).logLikelihood, []])
})

test.each([
  [{}],
  [{ A: 'B' }],
  [{ A: '0', H: '1' }],
  [{ A: '1', H: '2' }],
  [{ A: 'GG', H: 'AG' }],
  [{ A: 'll', H: 'lm' }],
])('a backcross coded %j is a proportion', async (spelling) => {
  const result = await fit(cross('backcross'), offspring({ AA: 42, AH: 11, HA: 9, HH: 38 }, spelling))
  expect(estimateOf(result, 'recombination')).toMatchObject({
    estimate: expect.closeTo(0.2, 8),
    standardError: expect.closeTo(0.04, 6),
  })
  expect(codesOf(result)).toEqual([])
})

test('alleles in the other phase earn a warning, whose remedy gives the right answer', async () => {
  const tsv = offspring(codominant, { A: 'AA', H: 'AG', B: 'GG' }, { A: 'TT', H: 'CT', B: 'CC' })
  expect(codesOf(await fit(cross('f2-codominant'), tsv))).toContain('wrong-phase')
  const result = await fit(cross('f2-codominant-repulsion'), tsv)
  expectNear(estimateOf(result, 'recombination').estimate, 0.0656008433, 1e-7)
  expect(rowsOf(result, 'calls')).toContainEqual({ locus: 'k', written: 'CC', read: 'BB', individuals: 32 })
  expect(linkage.guess(await tableOf(tsv))).toEqual({
    design: 'f2-codominant-repulsion',
    phenotype: 'm',
    secondMarker: 'k',
  })
})

test('inbred lines are not passed off as a backcross', async () => {
  const result = await fit(cross('backcross'), offspring({ AA: 42, AB: 11, BA: 9, BB: 38 }))
  expect(codesOf(result)).toEqual(['no-heterozygotes'])
})

test.each([
  ['backcross', { AA: 40, HH: 40, BH: 1 }, {}, 'row 82: “B” is a third genotype'],
  ['f2-codominant', { AA: 9, HH: 20, BB: 9, XH: 1 }, { A: 'AA', H: 'AG', B: 'GG', X: 'AT' }, '“AT” has a third allele'],
  ['f2-coupling', codominant, {}, 'was not read as dominant'],
  ['backcross', { AA: 40, AH: 40 }, {}, 'does not segregate'],
])('%s refuses %j', async (design, counts, spelling, words) => {
  await expect(fit(cross(design), offspring(counts, spelling))).rejects.toThrow(words)
})

test('a column of classes takes codes for a failed call', async () => {
  const result = await fit({ ...coupling, missing: ['dead'] }, `${couplingCsv}\ndead,3\n?,1`)
  expect([result.observations, result.dropped[0].rows]).toEqual([197, 2])
})

test('parents’ own letters serve as A and B do', async () => {
  const result = await fit(cross('f2-codominant'), offspring(codominant, { A: 'B', B: 'D' }))
  expectNear(estimateOf(result, 'recombination').estimate, 0.0656008433, 1e-7)
})

test('two forms that do not say which is dominant are refused', async () => {
  const tsv = offspring({ PL: 284, PS: 21, RL: 21, RS: 55 }, { P: 'purple', R: 'red', L: 'long', S: 'round' })
  await expect(fit(cross('f2-coupling'), tsv)).rejects.toThrow('write the dominant form as 1')
})
