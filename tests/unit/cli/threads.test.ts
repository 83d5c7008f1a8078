import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { estimate } from '../../../src/engine/analysis/estimate'
import { runHere } from '../../../src/engine/analysis/host'
import { maximise } from '../../../src/engine/em/maximise'
import { readTable } from '../../../src/files/read'
import { threadedHost } from '../../../src/threads/host'
import { prepare, tableOf } from '../engine/fitting'
import { aboAnalysis, bloodGroups, fitted } from '../report/samples'
import { built, workspace } from './lacuna'

const script = join(built, 'worker.js')
const { save, json } = workspace()
const { table } = await readTable(Buffer.from(bloodGroups), 'blood.csv')
const job = {
  kind: 'bootstrap',
  analysis: aboAnalysis,
  table,
  maximum: new Float64Array(2),
  count: 50,
  first: 0,
  stride: 1,
}

test.each([2, 3])('%i threads give the same replicates in the same order', async (threads) => {
  const onReplicate = vi.fn()
  expect(await threadedHost({}, { threads, script }).share(job, onReplicate)).toEqual(await runHere(job, () => {}))
  expect(onReplicate).toHaveBeenCalledTimes(50)
})

test.each([2, 3])('starts shared among %i threads give the same runs, added ones included', async (threads) => {
  const csv = readFileSync('tests/data/crabs.csv', 'utf8')
  const analysis = { model: 'mixture', components: 2, columns: csv.split('\n')[0].split(',') }
  const { likelihood } = await prepare(analysis, csv)
  const plan = { method: 'auto', seed: 1 }
  const [share, onProgress] = [vi.fn(threadedHost({}, { threads, script }).share), vi.fn()]
  // Threads that cost less than nothing are always used.
  const prepared = { analysis, table: await tableOf(csv), likelihood, plan, milliseconds: -Infinity }
  const shared = await estimate(prepared, { share, onProgress })
  expect(shared).toEqual(maximise(likelihood, plan))
  expect(share.mock.calls.length).toBeGreaterThan(1)
  expect(new Set(onProgress.mock.calls.map(([{ start }]) => start)).size).toBe(shared.runs.length)
})

test('a refusal crosses back from a thread', async () => {
  const faulty = { ...job, analysis: { model: 'nothing' } }
  await expect(threadedHost({}, { threads: 2, script }).share(faulty, () => {})).rejects.toMatchObject({
    code: 'unknown-model',
  })
})

test('workers are kept from job to job, after a refusal too', async () => {
  const share = (work) => threadedHost({}, { threads: 2, script }).share(work, () => {})
  const first = await share(job)
  const started = vi.fn()
  process.on('worker', started)
  await share({ ...job, analysis: { model: 'nothing' } }).catch(() => undefined)
  expect([await share(job), await share(job)]).toEqual([first, first])
  expect(started).not.toHaveBeenCalled()
  // Two jobs at once need two more.
  expect(await Promise.all([share(job), share(job)])).toEqual([first, first])
  process.off('worker', started)
  expect(started).toHaveBeenCalled()
})

test('the command line’s bootstrap equals the engine’s own', async () => {
  const changes = { intervals: 'bootstrap', replicates: 101 }
  const result = json('fit', save('abo.json', { ...aboAnalysis, ...changes, data: save('blood.csv', bloodGroups) }))
  expect(result.estimates).toEqual((await fitted(changes)).estimates)
})
