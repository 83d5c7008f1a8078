import { describe, expect, test } from 'vitest'
import { describeForm } from '../../../src/engine/analysis/form'
import { lifetime } from '../../../src/engine/models/lifetimes/parametric/definition'
import { codesOf, estimateOf, expectNear, fit, rowsOf, tableOf } from '../engine/fitting'

const model = { model: 'lifetime', distribution: 'exponential' }
const curve = { model: 'survival-curve' }
const status = { time: 't', event: 'e' }
const left = { ...status, censoring: 'left' }
const dates = { start: 'a', end: 'b', until: '2020-01-11' }
const lines = (text: string) => text.replaceAll('|', '\n')

describe('the exponential rate is events over exposure', () => {
  test.each([
    ['a status that holds only F', status, 't,e|1,F|4,F|5,F', 3 / 10, ['event-coding']],
    ['F that is confirmed', { ...status, eventValue: 'F' }, 't,e|1,F|4,F|5,F', 3 / 10, []],
    ['a mark for the event and blanks', { ...status, eventValue: 'x' }, 't,e|1,x|4,|5,x', 2 / 10, ['event-coding']],
    ['an event on the last day', dates, 'a,b|2020-01-01,2020-01-11|2020-01-01,2020-01-12', 1 / 20, []],
    ['a time of day on the last day', dates, 'a,b|2020-01-01,2020-01-11 12:00|2020-01-01,', 1 / 21, []],
    ['days before the hours', { time: 't' }, 't,id|1.02:30:00,1|0.13:30:00,2', 2 / 40, []],
    ['days in words', { time: 't' }, 't,id|1 days 02:30:00,1|0 days 13:30:00,2', 2 / 40, []],
    ['a spreadsheet’s hours past 24', { time: 't' }, 't|14:30|25:30:00', 2 / 40, []],
    ['minutes beside hours', { time: 't' }, 't|29:30|1:30:30', 2 / 2, ['ambiguous-durations']],
    ['the later of two times for the living', { ...status, lastSeen: 's' }, 't,s,e|2,1,1|3,8,0', 1 / 10, []],
    ['a death without its time', { ...status, lastSeen: 's' }, 't,s,e|2,1,1|,8,1', 1 / 10, ['event-without-time']],
  ])('with %s', async (_, keys, csv, rate, codes) => {
    const result = await fit({ ...model, ...keys }, lines(csv))
    expectNear(estimateOf(result, 'rate').estimate, rate, 1e-7)
    expect(codesOf(result)).toEqual(codes)
  })
})

const flags = '|1,TRUE|0.5,FALSE|4,FALSE|1,TRUE|7,FALSE'

test.each([
  [{ time: 't', event: 'ND', eventValue: false }, `t,ND${flags}`, 'censoring-side', /Set “censoring” to left/],
  [{ ...status, eventValue: 1 }, 't,e|1,0|1,0|1,0|1,0|2,1|3,1|5,1|8,1', 'censoring-side', /share a few low values/],
  [{ time: 't', event: 'AsCen' }, `t,AsCen${flags}`, 'event-coding', /may mean censored/],
  [left, `t,e${flags}`, 'event-coding', /often marks the non-detects/],
  [{ ...left, event: 'nondetect', eventValue: true }, `t,nondetect${flags}`, 'event-coding', /often marks/],
  [left, 't,e|1,U|2,|3,R|4,J', 'event-coding', /rows marked “R” were read as measured/],
  [left, 't,e|,ND|2,|4,|,ND|7,', 'rows-left-out', /every estimate is too high/],
  [status, 't,s,e|1,,Dead|,5,Alive|4,,Dead|,7,Alive|,9,Alive', 'rows-left-out', /“Alive”.*choose it as “lastSeen”/],
  [{ time: 't' }, 't,State|1,F|2,S|4,F', 'unread-column', /“State” holds “F” and “S”/],
  [{ lower: 'l', upper: 'u' }, 'l,u,State|1,2,F|2,3,S|3,5,F', 'unread-column', /choose it as “event”/],
  [{ time: 't' }, 't,mark|1,<|2,|5,', 'unread-column', /set “censoring” to left/],
  [{ time: 'last', event: 'e' }, 'death,last,e|4,2,1|,7,0|8,6,1|,9,0', 'unread-column', /earlier than “death”/],
  [{ time: 't' }, 't|0-4|5-9|10-14|15+', 'gaps-between-ranges', /0-5/],
])('%j on %s is warned of', async (keys, csv, code, message) => {
  const { warnings } = await fit({ ...model, ...keys }, lines(csv))
  expect(warnings).toEqual([{ code, message: expect.stringMatching(message) }])
})

test('a 0 for “no event” beside a later contact is warned of', async () => {
  const result = await fit({ ...curve, time: 't', lastSeen: 's' }, lines('t,s|0,5|4,4|0,7'))
  expect(result.warnings).toEqual([{ code: 'event-coding', message: expect.stringMatching(/make it a missing code/) }])
})

test.each([
  [{ time: 't' }, 't|1|ND|3', /“ND” stands for a value below a limit. Give the limit of each such word/],
  [{ time: 't' }, 't|1|TNTC|3', /above a limit/],
  [{ time: 't', limitColumn: 'l' }, 't,l|1,|ND,|3,1', /“l”, row 3: the value lies below a limit, but none is given/],
  [{ time: 't' }, 't|1|alive|3', /as in >100/],
  [{ time: 't' }, 't;n|500-1.000;3|1.250;8|750;6', /another decimal mark/],
  [{ time: 't' }, 't|1:02:00|45|2:00:00', /“45” is not a duration/],
  [{ time: 't', unit: 'hours' }, 't|12:30|14:10', /Say which, with “clock”/],
  [status, 't,e|1,<|2,|3,', /set “censoring” to left/],
  [{ ...status, by: 'g' }, 't,e,g|1,1,a|2,1,a|5,1,b|7,2,b', /holds “1” and “2”/],
  [{ lower: 'l', upper: 'u', event: 'e' }, 'l,u,e|1,2,F|2,,F|3,5,S', /row 3: the cell gives no time for the event/],
  [{ start: 'a', end: 'b' }, 'a,b|2020-01-01,2020-02-01|2020-01-01,9999-12-31', /no real end date/],
  [
    { ...left, distribution: 'weibull' },
    't,e|1,TRUE|2,FALSE|4,FALSE',
    /often marks the non-detects.*no unique maximum/,
  ],
])('%j on %s is refused', async (keys, csv, message) => {
  await expect(fit({ ...model, ...keys }, lines(csv))).rejects.toThrow(message)
})

test('a trace lies between the limit of the non-detects and its own', async () => {
  const result = await fit({ ...curve, time: 't', limits: { ND: 1, trace: 2 } }, lines('t|ND|trace|trace|2|3'))
  expect(rowsOf(result, 'curve').map(({ from, time }) => [from, time])).toEqual([
    [0, 1],
    [1, 2],
    [2, 2],
    [3, 3],
  ])
  expectNear(rowsOf(result, 'curve')[1].probability, 2 / 5, 1e-7)
})

test('units watched from the origin are at risk of an event at time 0', async () => {
  const result = await fit({ ...curve, ...status, entry: 's' }, lines('s,t,e|,0,1|,1,1|0,2,1|1,3,0'))
  expect(rowsOf(result, 'curve').map(({ atRisk }) => atRisk)).toEqual([3, 2, 2])
})

test.each([
  [
    'vital_status,days_to_death,days_to_last_follow_up|Alive,,1286|Alive,,431|Dead,196,|Dead,1816,|Alive,,1975',
    { time: 'days_to_death', event: 'vital_status', lastSeen: 'days_to_last_follow_up' },
  ],
  [`conc,nondetect${flags}`, { time: 'conc', event: 'nondetect', eventValue: 'FALSE', censoring: 'left' }],
  ['result,remark|0.5,<|1.43,|0.2,|1,|3,', { time: 'result', event: 'remark', censoring: 'left' }],
  [
    'n,Last Inspected,State,State End Time|2,0,F,100|4,100,F,200|7,200,F,300|3,0,S,150',
    { lower: 'Last Inspected', upper: 'State End Time', event: 'State', count: 'n' },
  ],
  ['start,stop,status|0,5,1|2,7,0|1,3,1|4,9,1', { entry: 'start', time: 'stop', event: 'status' }],
])('the form guesses the layout of %s', async (csv, expected) => {
  const table = await tableOf(lines(csv))
  expect(lifetime.guess(table)).toMatchObject(expected)
  expect(describeForm('lifetime', lifetime.guess(table), table).faults).toEqual([])
})
