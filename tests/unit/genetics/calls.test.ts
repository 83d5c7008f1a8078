import { describe, expect, test } from 'vitest'
import { describeForm } from '../../../src/engine/analysis/form'
import { runAnalysis } from '../../../src/engine/analysis/run'
import { alleles } from '../../../src/engine/models/genetics/alleles/definition'
import type { Result } from '../../../src/engine/result/result'
import { readTable } from '../../../src/files/read'
import { abo, codesOf, countsCsv, estimateOf, expectNear, fit, rowsOf, tableOf } from '../engine/fitting'
import { callsTsv, haplotypesOf } from './samples'

const marker = { model: 'alleles', system: 'codominant', phenotype: 'g' }
const twoColumns = { ...marker, secondAllele: 'h' }
const named = ({ estimates }: Result) => estimates.map(({ name }) => name.slice(2, -1))
const messages = ({ warnings }: Result) => warnings.map(({ message }) => message).join(' ')

/** 49, 42 and 9 are Hardy-Weinberg proportions at 0.7; anything further is a failed call. */
const hundred = (calls: string[], header = 'g') =>
  callsTsv(
    header,
    calls.map((call, at) => [call, [49, 42, 9][at] ?? 1]),
  )
const maximum = 49 * Math.log(0.49) + 42 * Math.log(0.42) + 9 * Math.log(0.09)

function expectCounted(result: Result, common: string, codes: string[] = []) {
  expect(result.observations).toBe(100)
  expect(result.estimates).toHaveLength(2)
  expectNear(result.logLikelihood, maximum, 1e-8)
  expectNear(estimateOf(result, `p[${common}]`).estimate, 0.7, 1e-8)
  expectNear(estimateOf(result, `p[${common}]`).standardError, Math.sqrt(0.21 / 200), 1e-7)
  expect(codesOf(result)).toEqual(codes)
}

describe('every coding gives the counted frequencies', () => {
  test.each([
    ['A', ['A/A', 'G/A', 'G/G', './.', '?/?', '-/-', '0/0', 'N/N', '-', 'NN', 'Undetermined']],
    ['A', ['A:A', 'G:A', 'G:G', '?', 'Uncallable', 'NTC', 'No Call', 'Bad']],
    ['A', ['A A', 'A G', 'G G', '0 0', 'No Call']],
    ['A', ['A_A', 'A_G', 'G_G']],
    ['A', ['A-A', 'A-G', 'G-G', '-']],
    ['A', ['A|A', 'G|A', 'G|G']],
    ['A', ['A\\A', 'G\\A', 'G\\G']],
    ['A', ['A / A', 'A/G', 'G /G']],
    ['A', ['(A;A)', '(A;G)', '(G;G)', '(-;-)']],
    ['A', ['[A/A]', '[A/G]', '[G/G]']],
    ['A', ['AA', 'A/G', 'GG']],
    ['A', ['A/A', 'A/G', 'GG']],
    ['A', ['AA', 'AG', 'GG', 'NN', '--', '00', 'NoCall', 'NC', 'XX', '??', '..', 'failed', '-9']],
    ['A', ['AA', 'ag', 'GG']],
    ['A', ['AA', 'Aa', 'aa']],
    ['A', ['AA', 'AB', 'BB', 'NC', 'NN', '--']],
    ['A', ['A', 'AG', 'G', 'N', '-']],
    ['A', ['A', 'R', 'G', 'N', '-']],
    ['C', ['C', 'Y', 'T', 'N']],
    ['A', ['A', 'H', 'B', '-', 'U']],
    ['A', ['a', 'h', 'b', '-', 'u']],
    ['M', ['MM', 'MN', 'NN']],
    ['N', ['NN', 'ND', 'DD']],
    ['I', ['II', 'ID', 'DD', 'NN', '--', 'ND']],
    ['0', ['0/0', '0/1', '1/1', './.', '.']],
    ['0', ['0/0', '1/0', '1/1']],
    ['0', ['0|0', '1|0', '1/1', '.|.']],
    ['0', ['0/0:35,0:99', '0/1:12,14:99', '1|1:0,30:90', './.:0,0:.', '.:.:.']],
    ['0', ['00', '01', '11']],
    ['0', ['0', '1', '11']],
    ['0', ['0', '1', '2', '-9', '-1', '9', 'NA']],
    ['0', ['0.0', '1.0', '2.0']],
    ['0', ['WT', 'Het', 'Hom', 'n.d.']],
    ['0', ['wild type', 'heterozygous', 'homozygous mutant']],
    ['0', ['HOM_REF', 'HET', 'HOM_VAR', 'NO_CALL']],
    ['1', ['1/1', '1/2', '2/2', '0/0', '0']],
    ['1', ['1 1', '1 2', '2 2', '0 0']],
    ['1', ['11', '12', '22', '0']],
    ['1', ['1.1', '1.2', '2.2', '0']],
    ['1', ['0101', '0102', '0202', '0000']],
    ['1', ['101', '102', '202', '0']],
    ['1', ['001001', '001002', '002002', '000000']],
    ['1', ['1001', '1002', '2002', '0']],
    ['10', ['1010', '1012', '1212', '0', '9999']],
    ['98', ['98098', '98102', '102102', '0']],
    ['120', ['120120', '124120', '124124', '000000', '999999', '-9']],
    ['120', ['120.120', '120.124', '124.124']],
    ['120', ['120/120', '120/124', '124124', '0/0', '-9/-9', '000/000', '999/999']],
    ['120', ['120', '120/124', '124', '0']],
    ['120', ['120-120', '120-124', '124-124']],
    ['9', ['9,9', '9,10', '10,10']],
    ['9.3', ['9.3, 9.3', '9.3, 10', '10, 10']],
    ['AT', ['AT/AT', '-/AT', '-/-', '?', '-']],
    ['AT', ['AT:AT', '-:AT', '-:-']],
    ['+', ['+/+', '+/-', '-/-']],
    ['+', ['++', '+-', '--']],
    ['+', ['+/+', '+/null', 'null/null']],
    ['ins', ['ins/ins', 'ins/del', 'del/del']],
    ['*1', ['*1/*1', '*1/*17', '*17/*17', 'Indeterminate']],
    ['*1', ['*1*1', '*1*17', '*17*17']],
    ['*1', ['CYP2D6*1/*1', 'CYP2D6*1/*4', 'CYP2D6*4/*4']],
    ['Val', ['ValVal', 'ValMet', 'MetMet']],
    ['C', ['C', 'CDEL', 'DEL']],
    ['C', ['C', 'C.DEL', 'DEL']],
    ['X', ['X:X', 'X:Y', 'Y:Y']],
    ['E3', ['E3E3', 'E3E4', 'E4E4']],
    ['B', ['B', 'H', 'D', '-']],
    ['A', ['A', 'H', 'C']],
    ['S', ['S', 'H', 'R']],
    ['VIC', ['VIC', 'Both', 'FAM', 'UND', 'INV']],
    ['C', ['677C/C', '677C/T', '677T/T']],
    ['C', ['677CC', '677CT', '677TT']],
    ['C', ['CC (WT)', 'CT (het)', 'TT (hom)']],
    ['C', ['CC', 'CT', 'TT', 'n/d', 'N/C']],
    ['1', ['Hp 1-1', 'Hp 2-1', 'Hp 2-2']],
    ['3', ['E3/3', 'E3/4', 'E4/4']],
    ['3', ['E33', 'E34', 'E44']],
    ['3', ['ApoE 33', 'ApoE 34', 'ApoE 44']],
    ['1F', ['Gc1F-1F', 'Gc1F-1S', 'Gc1S-1S']],
    ['A', ['HbAA', 'HbAS', 'HbSS']],
    ['4G', ['4G4G', '4G5G', '5G5G']],
    ['M1', ['M1M1', 'M1S', 'SS']],
    ['M', ['M/M', 'M/Z', 'Z/Z']],
    ['N', ['NN', 'Nn', 'nn']],
    ['+', ['Nod2+/+', 'Nod2+/-', 'Nod2-/-']],
    ['+', ['WT', '+/-', '-/-']],
    ['+', ['+/+', '+/0', '0/0']],
    ['98', ['9898', '98102', '102102']],
    ['02:01', ['02:01/02:01', '02:01/24:02', '24:02/24:02', '****/****']],
    ['02:01', ['02:01', '02:01/24:02', '24:02']],
    ['HLA-A*02:01', ['HLA-A*02:01+HLA-A*02:01', 'HLA-A*02:01+HLA-A*24:02', 'HLA-A*24:02+HLA-A*24:02']],
    ['A', ['Homozygous A/A', 'Heterozygous A/G', 'Homozygous G/G', 'Undetermined']],
    ['Allele 1', ['Homozygous Allele 1/Allele 1', 'Heterozygous Allele 1/Allele 2', 'Homozygous Allele 2/Allele 2']],
  ])('%s in %j', async (common, calls) => expectCounted(await fit(marker, hundred(calls)), common))

  test.each([
    ['A', ['A\tA', 'G\tA', 'G\tG', '0\t0', 'N\tN', '-\t-', '\t', 'No Call\t']],
    ['0', ['0\t0', '0\t1', '1\t1', '-9\t-9']],
    ['1', ['1\t1', '2\t1', '2\t2', '0\t0']],
    ['120', ['120\t120', '120\t124', '124\t124', '0\t0', '-9\t-9', '-1\t-1', '999\t999']],
    ['0301', ['0301\t0301', '0301\t2402', '2402\t2402', '****\t****']],
    ['AT', ['AT\tAT', 'AT\t-', '-\t-']],
    ['C', ['C\tC', 'C\tTRUE', 'T\tTRUE']],
    ['02:01', ['A*02:01\t02:01', 'HLA-A*02:01\t24:02', 'A*24:02\t24:02']],
  ])('%s in two columns, %j', async (common, calls) =>
    expectCounted(await fit(twoColumns, hundred(calls, 'g\th')), common),
  )

  test.each([
    ['A', ['1', '2', '3'], 'doubtful-coding', { coding: 'numbered' }],
    ['0', ['-1', '0', '1'], 'doubtful-coding', { coding: 'centred' }],
    ['A', ['A/A', 'A/-', '-/-'], 'doubtful-missing-code', { missing: ['?'] }],
    ['0', ['0/0', '0/2', '2/2'], 'doubtful-missing-code', { coding: 'vcf' }],
  ])('%s in %j is read with a doubt, which its remedy settles', async (common, calls, code, remedy) => {
    expectCounted(await fit(marker, hundred(calls)), common, [code])
    expectCounted(await fit({ ...marker, ...remedy }, hundred(calls)), common)
  })

  test('DArT’s 2 for a heterozygote is noticed', async () => {
    const tsv = hundred(['0', '2', '1'])
    expect(messages(await fit(marker, tsv))).toContain('DArT')
    expectCounted(await fit({ ...marker, coding: 'dart' }, tsv), '0')
  })

  test('a table of counts, and typed counts, are read like rows', async () => {
    const counts = { 120120: 49, 120124: 42, 124124: 9, '000000': 3 }
    expectCounted(await fit({ ...abo, system: 'codominant' }, countsCsv(counts)), '120')
    expectCounted(await fit({ model: 'alleles', system: 'codominant', counts }, 'x\n1'), '120')
  })
})

describe('a cell that does not fit', () => {
  test.each([
    ['repeat', ['AA', 'AG', 'GG']],
    ['AGG', ['AA', 'AG', 'GG']],
    ['bad well', ['A:A', 'A:G', 'G:G']],
    ['Total', ['A/A', 'A/G', 'G/G']],
    ['128', ['120/120', '120/124', '124/124']],
    ['120128', ['120', '120/124', '124']],
    ['120/124/128', ['120/120', '120/124', '124/124']],
    ['1201245', ['120120', '120124', '124124']],
    ['3', ['0', '1', '2']],
    ['0.97', ['0', '1', '2']],
    ['E', ['A', 'H', 'B']],
    ['02-Jan', ['1/1', '1/2', '2/2']],
    ['45293', ['1/1', '1/2', '2/2']],
    ['CT/TT', ['CC', 'CT', 'TT']],
    ['CT (check)', ['CC', 'CT', 'TT']],
  ])('%s is refused by name among %j', async (stray, calls) => {
    const tsv = hundred([...calls, stray])
    await expect(fit(marker, tsv)).rejects.toThrow(`Column “g”, row 102: “${stray}”`)
    expectNear((await fit({ ...marker, missing: [stray] }, tsv)).logLikelihood, maximum, 1e-8)
  })

  test('the day numbers that a spreadsheet made of 1/1, 1/2 and 2/2 are no alleles', async () => {
    await expect(fit(marker, hundred(['45292', '45293', '45324']))).rejects.toThrow('day number of a date')
  })

  test('the list of codes that a refusal offers keeps the codes that were already known', async () => {
    const tsv = hundred(['AA', 'AG', 'GG', '00', 'NN', 'repeat'])
    const message = await fit(marker, tsv).then(messages, (error) => error.message)
    expectCounted(await fit({ ...marker, missing: JSON.parse(message.match(/\[.*\]/)[0]) }, tsv), 'A')
    expectCounted(await fit({ ...marker, missing: ['repeat'] }, tsv), 'A')
  })

  test('calls without homozygotes are doubted, also among haplotypes', async () => {
    const tsv = callsTsv('g\th', { 'x1/p\tAA': 30, 'x2/q\tAG': 30, 'x1/q\tGG': 30 })
    expect(codesOf(await fit(marker, tsv))).toContain('no-homozygotes')
    expect(codesOf(await fit(haplotypesOf('g', 'h'), tsv))).toContain('no-homozygotes')
  })

  test.each([[['red', 'pink', 'white']], [['120', '124', '128']], [['02:01', '03:01', '24:02']]])(
    '%j are not taken for homozygotes',
    async (calls) => {
      await expect(fit(marker, hundred(calls))).rejects.toThrow('is not a genotype')
    },
  )

  test.each([
    ['1O4', ['120/120', '120/124', '124/124', '120/1O4']],
    ['OL', ['12 12', '12 13', '13 13', '12 OL']],
    ['Q', ['AA', 'AG', 'GG', 'QQ']],
    ['99', ['12/12', '12/13', '13/13', '99/99']],
    ['02', ['02:01/02:01', '02:01/24:02', '24:02/24:02', '02/24:02']],
    ['02:XX', ['02:01/02:01', '02:01/24:02', '24:02/24:02', '02:XX/24:02']],
    ['120.2', ['120/120', '120/124', '124/124', '120.2/124']],
    ['T', ['AA', 'AG', 'GG', 'TC']],
    ['777', ['120', '120/124', '124', '777']],
    ['0101', ['101/101', '101/2402', '2402/2402', '0101/2402']],
  ])('the allele %s is warned of by name', async (allele, calls) => {
    const result = await fit(marker, hundred(calls))
    expect(codesOf(result)).toContain('doubtful-allele')
    expect(messages(result)).toContain(`“${allele}”`)
  })

  test('alleles lettered from A are not bases with a slip among them', async () => {
    expect(codesOf(await fit(marker, hundred(['AA', 'AB', 'AC', 'CE'])))).toEqual([])
  })

  test('listing one code does not turn the usual ones into alleles', async () => {
    const tsv = hundred(['120/120', '120/124', '124/124', 'no product', '0/0', '-', 'NN'])
    expectCounted(await fit({ ...marker, missing: ['no product'] }, tsv), '120')
  })

  test('a listed code is obeyed, with a warning if it behaves like an allele', async () => {
    const result = await fit({ ...marker, missing: ['0'] }, hundred(['1/1', '0/1', '0/0']))
    expect([result.observations, codesOf(result)]).toEqual([49, expect.arrayContaining(['doubtful-missing-code'])])
  })

  test('two columns of whole genotypes are not one locus', async () => {
    await expect(fit(twoColumns, 'g,h\nA/G,C/T\nA/A,C/C')).rejects.toThrow('whole genotypes')
  })
})

describe('the whole column decides', () => {
  test('every level of a split analysis is read alike', async () => {
    const tsv = callsTsv('site\tg', { 'x\t0': 30, 'x\t1': 20, 'x\t2': 5, 'y\t1': 4, 'y\t2': 6, 'z\t0': 8 })
    const result = await fit({ ...marker, by: 'site' }, tsv)
    expectNear(estimateOf(result, 'p[1] | site=y').estimate, 0.8, 1e-8)
    expect(estimateOf(result, 'p[0] | site=z').estimate).toBe(1)
    expect(codesOf(result)).not.toContain('doubtful-coding')
  })

  test('sister columns settle a rare marker’s coding', async () => {
    const rows = { '0\t0\t2': 60, '1\t1\t1': 30, '0\t2\t0': 10 }
    expect(codesOf(await fit(marker, callsTsv('g', { 0: 70, 1: 30 })))).toEqual(['doubtful-coding'])
    const result = await fit(marker, callsTsv('g\tnext\tthird', rows))
    expect([codesOf(result), estimateOf(result, 'p[1]').estimate]).toEqual([[], expect.closeTo(0.15, 8)])
  })
})

test('six digits in Hardy-Weinberg proportions have no null allele', async () => {
  const calls = { 120120: 25, 120124: 30, 120128: 20, 124124: 9, 124128: 12, 128128: 4, '000000': 3 }
  const result = await fit({ ...marker, system: 'null-allele' }, callsTsv('g', calls))
  expect([result.observations, named(result)]).toEqual([100, ['120', '124', '128', 'null']])
  expectNear(estimateOf(result, 'p[120]').estimate, 0.5, 1e-4)
  expectNear(estimateOf(result, 'p[null]').estimate, 0, 1e-4)
})

test('the word “null” among numbers is a null homozygote, or is warned of where the import blanks it', async () => {
  const nullMarker = { ...marker, system: 'null-allele' }
  const result = await fit(nullMarker, callsTsv('g', { 120: 49, '120/124': 42, 124: 9, null: 3 }))
  expect(rowsOf(result, 'expected').at(-1)).toMatchObject({ phenotype: 'null', observed: 3 })
  const tsv = callsTsv('g', { 120120: 49, 120124: 42, 124124: 9, null: 3 })
  expect(codesOf(await fit(nullMarker, tsv))).toContain('blanks-may-be-null')
  const { table } = await readTable(new TextEncoder().encode(tsv), 'data.tsv', {
    columns: [{ column: 'g', type: 'text' }],
  })
  expect((await runAnalysis(nullMarker, table)).observations).toBe(103)
})

test('a heterozygote written NA is warned of, and the remedy brings it back', async () => {
  const tsv = hundred(['NN', 'NA', 'AA'])
  expect(messages(await fit(marker, tsv))).toContain('is their heterozygote')
  const { table } = await readTable(new TextEncoder().encode(tsv), 'data.tsv', {
    missing: [],
    columns: [{ column: 'g', type: 'text' }],
  })
  expectNear((await runAnalysis({ ...marker, missing: ['?'] }, table)).logLikelihood, maximum, 1e-8)
})

test('rare alleles beside a reference of 0 are VCF’s', async () => {
  const result = await fit(marker, callsTsv('g', { '0/0': 89, '0/1': 6, '1/1': 1, '0/2': 3, '1/2': 1 }))
  expectNear(estimateOf(result, 'p[0]').estimate, 0.935, 1e-8)
})

describe('a second allele that is not shown', () => {
  test.each(['', '-', '0', 'X'])('%j stands for a homozygote where none is written in full', async (code) => {
    const tsv = hundred([`120\t${code}`, '120\t124', `124\t${code}`], 'g\th')
    expectCounted(await fit(twoColumns, tsv), '120', ['single-alleles'])
    expectCounted(await fit({ ...twoColumns, singleAllele: 'homozygote' }, tsv), '120')
  })

  test('elsewhere it is half of a failed typing, and many earn a warning', async () => {
    const full = { '120\t120': 49, '120\t124': 42, '124\t124': 9 }
    expectCounted(await fit(twoColumns, callsTsv('g\th', { ...full, '120\t': 2 })), '120')
    expect(messages(await fit(twoColumns, callsTsv('g\th', { ...full, '120\t': 30 })))).toContain('only one allele')
  })
})

test('the report shows what was read as what', async () => {
  const result = await fit(marker, hundred(['A', 'R', 'G', 'N']))
  expect(rowsOf(result, 'calls').map(({ written, read, individuals }) => [written, read, individuals])).toEqual([
    ['A', 'A/A', 49],
    ['G', 'G/G', 9],
    ['N', 'failed call', 1],
    ['R', 'A/G', 42],
  ])
  expect(result.statements.map(({ text }) => text)).toContain('Read “g” as IUPAC letters, in which R is A/G.')
})

// tests/unit/genetics/references.R makes p[A].
test('a blood group takes codes for a failed typing, and a subgroup is never to be left blank', async () => {
  const csv = countsCsv({ A: 47, B: 38, AB: 8, 0: 54, unknown: 2, '?': 1, haemolysed: 1 })
  await expect(fit(abo, csv)).rejects.toThrow('Only if it means that nothing is known')
  const result = await fit({ ...abo, missing: ['haemolysed'] }, csv)
  expect(result.observations).toBe(147)
  expectNear(estimateOf(result, 'p[A]').estimate, 0.2103445354, 1e-7)
})

test.each([
  [['0/0:30', '0/1:12', '1/1:9']],
  [['120120', '120124', '124124']],
  [['A:A', 'A:G', 'G:G', 'No Call']],
  [['C', 'Y', 'T']],
])('the form finds a marker in %j, and offers its coding', async (calls) => {
  const table = await tableOf(hundred(calls))
  const draft = alleles.guess(table)
  expect(draft).toEqual({ system: 'codominant', phenotype: 'g' })
  const { faults, fields } = describeForm('alleles', draft, table)
  expect([faults, fields.map(({ key }) => key)]).toEqual([[], expect.arrayContaining(['coding', 'missing', 'sex'])])
})
