import { failureOf, Refusal, refusalOf, type Progress } from '../../engine'
import type { Outcome } from '../../protocol/bridge'

/** A call from the main process to the utility process, or from that to one of its threads. */
export interface Call {
  job: string
  name: string
  input: unknown
}

export type Answer = { job: string } & ({ progress: Progress } | Outcome<unknown>)
export type OnProgress = (progress: Progress) => void

export function cancelled(): Refusal {
  return new Refusal('cancelled', 'Cancelled.')
}

export async function outcomeOf<Value>(work: () => Value | Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await work() }
  } catch (error) {
    if (!(error instanceof Refusal)) console.error(error)
    return { failure: failureOf(error) }
  }
}

/** Runs a call and posts its progress and outcome. */
export async function answer(
  { job }: Call,
  post: (answer: Answer) => void,
  work: (onProgress: OnProgress) => unknown,
): Promise<void> {
  post({ job, ...(await outcomeOf(() => work((progress) => post({ job, progress })))) })
}

/** The calls that still wait for an answer from the other side. */
export class Waiting {
  private readonly calls = new Map<
    string,
    { resolve(value: unknown): void; reject(error: Error): void; onProgress?: OnProgress }
  >()

  expect(job: string, onProgress?: OnProgress): Promise<unknown> {
    return new Promise((resolve, reject) => this.calls.set(job, { resolve, reject, onProgress }))
  }

  receive(answer: Answer): void {
    const call = this.calls.get(answer.job)
    if ('progress' in answer) return call?.onProgress?.(answer.progress)
    if ('failure' in answer) return this.fail(answer.job, refusalOf(answer.failure))
    this.calls.delete(answer.job)
    call?.resolve(answer.value)
  }

  fail(job: string, error: Error): void {
    this.calls.get(job)?.reject(error)
    this.calls.delete(job)
  }

  failAll(error: Error): void {
    for (const job of this.calls.keys()) this.fail(job, error)
  }
}
