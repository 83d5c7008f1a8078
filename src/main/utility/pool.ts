import type { Worker } from 'node:worker_threads'
import { Refusal } from '../../engine'
import { cancelled, Waiting, type Answer, type Call, type OnProgress } from './messages'

interface Thread {
  worker: Worker
  call?: Call
  /** Ends the thread, once its call is cancelled, unless the call ends first. */
  ending?: NodeJS.Timeout
}

/** Every change of a form cancels the fit before it, which is mostly about to end anyway. */
const millisecondsOfGrace = 500

/**
 * Runs each call on a thread of its own, and has calls wait when `most` are running. A fit never has to look for a
 * cancellation: its thread is ended. No thread is ended otherwise, since Electron on Windows can crash when threads are
 * made and ended over and over (electron/electron#47986).
 */
export class Pool {
  /** The one that was last at work comes first, so that a refit finds its code compiled. */
  private threads: Thread[] = []
  private queue: Call[] = []
  private readonly waiting = new Waiting()

  constructor(
    private readonly most: number,
    private readonly startWorker: () => Worker,
  ) {
    this.addThread()
  }

  run(call: Call, onProgress?: OnProgress): Promise<unknown> {
    const answer = this.waiting.expect(call.job, onProgress)
    this.queue.push(call)
    this.deal()
    return answer
  }

  cancel(job: string): void {
    this.queue = this.queue.filter((call) => call.job !== job)
    this.waiting.fail(job, cancelled())
    const thread = this.threads.find(({ call, ending }) => call?.job === job && !ending)
    if (thread) thread.ending = setTimeout(() => this.end(thread), millisecondsOfGrace)
  }

  private end(thread: Thread): void {
    void thread.worker.terminate()
    this.threads = this.threads.filter((other) => other !== thread)
    if (this.threads.length === 0) this.addThread()
    this.deal()
  }

  private deal(): void {
    while (this.queue.length > 0) {
      const thread = this.threads.find(({ call }) => !call) ?? (this.threads.length < this.most && this.addThread())
      if (!thread) return
      const call = this.queue.shift() as Call
      try {
        thread.worker.postMessage(call)
        thread.call = call
      } catch (error) {
        this.waiting.fail(call.job, error as Error)
      }
    }
  }

  private receive(thread: Thread, answer: Answer): void {
    if (!this.threads.includes(thread)) return
    if (!thread.ending) this.waiting.receive(answer)
    if ('progress' in answer) return
    clearTimeout(thread.ending)
    thread.call = thread.ending = undefined
    this.threads = [thread, ...this.threads.filter((other) => other !== thread)]
    this.deal()
  }

  private addThread(): Thread {
    const thread: Thread = { worker: this.startWorker() }
    let cause = 'no reason was given'
    thread.worker.on('message', (answer: Answer) => this.receive(thread, answer))
    thread.worker.on('error', (error: Error) => (cause = error.message))
    thread.worker.on('exit', () => {
      this.threads = this.threads.filter((other) => other !== thread)
      const stopped = new Refusal('engine-stopped', `The computation stopped (${cause}). Nothing is lost.`)
      if (thread.call && !thread.ending) this.waiting.fail(thread.call.job, stopped)
      this.deal()
    })
    this.threads.push(thread)
    return thread
  }
}
