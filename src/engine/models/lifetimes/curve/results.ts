import type { Findings, Fit } from '../../../contract/problem'
import { criticalValue } from '../../../numeric/distributions'
import { sum, type Vector } from '../../../numeric/vector'
import type { Chart, Series } from '../../../result/chart'
import type { Warning } from '../../../result/refusal'
import type { Statement } from '../../../result/result'
import { testsTable, type ColumnSpec } from '../../../result/tables'
import { counted, percent, quoted, rounded } from '../../../result/words'
import type { Table } from '../../../table/table'
import type { Intervals, Times } from '../data/times'
import { summariseCensoring } from '../report/censoring'
import { curveInR } from '../report/r-code'
import { promisedGain } from './ascent'
import { countUpTo, distinctSorted, type Atoms } from './atoms'
import { dropsOf, rangeOf, roundTimes, type Drop } from './curve'
import type { CurveSettings } from './definition'
import { bandSeries, curveSeries, mostDropsDrawn } from './drawing'
import { evaluate } from './hazards'
import { intervalLogRank, logRank } from './log-rank'
import { hazardsAt, mostDropsWithErrors } from './model'
import { curveTable, quantileTable, stacked, timesTable, type Curve, type Curves } from './tables'

const kaplan =
  'Kaplan, E. L. and Meier, P. (1958). Nonparametric estimation from incomplete observations. Journal of the American Statistical Association, 53, 457–481.'
const turnbull =
  'Turnbull, B. W. (1976). The empirical distribution function with arbitrarily grouped, censored and truncated data. Journal of the Royal Statistical Society B, 38, 290–295.'

/** More ticks than this would hide the curve. */
const mostTicks = 200
const halfTick = 0.018

function censoredTimes({ intervals: { lower, upper } }: Curve): Vector {
  return distinctSorted(lower.filter((_, i) => upper[i] === Infinity))
}

/** None once the curve has ended at 0, which late entrants can outlive. */
function censoringMarks({ drops }: Curve, censored: Vector, colour: number): Series {
  const times = drops.map(({ to }) => to)
  const points = [...censored].flatMap((time) => {
    const level = drops[countUpTo(times, time) - 1]?.survival ?? 1
    return level > 0 ? [[time, Math.max(0, level - halfTick), time, Math.min(1, level + halfTick)]] : []
  })
  return { mark: 'segments', colour, points }
}

function curveChart({ curves, group, kaplanMeier, confidence }: Curves, label: string, from: number): Chart {
  const banded = curves.length <= 3
  const censored = kaplanMeier ? curves.map(censoredTimes) : []
  const crowded = censored.some(({ length }) => length > mostTicks)
  const ticked = !crowded && censored.some(({ length }) => length > 0)
  const series = curves.flatMap((curve, colour) => {
    const { latest } = rangeOf(curve.intervals)
    return [
      ...(banded && kaplanMeier ? [bandSeries(curve.drops, latest, criticalValue(confidence), colour)] : []),
      ...curveSeries(curve.drops, from, latest, { colour, name: group && `${group} = ${curve.level}` }),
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
    curves.some(({ drops }) => drops.length > mostDropsDrawn) &&
      `At most ${mostDropsDrawn} steps of a curve are drawn.`,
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

/** With late entry the risk set can run dry, and the curve past that time cannot be trusted. */
function riskWarnings({ level, intervals, drops }: Curve, group?: string): Warning[] {
  const { lower, upper, entry } = intervals
  if (!entry) return []
  const where = group === undefined ? '' : ` in group ${quoted(level)}`
  const entries = entry.slice().sort()
  const exits = upper.map((time, i) => (time < Infinity ? time : lower[i])).sort()
  const gap = exits.findIndex((exit, i) => exit < entries[i + 1])
  const last = drops.at(-1)
  const remedy =
    'Start the curve after that time: raise every earlier entry to it, and leave out every row that had ended by then. The curve is then that of the units who survive so long.'
  if (last?.survival === 0 && lower.some((time) => time > last.to)) {
    const message = `The curve${where} falls to 0 at ${last.to}, when few had entered, although other units are seen alive later. ${remedy}`
    return [{ code: 'empty-risk-set', message }]
  }
  const message = `Nobody${where} was at risk between ${exits[gap]} and ${entries[gap + 1]}. The curve assumes that no events happen there, so from then on it may be too high. ${remedy}`
  return gap < 0 ? [] : [{ code: 'empty-risk-set', message }]
}

function countsTable(all: Curves, excess?: Vector): ReturnType<typeof stacked> {
  const expected: ColumnSpec[] = excess && all.kaplanMeier ? [['expected', 'Expected if alike', 'number']] : []
  const columns: ColumnSpec[] = [['units', 'Units', 'integer'], ['events', 'Events', 'integer'], ...expected]
  return stacked(all, { id: 'groups', title: 'Groups' }, columns, ({ intervals: { weights, upper } }, index) => {
    const events = sum(weights.filter((_, i) => upper[i] < Infinity))
    return [[sum(weights), events, ...expected.map(() => events - (excess?.[index] ?? NaN))]]
  })
}

export interface CurveData {
  settings: CurveSettings
  table: Table
  times: Times
  /** `intervals` are as they were given. `strict` and `pooled` have their strict ends moved, which `original` undoes. */
  groups: { level: string; intervals: Intervals; strict: Intervals; atoms: Atoms }[]
  pooled: Intervals
  original(time: number): number
  hazardsOf(point: Vector): Vector[]
}

export function describeCurves(
  { settings, table, times, groups, pooled, original, hazardsOf }: CurveData,
  fit: Fit,
): Findings {
  const { group } = settings
  const { lower, upper, entry, cutoff } = times
  const spans = groups.map(({ atoms }) => atoms.spans)
  const hazards = hazardsAt(spans, fit.point)
  const asGiven = (drop: Drop): Drop =>
    pooled === times ? drop : { ...drop, from: original(drop.from), to: original(drop.to) }
  const curves = groups.map((one, block) => ({
    ...one,
    drops: dropsOf(one.atoms, hazardsOf(fit.point)[block], (gradient) => fit.varianceOf({ block, gradient })).map(
      asGiven,
    ),
  }))
  const kaplanMeier = !cutoff && upper.every((time, i) => time === Infinity || time === lower[i])
  const all = { curves, group, kaplanMeier, confidence: fit.confidence }
  const censoring = summariseCensoring(times)
  const from = entry?.reduce((least, time) => Math.min(least, time)) ?? 0
  const quantiles = quantileTable(all, settings.quantiles)
  const survival = timesTable(all, settings.times ?? roundTimes(from, rangeOf(times).latest))
  const testable = groups.length > 1 && (kaplanMeier || !(entry ?? cutoff))
  const parts = groups.map(({ strict }) => strict)
  const comparison = testable ? (kaplanMeier ? logRank : intervalLogRank)(pooled, parts) : undefined
  const testNote = kaplanMeier
    ? 'Tests that all groups have one curve. It is most sensitive to proportional hazards, and weak where curves cross.'
    : 'Log-rank scores from the pooled Turnbull curve, with their permutation variance. It assumes that the groups were inspected alike.'
  const errors = kaplanMeier
    ? 'Standard errors are Greenwood’s, and limits are made on log(−log survival).'
    : 'Standard errors come from the observed information, taking the intervals that carry probability as given. They suit a few fixed inspection times, and are only a rough guide where every unit has its own.'
  const gain = sum(spans.map((own, index) => promisedGain(own, evaluate(own, hazards[index]))))
  const notes = [
    ...times.readings,
    from > 0 && `Nobody was watched before ${from}, so the curve is conditional on surviving until then.`,
    cutoff?.every(Number.isFinite) &&
      `Later events could not be seen, so the curve is conditional on an event by ${cutoff.reduce((most, time) => Math.max(most, time))}.`,
    groups.length > 1 &&
      !testable &&
      'There is no log-rank test with a cutoff, or for intervals with late entry. Compare the groups as a covariate of a lifetime distribution.',
    !kaplanMeier &&
      curves.some(({ drops }) => drops.length > mostDropsWithErrors + 1) &&
      `A Turnbull curve of more than ${mostDropsWithErrors} steps is given without standard errors.`,
  ]
  const verified: Statement[] =
    !kaplanMeier && gain < 1e-6
      ? [
          {
            tone: 'good',
            text: `The Kuhn-Tucker conditions hold: moving probability to any other time gains nothing (a further step promises ${gain < 1e-12 ? 'under 1e-12' : rounded(gain, 1)}).`,
          },
        ]
      : []
  const estimator = kaplanMeier
    ? 'the product-limit method (Kaplan and Meier 1958)'
    : 'nonparametric maximum likelihood (Turnbull 1976), checked by the Kuhn-Tucker conditions'
  const tested =
    comparison &&
    ` Groups were compared by ${kaplanMeier ? 'the log-rank test' : 'a permutation test on log-rank scores'}.`
  return {
    subtitle: `${kaplanMeier ? 'Kaplan-Meier' : 'Turnbull'} estimate, ${counted(times.sample.observations, 'lifetime')}: ${censoring.mix}`,
    tables: [
      quantiles.table,
      ...(comparison
        ? [testsTable({ id: 'log-rank', title: 'Do the groups differ?', note: testNote }, [comparison.test])]
        : []),
      ...(group === undefined ? [] : [countsTable(all, comparison?.excess)]),
      survival.table,
      censoring.table,
      curveTable(all, errors),
    ],
    charts: [curveChart(all, times.label, from)],
    understood: [...times.levels.keys()],
    tests: comparison ? [comparison.test] : [],
    estimates: [...quantiles.estimates, ...survival.estimates],
    warnings: [...times.warnings, ...curves.flatMap((curve) => riskWarnings(curve, group))],
    statements: [...verified, ...notes.flatMap((text): Statement[] => (text ? [{ tone: 'note', text }] : []))],
    methods: `Survival (${censoring.mix}) was estimated by ${estimator}, ${censoring.assumption}. ${errors}${tested ?? ''}`,
    references: [kaplanMeier ? kaplan : turnbull],
    rCode: kaplanMeier ? curveInR(settings, table, times, fit.confidence) : undefined,
  }
}
