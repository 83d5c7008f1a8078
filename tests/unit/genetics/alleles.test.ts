import { describe, expect, test } from 'vitest'
import { alleles } from '../../../src/engine/models/genetics/alleles/definition'
import { abo, aboCsv, codesOf, countsCsv, estimateOf, expectNear, fit, rowsOf, tableOf } from '../engine/fitting'

const values = ({ estimates }: { estimates: { estimate: number | null }[] }) =>
  estimates.map(({ estimate }) => estimate)
const near = (...expected: number[]) => expected.map((value) => expect.closeTo(value, 6))
const withSystem = (phenotypes: object) => ({ ...abo, system: { phenotypes } })

// tests/unit/genetics/references.R makes the figures from R in this file.
test('ABO matches direct maximisation in R', async () => {
  const result = await fit(abo, aboCsv)
  expectNear(result.logLikelihood, -182.9029252, 1e-6)
  expect(values(result)).toEqual(near(0.2103445354, 0.1722894227, 0.6173660419))
  expect(result.estimates.map(({ standardError }) => standardError)).toEqual(
    near(0.02534716332, 0.02318996374, 0.03062042109),
  )
  expect(result.tests).toMatchObject([{ name: 'Hardy-Weinberg', df: 1, p: expect.closeTo(0.3144439117, 5) }])
  expectNear(rowsOf(result, 'expected')[3].expected, 147 * 0.6173660419 ** 2, 1e-4)
})

test('one step from equal frequencies is gene counting by hand', async () => {
  const result = await fit({ ...abo, fit: { method: 'em', maxIterations: 1 } }, countsCsv({ A: 3, B: 6, AB: 1, O: 2 }))
  // A third of type A is A/A, so there are 3 · 4/3 + 1 copies of A among 24 genes.
  expect(values(result)).toEqual(near(5 / 24, 9 / 24, 10 / 24))
})

test('the Hardy-Weinberg test is not moved by a prior', async () => {
  expectNear((await fit({ ...abo, prior: { dirichlet: 50 } }, aboCsv)).tests[0].statistic, 1.011917465, 1e-5)
})

test.each([
  [{ A: 30, O: 70 }, [1 - Math.sqrt(0.7), 0, Math.sqrt(0.7)]],
  [{ A: 12 }, [1, 0, 0]],
  [{ O: 1 }, [0, 0, 1]],
  [{ AB: 9 }, [0.5, 0.5, 0]],
  [{ A: 10, B: 10, AB: 40 }, [0.5, 0.5, 0]],
])('%j reaches the boundary exactly', async (counts, expected) => {
  const result = await fit(abo, countsCsv(counts))
  expect(values(result)).toEqual(expected.map((value) => (value % 1 === 0 ? value : expect.closeTo(value, 6))))
  expect(codesOf(result)).toEqual(['boundary'])
})

test('a saturated fit has no test', async () => {
  expect((await fit(abo, countsCsv({ A: 30, O: 70 }))).tests).toMatchObject([{ df: 0, statistic: null, p: null }])
})

test('types are read as people type them, and blanks are reported', async () => {
  const typed = ['a', 'O ', '0', 'A+', 'AB neg', 'b Rh(D) positive', '0-', 'ab', 'B −ve', '']
  const result = await fit(
    { ...abo, count: undefined },
    ['id,type', ...typed.map((type, at) => `${at},${type}`)].join('\n'),
  )
  expect(rowsOf(result, 'expected').map(({ observed }) => observed)).toEqual([2, 2, 2, 3])
  expect(result.dropped).toMatchObject([{ rows: 1, fileRows: [11] }])
})

test.each(['AX', 'AO', 'A1', 'Total', '__proto__'])('%s is refused with its row', async (type) => {
  await expect(fit(abo, `type,n\nA,3\nO,4\n${type},5\nB,1`)).rejects.toThrow(`row 4: “${type}” is not an ABO type`)
})

describe('a system given as a map', () => {
  test('codominant alleles are simply counted', async () => {
    const result = await fit(withSystem({ M: ['M/M'], MN: ['N/M'], N: ['N/N'] }), countsCsv({ M: 30, mn: 40, N: 30 }))
    expect(estimateOf(result, 'p[M]')).toMatchObject({
      estimate: expect.closeTo(0.5, 8),
      standardError: expect.closeTo(Math.sqrt(0.25 / 200), 8),
    })
    expect(result.tests).toMatchObject([{ statistic: expect.closeTo(4, 6), df: 1 }])
  })

  test('a dominance series has a closed form', async () => {
    const system = withSystem({ dark: ['C/C', 'C/I', 'C/T'], mottled: ['I/I', 'I/T'], light: ['T/T'] })
    const [paler, light] = [Math.sqrt(537 / 622), Math.sqrt(341 / 622)]
    expect(values(await fit(system, countsCsv({ dark: 85, mottled: 196, light: 341 })))).toEqual(
      near(1 - paler, paler - light, light),
    )
  })

  test('alleles that these particular counts cannot tell apart get no number', async () => {
    const system = withSystem({ a: ['A/A'], x: ['A/B', 'A/C'], b: ['B/B', 'B/C'], c: ['C/C'] })
    const result = await fit(system, countsCsv({ a: 10, x: 40 }))
    expect(values(result)).toEqual([...near(0.6), null, null])
    expect(codesOf(result)).toContain('not-estimable')
  })

  test('two solutions that fit equally well are not passed off as one', async () => {
    const system = withSystem({ same: ['A/A', 'B/B'], mixed: ['A/B'], a: ['A/C'], b: ['B/C'], c: ['C/C'] })
    expect(codesOf(await fit(system, countsCsv({ same: 68, mixed: 32, c: 5 })))).toContain('not-estimable')
  })

  test.each([
    [{ x: ['A/A'], y: ['B/B'] }, 'No phenotype is given for “A/B”'],
    [{ x: ['A/A', 'A/B'], y: ['B/A', 'B/B'] }, 'under “x” and again under “y”'],
    [{ x: ['AA'] }, 'not a genotype'],
    [{ x: ['A/A', 'A/B', 'B/B'] }, 'cannot determine'],
    [{ x: ['A/A'], y: ['A/B', 'A/C'], z: ['B/B', 'B/C', 'C/C'] }, 'frequencies of “B” and “C”'],
    [{ x: ['A/A', 'B/B'], y: ['A/B'] }, 'swapping them'],
    [{ x: [] }, 'no genotypes'],
    [{}, '0 alleles'],
  ])('%j is refused', async (phenotypes, words) => {
    await expect(fit(withSystem(phenotypes), countsCsv({ x: 1, y: 2 }))).rejects.toThrow(words)
  })
})

test.each([
  ['Group,Donors\nA,4\nB,3\nAB,1\nO,9', { phenotype: 'Group', count: 'Donors' }],
  ['id,sex,blood,age\n1,F,A+,30\n2,M,O-,41\n3,F,A+,52\n4,F,B+,28', { phenotype: 'blood' }],
  ['site,type,year,n\nx,A,2001,4\nx,O,2001,5\ny,A,2002,6\ny,O,2002,7', { phenotype: 'type', count: 'n' }],
])('the guess finds the columns of %j', async (csv, expected) => {
  expect(alleles.guess(await tableOf(csv))).toEqual({ system: 'ABO', ...expected })
})
