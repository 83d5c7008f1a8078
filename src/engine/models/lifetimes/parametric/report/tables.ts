import type { Fit } from '../../../../contract/problem'
import type { Estimate, ResultTable } from '../../../../result/result'
import { estimatesTable } from '../../../../result/tables'
import type { CheckedLifetimes } from '../data'
import type { LifetimeEstimands } from '../estimands'

/** A table for each kind of estimand that the model has. `aliased` are the blank rows of the dropped columns. */
export function estimateTables(
  { data, held }: CheckedLifetimes,
  estimands: LifetimeEstimands,
  aliased: Estimate[],
  fit: Fit,
): ResultTable[] {
  const { design, hasNoCovariates } = data
  const { label, logged, relation } = data.distribution
  const tableOf = (id: string, title: string, shown: Estimate[], note: string, tested = false): ResultTable[] =>
    shown.length > 0 ? [estimatesTable({ id, title, note }, shown, fit.confidence, tested)] : []
  const of = (key: keyof LifetimeEstimands): Estimate[] => fit.estimatesOf(estimands[key])
  const references = design.variables.flatMap(({ name, levels }) => (levels ? `${name} = ${levels[0]}` : []))
  const reference = data.intercept && references.length > 0 ? ` Reference levels: ${references.join(', ')}.` : ''
  const scale = logged ? 'On log time: a positive coefficient lengthens life.' : 'On the scale of the data.'
  const blank = of('quantiles').some(({ estimate }) => estimate === null) ? ' A blank is infinite or undetermined.' : ''
  return [
    ...tableOf(
      'coefficients',
      'Coefficients',
      [...of('coefficients'), ...aliased],
      `${scale}${reference} ${fit.intervalNote}`,
      true,
    ),
    ...tableOf(
      'parameters',
      `${label} parameters`,
      of('parameters'),
      hasNoCovariates ? `${relation} ${fit.intervalNote}` : fit.intervalNote,
    ),
    ...tableOf(
      'time-ratios',
      'Time ratios',
      of('timeRatios'),
      'The factor by which one more unit, or this level, multiplies the lifetime.',
    ),
    ...tableOf(
      'hazard-ratios',
      'Hazard ratios',
      of('hazardRatios'),
      'The factor by which it multiplies the hazard, at every time.',
    ),
    ...tableOf(
      'quantiles',
      'Quantiles and mean life',
      of('quantiles'),
      `A quantile is the time by which that share of the units has had the event.${held}${blank}`,
    ),
    ...tableOf('survival', 'Survival', of('survival'), `The share of units still without the event.${held}`),
  ]
}
