import { existsSync } from 'node:fs'
import { stat } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { app, dialog } from 'electron'
import { safeFileName } from '../report/escape'
import type { Context } from './context'

const dataExtensions = ['csv', 'tsv', 'txt', 'dat', 'xlsx', 'xlsm', 'xlsb', 'xls', 'ods']
export type FileKind = [name: string, extension: string]

/** The folder last used, if it is still there. Without one, Electron 43 and later start in Downloads. */
async function startingFolder({ preferences }: Context): Promise<string> {
  const { folder } = preferences.values
  if (folder && (await stat(folder).catch(() => undefined))?.isDirectory()) return folder
  try {
    return app.getPath('documents')
  } catch {
    // Windows may keep Documents on a server that is out of reach.
    return app.getPath('home')
  }
}

export async function askWhichToOpen(context: Context): Promise<string[]> {
  const { filePaths } = await dialog.showOpenDialog(context.window, {
    title: 'Open',
    defaultPath: await startingFolder(context),
    properties: ['openFile', 'multiSelections'],
    filters: [
      { name: 'Spreadsheets and projects', extensions: ['lacuna', ...dataExtensions] },
      { name: 'All files', extensions: ['*'] },
    ],
  })
  return filePaths
}

export async function askWhereToSave(
  context: Context,
  name: string,
  [kind, extension]: FileKind,
): Promise<string | undefined> {
  const { canceled, filePath } = await dialog.showSaveDialog(context.window, {
    title: `Save: ${kind}`,
    defaultPath: join(await startingFolder(context), `${safeFileName(name)}.${extension}`),
    filters: [{ name: kind, extensions: [extension] }],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  })
  if (canceled || !filePath) return undefined
  context.preferences.change({ folder: dirname(filePath) })
  // GTK's dialog adds no extension, and so has not asked about a file that has it.
  const completed = `${filePath}.${extension}`
  if (filePath.toLowerCase().endsWith(`.${extension}`)) return filePath
  return existsSync(completed) ? askWhereToSave(context, basename(filePath), [kind, extension]) : completed
}
