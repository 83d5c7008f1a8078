import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { strFromU8, unzipSync } from 'fflate'
import { App, expect, test } from './app'
import { cell, expectCells, grid } from './sheet'

/** Where each dialog would start. Both are cancelled. */
async function startingPaths(app: App) {
  await app.openExample('fans')
  await app.electron.evaluate(({ dialog }) => {
    globalThis.paths = []
    dialog.showOpenDialog = dialog.showSaveDialog = async (_, { defaultPath }) => {
      globalThis.paths.push(defaultPath)
      return { canceled: true, filePaths: [] }
    }
  })
  const paths = () => app.electron.evaluate(() => globalThis.paths)
  for (const [index, id] of ['open', 'export-pdf'].entries()) {
    await app.menu(id)
    await expect.poll(paths).toHaveLength(index + 1)
  }
  return paths()
}

test('the last folder and the window’s place are remembered between launches', async ({ app }, info) => {
  const bounds = ({ electron }: App) =>
    electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds())
  const path = app.file('my études/small.csv', 'x\n1\n')
  await app.open(path)
  await expect(cell(app, 0, 0)).toHaveText('1')
  const place = { x: 30, y: 50, width: 970, height: 600 }
  await app.electron.evaluate(({ BrowserWindow }, place) => BrowserWindow.getAllWindows()[0].setBounds(place), place)
  await expect.poll(() => bounds(app)).toEqual(place)
  await app.electron.evaluate(({ app }) => app.quit())
  await app.closed

  const again = await App.launch(info, [], { resized: false })
  expect(await bounds(again)).toEqual(place)
  expect(await startingPaths(again)).toEqual([dirname(path), join(dirname(path), 'Diesel engine fans.pdf')])
  rmSync(dirname(path), { recursive: true })
  expect((await startingPaths(again))[0]).toBe(await again.electron.evaluate(({ app }) => app.getPath('documents')))
  await again.close()
})

// Playwright's keys go straight to the page, past the menus and the keyboard's layout.
test('the system’s own keys open menus, redo and compose accents in the sheet', async ({ app }) => {
  test.skip(process.platform !== 'linux' || !process.env.DISPLAY, 'it needs xdotool')
  const window = await app.electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].getNativeWindowHandle().readUInt32LE(0),
  )
  const press = (keys: string) => execFileSync('xdotool', ['key', '--delay', '100', ...keys.split(' ')])
  await app.open(app.file('small.csv', 'arm,dose\na,1\nb,2\n'))
  await cell(app, 0, 0).click()
  execFileSync('xdotool', ['windowfocus', '--sync', String(window)])
  await app.electron.evaluate(({ Menu }) => {
    Menu.getApplicationMenu().items[0].submenu.once('menu-will-show', () => (globalThis.isFileMenuShown = true))
  })
  press('alt+f')
  await expect.poll(() => app.electron.evaluate(() => globalThis.isFileMenuShown)).toBe(true)
  press('Escape Escape')
  await expect(app.page.getByLabel('Cell', { exact: true })).toHaveValue(' ')
  await expect(app.button('Undo')).toBeDisabled()

  await cell(app, 1, 0).click()
  press('x Return')
  await expectCells(app, [
    ['a', '1'],
    ['x', '2'],
  ])
  for (const redo of ['ctrl+y', 'ctrl+shift+z']) {
    press('ctrl+z')
    await expect(cell(app, 1, 0)).toHaveText('b')
    press(redo)
    await expect(cell(app, 1, 0)).toHaveText('x')
  }
  await cell(app, 0, 0).click()
  press('dead_acute e t Return')
  await expect(cell(app, 0, 0)).toHaveText('ét')
})

test('an input method composes from the first key, and a cell that is being typed is saved', async ({ app }) => {
  await app.open(app.file('small.csv', 'arm,dose\na,1\nb,2\n'))
  await cell(app, 0, 0).click()
  const session = await app.page.context().newCDPSession(app.page)
  await session.send('Input.imeSetComposition', { text: 'にほん', selectionStart: 3, selectionEnd: 3 })
  await session.send('Input.insertText', { text: '日本' })
  await expect(app.page.getByLabel('Cell', { exact: true })).toHaveValue('日本')
  await app.screenshot('typing')
  const path = await app.saveAs('typed.lacuna', () => app.menu('save'))
  expect(strFromU8(unzipSync(readFileSync(path))['manifest.json'])).toContain('"日本"')
  await expect(cell(app, 0, 0)).toHaveText('日本')
  await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.selectAll())
  await expect(app.page.locator('td[aria-selected=true]')).toHaveCount(4)
})

test('an entry outlasts scrolling and a visit to another window, and can be undone while it is typed', async ({
  app,
}) => {
  const { keyboard, mouse } = app.page
  await app.open(app.file('long.csv', `x,y\n${'7,8\n'.repeat(500)}`))
  await cell(app, 0, 0).click()
  await keyboard.type('12')
  await mouse.wheel(0, 2000)
  await expect(grid(app)).toHaveJSProperty('scrollTop', 2000)
  await expect(app.page.locator('td.active')).toHaveCount(0)
  await keyboard.type('3')
  await expect(app.page.locator('td.active')).toHaveCount(1)
  // Playwright makes the page believe that it always has the focus.
  const session = await app.page.context().newCDPSession(app.page)
  await session.send('Emulation.setFocusEmulationEnabled', { enabled: false })
  await app.electron.evaluate(({ BrowserWindow }) => {
    const [window] = BrowserWindow.getAllWindows()
    for (const turn of ['focusOnWebView', 'blurWebView', 'focusOnWebView']) window[turn]()
  })
  await keyboard.type('4\n')
  await expect(cell(app, 0, 0)).toHaveText('1234')
  for (const key of ['5', 'ControlOrMeta+z', 'ArrowDown', '6', 'Enter', 'Shift+ArrowDown']) await keyboard.press(key)
  await expect(cell(app, 2, 0)).toHaveText('6')
  await expect(cell(app, 1, 0)).toHaveText('7')
  await expect(app.page.locator('td[aria-selected=true]')).toHaveCount(2)

  await app.menu('new-sheet')
  await expect(app.page.getByLabel('Cell', { exact: true })).toBeFocused()
})
