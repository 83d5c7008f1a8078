import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { app } from 'electron'
import { z } from 'zod'
import { paperSchema } from '../protocol/requests'
import { writeUserFile } from './disk'

const letterCountries = ['US', 'CA', 'MX', 'PH', 'CL', 'CO']
const mostRecent = 8

/** Anything missing or unreadable falls back on its default. */
const schema = z.object({
  theme: z.enum(['system', 'light', 'dark']).catch('system'),
  paper: paperSchema.catch(() => (letterCountries.includes(app.getLocaleCountryCode()) ? 'Letter' : 'A4')),
  semicolons: z.boolean().catch(false),
  recent: z.array(z.string()).catch([]),
  folder: z.string().optional().catch(undefined),
  place: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).optional().catch(undefined),
  maximized: z.boolean().catch(false),
})
type Values = z.infer<typeof schema>

/** What is remembered from one run to the next. */
export class Preferences {
  values: Values
  /** Ends when every change so far is on the disk. */
  written: Promise<void> = Promise.resolve()
  private readonly path = join(app.getPath('userData'), 'preferences.json')

  constructor() {
    try {
      this.values = schema.parse(JSON.parse(readFileSync(this.path, 'utf8')))
    } catch {
      this.values = schema.parse({})
    }
  }

  change(changes: Partial<Values>): void {
    const before = JSON.stringify(this.values)
    this.values = { ...this.values, ...changes }
    const json = JSON.stringify(this.values)
    if (json !== before) this.written = writeUserFile(this.path, json).catch(console.error)
  }

  noteRecent(path: string): void {
    app.addRecentDocument(path)
    this.change({ recent: [...new Set([path, ...this.values.recent])].slice(0, mostRecent) })
  }
}
