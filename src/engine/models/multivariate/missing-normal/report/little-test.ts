import type { Fit } from '../../../../contract/problem'
import { chiSquareTest } from '../../../../inference/tests'
import { ConditionalNormal } from '../../../../latent/normal/conditional'
import type { Gaussian } from '../../../../latent/normal/gaussian'
import { hasMissingCells, type Rows } from '../../../../latent/normal/rows'
import { quadraticForm } from '../../../../numeric/matrix'
import { difference, sum } from '../../../../numeric/vector'
import type { Statement, Test } from '../../../../result/result'
import { rounded } from '../../../../result/words'
import { distributionAt, unrestrictedLikelihood } from '../../unrestricted/likelihood'
import type { MissingNormalData } from '../data'

/** Little (1988): the sum over patterns of n times the Mahalanobis distance of the observed means from the ML means. */
function littleTest({ values, weights, width, patterns }: Rows, distribution: Gaussian): Test {
  const conditional = new ConditionalNormal(distribution)
  const mean = new Float64Array(width)
  const distances = patterns.map(({ missing, first, end, count }) => {
    mean.fill(0)
    for (let position = first; position < end; position++)
      for (let j = 0; j < width; j++) mean[j] += (weights[position] * values[position * width + j]) / count
    conditional.setPattern(missing)
    // With conditional means in the missing cells, the whole distance is that of the observed part.
    return (
      count * quadraticForm(distribution.precision, difference(conditional.complete(mean, 0, mean), distribution.mean))
    )
  })
  return chiSquareTest(
    'Little MCAR',
    sum(distances),
    sum(patterns.map(({ missing }) => width - missing.length)) - width,
  )
}

/** The test is defined at the ML estimate, whatever the prior. */
export function mcarTests({ rows, specification }: MissingNormalData, fit: Fit): Test[] {
  if (!hasMissingCells(rows)) return []
  const run = specification.prior
    ? fit.refit(unrestrictedLikelihood(rows, { ...specification, prior: undefined }))
    : fit.estimation.best
  return run.outcome === 'converged' ? [littleTest(rows, distributionAt(run.last.point, rows.width))] : []
}

export function mcarStatement({ p }: Test): Statement[] {
  if (p === null) return []
  const size = p < 0.001 ? 'p < 0.001' : `p = ${rounded(p, 2)}`
  const finding =
    p < 0.05
      ? `suggests that values are not missing completely at random (${size}), so listwise deletion may be biased.`
      : `finds no clear departure from missing completely at random (${size}).`
  const assumption = 'The estimates assume that missingness depends only on what was observed, which no test can check.'
  return [{ tone: 'note', text: `Little’s test ${finding} ${assumption}` }]
}
