import { completedRows } from '../../../../latent/normal/conditional'
import { rowAt } from '../../../../latent/normal/rows'
import { apply, multiply } from '../../../../numeric/matrix'
import { difference, type Vector } from '../../../../numeric/vector'
import type { ResultTable } from '../../../../result/result'
import { resultTable, type ColumnSpec } from '../../../../result/tables'
import type { FactorData } from '../data'
import type { FactorEstimands } from '../estimands'
import { distributionOf, impliedCovariance } from '../structure'

/** Regression scores: each factor's expectation given the cells that the row has. */
export function scoresTable({ data, rows }: FactorData, estimands: FactorEstimands, point: Vector): ResultTable {
  const structure = estimands.structureAt(point)
  const distribution = distributionOf(structure)
  const covariance = impliedCovariance(structure)
  const { factors, correlations } = estimands.solutionAt(point)
  const weights = multiply(correlations, factors).map((factor) =>
    apply(
      distribution.precision,
      factor.map((value, i) => value * Math.sqrt(covariance[i][i])),
    ),
  )
  const completed = completedRows(rows, distribution)
  return resultTable(
    { id: 'scores', title: 'Factor scores', note: 'Regression scores, from the cells that each row has.' },
    [['row', 'Row', 'integer'], ...factors.map((_, k): ColumnSpec => [`factor[${k + 1}]`, `Factor ${k + 1}`, 'fixed'])],
    Array.from(rows.positionOf, (position, at) => [
      data.fileRows[at],
      ...apply(weights, difference(rowAt(completed, position), structure.mean)),
    ]),
  )
}
