import type { Vector } from '../../../../numeric/vector'
import type { ResultTable } from '../../../../result/result'
import { resultTable, type ColumnSpec } from '../../../../result/tables'
import type { Table } from '../../../../table/table'
import { censoringOf } from '../../times/intervals/intervals'
import type { LifetimeData } from '../data'
import { fittedDistributionOfRow } from '../fitted-distribution'

/** The E-step at the fit, and the residuals, row by row. */
export function unitTable(data: LifetimeData, table: Table, point: Vector): ResultTable {
  const { times, populations, cure } = data
  const { lower, upper, sample } = times
  const columns: ColumnSpec[] = [
    ['row', 'Row', 'integer'],
    ['censoring', 'Censoring', 'text'],
    ['lower', 'Lower bound', 'precise'],
    ['upper', 'Upper bound', 'precise'],
    ['expected', cure ? 'Expected lifetime if not cured' : 'Expected lifetime', 'precise'],
    ['median', 'Fitted median', 'precise'],
    ['residualLower', 'Cox-Snell residual, lower', 'precise'],
    ['residualUpper', 'Cox-Snell residual, upper', 'precise'],
  ]
  if (populations > 1) columns.push(['population1', 'Probability of population 1', 'precise'])
  if (cure) columns.push(['cured', 'Probability of cure', 'precise'])
  const rows = Array.from(sample.rows, (row, i) => {
    const fitted = fittedDistributionOfRow(data, point, i)
    const { mean, responsibilities, cured } = fitted.given(lower[i], upper[i])
    const residuals = [lower[i], upper[i]].map((time) => Math.abs(fitted.logSurvival(time)))
    const cells = [
      table.fileRows[row],
      censoringOf(times, i),
      lower[i],
      upper[i],
      mean,
      fitted.quantile(0.5),
      ...residuals,
    ]
    return [...cells, ...(populations > 1 ? [responsibilities[0] * (1 - cured)] : []), ...(cure ? [cured] : [])]
  })
  const note =
    'The expected lifetime is the mean given the row’s bounds and covariates; it is blank where that is infinite.'
  return resultTable({ id: 'units', title: 'Expected lifetimes and residuals', note }, columns, rows)
}
