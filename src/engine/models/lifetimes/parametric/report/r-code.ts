import { printTerms } from '../../../../formula/print'
import { RFormula } from '../../../../formula/r-formula'
import { rString } from '../../../../result/r-code'
import type { Table } from '../../../../table/table'
import { regressionOutcome, withOutcome } from '../../report/r-outcome'
import type { LifetimeData } from '../data'

/** Nothing where survreg cannot fit the model: it has no truncation, gamma, mixture or cure. */
export function lifetimeInR(data: LifetimeData, table: Table): string | undefined {
  const { settings, times, distribution, formula, single, design } = data
  if (!single || times.entry || times.cutoff || !distribution.survreg) return undefined
  const { name, lines } = withOutcome(table, regressionOutcome({ settings, table, times }), settings.count)
  const written = new RFormula(table, design.variables, { repeatsRows: settings.count !== undefined, taken: [name] })
  const model = `${name} ~ ${printTerms(formula, written.print)}`
  const fitted = `fit <- survreg(${model}, data, dist = ${rString(distribution.survreg)}, maxiter = 200)`
  return written.lines && [...lines, ...written.lines, fitted, 'summary(fit)'].join('\n')
}
