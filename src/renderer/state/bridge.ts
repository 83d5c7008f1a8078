import { refusalOf, type Progress } from '../../engine'
import type { Bridge, Outcome } from '../../protocol/bridge'
import type { Replies } from '../../protocol/replies'
import type { RequestName, RequestOf } from '../../protocol/requests'

export const bridge: Bridge = (window as unknown as { lacuna: Bridge }).lacuna

/** Asks the main process. A failure is thrown as a Refusal. */
export async function ask<Name extends RequestName>(name: Name, input: RequestOf<Name>): Promise<Replies[Name]> {
  const outcome: Outcome<Replies[Name]> = JSON.parse(await bridge.request(name, input))
  if ('failure' in outcome) throw refusalOf(outcome.failure)
  return outcome.value
}

const watchers = new Map<string, (progress: Progress) => void>()
bridge.listen((event) => event.kind === 'progress' && watchers.get(event.job)?.(event.progress))

/** Hears a job's progress until the returned function is called. */
export function watchJob(job: string, watcher: (progress: Progress) => void): () => void {
  watchers.set(job, watcher)
  return () => watchers.delete(job)
}
