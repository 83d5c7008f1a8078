import { indices, sum } from '../../../numeric/vector'
import type { Chart, Series } from '../../../result/chart'
import type { ResultTable } from '../../../result/result'
import { resultTable } from '../../../result/tables'
import { counted, listed } from '../../../result/words'
import { censoringOf, type Censoring } from '../times/intervals/intervals'
import { mergeTies } from '../times/intervals/ties'
import type { Times } from '../times/times'

const kinds: Record<Censoring, [label: string, meaning: string]> = {
  exact: ['Exact', 'At the time given'],
  right: ['Right-censored', 'After the last time seen'],
  left: ['Left-censored', 'Before the first time seen'],
  interval: ['Interval-censored', 'Between two times'],
}

export interface CensoringSummary {
  table: ResultTable
  /** The counts, in words. */
  mix: string
  /** Continues a sentence of the methods. */
  assumption: string
  events: number
}

export function summariseCensoring(times: Times): CensoringSummary {
  const { weights, entry, cutoff, origin, sample } = times
  const tally = { exact: 0, right: 0, left: 0, interval: 0 }
  for (let row = 0; row < weights.length; row++) tally[censoringOf(times, row)] += weights[row]
  const present = (Object.keys(kinds) as Censoring[]).filter((kind) => tally[kind] > 0)
  const late = entry ? sum(weights.filter((_, row) => entry[row] > origin)) : 0
  const cut = cutoff ? sum(weights.filter((_, row) => cutoff[row] < Infinity)) : 0
  const counts: [string, string, number][] = [
    ...present.map((kind): [string, string, number] => [...kinds[kind], tally[kind]]),
    ['Of all these, left-truncated', 'Of necessity after entry', late],
    ['Of all these, right-truncated', 'Of necessity by the cutoff', cut],
  ]
  const truncation = listed([late > 0 && 'late entry', cut > 0 && 'right truncation'].filter((kind) => kind !== false))
  return {
    table: resultTable(
      { id: 'censoring', title: 'Censoring' },
      [
        ['kind', 'Observation', 'text'],
        ['meaning', 'The event came', 'text'],
        ['count', 'Count', 'integer'],
        ['share', 'Share', 'percent'],
      ],
      counts.filter(([, , count]) => count > 0).map((row) => [...row, row[2] / sample.observations]),
    ),
    mix: listed(present.map((kind) => `${tally[kind].toLocaleString('en-US')} ${kinds[kind][0].toLowerCase()}`)),
    assumption: truncation
      ? `allowing for ${truncation} and taking censoring and truncation to be non-informative`
      : 'taking censoring to be non-informative',
    events: sample.observations - tally.right,
  }
}

const mostLifelines = 60

/**
 * What is known of each lifetime, while the intervals are few enough to tell apart. Open ends stop at the two limits.
 */
export function lifelineChart(times: Times, from: number, to: number): Chart[] {
  if (times.weights.length > 100 * mostLifelines) return []
  const { weights, take } = mergeTies([times.lower, times.upper], times.weights)
  if (weights.length > mostLifelines) return []
  const [lower, upper] = [take(times.lower), take(times.upper)]
  const distinct = { lower, upper, weights, origin: times.origin }
  const series = Object.entries(kinds).flatMap(([kind, [name]], colour): Series[] => {
    const rows = indices(weights.length).filter((row) => censoringOf(distinct, row) === kind)
    if (rows.length === 0) return []
    const points = rows.map((row) =>
      kind === 'exact'
        ? [lower[row], row + 1]
        : [Math.max(lower[row], from), row + 1, Math.min(upper[row], to), row + 1],
    )
    const texts = rows.map((row) => counted(weights[row], 'unit'))
    return [{ mark: kind === 'exact' ? 'points' : 'segments', name, colour, dashed: kind === 'right', points, texts }]
  })
  return [
    {
      id: 'lifelines',
      title: 'What is known of each lifetime',
      caption:
        'A point is an event seen as it happened. A line spans the times at which a censored event may lie. Tied rows are drawn once.',
      x: { label: times.label, min: from },
      y: { label: 'Observations', min: 0, max: weights.length + 1, hidden: true },
      series,
      shape: 'wide',
    },
  ]
}
