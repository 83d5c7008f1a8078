import { expect, test } from './app'
import { cell, expectCells } from './sheet'

test('the sheet has a menu, which acts on the selection that was clicked in', async ({ app }) => {
  await app.open(app.file('small.csv', 'arm,dose\na,1\nb,2\nc,3\n'))
  expect(await app.rightClick(cell(app, 1, 1), 'Cut')).toEqual(expect.arrayContaining(['Remove Row', '(Undo)']))
  await expectCells(app, [
    ['a', '1'],
    ['b', ''],
    ['c', '3'],
  ])
  await app.rightClick(cell(app, 2, 1), 'Paste')
  await expect(cell(app, 2, 1)).toHaveText('2')
  await cell(app, 0, 0).click()
  await cell(app, 1, 0).click({ modifiers: ['Shift'] })
  await app.rightClick(cell(app, 1, 0), 'Remove 2 Rows')
  await expectCells(app, [['c', '2']])
  await app.rightClick(app.button(/^dose/), 'Column Name, Type and Levels')
  await expect(app.page.getByLabel('Name', { exact: true })).toHaveValue('dose')
})

test('text fields, tables and charts have menus, and nothing is copied from an old report', async ({ app }) => {
  await app.openExample('sleepstudy')
  await app.rightClick(app.table('fit'), 'Copy Table for Excel')
  await expect.poll(() => app.clipboardText()).toContain('-871.8141')

  await app.rightClick(app.field('Formula'), 'Select All')
  expect(await app.rightClick(app.field('Formula'), 'Copy')).toEqual(expect.arrayContaining(['(Undo)', 'Cut', 'Paste']))
  await expect.poll(() => app.clipboardText()).toBe('Reaction ~ Days + (Days | Subject)')

  const chart = app.page.locator('figure').first()
  await app.rightClick(chart, 'Copy Chart')
  await expect(app.page.getByText('Copied the chart')).toBeVisible()
  const width = await app.electron.evaluate(async ({ clipboard, ClipboardItem }) => {
    if (!ClipboardItem) return clipboard.readImage().getSize().width
    const [item] = await clipboard.read()
    return new DataView(await (await item.getType('image/png')).arrayBuffer()).getUint32(16)
  })
  expect(width).toBe(1950)
  await app.rightClick(chart, 'Save Chart…')
  await app.page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click()

  await app.unfold('Uncertainty')
  await app.choose('Intervals', 'Bootstrap')
  await app.expectStatus('stale')
  expect(await app.rightClick(chart)).toEqual(['(Copy Chart)', '(Save Chart…)'])
  expect(await app.rightClick(app.table('fit'))).toContain('(Copy Table for Word)')
})

test('the list renames, duplicates and removes the analysis that was clicked', async ({ app }) => {
  const entries = app.page.getByRole('navigation').locator('li:not(.muted) button')
  await app.openExample('fans')
  await app.rightClick(entries.first(), 'Duplicate')
  await expect(entries).toHaveCount(2)
  await app.rightClick(entries.first(), 'Rename…')
  await expect(app.page.getByRole('dialog').getByLabel('Name')).toBeFocused()
  await app.screenshot('rename')
  await app.page.keyboard.type('Weibull & co\n')
  await expect(entries).toHaveText(['Weibull & co', 'Diesel engine fans 2'])
  await app.rightClick(entries.last(), 'Remove…')
  await app.button('Remove').click()
  await expect(entries).toHaveText(['Weibull & co'])
  expect(await app.rightClick(app.button('fans.csv'), 'Remove…')).toContain('(Reload from File)')
  await app.button('Remove').click()
  await expect(app.button('fans.csv')).toBeHidden()
})
