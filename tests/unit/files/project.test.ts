import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Refusal } from '../../../src/engine/result/refusal'
import { applyEdits } from '../../../src/files/edits/apply'
import { unzipParts, zipParts } from '../../../src/files/project/archive'
import { readProject } from '../../../src/files/project/read'
import { documentOf } from '../../../src/report/document'
import { reportText } from '../../../src/report/text'
import { workspace } from '../cli/lacuna'
import { read } from './reading'

// This file was saved by the app in format 1. It must never be made again: it stands for what users have stored.
const bytes = readFileSync(new URL('../../data/format-1.lacuna', import.meta.url))
const parts = unzipParts(bytes, 'study.lacuna')
const jsonIn = (name: string, from = parts) => JSON.parse(new TextDecoder().decode(from.get(name)))
const withPart = (name: string, value: unknown) =>
  new Map([...parts, [name, new TextEncoder().encode(JSON.stringify(value))]])
const textsOf = ({ manifest, parts }) =>
  manifest.datasets.flatMap(({ analyses }) =>
    analyses.flatMap(({ result }) => (result ? reportText(documentOf(jsonIn(`results/${result}.json`, parts))) : [])),
  )

test('format 1 opens whole', () => {
  const project = readProject(bytes, 'study.lacuna')
  expect(project.manifest.datasets).toMatchObject([
    {
      name: 'sleepstudy.csv',
      analyses: [{ model: 'mixed', current: true, notes: expect.stringContaining('Reaction time') }],
    },
    {
      name: 'fans.csv',
      import: { edits: [{ edit: 'compute', column: 'days' }] },
      analyses: [{ model: 'lifetime', current: false }],
    },
  ])
  expect(textsOf(project)).toEqual([expect.stringContaining('−871.8141'), expect.stringContaining('−135.1527')])
})

test('an event column that a form of bounds did not use stays unused', () => {
  const manifest = jsonIn('manifest.json')
  const bounds = { layout: 'bounds', lower: 'hours', upper: 'days' }
  const form = { ...bounds, event: 'status', eventValue: '1' }
  const formRead = (analysis: object) => {
    Object.assign(manifest.datasets[1].analyses[0], { form, analysis })
    return readProject(withPart('manifest.json', manifest), 'a').manifest.datasets[1].analyses[0].form
  }
  expect([formRead(bounds), formRead(form)]).toEqual([bounds, form])
})

test('a newer format or an unknown model is refused plainly', () => {
  const manifest = jsonIn('manifest.json')
  expect(() => readProject(zipParts(withPart('manifest.json', { format: 99, version: '7.0.0' })), 'a')).toThrow(
    /“7\.0\.0”.*Update Lacuna/,
  )
  manifest.datasets[0].analyses[0].model = 'not-yet-invented'
  expect(() => readProject(withPart('manifest.json', manifest), 'a')).toThrow('Update Lacuna')
})

test.each([...parts.keys()].map((name, index) => [index, name]))(
  'a project without its part %i is refused',
  (_, name) => {
    expect(() => readProject(new Map([...parts].filter(([other]) => other !== name)), 'a')).toThrow('missing')
  },
)

function outcome(content) {
  try {
    return readProject(content, 'a')
  } catch (error) {
    expect(error).toBeInstanceOf(Refusal)
    return undefined
  }
}

test('a flipped bit or a cut gives a refusal or the same content, never other numbers', () => {
  const { parts } = readProject(bytes, 'a')
  const property = fc.property(fc.nat(bytes.length - 1), fc.nat(7), fc.boolean(), (at, bit, cut) => {
    const changed = Uint8Array.from(cut ? bytes.subarray(0, at) : bytes)
    if (!cut) changed[at] ^= 1 << bit
    const found = outcome(changed)
    if (found) for (const [name, part] of parts) expect(Buffer.from(part).equals(found.parts.get(name))).toBe(true)
  })
  fc.assert(property, { seed: 9, numRuns: 300 })
})

test('random bytes, and random values anywhere in its JSON, give a refusal or a project that can be shown', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (noise) => outcome(noise) === undefined),
    { seed: 9 },
  )
  const names = [...parts.keys()].filter((name) => name.endsWith('.json'))
  const property = fc.property(
    fc.constantFrom(...names),
    fc.array(fc.nat(), { minLength: 1, maxLength: 6 }),
    fc.jsonValue({ maxDepth: 1 }),
    (name, path, value) => {
      const root = jsonIn(name)
      let [parent, key] = [{ root }, 'root']
      for (const step of path) {
        const keys = typeof parent[key] === 'object' ? Object.keys(parent[key] ?? {}) : []
        if (keys.length > 0) [parent, key] = [parent[key], keys[step % keys.length]]
      }
      parent[key] = value
      const found = outcome(withPart(name, root))
      if (found) textsOf(found)
    },
  )
  fc.assert(property, { seed: 9, numRuns: 300 })
})

describe('the command line', () => {
  const { save, json, run } = workspace()
  const path = save('study.lacuna', bytes)

  test('refits every analysis, or the one that is named', () => {
    const results = JSON.parse(run('refit', path, '--format', 'json').stdout).map(({ result }) => result.logLikelihood)
    expect(results).toEqual([expect.closeTo(-871.814136, 5), expect.closeTo(-135.15272, 5)])
    expect(json('fit', path, '--analysis', 'Diesel engine fans').logLikelihood).toBe(results[1])
    expect(json('fit', path)).toMatchObject({
      status: 2,
      error: { message: expect.stringContaining('2 for “Diesel engine fans”') },
    })
  })

  test('repeats the edits that an analysis records', () => {
    save('lamps.csv', 'time,status\n2,1\n6,0\n50,1\n')
    const edits = [{ edit: 'filter', expression: 'time < 10' }]
    const analysis = {
      model: 'lifetime',
      data: 'lamps.csv',
      import: { edits },
      distribution: 'exponential',
      time: 'time',
      event: 'status',
    }
    expect(
      json('fit', save('lamps.json', analysis)).estimates.find(({ name }) => name === 'rate').estimate,
    ).toBeCloseTo(1 / 8, 6)
  })
})

describe('data saved in format 1', () => {
  const savedWith = async (content: string | Uint8Array, choices = {}) => {
    const manifest = jsonIn('manifest.json')
    manifest.datasets[0].import = choices
    const { edits = [], ...migrated } = readProject(withPart('manifest.json', manifest), 'a').manifest.datasets[0]
      .import
    return { reading: await read(content, migrated), edits }
  }

  // The names and first columns are those that version 0.1.0 gave.
  test.each<[string | Uint8Array, string[], unknown[]]>([
    ['site\tn\nA\t1\n"\t2\n"\t3\nB\t4\n', ['site', 'n'], ['A', '2', 'B']],
    ['# x y\n1 2\n3 4\n', ['#', 'x', 'y'], [1, 3]],
    ['x,y\nAge?,Sex?\n1,2\n3,4\n', ['x', 'y'], ['Age?', '1', '3']],
    ['x,y\n1,2\n*,4\n5,6\n', ['x', 'y'], ['1', '*', '5']],
    ['x,y\n"1,3",2\n"2,4",4\n"1,2",6\n', ['x', 'y'], [1.3, 2.4, 1.2]],
    ['x\ty\n1,250\t0,5-1,5\n2,500\t1,5-2,5\n', ['x', 'y'], [1250, 2500]],
    ['"x,y"\n"1,a"\n"2,b"\n', ['x,y'], ['1,a', '2,b']],
    [Buffer.from('M\xecsto,y\nT\xf8eb\xed\xe8,1\nPlze\xf2,2\n', 'latin1'), ['Mìsto', 'y'], ['Tøebíè', 'Plzeò']],
  ])('keep their table, and say that it would now be read otherwise (%#)', async (content, names, first) => {
    const { reading } = await savedWith(content)
    expect([reading.names, reading.cells[0], reading.codes[0]]).toEqual([names, first, 'earlier-reading'])
    expect((await reading.remedied('earlier-reading')).table).toEqual((await read(content)).table)
  })

  test('keep their edits on the same rows', async () => {
    const edit = { edit: 'remove-rows', rows: [4] }
    const { reading, edits } = await savedWith('site\tn\nA\t1\n"\t2\n"\t3\nB\t4\n', { edits: [edit] })
    expect(applyEdits(reading, edits).table.columns[1]).toMatchObject({ values: Float64Array.of(1, 3) })
  })

  test('say nothing if their table is the same today', async () => {
    expect((await savedWith('x,y\n1,2\n3,5\n')).reading.codes).toEqual([])
  })
})
