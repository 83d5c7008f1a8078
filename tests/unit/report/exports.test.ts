import * as XLSX from '@e965/xlsx'
import { strFromU8, unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { typedNumber, typedNumbers } from '../../../src/renderer/form/typed-numbers'
import { tableClip } from '../../../src/report/clipboard'
import { resultTables } from '../../../src/report/csv'
import { documentOf } from '../../../src/report/document'
import { safeFileName } from '../../../src/report/escape'
import { figureOf } from '../../../src/report/figure'
import { chartSvg } from '../../../src/report/svg'
import { reportWord } from '../../../src/report/word'
import { tablesWorkbook } from '../../../src/report/workbook'
import { fitted, tableOf } from './samples'

test('sheets get names that Excel takes, each its own', () => {
  const titles = ['a/b:c*?[d]', 'x'.repeat(40), 'X'.repeat(40), 'contents', "''", '__proto__']
  const book = XLSX.read(tablesWorkbook(titles.map((title) => ({ title, columns: ['n'], rows: [[-1.5]] }))))
  expect(book.SheetNames).toEqual([
    'Contents',
    'a b c d',
    'x'.repeat(31),
    `${'X'.repeat(29)} 2`,
    'contents 2',
    'Table',
    'proto',
  ])
  expect(book.Sheets.proto.A2).toMatchObject({ t: 'n', v: -1.5 })
})

test('a sheet holds the longest text that Excel takes, and a longer one is refused with its place', () => {
  const book = (length: number) =>
    tablesWorkbook([
      {
        title: 'Means',
        columns: ['n', 'level'],
        rows: [
          [1, 'a'],
          [2, 'b'.repeat(length)],
        ],
      },
    ])
  expect(XLSX.read(book(32_767)).Sheets.Means.B3.v).toHaveLength(32_767)
  expect(() => book(32_768)).toThrow(
    expect.objectContaining({
      code: 'too-large',
      message: expect.stringMatching(
        /“Means” has a text of 32,768 characters in row 2 of column “level” \(“bbb.*as CSV/,
      ),
    }),
  )
  const wide = { title: 'Loadings', columns: Array(16_385).fill('x'), rows: [] }
  expect(() => tablesWorkbook([wide])).toThrow(/16,385 columns/)
})

test('text that looks like one of Excel’s escapes stays as it is', () => {
  const texts = ['Body_x0020_mass', '_x005F_x0041_', 'a\u0001b', 'a\uFFFFb']
  const { Sheets } = XLSX.read(tablesWorkbook([{ title: 'Names', columns: texts, rows: [] }]))
  expect(XLSX.utils.sheet_to_json(Sheets.Names, { header: 1 })).toEqual([texts])
})

test.each(['\uFFFF', '\uFFFE', '\uD83D', '\uDE00', '\u0001', '\u001B'])(
  '%j leaves every XML file valid',
  async (sign) => {
    // The production Char of XML 1.0.
    const forbidden = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u
    const renamed = (_, value) => (value === 'A' || value === 'p[A]' ? `p${sign}A` : value)
    const result = JSON.parse(JSON.stringify(await fitted()), renamed)
    const report = documentOf(result, { name: `Fit${sign}`, notes: sign, dataName: sign })
    const charts = report.sections.flatMap(({ blocks }) => blocks.flatMap((block) => block.charts ?? []))
    const tables = resultTables(result).map((table) => ({ ...table, title: table.title + sign }))
    const archives = [
      await reportWord(
        [report],
        charts.map(() => new Uint8Array(8)),
        'A4',
      ),
      tablesWorkbook(tables),
    ]
    const parts = archives.flatMap((archive) =>
      Object.entries(unzipSync(archive)).filter(([name]) => name.endsWith('.xml')),
    )
    const strict = new TextDecoder('utf-8', { fatal: true })
    const drawings = charts.map((chart) => figureOf({ ...chart, title: sign }, chartSvg(chart, 600)).svg)
    expect(strFromU8(unzipSync(archives[0])['word/document.xml'])).toMatch(/p[ \uFFFD]A/)
    expect(
      [...parts.map(([, bytes]) => strict.decode(bytes)), ...drawings].filter((xml) => forbidden.test(xml)),
    ).toHaveLength(0)
  },
)

test('a copied table keeps users’ text as text', () => {
  const table = tableOf(
    ['text', 'number'],
    [
      ['\\input{x} 50% a_b & <i>', -2.5e-9],
      ['=1+1', 3],
    ],
  )
  expect(tableClip(table, 'latex').text).toContain(
    '\\textbackslash{}input\\{x\\} 50\\% a\\_b \\& $<$i$>$ & $-$2.500 $\\times$ 10$^{-9}$',
  )
  expect(tableClip(table, 'word').html).not.toMatch(/<i>|>=1/)
  expect(tableClip(table, 'excel', true).text).toMatch(/\t-2,5e-9\r\n'=1\+1\t3$/)
})

test.each([
  ['../../etc/passwd', 'etc passwd'],
  ['a<b>:"c"|?*', 'a b c'],
  ['NUL', 'Lacuna NUL'],
  ['aux.v2', 'Lacuna aux.v2'],
  ['COM¹', 'Lacuna COM¹'],
  ['control', 'control'],
  ['...', 'Lacuna'],
  ['Größe 日本', 'Größe 日本'],
])('%j is saved as %j', (text, name) => {
  expect(safeFileName(text)).toBe(name)
})

test('numbers typed into the form take either decimal mark, and an ambiguous one is passed on as text', () => {
  expect(['0,9', ' 1e-8 ', '', '1,000', 'x'].map(typedNumber)).toEqual([0.9, 1e-8, undefined, '1,000', 'x'])
  expect(['0.1,0.5', '0,1; 0,5', '0.1, 0.5,', '1,2,3'].map(typedNumbers)).toEqual([
    [0.1, 0.5],
    [0.1, 0.5],
    [0.1, 0.5],
    [1, 2, 3],
  ])
})
