import type { Fit } from '../../../../contract/problem'
import { difference, finiteOrNull } from '../../../../numeric/vector'
import type { Estimate, ResultTable } from '../../../../result/result'
import { estimatesTable, resultTable, type ColumnSpec } from '../../../../result/tables'
import { intraclassEstimands, varianceEstimands } from '../estimands'
import type { LinearMixedModel } from '../likelihood/model'
import { fittedValues, fixedPart, predictEffects, type PredictedEffect } from '../predictions'

export function fixedEffectsTable(
  mixed: LinearMixedModel,
  estimates: Estimate[],
  { confidence, intervalNote }: Fit,
): ResultTable {
  const note = `Degrees of freedom are Satterthwaite’s. ${intervalNote}${referenceNote(mixed)}`
  return estimatesTable({ id: 'fixed-effects', title: 'Fixed effects', note }, estimates, confidence, true)
}

function referenceNote({ data }: LinearMixedModel): string {
  const contrasted = data.fixed.terms.flatMap((term) => term.variables.filter((_, i) => term.contrasted[i]))
  const factors = [...new Set(contrasted)]
  const references = factors.flatMap(({ name, levels, ordered }) => (ordered ? [] : `${name} = ${levels?.[0]}`))
  const trends = factors.flatMap(({ name, levels, ordered }) =>
    ordered ? ` The trends of ${name} take ${levels?.join(' < ')} as evenly spaced.` : [],
  )
  return (references.length > 0 ? ` Reference levels: ${references.join(', ')}.` : '') + trends.join('')
}

export function varianceComponentsTable(mixed: LinearMixedModel, fit: Fit): ResultTable {
  const heading = { id: 'variance-components', title: 'Variance components', note: fit.intervalNote }
  return estimatesTable(heading, fit.estimatesOf(varianceEstimands(mixed)), fit.confidence)
}

export function varianceExplainedTable(mixed: LinearMixedModel, rSquared: Estimate[], fit: Fit): ResultTable {
  const note =
    'The ICC is the groups’ share of the variance that the fixed effects leave, averaged over the rows when slopes vary. ' +
    'Marginal R² is the share of all variance due to the fixed effects, and conditional R² adds the groups’.'
  const estimates = [...fit.estimatesOf(intraclassEstimands(mixed)), ...rSquared]
  return estimatesTable({ id: 'variance-explained', title: 'Variance explained', note }, estimates, fit.confidence)
}

export function effectsTable(predictions: PredictedEffect[]): ResultTable {
  const note = 'The mean and standard deviation of each effect given the data, with the estimates taken as known.'
  const table = resultTable(
    { id: 'random-effects', title: 'Predicted random effects', section: 'details', note },
    [
      ['group', 'Group', 'text'],
      ['level', 'Level', 'text'],
      ['term', 'Term', 'text'],
      ['estimate', 'Prediction', 'estimate'],
      ['sd', 'Conditional SD', 'error'],
    ],
    [],
  )
  // There may be a million rows, so they are made in place and not copied.
  for (const { grouping, name, means, deviations } of predictions)
    grouping.levels.forEach((level, i) =>
      table.rows.push([grouping.name, level, name, finiteOrNull(means[i]), finiteOrNull(deviations[i])]),
    )
  return table
}

export function residualsTable(mixed: LinearMixedModel, { point }: Fit): ResultTable {
  const { table, sample, groupings, response } = mixed.data
  const fitted = fittedValues(mixed, fixedPart(mixed, point), predictEffects(mixed, point))
  const residuals = difference(response, fitted)
  return resultTable(
    { id: 'residuals', title: 'Fitted values and residuals' },
    [
      ['row', 'Row', 'integer'],
      ...groupings.map(({ name }): ColumnSpec => [`level[${name}]`, name, 'text']),
      ['observed', 'Observed', 'precise'],
      ['fitted', 'Fitted', 'precise'],
      ['residual', 'Residual', 'precise'],
    ],
    Array.from(sample.rows, (row, i) => [
      table.fileRows[row],
      ...groupings.map(({ levels, codes }) => levels[codes[i]]),
      response[i],
      fitted[i],
      residuals[i],
    ]),
  )
}
