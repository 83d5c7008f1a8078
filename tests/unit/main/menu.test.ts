import { expect, test } from 'vitest'
import { menuTemplate } from '../../../src/main/menu-template'

// What Electron puts in the menus that are named by role, and the keys that it gives to roles.
const contents = { appMenu: 'about services hide hideOthers unhide quit', windowMenu: 'minimize zoom front' }
const roleKeys = { quit: 'Q', hide: 'H', close: 'W', minimize: 'M', cut: 'X', copy: 'C', paste: 'V', selectAll: 'A' }

function itemsOn(platform: NodeJS.Platform) {
  const flat = (items) =>
    items.flatMap((item) =>
      item.submenu ? flat(item.submenu) : (contents[item.role]?.split(' ').map((role) => ({ role })) ?? item),
    )
  return flat(menuTemplate(platform, 'system', { run() {}, open() {}, chooseTheme() {}, toggleFullScreen() {} }))
    .filter(({ type }) => type !== 'separator')
    .map(({ label, role, visible = true, accelerator = roleKeys[role] && `CmdOrCtrl+${roleKeys[role]}` }) => ({
      name: label ?? role,
      visible,
      keys: accelerator?.replace('CmdOrCtrl', platform === 'darwin' ? 'Cmd' : 'Ctrl'),
    }))
}
const doubled = (values) => values.filter((value, index) => value && values.indexOf(value) !== index)

test.each(['darwin', 'win32', 'linux'] as const)(
  'on %s no item or shortcut is doubled, and none is lost',
  (platform) => {
    const items = itemsOn(platform)
    const names = items.filter(({ visible }) => visible).map(({ name }) => name)
    expect([doubled(names), doubled(items.map(({ keys }) => keys))]).toEqual([[], []])
    expect(names).toEqual(expect.arrayContaining(['about', 'quit', 'cut', 'copy', 'paste', 'selectAll', 'Redo']))
  },
)

test('macOS closes and minimises by its usual keys, and has a Window menu before Help', () => {
  expect(itemsOn('darwin').map(({ keys }) => keys)).toEqual(expect.arrayContaining(['Cmd+W', 'Cmd+M', 'Cmd+Shift+Z']))
  expect(
    menuTemplate('darwin', 'system', {})
      .slice(-2)
      .map(({ role }) => role),
  ).toEqual(['windowMenu', 'help'])
})

test('Windows shows Ctrl+Y for Redo, and both keys work there and on Linux', () => {
  const redo = (platform) => itemsOn(platform).flatMap(({ name, keys }) => (name === 'Redo' ? keys : []))
  expect([redo('win32'), redo('linux')]).toEqual([
    ['Ctrl+Y', 'Ctrl+Shift+Z'],
    ['Ctrl+Shift+Z', 'Ctrl+Y'],
  ])
})
