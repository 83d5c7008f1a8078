import type { MenuItemConstructorOptions as Item } from 'electron'
import type { Command } from '../protocol/bridge'

const separator = { type: 'separator' } as const
const themes = { system: 'Follow the System', light: 'Light', dark: 'Dark' } as const
export type Theme = keyof typeof themes

export interface MenuActions {
  run(command: Command): void
  open(): void
  chooseTheme(theme: Theme): void
  toggleFullScreen(): void
}

/** The one that the menu shows comes first. */
export function redoKeys(platform: NodeJS.Platform): string[] {
  const keys = ['CmdOrCtrl+Shift+Z', 'Ctrl+Y']
  return platform === 'darwin' ? keys.slice(0, 1) : platform === 'win32' ? keys.reverse() : keys
}

/** The menu bar, as each system's users expect it. On macOS, About and Quit belong to the app's own menu. */
export function menuTemplate(platform: NodeJS.Platform, theme: Theme, actions: MenuActions): Item[] {
  const onMac = (mac: Item[], others: Item[] = []): Item[] => (platform === 'darwin' ? mac : others)
  const item = (label: string, command: Command, accelerator?: string): Item => ({
    id: command,
    label,
    accelerator,
    click: () => actions.run(command),
  })
  // An item has one shortcut, but that of a hidden item works too.
  const redoItems = redoKeys(platform).map((keys, index): Item => ({
    ...item('Redo', 'redo', keys),
    ...(index > 0 && { id: undefined, visible: false }),
  }))
  const themeItems = (Object.keys(themes) as Theme[]).map((key): Item => ({
    id: `theme-${key}`,
    label: themes[key],
    type: 'radio',
    checked: key === theme,
    click: () => actions.chooseTheme(key),
  }))
  return [
    ...onMac([{ role: 'appMenu' }]),
    {
      label: '&File',
      submenu: [
        item('New Project', 'new-project', 'CmdOrCtrl+N'),
        { id: 'open', label: 'Open…', accelerator: 'CmdOrCtrl+O', click: actions.open },
        ...onMac([separator, { role: 'close' }]),
        item('Save Project', 'save', 'CmdOrCtrl+S'),
        item('Save Project As…', 'save-as', 'CmdOrCtrl+Shift+S'),
        separator,
        item('Paste Cells as New Data', 'paste', 'CmdOrCtrl+Shift+V'),
        item('New Empty Sheet', 'new-sheet', 'CmdOrCtrl+T'),
        item('Reload Data from File', 'reload', 'CmdOrCtrl+R'),
        item('Start Page, Recent Files and Examples', 'start', 'CmdOrCtrl+Shift+H'),
        separator,
        item('Export Report as PDF…', 'export-pdf', 'CmdOrCtrl+P'),
        item('Export Tables as CSV…', 'export-csv', 'CmdOrCtrl+E'),
        item('Export…', 'export', 'CmdOrCtrl+Shift+E'),
        item('Export Data as CSV…', 'export-data'),
        ...onMac([], [separator, { role: 'quit' }]),
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('Undo', 'undo', 'CmdOrCtrl+Z'),
        ...redoItems,
        separator,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ],
    },
    {
      label: '&Analysis',
      submenu: [
        item('Fit', 'fit', 'CmdOrCtrl+Enter'),
        item('Cancel', 'cancel', 'CmdOrCtrl+.'),
        item('Compare Analyses', 'compare'),
      ],
    },
    {
      label: '&View',
      submenu: [
        { label: 'Theme', submenu: themeItems },
        separator,
        { role: 'zoomIn' },
        // On many keyboards "+" is Shift and "=".
        { role: 'zoomIn', accelerator: 'CmdOrCtrl+=', visible: false },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        // macOS shows an item with the role twice (electron/electron#52821).
        ...onMac(
          [{ label: 'Toggle Full Screen', accelerator: 'Ctrl+Cmd+F', click: actions.toggleFullScreen }],
          [{ role: 'togglefullscreen' }],
        ),
      ],
    },
    ...onMac([{ role: 'windowMenu' }]),
    { label: '&Help', role: 'help', submenu: [item('Manual', 'help', 'F1'), ...onMac([], [{ role: 'about' }])] },
  ]
}
