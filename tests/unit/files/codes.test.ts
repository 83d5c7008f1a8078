import { utils, write } from '@e965/xlsx'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import type { Cell } from '../../../src/engine/result/result'
import { textOf } from '../../../src/engine/table/table'
import { applyEdits } from '../../../src/files/edits/apply'
import { read, readColumn, refusal } from './reading'

const scale = '1|2|3|4|5|'.repeat(3)
const carbon = '313.7|315.2|315.6|314|316.5|'

test.each<[string, number[]]>([
  [`${carbon}-99.99`, [-99.99]],
  [`${carbon}999.9`, [999.9]],
  [`${carbon}-999.25|9999.99`, [-999.25, 9999.99]],
  [`${carbon}-9.99`, [-9.99]],
  [`${carbon}-1|${carbon}-32768`, [-32768, -1]],
  [`${carbon}9.96921e36`, [9.96921e36]],
  ['-3.2|1.5|4|-99.9|-999.9', [-999.9, -99.9]],
  [`${scale}98|99`, [98, 99]],
  [`${scale}-7|-8|-9`, [-9, -8, -7]],
  [`${scale}777|888|999`, [777, 888, 999]],
  [`${scale}9|9`, [9]],
  [`${carbon}<300|-999`, [-999]],
  ['20|45|99|71|88|999|64', [999]],
  ['20|45|99|71|64|33', []],
  ['0|1|3|9|0|1|3|9|0|1|3|9|0|1|3|9', []],
  ['-1|0|1|-1|0|1|-1|0|1|0|1|0|1|0', []],
  ['95.1|97.2|99.9|96.3|98|95.5', []],
  ['-9|-4|3|7|-2|5|1', []],
])('the codes in %s are %j', async (cells, missing) => {
  const { warnings } = await readColumn(cells)
  expect(warnings.flatMap(({ remedy }) => remedy?.choices.columns?.[0].missing ?? [])).toEqual(missing)
})

test('codes are found wherever they stand, and their remedy leaves the measurements', async () => {
  const measured = fc.array(fc.integer({ min: 100, max: 200 }), { minLength: 5 })
  const codes = fc.uniqueArray(fc.constantFrom(-99.99, -999.9, -9999, 999.9, 9999), { minLength: 1 })
  const shuffled = fc
    .tuple(measured, codes)
    .map(([tenths, chosen]) => [...tenths.map((value) => value / 10), ...chosen])
    .chain((values) => fc.shuffledSubarray(values, { minLength: values.length }))
  await fc.assert(
    fc.asyncProperty(shuffled, async (values) => {
      const { cells } = await (await readColumn(values.join('|'))).remedied('possible-missing-code')
      expect(cells[0]).toEqual(values.map((value) => (value >= 10 && value <= 20 ? value : null)))
    }),
    { seed: 14, numRuns: 200 },
  )
})

test('a star is missing among numbers only', async () => {
  expect(await readColumn('19|*|81')).toMatchObject({ cells: [[19, null, 81]], codes: ['stars-as-missing'] })
  expect(await readColumn('ns|*|**')).toMatchObject({ cells: [['ns', '*', '**']], codes: [] })
  expect((await readColumn('19|*|81', { missing: [] })).cells).toEqual([['19', '*', '81']])
})

test.each([
  'ND',
  'n.d.',
  'BDL',
  '<LOD',
  '<5',
  '< 5 ppm',
  'TNTC',
  '5-10',
  'alive',
  'not reached',
  'neg',
  '12 (est)',
  '*****',
])('nothing offers to drop %s', async (cell) => {
  const reading = await readColumn(`1|2|3|4|5|6|${cell}|?`)
  expect(reading.warnings.flatMap(({ remedy }) => remedy?.choices.columns ?? [])).toEqual([
    { column: 'x', missing: ['?'] },
  ])
  expect(reading.warnings[0].message).toContain('biases')
  const cleared = await reading.remedied('stray-text')
  expect([cleared.cells[0][6], cleared.warnings[0].remedy]).toEqual([cell, undefined])
  expect(() => applyEdits(cleared, [{ edit: 'type', column: 'x', type: 'number' }])).toThrow('biases')
  const forced = await readColumn(`1|2|${cell}`, { columns: [{ column: 'x', type: 'number' }] })
  expect(forced.warnings).toMatchObject([refusal('forced-missing', 'biases')])
})

test('non-detects among the missing codes are flagged', async () => {
  expect((await readColumn('1|2|ND', { missing: ['ND'] })).warnings).toMatchObject([
    refusal('limits-as-missing', 'row 4'),
  ])
})

const withIds = (cells: string, separator = ','): string =>
  `id${separator}x\n${cells
    .split('|')
    .map((cell, row) => `${row + 1}${separator}"${cell}"\n`)
    .join('')}`

test.each<[string, string, Cell[], string[]]>([
  ['1,3|2|2,4|1,2', ',', ['1,3', '2', '2,4', '1,2'], ['lists-of-numbers']],
  ['1,3|2|1,2,4|1,10', ';', ['1,3', '2', '1,2,4', '1,10'], ['lists-of-numbers']],
  ['1;3|2|4|3', ',', ['1;3', '2', '4', '3'], ['lists-of-numbers']],
  ['1, 3|2|4|3', ',', ['1, 3', '2', '4', '3'], ['lists-of-numbers']],
  ['10,10|10,12|12,12|9,10', ',', ['10,10', '10,12', '12,12', '9,10'], ['lists-of-numbers']],
  ['120,120|120,130|130,130', ',', ['120,120', '120,130', '130,130'], ['lists-of-numbers']],
  ['1,1|1,2|2,2', ';', [1.1, 1.2, 2.2], ['possible-lists']],
  ['1,3|2|4', ',', [1.3, 2, 4], ['possible-lists']],
  ['1,3|2|2,4|1,2', ';', [1.3, 2, 2.4, 1.2], ['possible-lists']],
  ['1,5|2|2,5|3,5', ',', [1.5, 2, 2.5, 3.5], []],
  ['1,3|0,2|2,4|1,2', ',', [1.3, 0.2, 2.4, 1.2], []],
  ['4,3|2|2,4|1,2', ';', [4.3, 2, 2.4, 1.2], []],
])('the answers %s between %j', async (cells, separator, expected, codes) => {
  const result = await read(withIds(cells, separator))
  expect([result.cells[1], result.codes]).toEqual([expected, codes])
})

test('either reading of 1,3 can be turned into the other', async () => {
  const other = async (separator: string) =>
    (
      await (
        await read(withIds('1,3|2,4|1,2', separator))
      ).remedied(separator === ',' ? 'lists-of-numbers' : 'possible-lists')
    ).cells[1]
  expect([await other(','), await other(';')]).toEqual([
    [1.3, 2.4, 1.2],
    ['1,3', '2,4', '1,2'],
  ])
})

test.each([
  ['001002', '002002', '000000'],
  ['101102', '098102', '102102'],
  ['0/1', '1/1', './.'],
  ['-/-', '+/-', '+/+'],
  ['--', 'AG', 'GG'],
  ['1-2', '2-2', '10-12'],
  ['1|0', '0|0', '1|1'],
  ['1 2', '2 2', '0 0'],
  ['01:01', '02:01', '03:02'],
  ['*1/*2', '*1/*1', '*2/*17'],
])('the calls %s, %s and %s arrive as written', async (...calls) => {
  const files = [',', ';', '\t'].map(
    (mark) => `id${mark}call\n${calls.map((call, row) => `${row}${mark}${call}\n`).join('')}`,
  )
  for (const content of [...files, `call\n${calls.join('\n')}\n`]) {
    const { columns } = (await read(content)).table
    expect(calls.map((_, row) => textOf(columns[columns.length - 1], row))).toEqual(calls)
  }
})

test('HTML entities are characters in a web page, and in text when the user says so', async () => {
  const rows = [
    ['Z&uuml;rich &amp; Gen&#xE8;ve', '&minus;1.5', '&lt;5'],
    ['&Scaron;umperk&nbsp;', '&#8722;2', '&#60;&nbsp;3'],
    ['&amp;lt; &beta;', '1&#160;000', '&le;4'],
  ]
  const html = rows.map((row) => `<tr><td>${row.join('</td><td>')}</td></tr>`).join('')
  expect(await read(`<table><tr><th>town</th><th>&deg;C</th><th>&micro;g</th></tr>${html}</table>`)).toMatchObject({
    names: ['town', '°C', 'µg'],
    cells: [
      ['Zürich & Genève', 'Šumperk', '&lt; β'],
      [-1.5, -2, 1000],
      ['<5', '< 3', '≤4'],
    ],
  })
  const text = await readColumn('1|2|&lt;5')
  expect([text.cells[0][2], (await text.remedied('html-entities')).cells[0][2]]).toEqual(['&lt;5', '<5'])
})

test('lines pasted into one column of a workbook are flagged', async () => {
  const book = utils.book_new(utils.aoa_to_sheet([['a,b'], ['u,2'], ['v,4']]), 'Data')
  expect((await read(write(book, { type: 'buffer' }))).codes).toEqual(['one-column'])
})
