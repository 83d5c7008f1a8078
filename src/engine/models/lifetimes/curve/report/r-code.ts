import { RFormula } from '../../../../formula/r-formula'
import { findColumn } from '../../../../table/columns'
import type { Table } from '../../../../table/table'
import { curveOutcome, withOutcome } from '../../report/r-outcome'
import type { Times } from '../../times/times'
import type { CurveSettings } from '../options'

/** For Kaplan-Meier curves only: survfit stops short of Turnbull's maximum, and moves each jump to a midpoint. */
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
