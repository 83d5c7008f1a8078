import { readFileSync, writeFileSync } from 'node:fs'
import * as XLSX from '@e965/xlsx'
import { strToU8, zipSync } from 'fflate'
import { example, expect, numbersIn, test, type App } from './app'
import { cell, expectCells, grid } from './sheet'

const dialog = (app: App) => app.page.getByRole('dialog')
const labelled = (app: App, label: string) => app.page.getByLabel(label, { exact: true })

async function enter(app: App, label: string, text: string) {
  await labelled(app, label).fill(text)
  await labelled(app, label).press('Enter')
}

test('what is detected is shown, and an override changes the preview', async ({ app }) => {
  const text = 'Versuch 7\n\nGröße;Dosis\n1,500;-99\n2,250;3\nSumme;-96\n'
  await app.open(app.file('latin.csv', Buffer.from(text, 'latin1')))
  await app.button('Import').click()
  await expect(labelled(app, 'Separator').locator('option:checked')).toHaveText('Detected: Semicolon')
  await expect(grid(app)).toContainText('Größe')
  await app.screenshot('import')
  await enter(app, 'Rows to leave out', '6')
  await expectCells(app, [
    ['1.5', '-99'],
    ['2.25', '3'],
  ])
  await labelled(app, 'Decimal mark').selectOption({ label: 'Point (1.5)' })
  await enter(app, 'Codes for a missing value', '-99')
  await expectCells(app, [
    ['1500', ''],
    ['2250', '3'],
  ])
  await labelled(app, 'Encoding').selectOption({ label: 'Cyrillic' })
  await expect(grid(app)).toContainText('GrцЯe')
  await app.button('Undo').click()
  await expect(grid(app)).toContainText('Größe')
})

test('a logger’s labels and a typist’s ditto marks are shown, and can be settled', async ({ app }) => {
  await app.open(app.file('plots.csv', 'site,depth,ph\nSite,Water depth,Acidity\n,cm,-\nA,1,7.1\n",2,7.2\n",3,6.9\n'))
  await app.button('Import').click()
  await expect(labelled(app, 'Quotation marks in the data').locator('option:checked')).toHaveText(/Detected: Bare/)
  await expect(labelled(app, 'Rows of labels or units')).toHaveAttribute('placeholder', 'Detected: 2')
  await app.screenshot('import-labels')
  await app.button('Repeat the cell above').click()
  await enter(app, 'Rows of labels or units', '3')
  await expect(grid(app)).not.toContainText('7.1')
  await app.button('Undo').click()
  await expectCells(app, [
    ['A', '1', '7.1'],
    ['A', '2', '7.2'],
    ['A', '3', '6.9'],
  ])
})

test('a project of format 1 keeps its table until it is read anew', async ({ app }) => {
  const edits = [{ edit: 'remove-rows', rows: [4] }]
  const datasets = [{ name: 'plots.tsv', data: 'a', import: { edits }, analyses: [] }]
  const parts = {
    'manifest.json': strToU8(JSON.stringify({ format: 1, version: '0.1.0', datasets })),
    'data/a': strToU8('site\tn\nA\t1\n"\t2\n"\t3\nB\t4\n'),
  }
  await app.open(app.file('old.lacuna', Buffer.from(zipSync(parts))))
  await expectCells(app, [
    ['A', '1'],
    ['2', '3'],
  ])
  await app.screenshot('import-earlier')
  await app.button('Read them anew').click()
  await expect(app.page.getByText('1 edit of cells or rows will not be repeated')).toBeVisible()
  await expectCells(app, [
    ['A', '1'],
    ['"', '2'],
    ['"', '3'],
    ['B', '4'],
  ])
})

test('a workbook’s sheet can be chosen, and a file of the wrong kind says so', async ({ app }) => {
  const book = XLSX.utils.book_new(
    XLSX.utils.aoa_to_sheet([
      ['a', 'b'],
      [1, 2],
    ]),
    'First',
  )
  XLSX.utils.book_append_sheet(
    book,
    XLSX.utils.aoa_to_sheet([
      ['id', 'c'],
      ['007', 4],
    ]),
    'Second',
  )
  await app.open(app.file('two.ods', XLSX.write(book, { type: 'buffer', bookType: 'ods' })))
  await labelled(app, 'Sheet').selectOption('Second')
  await expectCells(app, [['007', '4']])
  await app.open(app.file('paper.csv', '%PDF-1.7\n\0\0'))
  await expect(app.page.getByRole('alert')).toContainText('PDF')
})

test('a stray cell is named, blocks the model, and is corrected in place; spellings are merged', async ({ app }) => {
  await app.open(app.file('lamps.csv', 'time,maker\n2,Acme\n6,acme\n4x,Bolt\n8,Bolt\n5,Acme\n'))
  await expect(app.page.getByRole('main')).toContainText('“4x” in row 4')
  await app.button(/^Merge/).click()
  await app.chooseModel('Lifetime distribution')
  await app.field('Time').selectOption('time')
  await expect(app.report).toContainText('row 4')
  await app.button('lamps.csv').click()
  await cell(app, 2, 0).click()
  await app.page.keyboard.type('4\n')
  await expectCells(app, [
    ['2', 'Acme'],
    ['6', 'Acme'],
    ['4', 'Bolt'],
    ['8', 'Bolt'],
    ['5', 'Acme'],
  ])
  await expect(app.page.getByRole('main').getByRole('status')).toHaveCount(0)
  await expect(grid(app).locator('thead')).toContainText('number')
})

test('an empty sheet is typed and pasted into, by keyboard', async ({ app }) => {
  await app.button(/^Type data/).click()
  await cell(app, 0, 0).click()
  for (const key of 'A Tab 4 7 Enter B Tab 3 8 Enter'.split(' ')) await app.page.keyboard.press(key)
  await expectCells(app, [
    ['A', '47', ''],
    ['B', '38', ''],
  ])
  await app.electron.evaluate(({ clipboard }) => clipboard.writeText('AB\t8\r\nO\t54\r\n'))
  await app.page.keyboard.press('ControlOrMeta+v')
  await expect(app.page.getByText('4 rows, 3 columns')).toBeVisible()
  await app.chooseModel('Allele frequencies')
  await expect(app.table('fit')).toContainText('−182.9029')

  await app.electron.evaluate(({ clipboard }) => clipboard.writeText('dose\tgroup\n0,5\ta\n1,25\tb\n'))
  await app.menu('paste')
  await expectCells(app, [
    ['0.5', 'a'],
    ['1.25', 'b'],
  ])
  await cell(app, 0, 0).click()
  await app.page.keyboard.press('Shift+ArrowDown')
  await app.page.keyboard.press('ControlOrMeta+c')
  await expect.poll(() => app.electron.evaluate(({ clipboard }) => clipboard.readText())).toMatch(/^0\.5\s+1\.25$/)
})

test('columns are computed, reordered, filtered and reshaped, and all of it is undone and redone', async ({ app }) => {
  await app.open(app.file('wide.csv', 'arm,week0,week4\ndrug,10,14\ncontrol,11,12\ndrug,9,20\n'))
  await app.button('Add column').click()
  await dialog(app).getByLabel('Name').fill('gain')
  await enter(app, 'Formula', 'week4 - wek0')
  await expect(dialog(app).getByRole('alert')).toContainText('Did you mean “week0”?')
  await enter(app, 'Formula', 'week4 - week0')
  await cell(app, 0, 2).click()
  await app.page.keyboard.type('15\n')
  await expect(cell(app, 0, 3)).toHaveText('5')

  await grid(app).getByRole('button', { name: /^arm/ }).click()
  await app.button('Make drug the first').click()
  await expect(labelled(app, 'Levels').locator('input').first()).toHaveValue('drug')
  await app.button('Filter').click()
  await enter(app, 'Keep the rows where', 'gain < 10')
  await expect(app.page.getByText('2 of 3 rows')).toBeVisible()
  await app.screenshot('column')
  await app.button('Wide to long').click()
  for (const name of ['week0', 'week4']) await dialog(app).getByLabel(name).check()
  await app.screenshot('reshape')
  await app.button('Reshape').click()
  const long = [
    ['drug', '5', '0', '10'],
    ['drug', '5', '4', '15'],
    ['control', '1', '0', '11'],
    ['control', '1', '4', '12'],
  ]
  await expectCells(app, long)

  for (let step = 0; step < 5; step++) await app.button('Undo').click()
  await expectCells(app, [
    ['drug', '10', '14'],
    ['control', '11', '12'],
    ['drug', '9', '20'],
  ])
  for (let step = 0; step < 5; step++) await app.menu('redo')
  await expectCells(app, long)
  const exported = await app.saveAs('long.csv', () => app.button('Export the data as CSV').click())
  expect(readFileSync(exported, 'utf8')).toContain('arm,gain,time,value\r\ndrug,5,0,10\r\n')
})

test('analyses follow a renamed column, go stale with their data, and survive a reload', async ({ app }) => {
  const path = app.file('lamps.csv', 'time,status\n2,1\n6,0\n')
  await app.open(path)
  await app.chooseModel('Lifetime distribution')
  await app.choose('Distribution', 'Exponential')
  await app.expectStatus('fitted')
  await app.button('lamps.csv').click()
  await app.button('Column').click()
  await enter(app, 'Name', 'hours lit')
  await expect(app.page.getByRole('img', { name: 'Out of date' })).toBeVisible()

  writeFileSync(path, 'time,status\n2,1\n6,0\n12,1\n')
  await app.button('Reload from file').click()
  await expect(app.page.getByText('3 rows, 2 columns')).toBeVisible()
  await app.page.getByRole('img', { name: 'Out of date' }).click()
  await expect(app.field('Time')).toHaveValue('hours lit')
  expect(numbersIn(await app.exportCsv(), 'rate')[0]).toBeCloseTo(2 / 20, 6)
})

test('a column made text keeps its spellings', async ({ app }) => {
  await app.open(app.file('plots.csv', 'plot,y\n1.1,3\n1.10,4\n'))
  await app.button('Column').click()
  await labelled(app, 'Type').selectOption('text')
  await expectCells(app, [
    ['1.1', '3'],
    ['1.10', '4'],
  ])
})

test('a million rows open, can be cancelled, and scroll to the last', async ({ app }) => {
  const lines = Array.from(
    { length: 1_000_000 },
    (_, row) => `${row + 1},${(row % 977) / 8},g${row % 7},${row % 13}.25,${row % 2}`,
  )
  const path = app.file('large.csv', `id,x,group,y,z\n${lines.join('\n')}\n`)
  if (process.platform === 'win32') await app.open(path)
  else {
    // The engine is held still, which Windows cannot do, so that the reading cannot end before Cancel is pressed.
    const engine = await app.engineProcess()
    process.kill(engine, 'SIGSTOP')
    await app.open(path)
    await app.page.getByRole('region', { name: 'Progress' }).getByRole('button', { name: 'Cancel' }).click()
    process.kill(engine, 'SIGCONT')
    await app.button('Try again').click()
  }
  await expect(app.page.getByText('1,000,000 rows, 5 columns')).toBeVisible()
  await cell(app, 0, 0).click()
  await app.page.keyboard.press('ControlOrMeta+ArrowDown')
  await expect(grid(app).locator('td.active')).toHaveText('1000000')
  expect(await grid(app).locator('tr').count()).toBeLessThan(40)
  await app.open(example('fans.csv'))
  await expect(app.page.getByText('70 rows, 2 columns')).toBeVisible()
})
