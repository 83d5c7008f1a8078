import { expect, test } from 'vitest'
import type { Cell } from '../../../src/engine/result/result'
import { parseImportChoices } from '../../../src/files/choices'
import { inspectReading } from '../../../src/files/inspect'
import { read, readColumn, refusal } from './reading'

test.each<[string, Cell[], string[]?]>([
  ['"308"|+2|.5|1e-3|−4|１２|5.', [308, 2, 0.5, 0.001, -4, 12, 5]],
  ['0,435|1,234|2', [0.435, 1.234, 2]],
  ['1 234,5|1\u202F000|7', [1234.5, 1000, 7]],
  ['1.234,5|1.500', [1234.5, 1500]],
  ["1,234.5|1,500|12,34,567|1'000", [1234.5, 1500, 1234567, 1000]],
  ['1.234|2.345', [1.234, 2.345]],
  ['$1,200.50|-$3', [1200.5, -3]],
  ['12.5%|7 %', [0.125, 0.07], ['percentages']],
  ['$1|€2', [1, 2], ['mixed-units']],
  ['1|NA|n/a|.|null|#N/A|NaN', [1, null, null, null, null, null, null]],
  ['null|null|null|1,5', [null, null, null, 1.5]],
  ['1|#DIV/0!', [1, null], ['error-cells']],
  ['null|present|Na|NA', ['null', 'present', 'Na', null]],
  ['true|FALSE|NA', [true, false, null]],
  ['T|F', ['T', 'F']],
  ['A/G|02:01|-|?|*|0x1F|10²', ['A/G', '02:01', '-', '?', '*', '0x1F', '10²']],
  ['1.50|<5|12+|Inf', ['1.50', '<5', '12+', 'Inf'], ['limits-among-numbers']],
  ['1,50|<0,5|1.200,5+|3', ['1.50', '<0.5', '1200.5+', '3'], ['limits-among-numbers']],
  ['1.5|2.5|3,5', ['1.5', '2.5', '3,5'], ['stray-text']],
  ['01.5|02', [1.5, 2]],
  ['9007199254740993|12', ['9007199254740993', '12'], ['long-identifiers']],
  ['A+|A-|A|1.5x|15x|-1a|1a', ['A+', 'A-', 'A', '1.5x', '15x', '-1a', '1a']],
  ['2024-02-29|2024/3/1 13:05|2024-03-01T01:00:00+02:00', ['2024-02-29', '2024-03-01T13:05:00', '2024-02-29T23:00:00']],
  ['5 Jan 2024|March 3, 2024 12:30 AM|01FEB2024', ['2024-01-05', '2024-03-03T00:30:00', '2024-02-01']],
  ['01.02.2024|25.03.2024', ['2024-02-01', '2024-03-25']],
  ['1/2/2024|3/25/2024', ['2024-01-02', '2024-03-25']],
  ['25/3/45', ['1945-03-25'], ['two-digit-years']],
  ['25/3/2024|3/25/2024|26/3/2024', ['25/3/2024', '3/25/2024', '26/3/2024'], ['stray-text']],
  ['2023-02-29|2023-02-28', ['2023-02-29', '2023-02-28'], ['stray-text']],
  ['1.2.10|1.3.11', ['1.2.10', '1.3.11']],
])('reads %s', async (cells, expected, codes = []) => {
  expect(await readColumn(cells)).toMatchObject({ cells: [expected], codes })
})

test.each<[string, string, Cell[], Cell[]]>([
  ['ambiguous-numbers', '1,500|12', [1500, 12], [1.5, 12]],
  ['ambiguous-numbers', '1.500|12', [1.5, 12], [1500, 12]],
  ['ambiguous-numbers', '1.234|2.345|2,5', [1234, 2345, 2.5], ['1.234', '2.345', '2,5']],
  ['ambiguous-dates', '01/02/2024', ['2024-02-01'], ['2024-01-02']],
  ['stray-text', '1.10|2|?', ['1.10', '2', '?'], [1.1, 2, null]],
  ['similar-levels', 'male|Male|male|male.', ['male', 'Male', 'male', 'male.'], ['male', 'male', 'male', 'male']],
  ['possible-missing-code', '4|-999|7|-999.0|5', [4, -999, 7, -999, 5], [4, null, 7, null, 5]],
])('%s in %s has a remedy', async (code, cells, before, after) => {
  const result = await readColumn(cells)
  expect(result).toMatchObject({ cells: [before], warnings: [{ code, column: 'x' }] })
  const remedied = await result.remedied(code)
  expect(remedied.cells).toEqual([after])
  expect(remedied.codes).not.toContain(code)
})

test.each([
  ['AB|Ab|aB|ab', []],
  ['AA|Aa|aa', []],
  ['AABB|AaBb|aabb', []],
  ['AB|ab|O', ['similar-levels']],
  ['No|no|NO', ['similar-levels']],
])('case is no slip in gene notation: %s', async (cells, codes) => {
  expect((await readColumn(cells)).codes).toEqual(codes)
})

test('the type and decimal mark come from all rows', async () => {
  const { warnings } = await readColumn(`${'1.10|'.repeat(50_000)}oops`)
  expect(warnings).toMatchObject([refusal('stray-text', '“oops” in row 50002')])
  expect((await readColumn(`${'1,250|'.repeat(50_000)}0,5`)).cells[0][0]).toBe(1.25)
})

test('numbers are flagged even when a code outnumbers them', async () => {
  expect((await readColumn(`1|2|3|4|5${'|-'.repeat(20)}`)).codes).toEqual(['stray-text'])
})

test('other columns help to settle a doubtful one', async () => {
  expect(await read('a;b\n1,234;0,5\n2,345;1,5\n')).toMatchObject({
    cells: [
      [1.234, 2.345],
      [0.5, 1.5],
    ],
    codes: [],
  })
  expect((await read('a,b\n1/2/2024,3/25/2024\n')).cells[0]).toEqual(['2024-01-02'])
  expect((await read('a,b\n"1,2",0.5\n3,1.5\n')).codes).toEqual(['mixed-decimal-marks'])
})

test('identifiers and chosen text keep their spelling, in natural order', async () => {
  expect((await readColumn('010|9|007')).table.columns[0]).toMatchObject({
    levels: ['007', '9', '010'],
    declared: true,
  })
  const { table } = await readColumn('1.10|1.1', { columns: [{ column: ' X', type: 'text' }] })
  expect(table.columns[0]).toMatchObject({ levels: ['1.1', '1.10'], declared: true })
})

test('chosen types and codes are obeyed', async () => {
  const asNumbers = await readColumn('007|x', { columns: [{ column: 'x', type: 'number' }] })
  expect(asNumbers).toMatchObject({ cells: [[7, null]], codes: ['forced-missing'] })
  expect((await readColumn('0|1', { columns: [{ column: 'x', type: 'boolean' }] })).cells).toEqual([[false, true]])
  expect((await readColumn('NA|EU|?', { missing: ['?'] })).cells).toEqual([['NA', 'EU', null]])
  expect(await readColumn('1.500|12', { thousands: '.' })).toMatchObject({ cells: [[1500, 12]], codes: [] })
  const columns = [{ column: '__proto__', missing: [9] }]
  expect((await read('__proto__,constructor\n9,9\n', { columns })).cells).toEqual([[null], [9]])
})

test('faulty choices are refused by name', async () => {
  expect(() => parseImportChoices({ seperator: ';' })).toThrow('Did you mean “separator”?')
  expect(() => parseImportChoices({ columns: [{ colum: 'x' }] })).toThrow('Did you mean “column”?')
  expect(() => parseImportChoices({ headerRow: -1 })).toThrow('“import.headerRow” cannot be -1')
  await expect(readColumn('1', { columns: [{ column: 'y' }] })).rejects.toMatchObject(refusal('unknown-column'))
  await expect(readColumn('1', { decimal: ',', thousands: ',' })).rejects.toMatchObject(refusal('invalid-value'))
})

test('an inspection summarises each column', async () => {
  const { rows, columns } = inspectReading(await read('x,g\n0.1,a\n,b\n0.2,\n0.3,a\n'))
  expect(rows).toBe(4)
  expect(columns).toEqual([
    { name: 'x', type: 'number', missing: 1, first: [0.1, null, 0.2], sum: 0.6 },
    { name: 'g', type: 'text', missing: 1, first: ['a', 'b', null] },
  ])
})
