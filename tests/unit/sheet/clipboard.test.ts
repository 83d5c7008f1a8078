import fc from 'fast-check'
import { expect, test } from 'vitest'
import { textOf } from '../../../src/engine/table/table'
import { cleanText } from '../../../src/files/cells/text'
import { applyEdits } from '../../../src/files/edits/apply'
import { pastedCells, pastedFile } from '../../../src/files/pasted'
import { readTable } from '../../../src/files/read'
import { CellClipboard } from '../../../src/renderer/data/cell-clipboard'

const pieces = [
  '"',
  '""',
  "'",
  '\t',
  '\n',
  '\r',
  '\r\n',
  ' ',
  '=',
  '+',
  '-',
  '@',
  '-/-',
  'NA',
  '.',
  '1.10',
  '1,5',
  '007',
  'true',
  '1/2/2024',
  'a',
]
const anyText = fc.oneof(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 4 }), fc.string({ unit: 'binary' }))
const blocksOf = (cell) =>
  fc
    .integer({ min: 1, max: 4 })
    .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 4 }))
const runs = { seed: 15, numRuns: 3000 }

/** `system` is what the system's clipboard does to a text. */
async function copyThenPaste(values: string[][], system = (text: string) => text) {
  let held = ''
  const clipboard = new CellClipboard(async (text) => (held = system(text)))
  await clipboard.copy(Promise.resolve(values))
  return { held, pasted: await clipboard.paste(held) }
}

test.each([
  ['keeps', (text: string) => text],
  ['rewrites', (text: string) => Buffer.from(text.replace(/\r?\n/g, '\r\n').split('\0')[0]).toString()],
])('copy then paste is the identity for any text, on a clipboard that %s it', (_, system) =>
  fc.assert(
    fc.asyncProperty(blocksOf(anyText), async (values) => {
      expect((await copyThenPaste(values, system)).pasted.values).toEqual(values)
    }),
    runs,
  ),
)

test('the sheet shows pasted cells as they were copied, in a blank column or among text', async () => {
  const start = await readTable(Buffer.from('group,blank\na,\nb,\nc,\nd,\ne,\n'), 'data.csv')
  const shown = fc.oneof(anyText.map(cleanText), fc.double({ noNaN: true }).map(String))
  const property = fc.asyncProperty(blocksOf(shown), async (values) => {
    const columns = ['group', 'blank', 'third', 'fourth'].slice(0, values[0].length)
    const { pasted } = await copyThenPaste(values)
    const { table } = applyEdits(start, [{ edit: 'cells', rows: values.map((_, row) => row + 2), columns, ...pasted }])
    expect(values.map((cells, row) => cells.map((_, column) => textOf(table.columns[column], row)))).toEqual(values)
  })
  await fc.assert(property, runs)
})

test('copied numbers, dates and booleans keep their type and every digit', async () => {
  const csv = 'x,day,flag\n0.1234567890123456,2024-01-31,TRUE\n-1e-9,2024-02-01 13:45:10,FALSE\n1e21,,\n'
  const start = await readTable(Buffer.from(csv), 'data.csv')
  const values = [0, 1, 2].map((row) => start.table.columns.map((column) => textOf(column, row)))
  const { pasted } = await copyThenPaste(values)
  for (const columns of [
    ['a', 'b', 'c'],
    ['x', 'day', 'flag'],
  ]) {
    const { table } = applyEdits(start, [{ edit: 'cells', rows: [2, 3, 4], columns, ...pasted }])
    const contents = (some) => some.map(({ type, values }) => ({ type, values }))
    expect(contents(table.columns.slice(-3))).toEqual(contents(start.table.columns))
  }
})

test('other programs get no formula, and the guard comes off when their text comes back', async () => {
  const values = [['=1+1', '-/-', "'+x", '-5', '-1e-9', '"a"']]
  const { held } = await copyThenPaste(values)
  expect(held).toBe(`'=1+1\t'-/-\t''+x\t-5\t-1e-9\t"""a"""`)
  expect(await new CellClipboard(async () => {}).paste(held)).toEqual({ values })
})

test('a paste that overtakes its copy gets the new cells, and a later text from elsewhere is its own', async () => {
  const clipboard = new CellClipboard(async () => {})
  const copied = clipboard.copy(new Promise((resolve) => setImmediate(resolve, [['new']])))
  expect((await clipboard.paste('old')).values).toEqual([['new']])
  await copied
  expect([await clipboard.paste('other'), await clipboard.paste('')]).toEqual([{ values: [['other']] }, { values: [] }])
})

test.each([
  [
    '"Good" start\t1\n"Bad\t2\n',
    [
      ['"Good" start', '1'],
      ['"Bad', '2'],
    ],
  ],
  [
    '"a\t1\r\n"b\t2\r\n',
    [
      ['"a', '1'],
      ['"b', '2'],
    ],
  ],
  [
    'oak\t1\n"\t2\n"\t3',
    [
      ['oak', '1'],
      ['"', '2'],
      ['"', '3'],
    ],
  ],
  ['oak\n"\n"\n', [['oak'], ['"'], ['"']]],
  [
    '"pipe\t1\nrod\t5"',
    [
      ['"pipe', '1'],
      ['rod', '5"'],
    ],
  ],
  ['1\t"two\nlines"\t2\r\n', [['1', 'two\nlines', '2']]],
  [
    '"say ""a\tb"""\t1\nc\t2',
    [
      ['say "a\tb"', '1'],
      ['c', '2'],
    ],
  ],
  [
    '"arm"\t"dose"\n"drug"\t1\n',
    [
      ['arm', 'dose'],
      ['drug', '1'],
    ],
  ],
  ['"5\\" pipe"\t"\\"q\\""\t"C:\\"', [['5" pipe', '"q"', 'C:\\']]],
  ['\r\na\r\n\r\n', [[''], ['a'], ['']]],
  [
    'a\tb\rc\td\r',
    [
      ['a', 'b'],
      ['c', 'd'],
    ],
  ],
])('%j is pasted from plain text', (text, cells) => {
  expect(pastedCells(text)).toEqual(cells)
})

test('a spreadsheet’s cells arrive whole, whatever quotation marks they hold', () => {
  const line = fc.string({ unit: fc.constantFrom('"', '""', 'a', ' b'), maxLength: 3 })
  const property = fc.property(blocksOf(line), (values) => {
    const text = values.map((row) => `${row.join('\t')}\r\n`).join('')
    expect(pastedCells(text, `<table>${'<tr height=20>'.repeat(values.length)}`)).toEqual(values)
  })
  fc.assert(property, runs)
  expect(pastedCells('"a"\t"two\n""lines"""\r\n"\t3\r\n', '<tr><tr>')).toEqual([
    ['"a"', 'two\n"lines"'],
    ['"', '3'],
  ])
})

test('a spreadsheet’s quotation marks are kept in new data too', async () => {
  const file = pastedFile('name\tn\r\n"quoted"\t1\r\n5" pipe\t2\r\n', '<tr><tr><tr>')
  const { table } = await readTable(Buffer.from(file), 'Pasted cells')
  expect([0, 1].map((row) => textOf(table.columns[0], row))).toEqual(['"quoted"', '5" pipe'])
})
