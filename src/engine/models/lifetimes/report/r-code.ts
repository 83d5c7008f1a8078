import { printTerms } from '../../../formula/print'
import { RFormula } from '../../../formula/r-formula'
import { rRepeatRows, rString } from '../../../result/r-code'
import { findColumn } from '../../../table/columns'
import type { Table } from '../../../table/table'
import type { CurveSettings } from '../curve/definition'
import type { Times } from '../data/times'
import type { Study } from '../study'
import { curveOutcome, regressionOutcome, type Outcome } from './r-outcome'

/** Adds the outcome to `data`, under a name that no column has. */
function withOutcome(table: Table, [lines, surv]: Outcome, count?: string): { name: string; lines: string[] } {
  let name = 'outcome'
  while (table.columns.some((column) => column.name === name)) name += '_'
  return { name, lines: ['library(survival)', ...rRepeatRows(count), ...lines, `data$${name} <- ${surv}`] }
}

/** Nothing where survreg cannot fit the model: it has no truncation, gamma, mixture or cure. */
export function lifetimeInR(study: Study, table: Table): string | undefined {
  const { settings, times, distribution, formula, single, design } = study
  if (!single || times.entry || times.cutoff || !distribution.survreg) return undefined
  const { name, lines } = withOutcome(table, regressionOutcome({ settings, table, times }), settings.count)
  const written = new RFormula(table, design.variables, { repeatsRows: settings.count !== undefined, taken: [name] })
  const model = `${name} ~ ${printTerms(formula, written.print)}`
  const fitted = `fit <- survreg(${model}, data, dist = ${rString(distribution.survreg)}, maxiter = 200)`
  return written.lines && [...lines, ...written.lines, fitted, 'summary(fit)'].join('\n')
}

/** For Kaplan-Meier curves only: survfit stops short of Turnbull's maximum, and moves each fall to a midpoint. */
export function curveInR(settings: CurveSettings, table: Table, times: Times, confidence: number): string {
  const { group, quantiles } = settings
  const { name, lines } = withOutcome(table, curveOutcome({ settings, table, times }), settings.count)
  const written = new RFormula(table, [], { taken: [name] })
  const model = `${name} ~ ${group === undefined ? 1 : written.groups(findColumn(table, group))}`
  const isCompared = group !== undefined && !times.entry
  return [
    ...lines,
    ...(written.lines ?? []),
    `fit <- survfit(${model}, data, conf.type = "log-log", conf.int = ${confidence})`,
    'summary(fit)',
    `quantile(fit, c(${quantiles.join(', ')}))`,
    ...(isCompared ? [`if (length(fit$strata) > 1) survdiff(${model}, data)`] : []),
  ].join('\n')
}
