import { rename, rm } from 'node:fs/promises'
import { setTimeout as pause } from 'node:timers/promises'

// On Windows a virus scanner, the search index or OneDrive opens a file as soon as it is written, and until it lets go
// the file can be neither renamed, replaced nor removed.
const codesWhileHeld = ['EPERM', 'EACCES', 'EBUSY', 'ENOTEMPTY']
const pausesInMilliseconds = [10, 20, 40, 80, 150, 300, 400, 500, 500, 1000, 1000, 1000]

async function retrying(attempt: () => Promise<void>): Promise<void> {
  for (const milliseconds of pausesInMilliseconds) {
    try {
      return await attempt()
    } catch (error) {
      if (!codesWhileHeld.includes((error as NodeJS.ErrnoException).code ?? '')) throw error
      await pause(milliseconds)
    }
  }
  return attempt()
}

export function renameWhenFree(from: string, to: string): Promise<void> {
  return retrying(() => rename(from, to))
}

/** Removes a file or a folder, if it is there. */
export function removeWhenFree(path: string, { recursive = false } = {}): Promise<void> {
  return retrying(() => rm(path, { recursive, force: true }))
}
