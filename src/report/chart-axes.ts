import type { XAXisComponentOption } from 'echarts'
import type { Axis } from '../engine'
import { drawnText, fontSize, type Colours } from './chart-look'
import type { Direction, Scale } from './chart-scale'

interface Setting {
  direction: Direction
  /** Roughly the axis's length, and the most that its labels may take across it, in pixels. */
  length: number
  depth: number
  gridLines: boolean
  colours: Colours
}

export function axisOptions(
  axis: Axis,
  { ticks, crowded }: Scale,
  { direction, length, depth, gridLines, colours }: Setting,
): XAXisComponentOption {
  const named = axis.ticks?.some(({ label }) => /\p{L}/u.test(label)) ?? false
  const slanted = direction === 'x' && named && crowded
  const slant = length / ticks.length < 2 * fontSize ? 90 : 45
  const widest = axis.ticks && (direction === 'y' || slanted) ? depth : length
  const customValues = ticks.map(({ at }) => at)
  const labelAt = (place: number): string =>
    ticks.reduce((best, tick) => (Math.abs(tick.at - place) < Math.abs(best.at - place) ? tick : best)).label
  const ruled = ticks.length > 0 && !(named && direction === 'x') && gridLines
  const rule = { color: colours.muted, width: 0.75 }
  return {
    type: 'value',
    show: !axis.hidden,
    min: 0,
    max: 1,
    name: drawnText(axis.label, length + 20),
    nameLocation: 'middle',
    nameGap: direction === 'x' ? 26 : 20,
    nameTextStyle: { color: colours.ink, fontSize, padding: direction === 'x' ? 0 : [0, 0, 6, 0] },
    axisLine: { show: true, onZero: false, lineStyle: rule },
    axisTick: { show: ticks.length > 0, customValues, length: 4, lineStyle: rule },
    axisLabel: {
      show: ticks.length > 0,
      customValues,
      formatter: (place: number) => drawnText(labelAt(place), widest),
      rotate: slanted ? slant : 0,
      hideOverlap: true,
      color: colours.muted,
      fontSize,
      margin: 7,
    },
    splitLine: { show: ruled, lineStyle: { color: colours.grid } },
  }
}
