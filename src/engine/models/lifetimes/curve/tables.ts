import { criticalValue } from '../../../numeric/distributions'
import { finiteOrNull, sum } from '../../../numeric/vector'
import type { Cell, Estimate, ResultTable } from '../../../result/result'
import { intervalCells, intervalColumns, resultTable, type ColumnSpec } from '../../../result/tables'
import { percent } from '../../../result/words'
import { roundingError } from '../data/rounding'
import type { Intervals } from '../data/times'
import { quantileLabel } from '../estimands'
import { limitsOf, rangeOf, type Drop } from './curve'

export interface Curve {
  level: string
  intervals: Intervals
  drops: Drop[]
}

export interface Curves {
  curves: Curve[]
  /** The column that makes the groups. */
  group?: string
  /** Every event is exact and there is no cutoff. */
  kaplanMeier: boolean
  confidence: number
}

type Heading = Pick<ResultTable, 'id' | 'title' | 'note' | 'section'>

/** One table for all the curves, led by the group if there is one. */
export function stacked(
  { curves, group }: Curves,
  heading: Heading,
  columns: ColumnSpec[],
  rowsOf: (curve: Curve, index: number) => Cell[][],
): ResultTable {
  const lead: ColumnSpec[] = group === undefined ? [] : [['group', group, 'text']]
  const rows = curves.flatMap((curve, index) =>
    rowsOf(curve, index).map((row) => [...lead.map(() => curve.level), ...row]),
  )
  // Times that are all whole need no decimals.
  const specs = [...lead, ...columns].map(([key, label, format], at): ColumnSpec => [
    key,
    label,
    format === 'precise' && rows.every((row) => !(Number(row[at]) % 1)) ? 'integer' : format,
  ])
  return resultTable(heading, specs, rows)
}

function survivalColumns(confidence: number): ColumnSpec[] {
  return [['survival', 'Survival', 'estimate'], ...intervalColumns(confidence).slice(1)]
}

function survivalCells(drop: Drop, critical: number): number[] {
  return [drop.survival, drop.survival * Math.sqrt(drop.variance), ...limitsOf(drop, critical)]
}

export function curveTable(all: Curves, note: string): ResultTable {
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
  return stacked(all, heading, [...own, ...survivalColumns(all.confidence)], ({ drops }) =>
    drops.map((drop) => [
      ...(all.kaplanMeier ? [drop.to, drop.atRisk, drop.events] : [drop.from, drop.to, drop.before - drop.survival]),
      ...survivalCells(drop, critical),
    ]),
  )
}

function estimateOf(name: string, label: string, { group }: Curves, { level }: Curve, values: number[]): Estimate {
  const [estimate, standardError, lower, upper] = [0, 1, 2, 3].map((index) => finiteOrNull(values[index]))
  const [full, shown] = group === undefined ? [name, label] : [`${name}, ${group}=${level}`, `${label}, ${level}`]
  return { name: `${full}]`, label: shown, estimate, standardError, lower, upper, df: null }
}

/** Where the curve and its limits first reach each level. A Kaplan-Meier curve that rests on it gives the middle. */
export function quantileTable(all: Curves, probabilities: number[]): { table: ResultTable; estimates: Estimate[] } {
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
      const { drops } = curve
      const crossing = (height: (drop: Drop) => number): Drop | undefined =>
        drops.find((drop) => height(drop) <= 1 - probability + 1e-9)
      const drop = crossing(({ survival }) => survival)
      const rests = drop && all.kaplanMeier && drop.survival > 1 - probability - 1e-9
      const next = rests ? (drops[drops.indexOf(drop) + 1]?.to ?? rangeOf(curve.intervals).latest) : drop?.to
      const time = ((drop?.to ?? NaN) + (next ?? NaN)) / 2
      const [lower, upper] = [0, 1].map((side) => crossing((one) => limitsOf(one, critical)[side]))
      const bounds = [lower?.from ?? NaN, upper?.to ?? NaN]
      const label = quantileLabel(probability)
      estimates.push(estimateOf(`quantile[${probability}`, label, all, curve, [time, NaN, ...bounds]))
      return [label, ...(all.kaplanMeier ? [] : [drop?.from ?? NaN]), time, ...bounds]
    }),
  )
  return { table, estimates }
}

/** Known to be under watch and without the event just before `time`. */
function atRisk({ lower, weights, entry, origin }: Intervals, time: number): number {
  return sum(weights.filter((_, i) => lower[i] >= time && (!entry || entry[i] < time || entry[i] === origin)))
}

export function timesTable(all: Curves, times: number[]): { table: ResultTable; estimates: Estimate[] } {
  const critical = criticalValue(all.confidence)
  const estimates: Estimate[] = []
  const note = `${all.kaplanMeier ? '' : 'At risk counts the units known to be without the event. '}Survival is blank where the data do not determine it. The ${percent(all.confidence)} limits are made on log(−log survival).`
  const columns: ColumnSpec[] = [
    ['time', 'Time', 'precise'],
    ['atRisk', 'At risk', 'integer'],
    ...survivalColumns(all.confidence),
  ]
  const table = stacked(all, { id: 'survival', title: 'Survival and numbers at risk', note }, columns, (curve) => {
    const { latest } = rangeOf(curve.intervals)
    return [...new Set(times)].map((time) => {
      // A time in the data may miss the one asked for only by rounding.
      const [early, late] = [-1, 1].map((side) => time + side * 100 * roundingError * Math.abs(time))
      const last = curve.drops.findLast(({ to }) => to <= late)
      const unknown =
        (early > latest && last?.survival !== 0) || curve.drops.some(({ from, to }) => from < early && late < to)
      const values = unknown ? [] : last ? survivalCells(last, critical) : [1]
      const estimate = estimateOf(`survival[${time}`, `Survival at ${time}`, all, curve, values)
      estimates.push(estimate)
      return [time, atRisk(curve.intervals, early), ...intervalCells(estimate)]
    })
  })
  return { table, estimates }
}
