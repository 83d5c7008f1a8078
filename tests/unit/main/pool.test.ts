import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { expect, onTestFinished, test, vi } from 'vitest'
import { Pool } from '../../../src/main/utility/pool'

// Each call holds its thread until its gate is opened, and answers with the thread's id.
const script = `const { parentPort, threadId } = require('node:worker_threads')
parentPort.on('message', ({ job, input }) => {
  if (!input) throw new Error('out of memory')
  Atomics.wait(input, 0, 0)
  parentPort.postMessage({ job, value: threadId })
})`

function poolOf(most: number) {
  const workers: Worker[] = []
  const pool = new Pool(most, () => workers[workers.push(new Worker(script, { eval: true })) - 1])
  onTestFinished(async () => {
    vi.useRealTimers()
    await Promise.all(workers.map((worker) => worker.terminate()))
  })
  function start(job: string) {
    const gate = new Int32Array(new SharedArrayBuffer(4))
    const answer = pool.run({ job, name: 'wait', input: gate })
    const finish = () => {
      Atomics.store(gate, 0, 1)
      Atomics.notify(gate, 0)
      return answer
    }
    return { answer, finish }
  }
  return { pool, workers, start }
}

test('bursts of calls share a few threads, none of which is ended', async () => {
  const { workers, start } = poolOf(3)
  for (let burst = 0; burst < 5; burst++) {
    const calls = Array.from({ length: 20 }, (_, index) => start(`${burst} ${index}`))
    await Promise.all(calls.map(({ finish }) => finish()))
  }
  expect(workers.map(({ threadId }) => threadId >= 0)).toEqual([true, true, true])
})

test('a cancelled call is refused at once, and keeps its thread if it ends soon', async () => {
  const { pool, workers, start } = poolOf(1)
  vi.useFakeTimers()
  const [first, second] = [start('first'), start('second')]
  pool.cancel('first')
  await expect(first.answer).rejects.toMatchObject({ code: 'cancelled' })
  void first.finish().catch(() => undefined)
  const thread = await second.finish()
  vi.runAllTimers()
  expect([await start('third').finish(), workers.length]).toEqual([thread, 1])
})

test('a cancelled call that goes on has its thread ended, and no other', async () => {
  const { pool, workers, start } = poolOf(2)
  const [endless, other, queued, unwanted] = ['endless', 'other', 'queued', 'unwanted'].map(start)
  const exited = once(workers[0], 'exit')
  for (const job of ['unwanted', 'endless']) pool.cancel(job)
  await Promise.all(
    [endless, unwanted].map(({ answer }) => expect(answer).rejects.toMatchObject({ code: 'cancelled' })),
  )
  await exited
  expect([await queued.finish(), await other.finish()]).toEqual([workers[2].threadId, workers[1].threadId])
})

test('a thread that dies fails its own call alone', async () => {
  const { pool, start } = poolOf(1)
  const fatal = pool.run({ job: 'fatal', name: 'wait', input: undefined })
  const next = start('next').finish()
  await expect(fatal).rejects.toThrow(/stopped \(out of memory\)/)
  expect(await next).toBeGreaterThan(0)
})
