import { statSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { failureOf } from '../engine'
import type { Context } from './context'
import { askWhichToOpen } from './dialogs'
import { readUserFile } from './disk'
import { adopt } from './project/parts'

async function openPath({ store, engine, preferences, send }: Context, path: string): Promise<void> {
  preferences.change({ folder: dirname(path) })
  const [name, bytes] = [basename(path), await readUserFile(path)]
  if (/\.lacuna$/i.test(path)) {
    const project = await engine.call('readProject', { content: bytes, name })
    send({ kind: 'project', location: store.locate(path), datasets: adopt(store, project) })
  } else send({ kind: 'opened', source: store.addFile({ name, bytes, path }) })
  preferences.noteRecent(path)
}

/** Opens data files and projects from a dialog, a drop, the command line or the system. */
export async function openPaths(context: Context, paths: string[]): Promise<void> {
  for (const path of paths)
    await openPath(context, path).catch((error) => context.send({ kind: 'failure', failure: failureOf(error) }))
}

export async function chooseFiles(context: Context): Promise<undefined> {
  await openPaths(context, await askWhichToOpen(context))
}

/** The files on a command line, which also holds switches and perhaps the app's folder. A file manager may give URLs. */
export function filesAmong(words: string[], folder: string): string[] {
  return words.slice(1).flatMap((word) => {
    try {
      const path = word.startsWith('file://') ? fileURLToPath(word) : resolve(folder, word)
      return !word.startsWith('-') && statSync(path).isFile() ? path : []
    } catch {
      return []
    }
  })
}
