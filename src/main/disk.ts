import { access, constants, open, readFile, realpath, stat } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { quoted, Refusal } from '../engine'
import { causeOf } from '../files/file-faults'
import { removeWhenFree, renameWhenFree } from './held-files'

export async function readUserFile(path: string): Promise<Uint8Array> {
  try {
    return await readFile(path)
  } catch (error) {
    throw new Refusal(
      'unreadable-file',
      `${quoted(basename(path))} could not be opened: ${causeOf(error, 'it is no longer there')}.`,
    )
  }
}

async function flushFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r')
  await handle.sync().finally(() => handle.close())
}

async function replace(link: string, content: string | Uint8Array): Promise<void> {
  const path = await realpath(link).catch(() => link)
  const old = await stat(path).catch(() => undefined)
  if (old) await access(path, constants.W_OK)
  // Always the same name, so that the next save clears up after one that was cut short.
  const temporary = join(dirname(path), `.${basename(path)}.saving`)
  await removeWhenFree(temporary)
  const file = await open(temporary, 'wx', old?.mode)
  try {
    await file
      .writeFile(content)
      .then(() => file.sync())
      .finally(() => file.close())
    await renameWhenFree(temporary, path)
  } catch (error) {
    await removeWhenFree(temporary).catch(() => undefined)
    throw error
  }
  // Windows cannot flush a folder, and does not need to.
  await flushFolder(dirname(path)).catch(() => undefined)
}

let lastWrite: Promise<unknown> = Promise.resolve()

/** Writes beside the file, flushes and renames, so that whatever happens the old file or the new one is whole. */
export async function writeUserFile(path: string, content: string | Uint8Array): Promise<void> {
  const written = lastWrite.then(() => replace(path, content))
  lastWrite = written.catch(() => undefined)
  await written.catch((error) => {
    const message = `${quoted(basename(path))} could not be saved: ${causeOf(error, 'its folder is no longer there')}.`
    throw new Refusal('unwritable-file', `${message} Any earlier file is unchanged. Try another place.`)
  })
}
