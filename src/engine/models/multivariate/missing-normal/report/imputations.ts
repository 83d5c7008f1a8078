import type { Fit } from '../../../../contract/problem'
import type { Likelihood } from '../../../../em/likelihood'
import { maximise } from '../../../../em/maximise'
import { resampleTerms } from '../../../../em/resample'
import { completedRows, ConditionalNormal } from '../../../../latent/normal/conditional'
import type { Gaussian } from '../../../../latent/normal/gaussian'
import { rowAt } from '../../../../latent/normal/rows'
import { apply, cholesky, type Matrix } from '../../../../numeric/matrix'
import { Random, streams } from '../../../../numeric/random'
import { indices, type Vector } from '../../../../numeric/vector'
import { Refusal } from '../../../../result/refusal'
import type { ResultTable } from '../../../../result/result'
import { resultTable, type ColumnSpec } from '../../../../result/tables'
import { counted } from '../../../../result/words'
import { distributionAt } from '../../unrestricted/likelihood'
import type { MissingNormalData } from '../data'

const mostImputedRows = 2_000_000
/** Resamples that may fail in a row, and the iterations allowed to each. */
const mostAttempts = 20
const maxIterations = 1000

export const imputationAdvice =
  'Export the conditional means to predict single values. Analyse the multiple imputations, and pool by Rubin’s rules, for any standard error or test: conditional means vary too little.'

/**
 * The fit to a bootstrap resample, which carries the parameters' own uncertainty into an imputation.
 * This is the bootstrapped EM of Honaker and King (2010, American Journal of Political Science).
 */
function resampledFit(likelihood: Likelihood, { point, seed }: Fit, random: Random): Vector {
  for (let attempt = 0; attempt < mostAttempts; attempt++) {
    const { best } = maximise(resampleTerms(likelihood, random), {
      method: 'auto',
      seed,
      start: point,
      maxIterations,
    })
    if (best.outcome === 'converged') return best.last.point
  }
  const remedy = 'Give an inverse-Wishart prior, use fewer columns, or set “imputations” to 0.'
  throw new Refusal(
    'no-maximum',
    `${mostAttempts} resamples in a row had no maximum, so no imputation can be drawn. ${remedy}`,
    'imputations',
  )
}

/** Observed cells are copied from the data, so that no rounding touches them. */
function dataRow(
  { data, specification: { standardisation } }: MissingNormalData,
  row: number,
  standardised: Vector,
): number[] {
  return data.columns.map((values, j) =>
    Number.isNaN(values[row]) ? standardisation.centres[j] + standardisation.scales[j] * standardised[j] : values[row],
  )
}

/** One completed data set. A row with a count is repeated, each copy with draws of its own. */
function drawDataSet(checked: MissingNormalData, distribution: Gaussian, random: Random): number[][] {
  const { rows, data } = checked
  const completed = completedRows(rows, distribution)
  const conditional = new ConditionalNormal(distribution)
  const noiseAt: { missing: Int32Array; factor: Matrix }[] = []
  for (const { missing, first, end } of rows.patterns) {
    conditional.setPattern(missing)
    const noise = { missing, factor: cholesky(conditional.covarianceMatrix()) }
    for (let position = first; position < end; position++) noiseAt.push(noise)
  }
  return Array.from(rows.positionOf).flatMap((position, row) =>
    indices(data.sample.weights[row]).map(() => {
      const { missing, factor } = noiseAt[position]
      const drawn = rowAt(completed, position).slice()
      apply(
        factor,
        Float64Array.from(missing, () => random.normal()),
      ).forEach((noise, a) => (drawn[missing[a]] += noise))
      return [data.fileRows[row], ...dataRow(checked, row, drawn)]
    }),
  )
}

export function imputationTables(checked: MissingNormalData, likelihood: Likelihood, fit: Fit): ResultTable[] {
  const { rows, data, imputations } = checked
  if (fit.estimation.best.degeneracy) return []
  if (imputations * data.sample.observations > mostImputedRows) {
    const fault = `${counted(imputations, 'imputation')} of ${counted(data.sample.observations, 'row')} would pass the limit of ${counted(mostImputedRows, 'exported row')}.`
    throw new Refusal('too-large', `${fault} Ask for fewer, or 0.`, 'imputations')
  }
  const row: ColumnSpec = ['row', 'Row', 'integer']
  const columns = data.names.map((name): ColumnSpec => [name, name, 'precise'])
  const completed = completedRows(rows, distributionAt(fit.point, rows.width))
  const means = resultTable(
    { id: 'conditional-means', title: 'Conditional-mean imputations', note: imputationAdvice },
    [row, ...columns],
    Array.from(rows.positionOf, (position, at) => [
      data.fileRows[at],
      ...dataRow(checked, at, rowAt(completed, position)),
    ]),
  )
  if (imputations === 0) return [means]
  const drawn = indices(imputations).flatMap((index) => {
    // Streams below this belong to the starts.
    const random = new Random(fit.seed, streams.simulation(index))
    const distribution = distributionAt(resampledFit(likelihood, fit, random), rows.width)
    return drawDataSet(checked, distribution, random).map(([fileRow, ...cells]) => [fileRow, index + 1, ...cells])
  })
  const heading = { id: 'multiple-imputations', title: 'Multiple imputations', note: imputationAdvice }
  return [means, resultTable(heading, [row, ['imputation', 'Imputation', 'integer'], ...columns], drawn)]
}
