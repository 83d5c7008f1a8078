import { parentPort } from 'node:worker_threads'
import { failureOf, Refusal, runHere, type Failure, type Job, type Product } from '../engine'

export interface Assignment {
  job: Job
  /** Set to 1 when another thread's share has failed, so that this one need not be finished. */
  abandoned: Int32Array
}

export type WorkerMessage<Made = Product> =
  { kind: 'product'; product: Made } | { kind: 'done' } | { kind: 'failed'; failure: Failure }

function post(message: WorkerMessage): void {
  parentPort?.postMessage(message)
}

parentPort?.on('message', ({ job, abandoned }: Assignment) =>
  runHere(job, (product) => {
    if (Atomics.load(abandoned, 0)) throw new Refusal('cancelled', 'Cancelled.')
    post({ kind: 'product', product })
  }).then(
    () => post({ kind: 'done' }),
    (error: unknown) => post({ kind: 'failed', failure: failureOf(error) }),
  ),
)
