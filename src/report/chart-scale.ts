import type { Axis, Series } from '../engine'
import { fontSize, textWidth } from './chart-look'
import { fixed, powerOfTen, scientific, significant } from './numbers'

type Tick = NonNullable<Axis['ticks']>[number]
export type Direction = 'x' | 'y'

/** An axis mapped onto 0 to 1, so that ECharts, which rounds, never meets a huge or tiny number. */
export interface Scale {
  /** NaN where the value has no place, as zero has none on a log axis. */
  place(value: number): number
  /** At their places. */
  ticks: Tick[]
  /** Whether the labels would touch. */
  crowded: boolean
}

/** How many axis lengths away a point may be drawn; viewers fail on vaster paths. */
const farthest = 1000

function transformed({ log }: Axis, value: number): number {
  const place = log ? Math.log10(value ?? NaN) : value
  return Number.isFinite(place) ? place : NaN
}

function valuesAlong(direction: Direction, { mark, points }: Series): number[] {
  const at = direction === 'x' ? 0 : 1
  return points.flatMap((point) => {
    if (mark === 'cells') return [point[at] - 0.5, point[at] + 0.5]
    if (mark === 'segments' || mark === 'boxes') return [point[at], point[at + 2]]
    return mark === 'band' && direction === 'y' ? [point[1], point[2]] : [point[at]]
  })
}

function rangeOf(axis: Axis, direction: Direction, series: Series[]): [number, number] {
  let [low, high] = [Infinity, -Infinity]
  for (const value of series.flatMap((one) => valuesAlong(direction, one))) {
    const place = transformed(axis, value)
    if (place < low) low = place
    if (place > high) high = place
  }
  if (low > high) [low, high] = [0, 1]
  const [min, max] = [transformed(axis, axis.min ?? NaN), transformed(axis, axis.max ?? NaN)]
  if (!Number.isNaN(min)) [low, high] = [min, Math.max(min, high)]
  if (!Number.isNaN(max)) [low, high] = [Math.min(low, max), max]
  const size = Math.max(Math.abs(low), Math.abs(high))
  if (high - low <= 1e-12 * size) {
    const reach = axis.whole || size === 0 ? 1 : 0.1 * size
    return [low === min ? low : low - reach, high + reach]
  }
  const margin = series.some(({ mark }) => mark === 'cells') ? 0 : (direction === 'x' ? 0.03 : 0.05) * (high - low)
  const standsOnZero = direction === 'y' && low === 0 && series.some(({ mark }) => mark === 'boxes')
  return [low === min || standsOnZero ? low : low - margin, high === max ? high : high + margin]
}

function multiples(step: number, min: number, max: number): number[] {
  const first = Math.ceil(min / step - 1e-9)
  const count = Math.floor(max / step + 1e-9) - first + 1
  return Array.from({ length: count }, (_, index) => Number(((first + index) * step).toPrecision(15)))
}

/** The least of 1, 2 and 5 times a power of ten that is at least `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least))
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10)
}

function linearTicks(min: number, max: number, count: number, whole = false): Tick[] {
  const step = Math.max(roundStep((max - min) / count), whole ? 1 : 0)
  const lastPlace = Math.floor(Math.log10(step) + 1e-9)
  const exponent = Math.floor(Math.log10(Math.max(Math.abs(min), Math.abs(max))))
  const plain = exponent >= -4 && (exponent < 7 || exponent - lastPlace > 3)
  return multiples(step, min, max).map((at) => {
    if (plain || at === 0) return { at, label: fixed(at, plain ? -lastPlace : 0) }
    return { at, label: scientific(at, Math.floor(Math.log10(Math.abs(at)) + 1e-9) - lastPlace + 1) }
  })
}

function logTicks(min: number, max: number, count: number): Tick[] {
  if (max - min < 1) return linearTicks(10 ** min, 10 ** max, count)
  const plain = min > -5 && max < 6
  if (max - min > 2.5 || 3 * (max - min) > count + 2) {
    const decades = multiples(Math.ceil((max - min) / count), min, max)
    return decades.map((at) => ({ at: 10 ** at, label: plain || at === 0 ? fixed(10 ** at, -at) : powerOfTen(at) }))
  }
  return multiples(1, Math.floor(min), max)
    .flatMap((decade) => [1, 2, 5].map((factor) => factor * 10 ** decade))
    .map((value) => ({ at: value, label: significant(value, 1) }))
}

/** `length` is roughly the axis's length in pixels. It gets as many ticks as can be labelled clear of each other. */
export function scaleOf(axis: Axis, direction: Direction, series: Series[], length: number): Scale {
  const [min, max] = rangeOf(axis, direction, series)
  const place = (value: number): number =>
    Math.max(-farthest, Math.min(farthest, (transformed(axis, value) - min) / (max - min)))
  const sizeOf = ({ label }: Tick): number => (direction === 'x' ? textWidth(label) : fontSize) + (axis.ticks ? 2 : 10)
  for (let count = Math.min(9, Math.max(6, Math.round(length / 32))); ; count--) {
    const ticks = (axis.ticks ?? (axis.log ? logTicks(min, max, count) : linearTicks(min, max, count, axis.whole)))
      .map(({ at, label }) => ({ at: Number(place(at).toFixed(9)), label }))
      .filter(({ at }) => at >= 0 && at <= 1)
      .sort((first, second) => first.at - second.at)
    const crowded = ticks
      .slice(1)
      .some((tick, before) => length * (tick.at - ticks[before].at) < (sizeOf(tick) + sizeOf(ticks[before])) / 2)
    if (!crowded || axis.ticks || count === 2) return { place, ticks, crowded }
  }
}
