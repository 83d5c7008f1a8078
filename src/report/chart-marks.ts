import type {
  CustomSeriesOption,
  CustomSeriesRenderItem,
  CustomSeriesRenderItemAPI,
  LineSeriesOption,
  ScatterSeriesOption,
} from 'echarts'
import type { Mark, Series } from '../engine'
import { drawnText, fontFamily, fontSize, textWidth, type Colours } from './chart-look'
import type { Direction, Scale } from './chart-scale'

export type MarkOptions = LineSeriesOption | ScatterSeriesOption | CustomSeriesOption

export interface Pen {
  colour: string
  opacity: number
  dash: 'solid' | number[]
  symbol: string
  colours: Colours
}

/** A series' points on the scales. A cell becomes the corners of its box. */
function placed({ mark, points }: Series, { x, y }: Record<Direction, Scale>): number[][] {
  const scales = mark === 'band' ? [x, y, y] : ['segments', 'boxes', 'cells'].includes(mark) ? [x, y, x, y] : [x, y]
  const corners = ([across, up]: number[]): number[] => [across - 0.5, up - 0.5, across + 0.5, up + 0.5]
  return (mark === 'cells' ? points.map(corners) : points).map((point) =>
    scales.map(({ place }, at) => place(point[at])),
  )
}

function isDrawable(point: number[]): boolean {
  return point.every(Number.isFinite)
}

function line(data: number[][], { faint }: Series, { colour, opacity, dash }: Pen): LineSeriesOption {
  const lineStyle = { color: colour, opacity, type: dash, width: faint ? 1 : 1.75, join: 'round' } as const
  return { type: 'line', data, symbol: 'none', lineStyle, itemStyle: { color: colour }, z: faint ? 2 : 3, silent: true }
}

function custom(data: number[][], { colour }: Pen, renderItem: CustomSeriesRenderItem): CustomSeriesOption {
  const drawable: CustomSeriesRenderItem = (params, api) =>
    isDrawable(data[params.dataIndex]) ? renderItem(params, api) : undefined
  return { type: 'custom', data, renderItem: drawable, clip: true, itemStyle: { color: colour }, z: 1 }
}

function rectangle(corners: number[], api: CustomSeriesRenderItemAPI): Record<'x' | 'y' | 'width' | 'height', number> {
  const [[left, top], [right, bottom]] = [api.coord(corners.slice(0, 2)), api.coord(corners.slice(2))]
  const [x, y] = [Math.min(left, right), Math.min(top, bottom)]
  return { x, y, width: Math.abs(right - left), height: Math.abs(bottom - top) }
}

/** The unbroken stretches of a band. */
function stretches(data: number[][]): number[][][] {
  const all: number[][][] = [[]]
  for (const point of data) {
    if (isDrawable(point)) all[all.length - 1].push(point)
    else all.push([])
  }
  return all.filter((stretch) => stretch.length > 1)
}

const marks: Record<Mark, (data: number[][], series: Series, pen: Pen) => MarkOptions> = {
  line,
  step: (data, series, pen) => ({ ...line(data, series, pen), step: 'end' }),
  segments: (data, series, pen) =>
    line(
      data.flatMap((ends) => [ends.slice(0, 2), ends.slice(2), [NaN, NaN]]),
      series,
      pen,
    ),
  points: (data, { faint, name }, { colour, opacity, symbol }) => ({
    type: 'scatter',
    emphasis: { disabled: true },
    data,
    // A plain circle is the shortest to write, which counts in a large cloud.
    symbol: name ? symbol : 'circle',
    // Under 4 pixels, a cloud drawn in one stroke is all squares.
    symbolSize: faint || data.length > 400 ? (name ? 4 : 3.5) : data.length > 60 ? 5 : 7,
    itemStyle: { color: colour, opacity: opacity * (data.length > 60 && !faint ? 0.7 : 1) },
    z: faint ? 2 : 4,
  }),
  labels: (data, { texts = [] }, { colour, opacity }) => ({
    type: 'scatter',
    emphasis: { disabled: true },
    // Near an edge a label runs inwards.
    data: data.map((value) => ({
      value,
      label: { align: value[0] < 0.12 ? 'left' : value[0] > 0.88 ? 'right' : 'center' },
    })),
    symbolSize: 1,
    itemStyle: { color: 'transparent', opacity },
    label: {
      show: true,
      position: 'top',
      distance: 4,
      color: colour,
      fontSize,
      formatter: ({ dataIndex }) => drawnText(texts[dataIndex] ?? '', 140),
    },
    labelLayout: { hideOverlap: true },
    z: 5,
  }),
  band: (data, _, pen) => {
    const parts = stretches(data)
    const outline: CustomSeriesRenderItem = ({ dataIndex }, api) => {
      const lower = parts[dataIndex].map(([x, low]) => api.coord([x, low]))
      const upper = parts[dataIndex].map(([x, , high]) => api.coord([x, high]))
      const style = { fill: pen.colour, opacity: 0.16 * pen.opacity }
      return { type: 'polygon', shape: { points: [...lower, ...upper.reverse()] }, style }
    }
    return {
      ...custom(
        parts.map(([first]) => first),
        pen,
        outline,
      ),
      silent: true,
    }
  },
  boxes: (data, _, pen) =>
    custom(data, pen, ({ dataIndex }, api) => ({
      type: 'rect',
      shape: rectangle(data[dataIndex], api),
      style: { fill: pen.colour, fillOpacity: 0.4, stroke: pen.colour, lineWidth: 0.75, opacity: pen.opacity },
    })),
  cells: (data, { points, texts = [] }, pen) =>
    custom(data, pen, ({ dataIndex }, api) => {
      const { ink, surface, palette } = pen.colours
      const value = points[dataIndex][2] || 0
      const shape = rectangle(data[dataIndex], api)
      const strength = Math.min(1, Math.abs(value))
      const text = texts[dataIndex] ?? ''
      const fits = text && textWidth(text) <= shape.width && shape.height >= fontSize
      const fill = value > 0 && strength > 0.7 ? surface : ink
      return {
        type: 'rect',
        shape,
        style: {
          fill: value < 0 ? palette[1] : pen.colour,
          fillOpacity: 0.04 + 0.9 * strength,
          stroke: surface,
          lineWidth: 1,
        },
        ...(fits && {
          textContent: { type: 'text', style: { text: drawnText(text), fill, fontSize, fontFamily } },
          textConfig: { position: 'inside' },
        }),
      }
    }),
}

export function markOptions(series: Series, scales: Record<Direction, Scale>, pen: Pen): MarkOptions {
  return { ...marks[series.mark](placed(series, scales), series, pen), progressive: 0 }
}
