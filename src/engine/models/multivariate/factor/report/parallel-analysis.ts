import { matrixOf } from '../../../../latent/normal/matrices'
import { gram, symmetricEigen, type Matrix } from '../../../../numeric/matrix'
import { Random, streams } from '../../../../numeric/random'
import { gammaVariate } from '../../../../numeric/variates'
import { indices } from '../../../../numeric/vector'
import type { Chart } from '../../../../result/chart'
import type { ResultTable } from '../../../../result/result'
import { resultTable } from '../../../../result/tables'
import { counted } from '../../../../result/words'

const simulations = 199

function correlationEigenvalues(covariance: Matrix): number[] {
  const correlation = matrixOf(
    covariance.length,
    (i, j) => covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]),
  )
  return symmetricEigen(correlation).values.reverse()
}

/**
 * The scatter matrix of independent normal columns, by Bartlett's decomposition: its cost does not depend on the rows.
 */
function noiseScatter(width: number, rows: number, random: Random): Matrix {
  const entry = (i: number, j: number): number => {
    if (j > i || j >= rows - 1) return 0
    return i === j ? Math.sqrt(2 * gammaVariate(random, (rows - 1 - i) / 2)) : random.normal()
  }
  return gram(matrixOf(width, entry))
}

/**
 * Parallel analysis (Horn 1965): each eigenvalue against the 95th percentile of its rank among uncorrelated columns.
 */
export function parallelAnalysis(
  covariance: Matrix,
  rows: number,
  seed: number,
): { suggested: number; chart: Chart; table: ResultTable } {
  const observed = correlationEigenvalues(covariance)
  const random = new Random(seed, streams.simulation())
  const noise = indices(simulations).map(() => correlationEigenvalues(noiseScatter(observed.length, rows, random)))
  const limits = observed.map(
    (_, rank) => Float64Array.from(noise, (values) => values[rank]).sort()[0.95 * (simulations + 1) - 1],
  )
  const line = (values: number[]): number[][] => values.map((value, rank) => [rank + 1, value])
  const note = `Eigenvalues of the correlation matrix, against their 95th percentiles in ${simulations} sets of uncorrelated columns with ${counted(rows, 'row')}.`
  return {
    suggested: observed.findIndex((value, rank) => value <= limits[rank]),
    chart: {
      id: 'scree',
      title: 'Scree plot with parallel analysis',
      caption: note,
      x: { label: 'Rank', whole: true },
      y: { label: 'Eigenvalue', min: 0 },
      series: [
        { mark: 'line', name: 'Data', colour: 0, points: line(observed) },
        { mark: 'points', name: 'Data', colour: 0, points: line(observed) },
        { mark: 'line', name: 'Chance', colour: 1, dashed: true, points: line(limits) },
      ],
    },
    table: resultTable(
      { id: 'eigenvalues', title: 'Parallel analysis', section: 'details', note },
      [
        ['rank', 'Rank', 'integer'],
        ['eigenvalue', 'Eigenvalue', 'fixed'],
        ['chance', 'By chance', 'fixed'],
      ],
      observed.map((value, rank) => [rank + 1, value, limits[rank]]),
    ),
  }
}
