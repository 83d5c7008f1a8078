import fc from 'fast-check'
import { expect, test } from 'vitest'
import type { Cell } from '../../../src/engine/result/result'
import { read, refusal } from './reading'

const settings = { seed: 14, numRuns: 200 }

test.each<[string, string, Cell[]]>([
  ['two ditto marks', 'site\tn\nA\t1\n"\t2\n"\t3\n', ['A', '"', '"']],
  ['one ditto mark', 'site,n\nA,1\n",2\nB,3\n', ['A', '"', 'B']],
  ['ditto marks in aligned columns', 'site  n\nA     1\n"     2\n"     3\n', ['A', '"', '"']],
  ['two in a row', 'site,plot,n\nA,p,1\n",",2\n",",3\n', ['A', '"', '"']],
  ['ditto marks in the last column', 'n;site\n1;A\n2;"\n3;"\n', [1, 2, 3]],
  ['ditto marks among words', 'site,kind\nA,oak\n",ash\n",elm\n', ['A', '"', '"']],
  ['ditto marks beside quoted fields', 'site,n\n"A, north",1\n",2\n",3\n', ['A, north', '"', '"']],
  ['an opening mark and an inch mark', 'item,n\n"Big,1\nnail,2\npipe 5",3\n', ['"Big', 'nail', 'pipe 5"']],
  ['a quoted nickname', 'name,n\n"Big" Joe,1\nAnn,2\n"Bo",3\n', ['"Big" Joe', 'Ann', 'Bo']],
  ['a mark that is never closed', 'name,n\nAl,1\n"Bo,2\nCy,3\nDi,4\n', ['Al', '"Bo', 'Cy', 'Di']],
])('%s swallow no rows', async (_, content, first) => {
  const { cells, codes } = await read(content)
  expect([cells[0], codes[0]]).toEqual([first, 'bare-quotes'])
})

test('bare marks are found far down a long file', async () => {
  const { table } = await read(`site,n\n${'Aberdeen,1\n'.repeat(20_000)}",2\nB,3\n",4\n`)
  expect(table.fileRows).toHaveLength(20_003)
})

test('where it cannot be told, the rows that may be swallowed are named', async () => {
  const result = await read('name,kind\n"Big,oak\nAl,ash\n5",elm\n')
  expect(result.warnings).toMatchObject([refusal('swallowed-rows', 'row 2')])
  expect((await result.remedied('swallowed-rows')).cells[1]).toEqual(['oak', 'ash', 'elm'])
})

test.each([
  ['id,note\n1,"hello\nworld, again"\n2,b\n3,c\n', ['hello\nworld, again', 'b', 'c']],
  ['id,note,n\n1,",",2\n2,", or",3\n', [',', ', or']],
  ['id,path\n1,"C:\\data\\"\n2,"D:\\"\n', ['C:\\data\\', 'D:\\']],
  ['id,note\n1,"\nlate"\n2,"b"\n', ['late', 'b']],
])('standard quoting stands in %j', async (content, notes) => {
  const { cells, codes } = await read(content)
  expect([cells[1], codes]).toEqual([notes, []])
})

test('ditto marks can be written out, among numbers too', async () => {
  const result = await read('site,dose,y\nA,5,1\n",",2\nB,",3\n",10,4\n')
  const columns = ['site', 'dose'].map((column) => ({ column, dittos: true }))
  expect((await result.remedied('ditto-marks')).cells[0]).toEqual(['A', 'A', 'B', 'B'])
  expect((await read('site,dose,y\nA,5,1\n",",2\nB,",3\n",10,4\n', { columns })).cells[1]).toEqual([5, 5, 5, 10])
  expect(result.warnings.find(({ code }) => code === 'stray-text')?.remedy).toBeUndefined()
})

const notes = fc.array(fc.stringMatching(/^g[a-z ,;"]{0,6}[z"]$/), { minLength: 2 })
const separators = fc.constantFrom(',', ';', '\t')

test('text comes back from backslashes, as R writes them', async () => {
  await fc.assert(
    fc.asyncProperty(notes, fc.constantFrom(',', ';', '\t', ' '), async (texts, separator) => {
      const rows = texts.map((text, row) => [row + 0.5, `"${text.replaceAll('"', '\\"')}"`, row])
      const { cells } = await read([['"x"', '"note"', '"n"'], ...rows].map((row) => row.join(separator)).join('\n'))
      expect(cells[1]).toEqual(texts)
    }),
    settings,
  )
})

test('a table comes back after a spreadsheet has wrapped its rows, or only those with quotation marks', async () => {
  const quote = (text: string): string => `"${text.replaceAll('"', '""')}"`
  await fc.assert(
    fc.asyncProperty(notes, separators, fc.boolean(), async (texts, separator, all) => {
      const lines = [['id', 'note', 'y'], ...texts.map((text, row) => [row, quote(text), row + 0.5])]
        .map((row) => row.join(separator))
        .map((line) => (all || line.includes('"') ? quote(line) : line))
      const { names, cells } = await read(lines.join('\r\n'))
      expect([names, cells[1]]).toEqual([['id', 'note', 'y'], texts])
    }),
    settings,
  )
})

test('ditto marks anywhere leave every row in place', async () => {
  const rows = fc.array(fc.tuple(fc.constantFrom('A', '"'), fc.constantFrom('oak', '"')), { minLength: 1 })
  await fc.assert(
    fc.asyncProperty(rows, separators, async (pairs, separator) => {
      const data = [['B', 'ash'], ...pairs].map(([site, tree], row) => [site, row + 1, tree])
      const { cells } = await read([['site', 'n', 'tree'], ...data].map((row) => row.join(separator)).join('\n'))
      expect(cells).toEqual([0, 1, 2].map((column) => data.map((row) => row[column])))
    }),
    settings,
  )
})

test.each([
  ['"id,y";;\n"1,3.5";;\n"2,4.5";;\n', ['id', 'y']],
  ['"id;y"\n"1;3,5"\n"2;4,5"\n', ['id', 'y']],
  ['"a,b"\n"u,v"\n"w,x"\n', ['a', 'b']],
  ['"""id"",""y"""\n"1,3.5"\n"2,4.5"\n', ['id', 'y']],
  ['"hours"\n"1" 3\n"2" 5\n', ['Column 1', 'hours']],
  ['"x"\n"1,5"\n"2,5"\n', ['x']],
  ['"name"\n"Berg, Ann"\n"Ek, Bo"\n', ['name']],
  ['"place"\n"Oslo, 12"\n"Rome, 14"\n"Bern, 15"\n', ['place']],
  ['"Surname, name"\n"Berg, Ann"\n"Ek, Bo"\n', ['Surname, name']],
  ['"Trial 12, run 3"\nx,y\n1,2\n3,5\n', ['x', 'y']],
])('the columns of %j', async (content, names) => {
  expect((await read(content)).names).toEqual(names)
})
