import { Menu, nativeTheme } from 'electron'
import type { Context } from './context'
import { menuTemplate } from './menu-template'
import { chooseFiles } from './opening'

export function installMenu(context: Context): void {
  const { window, preferences, send } = context
  const template = menuTemplate(process.platform, nativeTheme.themeSource, {
    run: (command) => send({ kind: 'command', command }),
    open: () => void chooseFiles(context),
    chooseTheme: (theme) => preferences.change({ theme: (nativeTheme.themeSource = theme) }),
    toggleFullScreen: () => window.setFullScreen(!window.isFullScreen()),
  })
  Menu.setApplicationMenu(Menu.buildFromTemplate(template))
}
