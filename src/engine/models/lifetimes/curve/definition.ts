import type { Model } from '../../../contract/model'
import type { Problem } from '../../../contract/problem'
import { fingerprint } from '../../../numeric/hash'
import { column, optional, type SettingsOf } from '../../../options/option'
import { Refusal } from '../../../result/refusal'
import { quoted } from '../../../result/words'
import { factorOf, findColumn } from '../../../table/columns'
import type { Sample } from '../../../table/rows'
import type { Table } from '../../../table/table'
import { guessTimes } from '../data/guess'
import { quantilesOption, settlesStars, timeOptions, timesOption } from '../data/options'
import { strictIntervals } from '../data/strict-ends'
import { readTimes, takeIntervals, type Intervals } from '../data/times'
import { atomsOf } from './atoms'
import { curveLikelihood } from './model'
import { describeCurves } from './results'

const options = {
  ...timeOptions,
  group: optional(column({ label: 'Groups', help: 'A curve for each value, and the log-rank test between them.' })),
  quantiles: quantilesOption([0.25, 0.5, 0.75]),
  times: timesOption,
}

export type CurveSettings = SettingsOf<typeof options>

const mostGroups = 20

function splitTimes(
  times: Intervals,
  { rows }: Sample,
  table: Table,
  group?: string,
): { level: string; intervals: Intervals }[] {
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

function prepare(settings: CurveSettings, table: Table): Problem {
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
  const groups = strict.map((one, index) => ({ ...given[index], strict: one.intervals, atoms: atomsOf(one.intervals) }))
  const likelihood = curveLikelihood(groups.map(({ atoms }) => atoms.spans))
  return {
    likelihood,
    estimands: [],
    sample: times.sample,
    parameters: likelihood.start.length,
    nonparametric: { comparison: 'Compare groups by its log-rank test.' },
    comparability: () => ({ outcome: fingerprint([times.lower, times.upper]), families: [], terms: [] }),
    describe: (fit) =>
      describeCurves(
        { settings, table, times, groups, pooled: intervals, original, hazardsOf: likelihood.hazardsOf },
        fit,
      ),
  }
}

export const survivalCurve: Model<typeof options, Problem> = {
  key: 'survival-curve',
  title: 'Survival curve',
  family: 'Lifetimes',
  settles: settlesStars,
  summary: 'Kaplan-Meier and Turnbull curves, which assume no distribution, with the log-rank test between groups.',
  options,
  guess: guessTimes,
  check: prepare,
  build: (problem) => problem,
}
