import { describe, expect, test } from 'vitest'
import { describeForm } from '../../../src/engine/analysis/form'
import { lifetime } from '../../../src/engine/models/lifetimes/parametric/definition'
import { codesOf, estimateOf, expectNear, fit, tableOf } from '../engine/fitting'
import { bounds, bulbs, bulbsCsv, fansCsv, mixed, mixedCsv } from './samples'

const timed = { model: 'lifetime', time: 't', event: 'e' }
const exponential = { ...timed, distribution: 'exponential' }
/** Two events in 10 units of time. */
const coded = (event: string, censored: string, second = event) => `t,e\n1,${event}\n4,${censored}\n5,${second}`

describe('event codings', () => {
  test.each([
    [coded('1', '0'), undefined],
    [coded('TRUE', 'FALSE'), undefined],
    [coded('Yes', 'no', 'yes'), undefined],
    [coded('2', '1'), 2],
    [coded('0', '1'), '0'],
    [coded('FALSE', 'TRUE'), false],
    [coded('TRUE', 'FALSE'), 1],
    [coded('failed', 'suspended'), 'failed'],
  ])('%j with the event value %s', async (csv, eventValue) => {
    const result = await fit({ ...exponential, eventValue }, csv)
    expectNear(estimateOf(result, 'rate').estimate, 0.2, 1e-8)
    expect(result.warnings).toEqual([])
  })

  test('a third value is censored, with a warning', async () => {
    const result = await fit({ ...exponential, eventValue: 'worn' }, coded('worn', 'running', 'lost'))
    expectNear(estimateOf(result, 'rate').estimate, 0.1, 1e-8)
    expect(codesOf(result)).toEqual(['event-coding'])
  })

  test('a 1 in a column called “censored” earns a warning until its meaning is given', async () => {
    const [analysis, csv] = [{ ...exponential, event: 'censored' }, 't,censored\n1,1\n4,0\n5,1']
    expect(codesOf(await fit(analysis, csv))).toEqual(['event-coding'])
    expect(codesOf(await fit({ ...analysis, eventValue: 0 }, csv))).toEqual([])
  })

  test('without an event column every time is exact', async () => {
    const result = await fit({ ...exponential, event: undefined }, coded('1', '0'))
    expectNear(estimateOf(result, 'rate').estimate, 0.3, 1e-8)
  })
})

test('rows without a time or a status are reported, and a time censored at 0 changes nothing', async () => {
  const result = await fit(exponential, `${coded('1', '0')}\n,1\n3,\n0,0`)
  expect(result.dropped.map(({ fileRows }) => fileRows)).toEqual([[5], [6]])
  expectNear(estimateOf(result, 'rate').estimate, 0.2, 1e-8)
  expect((await fit(mixed, `${mixedCsv}\n,,4`)).dropped).toMatchObject([{ reason: 'both bounds are missing' }])
})

test.each([
  [timed, 't,e\n5,0\n8,0', /Every time is right-censored/],
  [timed, 't,e\n0,0\n0,0', /Every time is right-censored/],
  [bulbs, 'lower,upper\n,3\n0,5', /Every time is left-censored/],
  [bounds, 'lower,upper\n1,3\n77,4', /“lower”, row 3: the lower bound 77 is above the upper bound 4/],
  [bounds, 'lower,upper\n1,3\n,-4', /“upper”, row 3: -4 is negative/],
  [bounds, 'lower,upper\n1,3\n0,0', /row 3: a lifetime cannot end at time 0/],
  [timed, 't,e\n5,1\n-2,0', /“t”, row 3: -2 is negative/],
  [timed, 't,e\n5,1\n0,1', /row 3: a lifetime cannot end at time 0/],
  [timed, 't,e\n5,1\nsoon,1', /row 3: “soon” is not a number/],
  [timed, 't,e\n5,1\n5,1\n3,0', /no unique maximum/],
  [bounds, 'lower,upper\n1,2\n2,3', /no unique maximum/],
  [bounds, 'lower,upper\n,1\n,6\n2,\n9,', /inspected no later/],
  [timed, coded('2', '1'), /holds “1” and “2”.*eventValue/],
  [{ ...timed, eventValue: 'dead' }, coded('died', 'alive'), /never holds “dead”/],
  [{ ...timed, lower: 't' }, coded('1', '0'), /“lower”.*not with “time”/],
  [{ ...timed, quantiles: [10] }, coded('1', '0'), /fractions between 0 and 1/],
  [{ ...exponential, prior: { gamma: { shape: 2 } } }, coded('1', '0'), /prior\.gamma\.rate/],
  [{ ...timed, prior: { gamma: { shape: 2, rate: 1 } } }, coded('1', '0'), /only to the exponential/],
])('%j on %j is refused', async (analysis, csv, message) => {
  await expect(fit(analysis, csv)).rejects.toThrow(message)
})

test('a resample with no maximum is left out and reported', async () => {
  const result = await fit({ ...bulbs, intervals: 'bootstrap', replicates: 100 }, bulbsCsv)
  expect(codesOf(result)).toContain('bootstrap-failures')
})

describe('the form', () => {
  test.each([
    [fansCsv, { layout: 'time', time: 'hours', event: 'status' }],
    [mixedCsv, { layout: 'bounds', lower: 'lower', upper: 'upper', count: 'n' }],
    [
      'Unit ID,Age,Result\n1,30,Failed\n2,45,Running\n3,50,Failed\n4,70,Failed',
      { layout: 'time', time: 'Age', event: 'Result', eventValue: 'Failed' },
    ],
  ])('guesses an analysis that can be fitted (%#)', async (csv, expected) => {
    const table = await tableOf(csv)
    expect(lifetime.guess(table)).toEqual(expected)
    expect(describeForm('lifetime', lifetime.guess(table), table).faults).toEqual([])
  })

  test('switching the layout leaves the other layout’s columns out', async () => {
    const draft = { layout: 'time', time: 'upper', lower: 'lower', upper: 'upper' }
    const { analysis, faults } = describeForm('lifetime', draft, await tableOf(bulbsCsv))
    expect([analysis, faults]).toEqual([{ model: 'lifetime', layout: 'time', time: 'upper' }, []])
  })
})
