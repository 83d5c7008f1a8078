import type { EChartsOption, LegendComponentOption, YAXisComponentOption } from 'echarts'
import type { Chart, Series } from '../engine'
import { axisOptions } from './chart-axes'
import { drawnText, fontFamily, fontSize, textWidth, themes, type Colours, type Theme } from './chart-look'
import { markOptions, type Pen } from './chart-marks'
import { scaleOf } from './chart-scale'
import { escapeHtml } from './escape'
import { significant } from './numbers'

export interface Look {
  theme: Theme
  /** In pixels. */
  width: number
  /** Shown strongly, over the earlier frames drawn faintly. All frames are shown when it is absent. */
  frame?: number
  /** On a canvas, a cloud of points is drawn in one stroke, without an object for each. */
  bitmap?: boolean
}

type LegendEntry = Exclude<NonNullable<LegendComponentOption['data']>[number], string>

const legend = { swatch: 20, gap: 12, rowHeight: 18, widestText: 270, mostEntries: 24 }
/** As paths, which a legend does not stretch. */
const symbols = ['M0 5A5 5 0 1 0 10 5A5 5 0 1 0 0 5Z', 'M5 0L10 9H0Z', 'M0 0H9V9H0Z', 'M5 0L10 5L5 10L0 5Z']
/** The same by name, since a cloud drawn in one stroke takes no paths. */
const symbolNames = ['circle', 'triangle', 'rect', 'diamond']
const dashes = [[], [7, 2], [2, 2], [8, 2, 2, 2]]

function allSeries({ series, frames = [] }: Chart): Series[] {
  return [...series, ...frames.flatMap((frame) => frame.series)]
}

function namesIn(chart: Chart): string[] {
  return [...new Set(allSeries(chart).flatMap(({ name }) => name || []))]
}

/** The legend's entries, row by row, as indices into the names. A list too long to read is left out. */
function legendRows(names: string[], width: number): number[][] {
  const rows: number[][] = []
  let used = Infinity
  for (const [index, name] of names.length > legend.mostEntries ? [] : names.entries()) {
    const needed = legend.swatch + 5 + Math.min(textWidth(name), legend.widestText) + legend.gap
    if (used + needed > width) {
      rows.push([])
      used = 0
    }
    rows[rows.length - 1].push(index)
    used += needed
  }
  return rows
}

/** In pixels, with room for the legend and for each category on the vertical axis. */
export function chartHeight(chart: Chart): number {
  const rows = legendRows(namesIn(chart), chart.shape === 'wide' ? 640 : 320).length
  const plain = chart.shape === 'tall' ? 420 : chart.shape === 'wide' && !chart.section ? 300 : 250
  const categories = Math.min(760, 60 + 15 * (chart.y.ticks?.length ?? 0))
  return Math.max(plain, categories) + legend.rowHeight * Math.max(0, rows - 1)
}

function penOf({ colour = 0, dashed, faint, name, mark }: Series, chart: Chart, colours: Colours, bitmap = false): Pen {
  const index = typeof colour === 'number' && name ? colour : 0
  // Where colour alone would have to tell many lines apart, they also get a pattern.
  const lines = chart.series.filter((one) => one.name && one.mark === mark && typeof one.colour === 'number')
  const patterned = lines.length > 2 && !lines.some((one) => one.dashed) && mark !== 'segments'
  const pattern = dashes[patterned ? (index + Math.floor(index / colours.palette.length)) % dashes.length : 0]
  return {
    colour: typeof colour === 'number' ? colours.palette[colour % colours.palette.length] : colours[colour],
    opacity: faint ? 0.35 : 1,
    dash: dashed ? [5, 4] : pattern.length > 0 ? pattern : 'solid',
    symbol: bitmap ? symbolNames[index % symbols.length] : `path://${symbols[index % symbols.length]}`,
    colours,
  }
}

function swatchOf({ mark }: Series, { symbol, colour }: Pen): LegendEntry {
  // An empty move widens the symbol to the left, which sets it next to its own text.
  const icon = symbol.replace('M', 'M-14 5M')
  if (mark === 'points' || mark === 'labels') return { icon, itemStyle: { color: colour, opacity: 1 } }
  if (mark === 'band' || mark === 'boxes' || mark === 'cells')
    return { icon: 'rect', itemStyle: { opacity: mark === 'band' ? 0.2 : 0.4 } }
  return { itemStyle: { opacity: 0 }, lineStyle: { opacity: 1, width: 1.75 } }
}

/** The chart's own series come last, so that no frame buries them. */
function shownSeries({ series, frames = [] }: Chart, frame?: number): Series[] {
  const reached = frame === undefined ? frames : frames.slice(0, frame + 1)
  const isPast = (at: number): boolean => frame !== undefined && at < reached.length - 1
  return [
    ...reached.flatMap((one, at) => one.series.map((each) => (isPast(at) ? { ...each, faint: true } : each))),
    ...series,
  ]
}

function tooltipHtml({ mark, name, texts, points }: Series, index: number, chart: Chart): string {
  const coordinates = [chart.x, chart.y].flatMap((axis, at) => {
    if (mark !== 'points' || axis.hidden) return []
    const value = points[index][at]
    const tick = axis.ticks?.find((one) => one.at === value)
    if (axis.ticks && !tick) return []
    return `${axis.label}: ${tick?.label ?? significant(value, 6).replace(/\.0*$|(\.\d*[1-9])0+$/, '$1')}`
  })
  return [name, texts?.[index], ...coordinates].flatMap((line) => (line ? escapeHtml(line) : [])).join('<br>')
}

/** Users' text reaches ECharts only through formatter functions and axis names, neither of which is a template. */
export function chartOptions(chart: Chart, { theme, width, frame, bitmap }: Look): EChartsOption {
  const colours = themes[theme]
  const shown = shownSeries(chart, frame)
  const names = namesIn(chart)
  const rows = legendRows(names, width - 8)
  // One row's room is always left, so that neighbouring plots line up.
  const top = 6 + legend.rowHeight * Math.max(1, rows.length)
  // The axes span every frame, so that they hold still under the slider.
  const spanned = allSeries(chart)
  const [up, margin] = [chartHeight(chart) - top - 45, 0.3 * width]
  const y = scaleOf(chart.y, 'y', spanned, up)
  const across = width - 48 - Math.min(margin, Math.max(0, ...y.ticks.map(({ label }) => textWidth(label))))
  const scales = { x: scaleOf(chart.x, 'x', spanned, across), y }
  const setting = { colours, gridLines: !spanned.some(({ mark }) => mark === 'cells') }
  const entry = (index: number): LegendEntry => {
    const series = spanned.find(({ name }) => name === names[index]) ?? spanned[0]
    // A box of our own, more generous width keeps entries apart where the reader's face is wider than Arial.
    const textStyle = { width: Math.min(textWidth(names[index]), legend.widestText), backgroundColor: 'transparent' }
    return { name: String(index), textStyle, ...swatchOf(series, penOf(series, chart, colours)) }
  }
  return {
    animation: false,
    backgroundColor: 'transparent',
    textStyle: { fontFamily, fontSize },
    grid: { left: 4, right: 10, top, bottom: 4, outerBoundsMode: 'same', outerBoundsContain: 'all' },
    xAxis: axisOptions(chart.x, scales.x, { ...setting, direction: 'x', length: across, depth: 90 }),
    yAxis: axisOptions(chart.y, scales.y, {
      ...setting,
      direction: 'y',
      length: up,
      depth: margin,
    }) as YAXisComponentOption,
    legend: rows.map((row, at) => ({
      data: row.map(entry),
      formatter: (index: string) => drawnText(names[Number(index)], legend.widestText),
      top: 2 + legend.rowHeight * at,
      left: 'center',
      padding: 0,
      itemWidth: legend.swatch,
      itemHeight: 8,
      itemGap: legend.gap,
      selectedMode: false,
      textStyle: { color: colours.ink, fontSize },
    })),
    tooltip: {
      trigger: 'item',
      confine: true,
      transitionDuration: 0,
      backgroundColor: colours.surface,
      borderColor: colours.grid,
      textStyle: { color: colours.ink, fontSize: fontSize + 1 },
      formatter: (hovered) => {
        const { seriesIndex = 0, dataIndex } = [hovered].flat()[0]
        return tooltipHtml(shown[seriesIndex], dataIndex, chart)
      },
    },
    series: shown.map((series) => ({
      ...markOptions(series, scales, penOf(series, chart, colours, bitmap)),
      ...(bitmap && series.mark === 'points' && { large: true, largeThreshold: 60 }),
      name: series.name ? String(names.indexOf(series.name)) : undefined,
    })),
  }
}
