/** What threads share in order to work through the blocks of one pass together. */
export interface Shared {
  module: WebAssembly.Module
  memory: WebAssembly.Memory
  /** By `Slot`. */
  counters: Int32Array
  /** The kernel's place among the module's exports, the number of its parameters, and those. */
  task: Float64Array
}

export const Slot = { unclaimed: 0, unfinished: 1, failed: 2, coldFrom: 3, coldTo: 4 } as const
export type Kernel = (...parameters: number[]) => number

export function instantiate({ module, memory }: Shared): Record<string, Kernel> {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Record<string, Kernel>
}

/**
 * Takes blocks until none is left. The task is read only once a block is claimed, when it cannot change, so a thread
 * may join at any moment. Blocks are claimed from the last down.
 */
export function takeBlocks({ counters, task }: Shared, kernels: Kernel[], thread: number): void {
  for (let left = Atomics.load(counters, Slot.unclaimed); left > 0; left = Atomics.load(counters, Slot.unclaimed)) {
    if (Atomics.compareExchange(counters, Slot.unclaimed, left, left - 1) !== left) continue
    try {
      kernels[task[0]](left - 1, thread, ...task.subarray(2, 2 + task[1]))
    } catch {
      Atomics.store(counters, Slot.failed, 1)
    }
    if (Atomics.sub(counters, Slot.unfinished, 1) === 1) Atomics.notify(counters, Slot.unfinished)
  }
}

/** The system's page. */
export const touchBytes = 4096

/**
 * The first touch of fresh memory costs more than a pass over it, so an idle thread does the touching, from the far end,
 * until there are blocks to take. Adding zero atomically disturbs nothing that is being written.
 */
export function warmMemory({ counters, memory }: Shared): void {
  let page = Atomics.exchange(counters, Slot.coldTo, 0)
  // Growing by nothing brings this thread's view of the memory up to date.
  if (page > 0) memory.grow(0)
  const bytes = new Uint8Array(memory.buffer)
  while (--page >= Atomics.load(counters, Slot.coldFrom) && Atomics.load(counters, Slot.unclaimed) === 0)
    Atomics.add(bytes, page * touchBytes, 0)
}
