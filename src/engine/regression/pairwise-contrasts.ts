import { criticalValue, twoSidedTail } from '../numeric/distributions'
import { tukeyCritical, tukeyTail } from '../numeric/studentised-range'
import { difference, indices } from '../numeric/vector'
import type { ResultTable } from '../result/result'
import { intervalColumns, resultTable, type ColumnSpec } from '../result/tables'
import { counted } from '../result/words'
import type { FittedCoefficients } from './coefficients'
import { linearEstimates, type MeansGrid } from './marginal-means'

export type Adjustment = 'tukey' | 'holm'

/** A longer table goes among the report's details. */
const mostContrastsUpFront = 15

/** Holm's (1979) step-down p-values. Those that are NaN take no part. */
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

/** Every pair of means, with simultaneous intervals and adjusted p-values. */
export function contrastsTable(
  grid: MeansGrid,
  coefficients: FittedCoefficients,
  adjustment: Adjustment,
  confidence: number,
): ResultTable {
  const cells = grid.cells.filter(({ possible }) => possible)
  const pairs = cells.flatMap((one, i) => cells.slice(i + 1).map((other) => [one, other]))
  const estimates = linearEstimates(
    grid,
    coefficients,
    pairs.map(([one, other]) => difference(one.weights, other.weights)),
  )
  const hasDf = coefficients.smallSample !== undefined
  const dfColumn: ColumnSpec[] = hasDf ? [['df', 'df', 'df']] : []
  const statistics = estimates.map(({ estimate, standardError }) => (estimate ?? NaN) / (standardError ?? NaN))
  const tails = (tail: (statistic: number, df: number | null) => number): number[] =>
    statistics.map((statistic, i) => (Number.isFinite(statistic) ? tail(statistic, estimates[i].df) : NaN))
  const isTukey = adjustment === 'tukey'
  // A mean that enters no contrast is not of the family.
  const family = new Set(pairs.flatMap((pair, i) => (estimates[i].estimate === null ? [] : pair))).size
  const adjusted = isTukey ? tails((statistic, df) => tukeyTail(statistic, family, df)) : holm(tails(twoSidedTail))
  const tested = statistics.filter(Number.isFinite).length
  // A balanced design has few distinct df, and Tukey's quantile is costly.
  const criticals = new Map<string | undefined, number>()
  const criticalAt = (df: number | null): number => {
    const critical =
      criticals.get(df?.toPrecision(6)) ??
      (isTukey ? tukeyCritical(confidence, family, df) : criticalValue(1 - (1 - confidence) / tested, df))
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
      ...(pairs.length > mostContrastsUpFront && { section: 'details' }),
    },
    [
      ['contrast', 'Contrast', 'text'],
      ...intervalColumns(confidence),
      ...dfColumn,
      ['statistic', hasDf ? 't' : 'z', 'number'],
      ['p', 'p', 'p'],
    ],
    estimates.map(({ estimate, standardError, df }, i) => {
      const name = pairs[i].map(({ levels }) => levels.join(', ')).join(' − ')
      const halfWidth = standardError === null ? NaN : standardError * criticalAt(df)
      const limits = [-halfWidth, halfWidth].map((side) => (estimate ?? NaN) + side)
      return [name, estimate, standardError, ...limits, ...(hasDf ? [df] : []), statistics[i], adjusted[i]]
    }),
  )
}
