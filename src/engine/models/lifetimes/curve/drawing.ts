import { thinned } from '../../../numeric/vector'
import type { Series } from '../../../result/chart'
import { limitsOf, type Drop } from './curve'

export const mostDropsDrawn = 500

/**
 * A line where the curve is determined, and a box wherever it may take any course.
 * `from` and `to` are the ends of the time axis.
 */
export function curveSeries(
  all: Drop[],
  from: number,
  to: number,
  style: Pick<Series, 'name' | 'colour'>,
  top = 1,
): Series[] {
  const drops = thinned(all, mostDropsDrawn)
  const line: number[][] = [[from, top]]
  const boxes: number[][] = []
  let level = top
  for (const drop of drops) {
    const start = Math.max(from, drop.from)
    line.push([start, level])
    if (start < drop.to) {
      line.push([])
      boxes.push([start, level, drop.to, drop.survival])
    }
    line.push([drop.to, (level = drop.survival)])
  }
  if (level > 0) line.push([to, level])
  const undetermined: Series[] = boxes.length > 0 ? [{ mark: 'boxes', ...style, points: boxes }] : []
  return [...undetermined, { mark: 'line', ...style, points: line }]
}

/** The pointwise limits, held level from each drop to the next. */
export function bandSeries(all: Drop[], to: number, critical: number, colour: number): Series {
  const drops = thinned(all, mostDropsDrawn)
  const points = drops.flatMap((drop, index) =>
    [drop.to, drops[index + 1]?.from ?? to].map((time) => [time, ...limitsOf(drop, critical)]),
  )
  return { mark: 'band', colour, points: points.filter((point) => point.every(Number.isFinite)) }
}
