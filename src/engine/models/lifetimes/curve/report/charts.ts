import { criticalValue } from '../../../../numeric/distributions'
import type { Vector } from '../../../../numeric/vector'
import type { Chart, Series } from '../../../../result/chart'
import { percent } from '../../../../result/words'
import { countUpTo, distinctSorted } from '../../nonparametric/sorted'
import { bandSeries, curveSeries, mostJumpsDrawn } from '../../report/step-curve'
import { timeRange } from '../../times/intervals/intervals'
import type { GroupCurve, GroupCurves } from '../estimands'

/** More ticks than this would hide the curve. */
const mostTicks = 200

const halfTick = 0.018

function censoredTimes({ intervals: { lower, upper } }: GroupCurve): Vector {
  return distinctSorted(lower.filter((_, i) => upper[i] === Infinity))
}

/** None once the curve has ended at 0, which late entrants can outlive. */
function censoringMarks({ jumps }: GroupCurve, censored: Vector, colour: number): Series {
  const times = jumps.map(({ to }) => to)
  const points = [...censored].flatMap((time) => {
    const level = jumps[countUpTo(times, time) - 1]?.survival ?? 1
    return level > 0 ? [[time, Math.max(0, level - halfTick), time, Math.min(1, level + halfTick)]] : []
  })
  return { mark: 'segments', colour, points }
}

export function curveChart(
  { curves, group, kaplanMeier, confidence }: GroupCurves,
  label: string,
  from: number,
): Chart {
  const banded = curves.length <= 3
  const censored = kaplanMeier ? curves.map(censoredTimes) : []
  const crowded = censored.some(({ length }) => length > mostTicks)
  const ticked = !crowded && censored.some(({ length }) => length > 0)
  const series = curves.flatMap((curve, colour) => {
    const { latest } = timeRange(curve.intervals)
    return [
      ...(banded && kaplanMeier ? [bandSeries(curve.jumps, latest, criticalValue(confidence), colour)] : []),
      ...curveSeries(curve.jumps, from, latest, { colour, name: group && `${group} = ${curve.level}` }),
      ...(ticked ? [censoringMarks(curve, censored[colour], colour)] : []),
    ]
  })
  const caption = [
    ticked && 'Ticks mark censored times.',
    crowded && 'Censored times are too many to mark.',
    kaplanMeier && banded && `Bands are pointwise ${percent(confidence)} intervals.`,
    kaplanMeier && !banded && 'Bands would overlap, so the intervals are only in the tables.',
    series.some(({ mark }) => mark === 'boxes') &&
      'Within each box the curve is undetermined: any fall from corner to corner fits the data equally well.',
    curves.some(({ jumps }) => jumps.length > mostJumpsDrawn) &&
      `At most ${mostJumpsDrawn} steps of a curve are drawn.`,
  ]
  return {
    id: 'survival',
    title: kaplanMeier ? 'Kaplan-Meier curve' : 'Turnbull curve',
    caption: caption.filter(Boolean).join(' '),
    x: { label, min: from },
    y: { label: 'Survival probability', min: 0, max: 1 },
    series,
    shape: 'wide',
  }
}
