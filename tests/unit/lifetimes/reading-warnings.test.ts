import { describe, expect, test } from 'vitest'
import { describeForm } from '../../../src/engine/analysis/form'
import { codesOf, estimateOf, expectNear, fit, tableOf } from '../engine/fitting'

const model = { model: 'lifetime', distribution: 'exponential' }
const status = { time: 't', event: 'e' }
const dates = { start: 'a', end: 'b' }
const limited = { time: 'c', limitColumn: 'LOD' }
const lines = (text: string) => text.replaceAll('|', '\n')

/** Five times, with a second column. */
const beside = (name: string, cells: string) =>
  [`t,${name}`, ...cells.split(',').map((cell, row) => `${[3, 1, 4, 9, 6][row]},${cell}`)].join('|')

// From survreg in R's survival 3.5.3, on the intervals written out: see references.R.
test.each([
  [
    { ...limited, limits: { '<LOQ': 2, TNTC: 9 }, censoring: 'right' },
    'c,LOD|ND,0.5|<LOQ,0.5|<LOQ,1|3,1|5,0.5|TNTC,1',
    [0.7724899027, 1.4129636383],
  ],
  [{ time: 't' }, 't|<1:10|1:10|1:20|1:80|1:160|>1:640', [3.886074628, 2.170513884]],
  [
    { ...dates, event: 'e' },
    'a,b,e|2020-01-01 18:00,2020-01-01,1|2020-01-01 06:00,2020-01-01,0|2020-01-01 12:00,2020-01-03,1|2020-01-01 12:00,2020-01-05,1|2020-01-01,2020-01-07,0',
    [0.5579096218, 2.2268474955],
  ],
  [{ time: 't', limits: { Undetermined: 40 } }, 't|31|28|35|33|38|Undetermined', [3.535959858, 0.1403241231]],
  [{ time: 't', limits: { 'OOR >': 40 } }, 't,g|31,a|28,a|35,a|33,a|38,a|OOR >,a', [3.535959858, 0.1403241231]],
])('%j on %s gives the lognormal fit', async (keys, csv, [meanlog, sdlog]) => {
  const result = await fit({ model: 'lifetime', distribution: 'lognormal', ...keys }, lines(csv))
  expectNear(estimateOf(result, 'meanlog').estimate, meanlog, 1e-5)
  expectNear(estimateOf(result, 'sdlog').estimate, sdlog, 1e-5)
  expect(result.warnings).toEqual([])
})

test('on a curve, an end on the day of a later start is at time 0', async () => {
  const csv = 'a,b|2020-01-01 18:00,2020-01-01|2020-01-01 12:00,2020-01-03|2020-01-01 12:00,2020-01-05'
  const result = await fit({ model: 'survival-curve', ...dates, times: [0] }, lines(csv))
  expectNear(estimateOf(result, 'survival[0]').estimate, 2 / 3, 1e-9)
})

const unread = (name: string, cells: string, message: RegExp) =>
  [{ time: 't' }, beside(name, cells), 'unread-column', message, { ignore: [name] }] as const
const reversed = (name: string) =>
  [
    { time: 't', event: name },
    beside(name, '0,0,1,0,1'),
    'event-coding',
    /may mean censored/,
    { eventValue: 0 },
  ] as const

describe.each([
  unread('status', '1,2,2,1,2', /“status” holds “1” and “2”/),
  unread('status', '0,2,1,1,2', /choose it as “event”/),
  unread('Ereignis', '0,1,1,0,1', /choose it as “event”/),
  unread('x', ',*,,*,', /holds “\*”/),
  unread('Q', 'U,J,,U,', /set “censoring” to left/),
  unread('Detected', 'Yes,No,No,Yes,Yes', /set “censoring” to left/),
  unread('URXUASLC', '0,1,1,0,0', /set “censoring” to left/),
  unread('Quantity', '1,2,1,50,3', /add up to 57.*“count”/),
  ...['lost', 'active', 'still_running', 'Zensiert', 'inService'].map(reversed),
  [status, 't,e|1,0|2,0|4,0|9,1|9,1|9,1', 'event-coding', /all 3 rows with the longest time/, { eventValue: 0 }],
  [
    { ...status, lastSeen: 's' },
    't,s,e|2,2,1|3,3,0|,8,0',
    'event-coding',
    /1 row \(3\), “t” is filled in/,
    { eventValue: 1 },
  ],
  [limited, 'c,LOD|0.5,1|2,1|3,1', 'censoring-side', /below the row’s limit/, { censoring: 'left' }],
  [limited, 'c,LOD|1,1|1,1|2,1|3,1', 'censoring-side', /equals the row’s limit/, { censoring: 'right' }],
  [limited, 'c,LOD|,1|2,1|3,1', 'censoring-side', /read as a non-detect/, { censoring: 'left' }],
  [limited, 'c,LOD|,1|ND,1|2,1|3,1', 'censoring-side', /Each was left out/, { censoring: 'right' }],
  [{ time: 't' }, 't|1:10|1:20|<1:10|1:40', 'ambiguous-durations', /reciprocals/, { clock: 'titre' }],
  [dates, 'a,b|2020-01-01,2020-03-01|2020-01-05,2091-03-04', 'outlying-dates', /2091-03-04/, { until: '2021-01-01' }],
] as const)('%j on %s', (keys, csv, code, message, answer) => {
  test('is warned of', async () => {
    const { warnings } = await fit({ ...model, ...keys }, lines(csv))
    expect(warnings).toEqual([{ code, message: expect.stringMatching(message) }])
  })

  test(`is settled by ${JSON.stringify(answer)}, which the form offers`, async () => {
    const { analysis, fields } = describeForm(
      'lifetime',
      { distribution: 'exponential', ...keys, ...answer },
      await tableOf(lines(csv)),
    )
    expect(analysis).toMatchObject(answer)
    expect(fields.find(({ key }) => key in answer)?.control.implied).toBeUndefined()
    expect(codesOf(await fit(analysis, lines(csv)))).toEqual([])
  })
})

test.each([
  [dates, 'a,b|2020-01-01,2020-03-01|1900-01-01,2020-03-04', 'outlying-dates', /1900-01-01, in 1 row \(3\)/],
  [{ ...status, eventValue: 'seal' }, 't,e|1,seal|2,shaft|3,|4,seal', 'event-coding', /write “suspended”/],
  [
    { ...status, eventValue: '', censoring: 'left' },
    't,e|1,*|2,J|3,|4,',
    'event-coding',
    /“J” were read as non-detects/,
  ],
  [{ ...status, eventValue: '', censoring: 'left' }, 't,e|1,U|2,B|3,|4,', 'event-coding', /more than two values/],
  [
    { ...status, eventValue: 'Dead', lastSeen: 's' },
    't,s,e|2,2,Dead|3,3,Alive|,8,Alive',
    'event-coding',
    /correct their status/,
  ],
  [{ time: 't' }, 't;g|1,500 mg/L;a|<2,250 mg/L;b', 'ambiguous-numbers', /decimals or thousands/],
])('%j on %s is warned of', async (keys, csv, code, message) => {
  const { warnings } = await fit({ ...model, ...keys }, lines(csv))
  expect(warnings).toContainEqual({ code, message: expect.stringMatching(message) })
})

test.each([
  [{ time: 't' }, beside('sex', '1,2,2,1,2')],
  [{ time: 't' }, beside('sex', 'F,M,U,F,M')],
  [{ time: 't' }, beside('supplier', 'a,b,b,a,b')],
  [{ time: 't' }, beside('n', '1,2,3,4,5')],
  [{ time: 't', covariates: 'x' }, beside('x', '0,1,1,0,1')],
  [{ time: 't' }, 't|1:12|1:31|1:47'],
  [dates, 'a,b|2080-01-01,2091-03-01|2085-01-01,2099-12-31'],
  [dates, 'a,b|1900-01-01,1970-03-01|1903-05-06,1999-12-31'],
  [dates, 'a,b|1970-01-01,1970-03-01|1970-01-01,1970-12-31'],
  [{ time: 'c', limitColumn: 'LOQ' }, 'c,LOQ|ND,1|<LOQ,1|2,1|3,1'],
  [{ time: 'c', limitColumn: 'limit' }, 'c,limit|ND,1|trace,3|TNTC,300|20,1|30,1'],
])('%j on %s raises no doubt', async (keys, csv) => {
  expect(codesOf(await fit({ ...model, ...keys }, lines(csv)))).toEqual([])
})

test.each([
  [dates, 'a,b|2020-01-01,2020-02-01|2020-01-01,2099-12-31', /2099-12-31 is no real end date/],
  [dates, 'a,b|15/03/25,13/01/20|19/04/46,23/01/20', /the century may be the cause/],
  [limited, 'c,LOD|ND,1|4,1|150,1|TNTC,1', /Give the upper limit of “TNTC”/],
  [{ time: 'c', limitColumn: 'l' }, 'c,l|40,1|150,1|TNTC,10', /Give the upper limit/],
  [{ time: 'c', limitColumn: 'l' }, 'c,l|ND,0.5|trace,0.5|4,0.5', /Give the quantitation limit of “trace”/],
  [limited, 'c,LOD|<LOQ,0.5|2,0.5|4,0.5', /Give the quantitation limit/],
  [
    { ...limited, event: 'e', censoring: 'left' },
    'c,LOD,e|,1,ND|,1,DNQ|4,1,',
    /“DNQ” marks a value below the quantitation/,
  ],
  [{ ...limited, limits: { trace: 1 } }, 'c,LOD|ND,0.5|trace,2|4,0.5', /2 is above 1, the limit given for “trace”/],
  [{ time: 't' }, 't|1|Negative|3', /give that limit \(“limits”\)/],
  [{ time: 't', limits: { Negative: 2 } }, 't|1|Negative|3', /"<2" or ">2"/],
  [{ time: 't', limits: { Negative: '2-3' } }, 't|1|Negative|3', /must be an object of limits/],
  [
    { time: 't', censoring: 'left' },
    't|1|2|3',
    /^Censoring \(“censoring”\) applies only with “event” or “limitColumn”/,
  ],
  [{ time: 't' }, 't,g|1 mg/L,a|2 ug/L,b', /ends in “mg\/L”, but “2 ug\/L” does not/],
  [{ time: 't' }, 't,g|1,a|2 c,b', /If it marks a censored value/],
  [{ time: 't', lastSeen: 's' }, 't,s|1 days,|,2 weeks', /Convert them to one unit/],
  [{ time: 't' }, 't|1:12|1:75|1:33', /set “clock” to titre/],
  [status, 't,e|1,seal|2,shaft|3,', /write “suspended”/],
])('%j on %s is refused', async (keys, csv, message) => {
  await expect(fit({ ...model, ...keys }, lines(csv))).rejects.toThrow(message)
})
