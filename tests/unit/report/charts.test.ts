import { expect, test } from 'vitest'
import type { Chart, Mark } from '../../../src/engine/result/chart'
import { chartHeight, chartOptions } from '../../../src/report/chart-options'
import { chartSvg } from '../../../src/report/svg'
import { awkwardTexts, chartOf, markSamples, pointsOf } from './samples'

const entities = { lt: '<', gt: '>', amp: '&', quot: '"', '#39': "'" }

function textsIn(chart: Chart, width = 680): string[] {
  return [...chartSvg(chart, width).matchAll(/<text[^>]*>([^<]*)<\/text>/g)].map(([, text]) =>
    text.replace(/&(#?\w+);/g, (_, name) => entities[name]).replace('\u200b', ''),
  )
}

/** The labels of the vertical axis for these values. */
function labelsFor(values: number[], axis = {}): string[] {
  const series = { mark: 'line', points: values.map((value, at) => [at, value]) } as const
  return textsIn(chartOf([series], { x: { label: '', hidden: true }, y: { label: '', ...axis } }))
}

test.each(Object.keys(markSamples) as Mark[])('the %s mark is drawn as before', async (mark) => {
  const svg = chartSvg(chartOf([{ mark, ...markSamples[mark] }]), 328)
  const normalised = svg.replace(/zr\d+-/g, '').replace(/(\.\d\d)\d+/g, '$1')
  await expect(normalised).toMatchFileSnapshot(`snapshots/${mark}.svg`)
})

test.each(awkwardTexts)('%s stays text in legends, axes, labels, cells and tooltips', (text) => {
  const chart = chartOf(
    [
      { mark: 'points', name: text, points: [[0, 0]], texts: [text] },
      { mark: 'labels', points: [[0, 0]], texts: [text] },
      { mark: 'cells', points: [[0, 0, 0.5]], texts: [text] },
    ],
    { x: { label: text }, y: { label: 'Up', ticks: [{ at: 0, label: text }] } },
  )
  expect(textsIn(chart).filter((shown) => shown === text)).toHaveLength(5)
  expect(Object.keys(Object.prototype)).toEqual([])
  const { tooltip } = chartOptions(chart, { theme: 'dark', width: 400 })
  const lines = tooltip.formatter({ seriesIndex: 0, dataIndex: 0 }).split('<br>')
  expect(lines.join('')).not.toMatch(/[<>"]/)
  expect(lines[0].replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))).toBe(text)
})

test('axis labels are round, distinct and readable at any scale', () => {
  expect(labelsFor([-182.9031, -182.9028])).toEqual(['−182.9031', '−182.9030', '−182.9029', '−182.9028'])
  expect(labelsFor([0, 3e-7])).toEqual(['0', '1 × 10⁻⁷', '2 × 10⁻⁷', '3 × 10⁻⁷'])
  expect(labelsFor([0, 1], { whole: true })).toEqual(['0', '1'])
  expect(labelsFor([1e-9, 1], { log: true })).toEqual(['10⁻⁸', '10⁻⁶', '10⁻⁴', '10⁻²', '1'])
  expect(labelsFor([1, 0, 40], { log: true })).toEqual(['1', '2', '5', '10', '20'])
})

test.each([[[]], [[5]], [[0, 0]], [[NaN, Infinity]], [[1e300, -1e300]], [[1e-300, 2e-300]], [[1, 1 + 1e-11]]])(
  'the values %j still give a chart',
  (values) => {
    for (const log of [false, true]) {
      const svg = chartSvg(
        chartOf([{ mark: 'points', points: values.map((value) => [value, value]) }], { y: { label: 'Up', log } }),
        328,
      )
      expect(svg).toContain('>Up<')
      expect(svg).not.toMatch(/NaN|Infinity|undefined/)
    }
  },
)

test('a long legend wraps, and the plot starts below it', () => {
  const series = Array.from({ length: 8 }, (_, at) => ({
    mark: 'line' as const,
    name: `A rather long name ${at}`,
    colour: at,
    points: pointsOf('0 0, 1 1'),
  }))
  const { legend, grid } = chartOptions(chartOf(series), { theme: 'light', width: 328 })
  expect(legend.map(({ data }) => data.length)).toEqual([2, 2, 2, 2])
  expect(grid.top).toBeGreaterThan(legend.at(-1).top + 12)
  expect(chartHeight(chartOf(series))).toBeGreaterThan(chartHeight(chartOf(series.slice(0, 1))))
})

test('a frame is strong over faint earlier ones, on axes that hold still', () => {
  const frames = [1, 2, 3].map((at) => ({
    label: `Iteration ${at}`,
    series: [{ mark: 'line' as const, points: pointsOf(`0 0, 1 ${at}`) }],
  }))
  const [second, all] = [1, undefined].map((frame) =>
    chartOptions(chartOf([], { frames }), { theme: 'light', width: 400, frame }),
  )
  expect(second.series.map(({ lineStyle }) => lineStyle.opacity < 1)).toEqual([true, false])
  expect(all.series).toHaveLength(3)
  expect(second.series[1].data).toEqual(all.series[1].data)
})

test('long names are cut in the middle, so that they stay distinct', () => {
  const ticks = [1, 2].map((at) => ({ at, label: `Systolic blood pressure on arrival, visit ${at}` }))
  const texts = textsIn(chartOf([{ mark: 'points', points: pointsOf('0 1, 1 2') }], { y: { label: 'Up', ticks } }), 328)
  expect(texts.filter((text) => text.includes('…'))).toEqual(
    [1, 2].map((at) => expect.stringMatching(`^Systolic.*${at}$`)),
  )
})
