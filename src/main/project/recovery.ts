import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { mkdir, readdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { manifestPart, type Manifest, type Parts } from '../../files/project/manifest'
import type { Recoverable } from '../../protocol/replies'
import { writeUserFile } from '../disk'
import { removeWhenFree, renameWhenFree } from '../held-files'

const millisecondsOfDelay = 1000
const subfolders = ['data', 'results']

async function partNames(folder: string): Promise<string[]> {
  const lists = subfolders.map(async (name) => (await readdir(join(folder, name))).map((file) => `${name}/${file}`))
  return (await Promise.all(lists)).flat()
}

/**
 * Unsaved work, kept as an unzipped project with a folder for each run of the app. Files and results never change under
 * their names, so each is written once, and replacing the manifest moves the whole project on at one stroke.
 */
export class Recovery {
  private readonly own: string
  private waiting?: Parts
  private timer?: NodeJS.Timeout
  private writing: Promise<unknown> = Promise.resolve()

  constructor(
    private readonly root: string,
    private readonly onFailure: (error: unknown) => void,
  ) {
    this.own = join(root, String(Date.now()))
  }

  /** What earlier runs left behind, latest first. */
  list(): Recoverable[] {
    const names = existsSync(this.root)
      ? readdirSync(this.root).filter((name) => join(this.root, name) !== this.own)
      : []
    return names
      .sort()
      .reverse()
      .flatMap((id) => {
        try {
          const path = join(this.root, id, manifestPart)
          const { datasets }: Manifest = JSON.parse(readFileSync(path, 'utf8'))
          return { id, time: statSync(path).mtimeMs, names: datasets.map(({ name }) => name) }
        } catch {
          return []
        }
      })
  }

  async read(id: string): Promise<Parts> {
    const folder = join(this.root, id)
    const names = [...(await partNames(folder)), manifestPart]
    return new Map(await Promise.all(names.map(async (name) => [name, await readFile(join(folder, name))] as const)))
  }

  discard(id: string): Promise<void> {
    return removeWhenFree(join(this.root, id), { recursive: true })
  }

  /** Makes recovered work this run's own, so that there is no moment without a copy of it. */
  takeOver(id: string): Promise<void> {
    return this.after(async () => {
      await removeWhenFree(this.own, { recursive: true })
      await renameWhenFree(join(this.root, id), this.own)
    })
  }

  keep(parts: Parts): void {
    this.waiting = parts
    this.timer ??= setTimeout(() => {
      this.timer = undefined
      void this.after(() => this.write())
    }, millisecondsOfDelay)
  }

  /** For when the work is saved, or the user gives it up. */
  clear(): Promise<void> {
    this.waiting = undefined
    return this.after(async () => {
      await removeWhenFree(join(this.own, manifestPart))
      await removeWhenFree(this.own, { recursive: true })
    })
  }

  private after(work: () => Promise<void>): Promise<void> {
    return (this.writing = this.writing.then(work).catch(this.onFailure))
  }

  private async write(): Promise<void> {
    const parts = this.waiting
    if (!parts) return
    for (const name of subfolders) await mkdir(join(this.own, name), { recursive: true })
    const present = await partNames(this.own)
    for (const [name, bytes] of parts) if (!present.includes(name)) await writeUserFile(join(this.own, name), bytes)
    for (const name of present) if (!parts.has(name)) await removeWhenFree(join(this.own, name))
  }
}
