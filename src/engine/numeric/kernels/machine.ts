import bytes from 'virtual:kernels'
import { instantiate, Slot, takeBlocks, touchBytes, type Kernel, type Shared } from './blocks'

/** Kernels get their thread's number, below this, to find their own scratch space. */
export const mostThreads = 8

/** WebAssembly's page. */
export const pageBytes = 65536

interface Machine extends Shared {
  kernels: Record<string, Kernel>
}

let machine: Machine | undefined
let startPool: ((shared: Shared) => void) | undefined

/** One memory and one instance for each thread that fits models, made when first needed. */
export function theMachine(): Machine {
  if (machine) return machine
  const shared = {
    module: new WebAssembly.Module(bytes),
    memory: new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true }),
    counters: new Int32Array(new SharedArrayBuffer(4 * Object.keys(Slot).length)),
    task: new Float64Array(new SharedArrayBuffer(8 * 32)),
  }
  return (machine = { ...shared, kernels: instantiate(shared) })
}

/** The engine has no threads of its own. `start` starts some that call `takeBlocks`, and does nothing if it already has. */
export function offerThreads(start?: (shared: Shared) => void): void {
  startPool = start
}

/** Call it as soon as work is known to be large: threads take a few hundredths of a second to start. Nothing waits for them. */
export function startThreads(): void {
  const { module, memory, counters, task } = theMachine()
  startPool?.({ module, memory, counters, task })
}

/** Grows the memory to at least `bytes`, and asks any idle thread to touch the new part. */
export function growMemory(bytes: number): void {
  const { memory, counters } = theMachine()
  const old = memory.buffer.byteLength
  if (bytes <= old) return
  memory.grow(Math.ceil((bytes - old) / pageBytes))
  Atomics.store(counters, Slot.coldFrom, old / touchBytes)
  Atomics.store(counters, Slot.coldTo, Math.floor(bytes / touchBytes))
  Atomics.notify(counters, Slot.unclaimed, 1)
}

/** Runs a kernel once, on this thread. */
export function runKernel(name: string, ...parameters: number[]): number {
  return theMachine().kernels[name](...parameters)
}

/**
 * Runs `name(block, thread, ...parameters)` for each block, on any threads that have been started. Each block must write
 * to a place of its own, to be added up in order afterwards: the answer then does not depend on the threads.
 */
export function runBlocks(name: string, blocks: number, ...parameters: number[]): void {
  const shared = theMachine()
  const { kernels, counters, task } = shared
  if (blocks === 1) return void kernels[name](0, 0, ...parameters)
  task.set([Object.keys(kernels).indexOf(name), parameters.length, ...parameters])
  Atomics.store(counters, Slot.unfinished, blocks)
  Atomics.store(counters, Slot.unclaimed, blocks)
  Atomics.notify(counters, Slot.unclaimed)
  takeBlocks(shared, Object.values(kernels), 0)
  for (let left: number; (left = Atomics.load(counters, Slot.unfinished)) > 0;)
    Atomics.wait(counters, Slot.unfinished, left)
  if (Atomics.exchange(counters, Slot.failed, 0)) throw new Error(`the kernel ${name} failed`)
}
