import { Refusal } from '../../../result/refusal'
import { quoted } from '../../../result/words'
import { factorOf, findColumn } from '../../../table/columns'
import type { Sample } from '../../../table/rows'
import type { Table } from '../../../table/table'
import { innermostIntervalsOf, type InnermostIntervals } from '../nonparametric/innermost-intervals'
import { takeIntervals, type CensoredIntervals } from '../times/intervals/intervals'
import { strictIntervals } from '../times/intervals/strict-ends'
import { readTimes } from '../times/read'
import type { Times } from '../times/times'
import type { CurveSettings } from './options'

export interface CurveGroup {
  level: string
  /** As they were given. */
  intervals: CensoredIntervals
  /** With their strict ends moved. */
  strict: CensoredIntervals
  innermost: InnermostIntervals
}

export interface CurveData {
  settings: CurveSettings
  table: Table
  times: Times
  groups: CurveGroup[]
  /** All groups together, with their strict ends moved. */
  pooled: CensoredIntervals
  /** Undoes the move of a strict end. */
  original(time: number): number
}

const mostGroups = 20

function splitTimes(
  times: CensoredIntervals,
  { rows }: Sample,
  table: Table,
  group?: string,
): { level: string; intervals: CensoredIntervals }[] {
  if (group === undefined) return [{ level: 'All', intervals: times }]
  const { codes, levels } = factorOf(findColumn(table, group, 'group'), rows)
  if (levels.length > mostGroups) {
    const fault = `Column ${quoted(group)} has ${levels.length} values, and at most ${mostGroups} groups can be compared.`
    throw new Refusal('too-large', `${fault} Merge some, or use it as a covariate of a lifetime distribution.`, 'group')
  }
  const all = codes.map((_, index) => index)
  return levels.map((level, code) => ({
    level,
    intervals: takeIntervals(
      times,
      all.filter((i) => codes[i] === code),
    ),
  }))
}

export function readCurveData(settings: CurveSettings, table: Table): CurveData {
  const { group } = settings
  const times = readTimes(settings, table, 'from-zero', (filter) => {
    if (group !== undefined) filter.require(findColumn(table, group, 'group'))
  })
  if (times.upper.every((upper) => upper === Infinity))
    throw new Refusal(
      'no-events',
      'Every time is right-censored, so the curve never falls. Check which value means the event (“eventValue”), or add units that had it.',
    )
  const { intervals, original } = strictIntervals(times)
  const given = splitTimes(times, times.sample, table, group)
  const strict = intervals === times ? given : splitTimes(intervals, times.sample, table, group)
  const groups = strict.map((one, index) => ({
    ...given[index],
    strict: one.intervals,
    innermost: innermostIntervalsOf(one.intervals),
  }))
  return { settings, table, times, groups, pooled: intervals, original }
}
