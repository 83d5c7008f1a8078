import { expect, test } from 'vitest'
import { Random } from '../../../src/engine/numeric/random'
import { read } from './reading'

const weights = [21.4, 23.9, 19.8, 25.1, 22.6, 20.3, 24.4, 22]
const lengths = [9.1, 9.9, 8.7, 10.4, 9.5, 8.8, 10.1, 9.6]
const mice = weights.map((weight, row) => `m${row + 1},${weight},${lengths[row]}`)
const bare = weights.map((weight, row) => `${weight},${lengths[row]}`)

// The statistics are from ../engine/references.R.
test.each([
  ['a labelled block', ['id,w,l', ...mice, 'Mean,22.44,9.51', 'SD,1.92,0.61', 'SEM,0.68,0.22', 'n,8,8']],
  ['a block after a blank row', ['id,w,l', ...mice, ',,', 'n,8,8', 'Average,22.4375,9.5125', 'St. dev.,1.9,0.6']],
  ['German labels', ['id,w,l', ...mice, 'Mittelwert,22.4,9.5', 'Standardabweichung,1.9,0.6']],
  ['extremes', ['id,w,l', ...mice, 'Min,19.8,8.7', 'Max,25.1,10.4', 'Median,22.3,9.55']],
  ['blank labels', ['id,w,l', ...mice, ',22.4375,9.5125', ',1.923492,0.612810']],
  ['no column for labels', ['w,l', ...bare, ',', '22.4375,9.5125', '1.923492,0.612810', '8,8']],
  ['a total and a mean', ['id,w,l', ...mice, 'Total,179.5,76.1', 'Mean,22.4,9.5']],
  ['a mean under each group', ['id,w,l', ...mice.slice(0, 4), 'Mean,22.55,9.525', ...mice.slice(4), 'Mean,22.325,9.5']],
])('one remedy leaves out all the summaries: %s', async (_, lines) => {
  const result = await read(lines.join('\n'))
  expect(result.codes).toEqual(['totals-row'])
  const mended = await result.remedied('totals-row')
  expect([mended.cells.slice(-2), mended.codes]).toEqual([[weights, lengths], []])
})

test.each([
  ['states', 'state,x\nOH,3.1\nOR,4.7\nPA,2.2\nSC,5.9\nSD,7.4'],
  ['dogs', 'dog,kg\nRex,31.5\nBella,22.1\nLuna,18.9\nToby,40.2\nMax,27.7'],
  ['a level called average', 'skill,x\nlow,1.5\nhigh,9.1\naverage,4.2\nlow,2.2\nhigh,7.7\naverage,6.1'],
])('%s are no summaries', async (_, csv) => {
  expect((await read(csv)).codes).toEqual([])
})

test('random samples have no summaries, and under 1% seem to have a missing code', async () => {
  const random = new Random(5)
  const draws = [
    () => (50 + 10 * random.normal()).toFixed(1),
    () => Math.exp(1 + random.normal()).toFixed(2),
    () => String(Math.floor(-3 * Math.log(random.uniform()))),
    () => String(1 + Math.floor(5 * random.uniform())),
  ]
  const doubted = []
  for (let trial = 0; trial < 400; trial++) {
    const columns = Array.from({ length: 1 + (trial % 3) }, () => draws[Math.floor(4 * random.uniform())])
    const rows = Array.from({ length: 12 + (trial % 60) }, () => columns.map((draw) => draw()).join(';'))
    const { codes } = await read([columns.map((_, at) => `x${at}`).join(';'), ...rows].join('\n'))
    doubted.push(...codes)
  }
  expect(doubted.filter((code) => code !== 'possible-missing-code')).toEqual([])
  expect(doubted.length).toBeLessThan(4)
})
