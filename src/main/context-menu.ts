import { Menu, type BrowserWindow, type MenuItemConstructorOptions } from 'electron'
import type { EditingAction, RequestOf } from '../protocol/requests'
import { redoKeys } from './menu-template'

const separator = { type: 'separator' } as const
const editing = {
  undo: ['Undo', 'CmdOrCtrl+Z'],
  redo: ['Redo', redoKeys(process.platform)[0]],
  cut: ['Cut', 'CmdOrCtrl+X'],
  copy: ['Copy', 'CmdOrCtrl+C'],
  paste: ['Paste', 'CmdOrCtrl+V'],
  selectAll: ['Select All', 'CmdOrCtrl+A'],
} as const

/** The menus of a right click. Those of text are made here, and the page lists the entries of all others. */
export class ContextMenus {
  private settle?: (index?: number) => void

  constructor(private readonly window: BrowserWindow) {
    window.webContents.on('context-menu', (_, { isEditable, selectionText, editFlags, x, y }) => {
      const { canUndo, canRedo, canCut, canCopy, canPaste, canSelectAll } = editFlags
      if (isEditable) {
        const history = [this.editingItem('undo', canUndo), this.editingItem('redo', canRedo)]
        const clipboard = [
          this.editingItem('cut', canCut),
          this.editingItem('copy', canCopy),
          this.editingItem('paste', canPaste),
        ]
        this.show([...history, separator, ...clipboard, separator, this.editingItem('selectAll', canSelectAll)], x, y)
      } else if (selectionText) this.show([this.editingItem('copy')], x, y)
    })
  }

  /** Gives the index of the chosen entry. A menu may report its closing before the click, so only the next one ends the wait. */
  choose({ items, x, y }: RequestOf<'contextMenu'>): Promise<number | undefined> {
    this.settle?.()
    const zoom = this.window.webContents.getZoomFactor()
    return new Promise((resolve) => {
      this.settle = resolve
      const template = items.map((item, index): MenuItemConstructorOptions => {
        if (item === 'separator') return separator
        return typeof item === 'string' ? this.editingItem(item) : { ...item, click: () => resolve(index) }
      })
      this.show(template, x * zoom, y * zoom)
    })
  }

  private editingItem(
    action: EditingAction | 'undo' | 'redo' | 'selectAll',
    enabled = true,
  ): MenuItemConstructorOptions {
    const [label, accelerator] = editing[action]
    return { label, accelerator, registerAccelerator: false, enabled, click: () => this.window.webContents[action]() }
  }

  private show(template: MenuItemConstructorOptions[], x: number, y: number): void {
    Menu.buildFromTemplate(template).popup({ window: this.window, x: Math.round(x), y: Math.round(y) })
  }
}
