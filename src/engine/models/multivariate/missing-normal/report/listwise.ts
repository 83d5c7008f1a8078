import type { Fit } from '../../../../contract/problem'
import { observedProducts } from '../../../../latent/normal/expectation'
import { lowerCells } from '../../../../latent/normal/matrices'
import { meanOf, scatterAbout } from '../../../../latent/normal/moments'
import { completeCount, pairCounts, type Rows } from '../../../../latent/normal/rows'
import type { Matrix } from '../../../../numeric/matrix'
import type { ResultTable } from '../../../../result/result'
import { resultTable } from '../../../../result/tables'
import { counted } from '../../../../result/words'
import type { UnrestrictedSpecification } from '../../unrestricted/likelihood'
import type { MissingNormalEstimands } from '../estimands'

/** The fit beside what the complete rows alone would give. */
export function listwiseTables(
  rows: Rows,
  { names, standardisation }: UnrestrictedSpecification,
  estimands: MissingNormalEstimands,
  fit: Fit,
): ResultTable[] {
  const moments = observedProducts({ ...rows, weights: rows.weights.subarray(0, completeCount(rows)) })
  const { count } = moments
  const mean = meanOf(moments)
  const scatter: Matrix = scatterAbout(moments, mean)
  const pairs = pairCounts(rows)
  const [means, deviations, correlations] = [estimands.means, estimands.deviations, estimands.correlations].map(
    fit.estimatesOf,
  )
  const listwiseDeviation = (i: number): number =>
    count > 1 ? standardisation.scales[i] * Math.sqrt(scatter[i][i] / (count - 1)) : NaN
  const note = `Listwise deletion keeps only the ${counted(count, 'complete row')}, and divides by n − 1. A shift in the estimates suggests that those rows are not typical.`
  return [
    resultTable(
      { id: 'listwise', title: 'Against listwise deletion: means and SDs', note },
      [
        ['column', 'Column', 'text'],
        ['observed', 'Observed', 'integer'],
        ['mean', 'Mean', 'estimate'],
        ['standardError', 'Std. error', 'error'],
        ['listwiseMean', 'Listwise mean', 'estimate'],
        ['listwiseStandardError', 'Listwise std. error', 'error'],
        ['sd', 'SD', 'estimate'],
        ['listwiseSd', 'Listwise SD', 'estimate'],
      ],
      names.map((name, i) => [
        name,
        pairs[i][i],
        means[i].estimate,
        means[i].standardError,
        standardisation.centres[i] + standardisation.scales[i] * mean[i],
        listwiseDeviation(i) / Math.sqrt(count),
        deviations[i].estimate,
        listwiseDeviation(i),
      ]),
    ),
    resultTable(
      { id: 'listwise-correlations', title: 'Against listwise deletion: correlations', section: 'details' },
      [
        ['pair', 'Pair', 'text'],
        ['observed', 'Observed together', 'integer'],
        ['correlation', 'Correlation', 'fixed'],
        ['listwiseCorrelation', 'Listwise', 'fixed'],
      ],
      lowerCells(names.length)
        .filter(([i, j]) => i !== j)
        .map(([i, j], at) => [
          `${names[j]} and ${names[i]}`,
          pairs[i][j],
          correlations[at].estimate,
          count > 1 ? scatter[i][j] / Math.sqrt(scatter[i][i] * scatter[j][j]) : null,
        ]),
    ),
  ]
}
