import { expect, test } from 'vitest'
import { runKernel } from '../../../src/engine/numeric/kernels/machine'
import { Workspace } from '../../../src/engine/numeric/kernels/workspace'
import { Random } from '../../../src/engine/numeric/random'

function through(kernel: string, inputs: number[]) {
  const space = new Workspace({ values: inputs.length }, ({ values }) => values.set(inputs))
  const { values } = space.enter()
  runKernel(kernel, space.at.values, inputs.length)
  return [...values]
}

const random = new Random(10)
const spread = Array.from({ length: 40_000 }, (_, index) => (2 * random.uniform() - 1) * [700, 20, 1, 1e-6][index % 4])

test.each([
  ['expOfEach', Math.exp, spread],
  ['logOfEach', Math.log, spread.map(Math.exp)],
])('%s is within two units of the last place', (kernel, plain, inputs) => {
  const errors = through(kernel, inputs).map((value, index) => Math.abs(value / plain(inputs[index]) - 1))
  expect(Math.max(...errors)).toBeLessThanOrEqual(2 * Number.EPSILON)
})

test('the ends of the range', () => {
  expect(through('expOfEach', [0, -1e4, 1e4, -Infinity, Infinity, NaN])).toEqual([1, 0, Infinity, 0, Infinity, NaN])
  expect(through('logOfEach', [1, 0, -1, Infinity, NaN])).toEqual([0, -Infinity, NaN, Infinity, NaN])
})

test('a displaced workspace is filled again, from zeros', () => {
  const [one, other] = [[1], [2, 3]].map(
    (start) => new Workspace({ values: 1e5 * start.length }, ({ values }) => values.set(start)),
  )
  one.enter().values[1] = 7
  expect([...one.enter().values.subarray(0, 2)]).toEqual([1, 7])
  expect([...other.enter().values.subarray(0, 2)]).toEqual([2, 3])
  expect([...one.enter().values.subarray(0, 2)]).toEqual([1, 0])
})
