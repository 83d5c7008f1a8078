import { constants, getPriority, setPriority } from 'node:os'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import type { Reading } from '../../files/read'
import type { Cells, Sheet } from '../../protocol/replies'
import type { Recipe, RequestOf } from '../../protocol/requests'
import type { FileContent, Jobs } from './jobs'
import { answer, cancelled, type Call, type OnProgress } from './messages'
import { Pool } from './pool'
import { Readings, type Prepared } from './readings'
import { cellsOf } from './sheet'

// A fit takes every processor, and must give way to the window.
setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL))

const startWorker = (): Worker => new Worker(join(__dirname, 'utility-thread.js'))
// Fits have threads apart, so that forms, edits and exports never wait for them.
const [fitting, others] = [new Pool(4, startWorker), new Pool(4, startWorker)]
const fits: string[] = ['fit', 'rowTables'] satisfies (keyof Jobs)[]
const readings = new Readings(others)
const wanted = new Set<string>()

/** What is quick enough for this thread, which must stay free to show rows and to cancel. */
const services = {
  addFile: ({ source, ...content }: FileContent & { source: string }): void => readings.addFile(source, content),
  release: ({ sources }: { sources: string[] }): void => sources.forEach((source) => readings.release(source)),
  sheet: ({ sheet }: Prepared): Sheet => sheet,
  cells: (input: RequestOf<'cells'> & { reading: Reading }): Cells => cellsOf(input.reading.table, input),
  cancel({ job }: { job: string }): void {
    wanted.delete(job)
    for (const pool of [fitting, others]) pool.cancel(job)
  },
}

export type Services = typeof services

async function serve({ job, name, input }: Call, onProgress: OnProgress): Promise<unknown> {
  const { recipe, ...rest } = input as { recipe?: Recipe }
  wanted.add(job)
  try {
    const prepared = recipe && (await readings.of(recipe, job, onProgress))
    if (!wanted.has(job)) throw cancelled()
    if (name in services) return services[name as keyof Services]({ ...rest, ...prepared } as never)
    const pool = fits.includes(name) ? fitting : others
    return await pool.run({ job, name, input: { ...rest, reading: prepared?.reading } }, onProgress)
  } finally {
    wanted.delete(job)
  }
}

process.parentPort.on('message', ({ data: call }: { data: Call }) =>
  answer(
    call,
    (message) => process.parentPort.postMessage(message),
    (onProgress) => serve(call, onProgress),
  ),
)
