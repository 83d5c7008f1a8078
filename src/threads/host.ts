import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { Refusal, refusalOf, type Host, type Product, type Runner } from '../engine'
import { offerBlockPool, threadCount } from './block-pool'
import type { Assignment, WorkerMessage } from './worker'

interface Pool {
  threads: number
  /** The path of the built worker. */
  script: string
}

/** By script. Workers are kept between jobs, and end only with the thread that started them. */
const idle = new Map<string, Worker[]>()

function takeWorker(script: string): Worker {
  const living = idle.get(script)?.filter(({ threadId }) => threadId >= 0) ?? []
  idle.set(script, living)
  // A program's own switches, such as --input-type, are not for its workers.
  return living.pop() ?? new Worker(script, { execArgv: [] })
}

async function productsFrom<Made>(
  script: string,
  assignment: Assignment,
  onDone: (product: Made) => void,
): Promise<Made[]> {
  const worker = takeWorker(script)
  const products: Made[] = []
  worker.ref()
  try {
    return await new Promise((resolve, reject) => {
      worker.on('message', (message: WorkerMessage<Made>) => {
        if (message.kind === 'done') return resolve(products)
        if (message.kind === 'failed') return reject(refusalOf(message.failure))
        products.push(message.product)
        onDone(message.product)
      })
      worker.on('error', reject)
      worker.on('exit', () => reject(new Refusal('internal', 'A thread of the fit stopped early. Fit again.')))
      worker.postMessage(assignment)
    })
  } finally {
    for (const event of ['message', 'error', 'exit']) worker.removeAllListeners(event)
    // An idle worker must not keep the command line from ending.
    worker.unref()
    idle.get(script)?.push(worker)
  }
}

/** Deals the tasks out in turn. Each depends on its index alone, so the thread count changes nothing. */
function runnerOn({ threads, script }: Pool): Runner {
  return async (job, onDone) => {
    const abandoned = new Int32Array(new SharedArrayBuffer(4))
    const running = Array.from({ length: threads }, (_, turn) => {
      const share = { ...job, first: job.first + turn * job.stride, stride: threads * job.stride }
      return productsFrom<Product<typeof job>>(script, { job: share, abandoned }, onDone)
    })
    try {
      const shares = await Promise.all(running)
      return Array.from({ length: shares.flat().length }, (_, at) => shares[at % threads][Math.floor(at / threads)])
    } finally {
      Atomics.store(abandoned, 0, 1)
      await Promise.allSettled(running)
    }
  }
}

/** Adds worker threads, for the kernels' blocks, starts and the bootstrap. Node ends them if the thread that started them is terminated. */
export function threadedHost(host: Host = {}, changes: Partial<Pool> = {}): Host {
  offerBlockPool()
  const pool = {
    threads: threadCount(),
    script: join(__dirname, 'worker.js'),
    ...changes,
  }
  return { ...host, share: pool.threads > 1 ? runnerOn(pool) : undefined }
}
