import { workerData } from 'node:worker_threads'
import { instantiate, Slot, takeBlocks, warmMemory, type Shared } from '../engine'

const { shared, thread } = workerData as { shared: Shared; thread: number }
const kernels = Object.values(instantiate(shared))
for (;;) {
  takeBlocks(shared, kernels, thread)
  warmMemory(shared)
  Atomics.wait(shared.counters, Slot.unclaimed, 0)
}
