import { thinned } from '../../../numeric/vector'
import type { Series } from '../../../result/chart'
import { logLogLimits, type CurveJump } from '../nonparametric/estimate'

export const mostJumpsDrawn = 500

/**
 * A line where the curve is determined, and a box wherever it may take any course.
 * `from` and `to` are the ends of the time axis.
 */
export function curveSeries(
  all: CurveJump[],
  from: number,
  to: number,
  style: Pick<Series, 'name' | 'colour'>,
  initial = 1,
): Series[] {
  const jumps = thinned(all, mostJumpsDrawn)
  const line: number[][] = [[from, initial]]
  const boxes: number[][] = []
  let level = initial
  for (const jump of jumps) {
    const start = Math.max(from, jump.from)
    line.push([start, level])
    if (start < jump.to) {
      line.push([])
      boxes.push([start, level, jump.to, jump.survival])
    }
    line.push([jump.to, (level = jump.survival)])
  }
  if (level > 0) line.push([to, level])
  const undetermined: Series[] = boxes.length > 0 ? [{ mark: 'boxes', ...style, points: boxes }] : []
  return [...undetermined, { mark: 'line', ...style, points: line }]
}

/** The pointwise limits, held level from each jump to the next. */
export function bandSeries(all: CurveJump[], to: number, critical: number, colour: number): Series {
  const jumps = thinned(all, mostJumpsDrawn)
  const points = jumps.flatMap((jump, index) =>
    [jump.to, jumps[index + 1]?.from ?? to].map((time) => [time, ...logLogLimits(jump, critical)]),
  )
  return { mark: 'band', colour, points: points.filter((point) => point.every(Number.isFinite)) }
}
