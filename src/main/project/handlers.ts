import { dirname, join } from 'node:path'
import { app, dialog } from 'electron'
import { failureOf } from '../../engine'
import type { Context } from '../context'
import { askWhereToSave } from '../dialogs'
import { writeUserFile } from '../disk'
import type { Handlers } from '../handlers'
import { openPaths } from '../opening'
import { adopt, partsOf, resultsOf } from './parts'
import { Recovery } from './recovery'

type ProjectRequest = 'history' | 'openRecent' | 'sync' | 'save' | 'recover' | 'settleRecovery' | 'quit'

/** Saving, autosaving, recovering and closing. */
export function projectHandlers(context: Context): Pick<Handlers, ProjectRequest> {
  const { store, engine, window, preferences, send } = context
  const recovery = new Recovery(join(app.getPath('userData'), 'recovery'), (error) => {
    const message = `Your work could not be autosaved, so save it yourself. ${failureOf(error).message}`
    send({ kind: 'failure', failure: { code: 'autosave', message } })
  })
  let heldResults: string[] = []

  // The window decides, since only it knows of the very latest change. One that has hung is closed, and its autosave stays.
  let responsive = true
  window.on('unresponsive', () => (responsive = false))
  window.on('responsive', () => (responsive = true))
  window.on('close', (event) => {
    if (!responsive || window.webContents.isCrashed() || window.webContents.isLoading()) return
    event.preventDefault()
    send({ kind: 'command', command: 'quit' })
  })
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason !== 'crashed' && reason !== 'oom') return
    dialog.showErrorBox(
      'Lacuna has to close',
      'Its window stopped working. Open Lacuna again, and it will offer your unsaved work back.',
    )
    window.destroy()
  })

  return {
    history: () => ({
      recent: preferences.values.recent.map((path) => ({ ...store.locate(path), folder: dirname(path) })),
      recoverable: recovery.list(),
      paper: preferences.values.paper,
      semicolons: preferences.values.semicolons,
    }),
    openRecent: ({ location }) => void openPaths(context, [store.pathOf(location)]),
    sync({ datasets, unsaved }) {
      const results = resultsOf(datasets)
      for (const result of heldResults) if (!results.includes(result)) store.forgetResult(result)
      heldResults = results
      window.setDocumentEdited(unsaved)
      if (unsaved && datasets.length > 0) recovery.keep(partsOf(store, datasets))
      else void recovery.clear()
      return undefined
    },
    async save({ datasets, location, name }) {
      const parts = partsOf(store, datasets)
      const path = location ? store.pathOf(location) : await askWhereToSave(context, name, ['Lacuna project', 'lacuna'])
      if (path === undefined) return undefined
      await writeUserFile(path, await engine.call('zipProject', { parts }))
      preferences.noteRecent(path)
      return store.locate(path)
    },
    async recover({ id }) {
      const project = await engine.call('readProject', { content: await recovery.read(id), name: 'The unsaved work' })
      return adopt(store, project)
    },
    async settleRecovery({ id, kept }) {
      await (kept ? recovery.takeOver(id) : recovery.discard(id))
      return undefined
    },
    async quit() {
      await recovery.clear()
      window.destroy()
      return undefined
    },
  }
}
