import { expect, test } from './app'
import { cell, expectCells, grid } from './sheet'

const texts = ['-/-', '=1+1', "'-x", '"', '"Good" start', '"a"', 'two\nlines', 'a\tb', '', '1.10']
const csv = `id,call,copy\n${texts.map((text, row) => `${row},"${text.replaceAll('"', '""')}",`).join('\n')}\n`

test('copy then paste leaves every text as it was', async ({ app }) => {
  const press = async (keys: string) => {
    for (const key of keys.split(' ')) await app.page.keyboard.press(key)
  }
  await app.open(app.file('calls.csv', csv))
  await cell(app, 0, 1).click()
  await press('ControlOrMeta+Shift+ArrowDown ControlOrMeta+c ArrowRight ControlOrMeta+v')
  await expectCells(
    app,
    texts.map((text, row) => [String(row), text, text]),
  )
  expect(await app.clipboardText()).toMatch(/^'-\/-\r\n'=1\+1\r\n''-x\r\n/)

  // Keys pressed faster than the engine answers act on the cells that they were pressed in.
  await cell(app, 0, 2).click()
  await press('Delete ArrowDown ControlOrMeta+x ArrowDown ControlOrMeta+v')
  await expectCells(
    app,
    texts.map((text, row) => [String(row), text, ['', '', '=1+1'][row] ?? text]),
  )

  // In a field and in new data, too, the guard is gone.
  await cell(app, 0, 1).click()
  await press('ControlOrMeta+c')
  await expect.poll(() => app.clipboardText()).toBe("'-/-")
  await press('ArrowRight Enter ControlOrMeta+v Enter')
  await expect(cell(app, 0, 2)).toHaveText('-/-')
  await cell(app, 6, 2).dblclick()
  await press('! Enter')
  await expect.poll(() => cell(app, 6, 2).textContent()).toBe('two\nlines!')
  await cell(app, 0, 0).click()
  await cell(app, 1, 1).click({ modifiers: ['Shift'] })
  await app.rightClick(cell(app, 0, 1), 'Copy with Column Names')
  await expect.poll(() => app.clipboardText()).toMatch(/^id\tcall/)
  await app.menu('paste')
  await expectCells(app, [
    ['0', '-/-'],
    ['1', '=1+1'],
  ])
})

test('pasted rows that begin with a quotation mark stay rows', async ({ app }) => {
  await app.button(/^Type data/).click()
  await cell(app, 0, 0).click()
  await app.electron.evaluate(({ clipboard }) => clipboard.writeText('"Good\t1\r\n"\t2\r\n"Fair" at best\t3\r\n'))
  await app.page.keyboard.press('ControlOrMeta+v')
  await expectCells(app, [
    ['"Good', '1', ''],
    ['"', '2', ''],
    ['"Fair" at best', '3', ''],
  ])
  await app.page.keyboard.press('ControlOrMeta+a')
  await expect(grid(app).locator('td[aria-selected=true]')).toHaveCount(9)
})
