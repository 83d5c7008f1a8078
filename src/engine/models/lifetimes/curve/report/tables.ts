import { criticalValue } from '../../../../numeric/distributions'
import { finiteOrNull, sum, type Vector } from '../../../../numeric/vector'
import type { Cell, Estimate, ResultTable } from '../../../../result/result'
import { intervalCells, intervalColumns, resultTable, type ColumnSpec } from '../../../../result/tables'
import { percent } from '../../../../result/words'
import { quantileLabel } from '../../report/labels'
import { timeRange, type CensoredIntervals } from '../../times/intervals/intervals'
import { roundingError } from '../../times/intervals/rounding'
import { curveQuantile, survivalAfter, type GroupCurve, type GroupCurves } from '../estimands'

type Heading = Pick<ResultTable, 'id' | 'title' | 'note' | 'section'>

/** One table for all the curves, led by the group if there is one. */
function stacked(
  { curves, group }: GroupCurves,
  heading: Heading,
  columns: ColumnSpec[],
  rowsOf: (curve: GroupCurve, index: number) => Cell[][],
): ResultTable {
  const groupColumn: ColumnSpec[] = group === undefined ? [] : [['group', group, 'text']]
  const rows = curves.flatMap((curve, index) =>
    rowsOf(curve, index).map((row) => [...groupColumn.map(() => curve.level), ...row]),
  )
  // Times that are all whole need no decimals.
  const specs = [...groupColumn, ...columns].map(([key, label, format], at): ColumnSpec => [
    key,
    label,
    format === 'precise' && rows.every((row) => !(Number(row[at]) % 1)) ? 'integer' : format,
  ])
  return resultTable(heading, specs, rows)
}

function survivalColumns(confidence: number): ColumnSpec[] {
  return [['survival', 'Survival', 'estimate'], ...intervalColumns(confidence).slice(1)]
}

export function curveTable(all: GroupCurves, note: string): ResultTable {
  const critical = criticalValue(all.confidence)
  const own: ColumnSpec[] = all.kaplanMeier
    ? [
        ['time', 'Time', 'precise'],
        ['atRisk', 'At risk', 'integer'],
        ['events', 'Events', 'integer'],
      ]
    : [
        ['from', 'Falls after', 'precise'],
        ['time', 'By time', 'precise'],
        ['probability', 'Probability', 'number'],
      ]
  const heading: Heading = { id: 'curve', title: 'The curve, step by step', section: 'details', note }
  return stacked(all, heading, [...own, ...survivalColumns(all.confidence)], ({ jumps }) =>
    jumps.map((jump) => [
      ...(all.kaplanMeier ? [jump.to, jump.atRisk, jump.events] : [jump.from, jump.to, jump.before - jump.survival]),
      ...survivalAfter(jump, critical),
    ]),
  )
}

function estimateOf(
  name: string,
  label: string,
  { group }: GroupCurves,
  { level }: GroupCurve,
  values: number[],
): Estimate {
  const [estimate, standardError, lower, upper] = [0, 1, 2, 3].map((index) => finiteOrNull(values[index]))
  const [full, shown] = group === undefined ? [name, label] : [`${name}, ${group}=${level}`, `${label}, ${level}`]
  return { name: `${full}]`, label: shown, estimate, standardError, lower, upper, df: null }
}

export function quantileTable(
  all: GroupCurves,
  probabilities: number[],
): { table: ResultTable; estimates: Estimate[] } {
  const critical = criticalValue(all.confidence)
  const estimates: Estimate[] = []
  const note = all.kaplanMeier
    ? 'The limits are where the pointwise band crosses the level. A blank was not reached.'
    : 'The curve crosses the level somewhere between “After” and the estimate. The limits are where the pointwise band does. A blank was not reached.'
  const [estimate, , ...limits] = intervalColumns(all.confidence).map(([key, label]): ColumnSpec => [
    key,
    label,
    'precise',
  ])
  const after: ColumnSpec[] = all.kaplanMeier ? [] : [['from', 'After', 'precise']]
  const columns: ColumnSpec[] = [['label', 'Quantity', 'text'], ...after, estimate, ...limits]
  const table = stacked(all, { id: 'quantiles', title: 'Quantiles', note }, columns, (curve) =>
    [...new Set(probabilities)].map((probability) => {
      const { after: from, time, limits: bounds } = curveQuantile(curve, probability, critical, all.kaplanMeier)
      const label = quantileLabel(probability)
      estimates.push(estimateOf(`quantile[${probability}`, label, all, curve, [time, NaN, ...bounds]))
      return [label, ...(all.kaplanMeier ? [] : [from]), time, ...bounds]
    }),
  )
  return { table, estimates }
}

/** Known to be under watch and without the event just before `time`. */
function atRisk({ lower, weights, entry, origin }: CensoredIntervals, time: number): number {
  return sum(weights.filter((_, i) => lower[i] >= time && (!entry || entry[i] < time || entry[i] === origin)))
}

export function timesTable(all: GroupCurves, times: number[]): { table: ResultTable; estimates: Estimate[] } {
  const critical = criticalValue(all.confidence)
  const estimates: Estimate[] = []
  const note = `${all.kaplanMeier ? '' : 'At risk counts the units known to be without the event. '}Survival is blank where the data do not determine it. The ${percent(all.confidence)} limits are made on log(−log survival).`
  const columns: ColumnSpec[] = [
    ['time', 'Time', 'precise'],
    ['atRisk', 'At risk', 'integer'],
    ...survivalColumns(all.confidence),
  ]
  const table = stacked(all, { id: 'survival', title: 'Survival and numbers at risk', note }, columns, (curve) => {
    const { latest } = timeRange(curve.intervals)
    return [...new Set(times)].map((time) => {
      // A time in the data may miss the one asked for only by rounding.
      const [early, late] = [-1, 1].map((side) => time + side * 100 * roundingError * Math.abs(time))
      const last = curve.jumps.findLast(({ to }) => to <= late)
      const unknown =
        (early > latest && last?.survival !== 0) || curve.jumps.some(({ from, to }) => from < early && late < to)
      const values = unknown ? [] : last ? survivalAfter(last, critical) : [1]
      const estimate = estimateOf(`survival[${time}`, `Survival at ${time}`, all, curve, values)
      estimates.push(estimate)
      return [time, atRisk(curve.intervals, early), ...intervalCells(estimate)]
    })
  })
  return { table, estimates }
}

/** About five round times from `from` to `to`. */
export function roundTimes(from: number, to: number): number[] {
  if (!(to > from)) return [from]
  const power = 10 ** Math.floor(Math.log10((to - from) / 6))
  const step = power * ([1, 2, 5].find((multiple) => (to - from) / (multiple * power) <= 7) ?? 10)
  const first = Math.ceil(from / step)
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  )
}

export function countsTable(all: GroupCurves, observedMinusExpected?: Vector): ResultTable {
  const expected: ColumnSpec[] =
    observedMinusExpected && all.kaplanMeier ? [['expected', 'Expected if alike', 'number']] : []
  const columns: ColumnSpec[] = [['units', 'Units', 'integer'], ['events', 'Events', 'integer'], ...expected]
  return stacked(all, { id: 'groups', title: 'Groups' }, columns, ({ intervals: { weights, upper } }, index) => {
    const events = sum(weights.filter((_, i) => upper[i] < Infinity))
    return [[sum(weights), events, ...expected.map(() => events - (observedMinusExpected?.[index] ?? NaN))]]
  })
}
