import { app, nativeTheme } from 'electron'
import { appId } from '../../package.json'
import { version } from '../engine'
import type { Context } from './context'
import { Engine } from './engine'
import { answerWindow } from './ipc'
import { installMenu } from './menu'
import { filesAmong, openPaths } from './opening'
import { declareScheme, servePages } from './pages'
import { Preferences } from './preferences'
import { restrictPages } from './security'
import { Store } from './store'
import { openWindow } from './window'

function start(): Context {
  restrictPages()
  servePages()
  const [store, preferences] = [new Store(), new Preferences()]
  nativeTheme.themeSource = preferences.values.theme
  const context: Context = { ...openWindow(preferences), store, preferences, engine: new Engine(store) }
  context.engine.start()
  answerWindow(context)
  installMenu(context)
  // Without a listener, Electron would quit before the preferences are written.
  app.on('window-all-closed', () => undefined)
  context.window.on('closed', () => preferences.written.then(() => app.quit()))
  return context
}

function run(): void {
  declareScheme()
  const started = app.whenReady().then(start)
  const open = async (paths: string[]): Promise<void> => {
    const context = await started
    if (context.window.isDestroyed()) return
    if (context.window.isMinimized()) context.window.restore()
    context.window.focus()
    await openPaths(context, paths)
  }
  app.on('second-instance', (_, words, folder) => void open(filesAmong(words, folder)))
  // macOS hands over a double-clicked file in this way, even before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault()
    void open([path])
  })
  void open(filesAmong(process.argv, process.cwd()))
}

app.setName('Lacuna')
// The id of the installer's shortcuts, so that a pinned Lacuna and its window share a place on the taskbar.
if (process.platform === 'win32' && app.isPackaged) app.setAppUserModelId(appId)
app.setAboutPanelOptions({ applicationName: 'Lacuna', applicationVersion: version, copyright: 'MIT licence' })
if (app.requestSingleInstanceLock()) run()
else app.quit()
