import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { mostThreads, offerThreads } from '../engine'

/** One for each processor, unless LACUNA_THREADS says otherwise. */
export function threadCount(): number {
  return Math.max(1, Math.min(Math.floor(Number(process.env.LACUNA_THREADS)) || availableParallelism(), mostThreads))
}

let started = false

/** Lets the kernels of this thread share their blocks with others, which sleep between passes and end with it. */
export function offerBlockPool(threads = threadCount(), script = join(__dirname, 'block-worker.js')): void {
  offerThreads((shared) => {
    // A thread that fails to start takes no blocks, so the others just do its share.
    for (let thread = 1; thread < threads && !started; thread++)
      new Worker(script, { workerData: { shared, thread }, execArgv: [] }).on('error', console.error).unref()
    started = true
  })
}
