import type { Fit } from '../../contract/problem'
import { criticalValue, twoSidedTail } from '../../numeric/distributions'
import { tukeyCritical, tukeyTail } from '../../numeric/studentised-range'
import { difference, indices } from '../../numeric/vector'
import type { Chart, Series } from '../../result/chart'
import type { Estimate, ResultTable } from '../../result/result'
import { estimatesTable, intervalColumns, resultTable } from '../../result/tables'
import { counted, listed, percent, rounded } from '../../result/words'
import type { Mixed } from './estimands'
import { gridEstimand, meanEstimands, type MeansGrid } from './means'

export type Adjustment = 'tukey' | 'holm'

const mostCompared = 24

/** Holm's step-down p-values. Those that are NaN take no part. */
function holm(values: number[]): number[] {
  const rising = indices(values.length)
    .filter((i) => values[i] >= 0)
    .sort((first, second) => values[first] - values[second])
  const adjusted = values.slice()
  let highest = 0
  rising.forEach(
    (i, rank) => (adjusted[i] = highest = Math.min(1, Math.max(highest, (rising.length - rank) * values[i]))),
  )
  return adjusted
}

function contrastsTable(mixed: Mixed, grid: MeansGrid, adjustment: Adjustment, fit: Fit): ResultTable {
  const cells = grid.cells.filter(({ possible }) => possible)
  const members = cells.flatMap((one, i) => cells.slice(i + 1).map((other) => [one, other]))
  const pairs = members.map(([one, other]) => {
    const name = [one, other].map(({ levels }) => levels.join(', ')).join(' − ')
    return gridEstimand(mixed, grid, name, difference(one.weights, other.weights))
  })
  const estimates = fit.infer(pairs)
  const statistics = estimates.map(({ estimate, standardError }) => (estimate ?? NaN) / (standardError ?? NaN))
  const tails = (tail: (statistic: number, df: number | null) => number): number[] =>
    statistics.map((statistic, i) => (Number.isFinite(statistic) ? tail(statistic, estimates[i].df) : NaN))
  const isTukey = adjustment === 'tukey'
  // A mean that enters no contrast is not of the family.
  const family = new Set(members.flatMap((pair, i) => (estimates[i].estimate === null ? [] : pair))).size
  const adjusted = isTukey ? tails((statistic, df) => tukeyTail(statistic, family, df)) : holm(tails(twoSidedTail))
  const tested = statistics.filter(Number.isFinite).length
  // A balanced design has few distinct df, and Tukey's quantile is dear.
  const criticals = new Map<string | undefined, number>()
  const criticalAt = (df: number | null): number => {
    const critical =
      criticals.get(df?.toPrecision(6)) ??
      (isTukey ? tukeyCritical(fit.confidence, family, df) : criticalValue(1 - (1 - fit.confidence) / tested, df))
    criticals.set(df?.toPrecision(6), critical)
    return critical
  }
  const note = isTukey
    ? `The p-values and intervals are Tukey’s, for a family of ${counted(family, 'mean')}.`
    : `The p-values are Holm’s and the intervals Bonferroni’s, for ${counted(tested, 'comparison')}.`
  return resultTable(
    {
      id: `contrasts-${grid.name}`,
      title: `Pairwise contrasts: ${grid.name}`,
      note,
      ...(pairs.length > 15 && { section: 'details' }),
    },
    [
      ['contrast', 'Contrast', 'text'],
      ...intervalColumns(fit.confidence),
      ['df', 'df', 'df'],
      ['statistic', 't', 'number'],
      ['p', 'p', 'p'],
    ],
    estimates.map(({ name, estimate, standardError, df }, i) => {
      const reach = standardError === null ? NaN : standardError * criticalAt(df)
      const limits = [-reach, reach].map((side) => (estimate ?? NaN) + side)
      return [name, estimate, standardError, ...limits, df, statistics[i], adjusted[i]]
    }),
  )
}

/** The first factor runs along the axis, and any others make a series each. */
function meansChart({ data }: Mixed, grid: MeansGrid, estimates: Estimate[], confidence: number): Chart {
  const [{ name, levels }, ...others] = grid.factors
  const count = estimates.length / levels.length
  const series = indices(count).flatMap((colour): Series[] => {
    const own = levels.map((_, i) => ({
      x: i + 1 + (0.4 * (colour - (count - 1) / 2)) / count,
      ...estimates[colour * levels.length + i],
    }))
    const cell = grid.cells[colour * levels.length].levels
    const named =
      others.length > 0
        ? { colour, name: others.map((other, i) => `${other.name} ${cell[i + 1]}`).join(', ') }
        : { colour }
    const points = own.map(({ x, estimate }) => (estimate === null ? [] : [x, estimate]))
    const bars = own.flatMap(({ x, lower, upper }) => (lower === null || upper === null ? [] : [[x, lower, x, upper]]))
    const joined: Series[] = others.length > 0 ? [{ mark: 'line', colour, faint: true, points }] : []
    return [
      ...joined,
      { mark: 'segments', colour, points: bars },
      { mark: 'points', ...named, points: points.filter(({ length }) => length) },
    ]
  })
  return {
    id: `means-${grid.name}`,
    title: `Marginal means: ${grid.name}`,
    caption: `With ${percent(confidence)} intervals. Judge differences by the contrasts, not by whether intervals overlap.`,
    shape: 'wide',
    x: { label: name, min: 0.5, max: levels.length + 0.5, ticks: levels.map((label, i) => ({ at: i + 1, label })) },
    y: { label: data.responseName },
    series,
  }
}

export function describeMeans(
  mixed: Mixed,
  grid: MeansGrid,
  adjustment: Adjustment,
  fit: Fit,
): { tables: ResultTable[]; chart: Chart } {
  const estimates = fit.estimatesOf(meanEstimands(mixed, grid))
  const held = grid.held.map(([name, value]) => `${name} = ${typeof value === 'number' ? rounded(value, 5) : value}`)
  const isCompared = grid.cells.filter(({ possible }) => possible).length <= mostCompared
  const notes = [
    'The levels of any other factor are weighted equally.',
    held.length > 0 && `Taken at ${listed(held)}.`,
    estimates.some(({ estimate }, i) => estimate === null && grid.cells[i].possible) &&
      'A mean is blank when it needs a combination that has no rows.',
    !isCompared && `Contrasts are given for up to ${mostCompared} means.`,
  ]
  const heading = {
    id: `means-${grid.name}`,
    title: `Marginal means: ${grid.name}`,
    note: notes.filter(Boolean).join(' '),
  }
  const plain = estimatesTable(heading, estimates, fit.confidence)
  const means: ResultTable = {
    ...plain,
    columns: [...plain.columns, 'df'],
    labels: [...plain.labels.with(1, grid.factors.map(({ name }) => name).join(', ')), 'df'],
    formats: [...plain.formats, 'df'],
    rows: plain.rows.flatMap((row, i) => (grid.cells[i].possible ? [[...row, estimates[i].df]] : [])),
  }
  return {
    tables: isCompared ? [means, contrastsTable(mixed, grid, adjustment, fit)] : [means],
    chart: meansChart(mixed, grid, estimates, fit.confidence),
  }
}
