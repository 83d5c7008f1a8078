import { randomUUID } from 'node:crypto'
import { join } from 'node:path'
import { utilityProcess, type UtilityProcess } from 'electron'
import { Refusal } from '../engine'
import type { Recipe } from '../protocol/requests'
import type { Store } from './store'
import type { Services } from './utility'
import type { Jobs } from './utility/jobs'
import { Waiting, type Answer, type OnProgress } from './utility/messages'

type Calls = Jobs & Services
type WithRecipe<Input> = Input extends { reading: unknown }
  ? Omit<Input, 'reading' | 'sheet'> & { recipe: Recipe }
  : Input
type InputOf<Name extends keyof Calls> =
  Parameters<Calls[Name]> extends [] ? object : WithRecipe<Parameters<Calls[Name]>[0]>

interface Running {
  child: UtilityProcess
  waiting: Waiting
  /** The files that it has been given. */
  sources: Set<string>
}

/** The utility process, as the main process sees it. If it dies, the next call starts another. */
export class Engine {
  private running?: Running

  constructor(private readonly store: Store) {}

  start(): Running {
    if (this.running) return this.running
    const child = utilityProcess.fork(join(__dirname, 'utility.js'), [], { serviceName: 'Lacuna engine' })
    const waiting = new Waiting()
    child.on('message', (answer: Answer) => waiting.receive(answer))
    child.on('exit', () => {
      this.running = undefined
      const message = 'The engine stopped unexpectedly, perhaps for lack of memory. Nothing is lost: try again.'
      waiting.failAll(new Refusal('engine-stopped', message))
    })
    return (this.running = { child, waiting, sources: new Set() })
  }

  /** Frees the memory of files that have left the project. */
  release(sources: string[]): void {
    for (const source of sources) this.running?.sources.delete(source)
    this.running?.child.postMessage({ job: randomUUID(), name: 'release', input: { sources } })
  }

  call<Name extends keyof Calls>(
    name: Name,
    input: InputOf<Name>,
    job: string = randomUUID(),
    onProgress?: OnProgress,
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    const { child, waiting, sources } = this.start()
    const source = (input as { recipe?: Recipe }).recipe?.source
    if (source !== undefined && !sources.has(source)) {
      const { name, bytes } = this.store.file(source)
      child.postMessage({ job: randomUUID(), name: 'addFile', input: { source, name, bytes } })
      sources.add(source)
    }
    child.postMessage({ job, name, input })
    return waiting.expect(job, onProgress) as Promise<Awaited<ReturnType<Calls[Name]>>>
  }
}
