import type { Fit } from '../../../../contract/problem'
import type { Vector } from '../../../../numeric/vector'
import type { Warning } from '../../../../result/refusal'
import type { Estimate } from '../../../../result/result'
import { listed, quoted, rounded } from '../../../../result/words'
import type { Table } from '../../../../table/table'
import type { Scenario } from '../../covariates/scenarios'
import { censoringOf, timeRange } from '../../times/intervals/intervals'
import type { LifetimeData } from '../data'
import { fittedDistributionAt } from '../fitted-distribution'
import { populationsAt } from '../likelihood/layout'

export function aliasedEstimates({ design, basis }: LifetimeData): Estimate[] {
  const blank = { estimate: null, standardError: null, lower: null, upper: null, df: null }
  return design.coefficients.flatMap(({ name }, column) =>
    basis.kept.includes(column) ? [] : { name, label: name, ...blank },
  )
}

/** Sets of rows that a coefficient can move alone: a factor's levels, each value of a two-valued number, and cells. */
function* groupsOf({ design, times, intercept }: LifetimeData, table: Table): Generator<[string, Vector, number]> {
  for (const { name, levels, partsAt } of design.variables) {
    if (!levels) continue
    const part = partsAt(table, times.sample.rows)
    for (const [index, level] of levels.entries()) yield [`${name} = ${level}`, part(index), 1]
  }
  for (const [index, { name, term }] of design.coefficients.entries()) {
    const column = design.columns[index]
    if (term.variables.length === 0 || (term.variables.length === 1 && term.variables[0].levels)) continue
    const values = [column[0], column.find((value) => value !== column[0])]
    if (!column.every((value) => values.includes(value))) continue
    for (const value of values)
      if (value !== undefined && (intercept || value !== 0))
        yield [term.variables.length > 1 && value === 1 ? name : `${name} = ${value}`, column, value]
  }
}

function oneSidedWarnings(data: LifetimeData, table: Table, fit: Fit): Warning[] {
  const found = { right: [] as string[], left: [] as string[] }
  for (const [name, column, value] of groupsOf(data, table))
    for (const side of ['right', 'left'] as const)
      if (column.includes(value) && column.every((own, i) => own !== value || censoringOf(data.times, i) === side))
        found[side].push(quoted(name))
  const lost = fit.estimates.filter(({ estimate }) => estimate === null).map(({ label }) => quoted(label))
  const blank = lost.length > 0 ? ` Left blank: ${listed([...new Set(lost)])}.` : ''
  const remedy = `${blank} The other estimates stand. To test the effect, compare the fits with and without the term: the likelihood-ratio test needs no estimate of it.`
  const messages = [
    found.right.length > 0 &&
      `There are no events where ${listed(found.right)}, so the data set no upper limit on those lifetimes and the effect cannot be estimated.${remedy}`,
    found.left.length > 0 &&
      `Every time is left-censored where ${listed(found.left)}, so the data set no lower limit on those lifetimes and the effect cannot be estimated.${remedy}`,
  ]
  return messages.flatMap((message) => (message ? [{ code: 'not-estimable', message }] : []))
}

const fewestInPopulation = 10
/** With more of the uncured still to have the event when follow-up ends, cure and long life look alike. */
const mostUnfinished = 0.1

export function lifetimeWarnings(data: LifetimeData, table: Table, scenarios: Scenario[], fit: Fit): Warning[] {
  const { times, layout, populations } = data
  const aliased = aliasedEstimates(data).map(({ name }) => quoted(name))
  const smallest =
    Math.min(...populationsAt(data, layout, fit.point).map(({ mixingProportion }) => mixingProportion)) *
    times.sample.observations
  const fittedByRow = data.cure
    ? scenarios.map(({ values, offset }) => fittedDistributionAt(data, values, offset)(fit.point))
    : []
  const unfinished = Math.min(
    ...fittedByRow.map(
      (fitted) => (Math.exp(fitted.logSurvival(timeRange(times).latest)) - fitted.cure) / (1 - fitted.cure),
    ),
  )
  const candidates: [string, string | false][] = [
    [
      'aliased',
      aliased.length > 0 &&
        `Dropped as a combination of earlier columns, or for having no rows: ${listed(aliased)}. The other coefficients take up whatever would be explained.`,
    ],
    [
      'small-population',
      populations > 1 &&
        smallest < fewestInPopulation &&
        `One population holds only about ${rounded(smallest, 2)} of the units, so it may be a chance cluster. Compare the fit with one population by BIC.`,
    ],
    [
      'short-follow-up',
      fittedByRow[0]?.cure > 0 &&
        unfinished > mostUnfinished &&
        `By the fit, ${rounded(100 * unfinished, 2)}% of the uncured have not had the event when follow-up ends, so the cure fraction rests on the distribution’s tail and not on a plateau in the data.`,
    ],
    [
      'zero-bound',
      times.origin < 0 &&
        times.lower.some((lower, i) => lower === 0 && times.upper[i] > 0 && times.upper[i] < Infinity) &&
        'For the normal distribution a lower bound of 0 is a real bound. Leave it blank if it only means “below the upper bound”.',
    ],
  ]
  return [
    ...times.warnings,
    ...oneSidedWarnings(data, table, fit),
    ...candidates.flatMap(([code, message]) => (message ? [{ code, message }] : [])),
  ]
}
