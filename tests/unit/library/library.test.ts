import { spawnSync } from 'node:child_process'
import { cpSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { built, workspace } from '../cli/lacuna'

const { fit, inspect } = createRequire(import.meta.url)(join(built, 'library.js'))
const { folder, save, json } = workspace()
for (const path of ['package.json', 'out/main', 'resources/examples'])
  cpSync(path, join(folder, 'node_modules/lacuna', path), { recursive: true })
const node = (...words: string[]) => spawnSync(process.execPath, words, { cwd: folder, encoding: 'utf8' })

const data = resolve('resources/examples/sleepstudy.csv')
const sleep = { model: 'mixed', formula: 'Reaction ~ Days + (Days | Subject)' }

test('fit and inspect give what the command line prints', async () => {
  const { status, seconds, ...printed } = json('fit', save('sleep.json', { ...sleep, data }))
  expect([status, seconds.fit > 0]).toEqual([0, true])
  for (const result of [await fit(sleep, data), await fit({ ...sleep, data })])
    expect({ ...result, seconds }).toEqual({ ...printed, seconds })
  expect({ status: 0, ...(await inspect(data)) }).toEqual(json('inspect', data))
  expect((await inspect(data, { skipRows: [2, 3] })).rows).toBe(178)
})

test('columns give the fit of the file that holds them', async () => {
  const [names, ...rows] = readFileSync(data, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','))
  const columns = Object.fromEntries(names.map((name, at) => [name, Float64Array.from(rows, (row) => Number(row[at]))]))
  const [given, read] = [await fit(sleep, columns), await fit(sleep, data)]
  expect([given.estimates, given.data]).toEqual([read.estimates, read.data])
})

test('columns may hold gaps, limits, booleans, dates and awkward text', async () => {
  const exponential = { model: 'lifetime', distribution: 'exponential' }
  const rate = async (analysis, columns) =>
    (await fit({ ...exponential, ...analysis }, columns)).estimates.find(({ name }) => name === 'rate').estimate
  const note = ['a,"b"', '#1', 'two\nlines', null, '']
  expect(
    await rate({ time: 't', event: 'e' }, { note, t: [1, 2, 7, NaN, null], e: [true, true, false, true, true] }),
  ).toBeCloseTo(0.2, 8)
  expect(await rate({ time: 't' }, { t: [1.5, 1.5, '>7'] })).toBeCloseTo(0.2, 8)
  const day = (number) => new Date(Date.UTC(2024, 0, number))
  const dates = { from: [day(1), day(3)], to: [day(5), day(9)] }
  expect(
    (
      await fit(
        { ...exponential, time: 't', import: { edits: [{ edit: 'compute', column: 't', expression: 'to - from' }] } },
        dates,
      )
    ).logLikelihood,
  ).toBeCloseTo(2 * Math.log(0.2) - 2, 8)
})

test('a refusal rejects with the command line’s code and message', async () => {
  for (const analysis of [
    { ...sleep, formula: 'Reaction ~ Dais', data },
    { model: 'mixd' },
    { ...sleep, data: resolve('absent.csv') },
  ]) {
    const error = await fit(analysis).catch((refusal) => refusal)
    expect(error).toBeInstanceOf(Error)
    expect(error).toMatchObject(json('fit', save('bad.json', analysis)).error)
  }
  await expect(fit(sleep)).rejects.toMatchObject({ code: 'no-data' })
  await expect(fit(sleep, { a: [1, 2], b: [1] })).rejects.toThrow('“b” has 1 value, and “a” has 2')
  await expect(fit(sleep, [{ a: 1 }])).rejects.toThrow('a path, or columns')
  await expect(fit(sleep, { a: [{}] })).rejects.toThrow('“a” holds a value of type object at index 0')
})

test('a bootstrap runs on threads, and lets a program given with --eval end', () => {
  const analysis = { ...sleep, data, intervals: 'bootstrap', replicates: 50 }
  const program = `import { fit } from 'lacuna'; console.log((await fit(${JSON.stringify(analysis)})).methods)`
  expect(node('--input-type=module', '--eval', program)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('50 resamples'),
  })
})

// Each example is followed by what it prints.
const examples = [...readFileSync('docs/library.md', 'utf8').matchAll(/```js\n([^]*?)```\s+```text\n([^]*?)```/g)]

test('every example of the manual is run', () => {
  expect(examples.length).toBeGreaterThan(3)
  expect(readFileSync('docs/library.md', 'utf8').match(/```js/g)).toHaveLength(examples.length)
})

test.each(examples.map(([, code, printed], index) => [index + 1, code, printed]))(
  'example %i prints what the manual says',
  (number, code, stdout) => {
    expect(node(save(`example${number}.${code.includes('require(') ? 'cjs' : 'mjs'}`, code))).toMatchObject({
      stderr: '',
      stdout,
    })
  },
)

test('the types stand alone, from ES modules and CommonJS, and catch a mistake', () => {
  const program = `import { fit, inspect, solveEm, type Result } from 'lacuna'
    export async function use() {
      const result: Result = await fit({ model: 'mixture' }, { x: [1, null] })
      const rows: number = (await inspect('a.csv', { decimal: ',' })).rows
      // @ts-expect-error
      await solveEm({ start: [1], step: (point) => point, method: 'fastest' })
      // @ts-expect-error
      await inspect('a.csv', { decimal: ';' })
      return [result.estimates[0].standardError, rows]
    }`
  const files = [save('use.mts', program), save('use.cts', program)]
  expect(
    node(resolve('node_modules/typescript/bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext', ...files),
  ).toMatchObject({ stdout: '', status: 0 })
})
