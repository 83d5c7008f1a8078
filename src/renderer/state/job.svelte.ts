import type { Progress } from '../../engine'
import { ask, watchJob } from './bridge'

/** Work that ends sooner shows no progress, which would only flicker. */
const millisecondsUnseen = 250

/** One piece of cancellable work in the engine. */
export class Job {
  readonly id: string = crypto.randomUUID()
  progress = $state.raw<Progress>()
  /** [iteration, log-likelihood] of the start that is running. */
  climb = $state.raw<number[][]>([])
  slow = $state(false)

  async run<Value>(work: (id: string) => Promise<Value>): Promise<Value> {
    const timer = setTimeout(() => (this.slow = true), millisecondsUnseen)
    const unwatch = watchJob(this.id, (progress) => this.note(progress))
    try {
      return await work(this.id)
    } finally {
      clearTimeout(timer)
      unwatch()
    }
  }

  cancel(): void {
    void ask('cancel', { job: this.id })
  }

  private note(progress: Progress): void {
    this.progress = progress
    if (progress.stage !== 'fit' || !Number.isFinite(progress.logLikelihood)) return
    const earlier = this.climb.filter(([iteration]) => iteration < progress.iteration)
    const kept = earlier.length > 400 ? earlier.filter((_, index) => index % 2 === 0) : earlier
    this.climb = [...kept, [progress.iteration, progress.logLikelihood]]
  }
}
