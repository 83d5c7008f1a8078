import { tableOfCases, type Case } from '../../../formula/cases'
import type { Design } from '../../../formula/design'
import { columnsIn } from '../../../formula/expression'
import type { Terms } from '../../../formula/formula'
import { caseValue, fewValues, talliesOf, typicalValue } from '../../../regression/typical-values'
import { blaming, Refusal } from '../../../result/refusal'
import { quoted, suggestion } from '../../../result/words'
import { findColumn } from '../../../table/columns'
import type { Sample } from '../../../table/rows'
import { cellOf, type Column, type Table } from '../../../table/table'
import { columnsOf, type CovariateSettings } from './options'

/** Covariate values at which the report describes the lifetime. */
export interface Scenario {
  /** What sets it apart, as "sex=male"; empty without covariates. */
  name: string
  /** One per column of the design. */
  values: number[]
  offset: number
  /** Whether a row of the table is of its kind, and so belongs under its curve. */
  holds(row: number): boolean
}

/** A factor with more levels than this is held at its centre, not at its commonest level. */
const mostLevelsTallied = 1000

function givenValue(column: Column, value: string | number | boolean): string | number {
  if (column.type === 'text') return String(value)
  if (column.type === 'boolean' && /^(true|false)$/i.test(String(value))) return Number(/^t/i.test(String(value)))
  if (column.type === 'date' && typeof value === 'string') return Date.parse(value) || value
  return typeof value === 'boolean' ? Number(value) : value
}

/**
 * Those asked for; or else one for each value of the first covariate that has only a few. What is not given is held at
 * its commonest value, or at its mean if it is a number with many values. `held` says so in words.
 */
export function scenariosOf(
  formula: Terms,
  design: Design,
  { at }: CovariateSettings,
  table: Table,
  sample: Sample,
): { scenarios: Scenario[]; held: string } {
  const names = columnsOf(formula)
  const factors = design.variables.filter(({ levels }) => levels).flatMap(({ expression }) => columnsIn(expression))
  const columns = names.map((name) => findColumn(table, name))
  const mostValues = (name: string): number => (factors.includes(name) ? mostLevelsTallied : fewValues)
  const typical: Case = new Map(
    columns.map((column) => [column.name, typicalValue(column, sample, 'rounded-mean', mostValues(column.name))]),
  )
  const tallies = at ? [] : columns.map((column) => talliesOf(column, sample, mostValues(column.name)))
  const varied = tallies.findIndex((tally) => tally && tally.length > 0 && tally.length <= fewValues)
  const chosen: Case[] = at?.map((given) => {
    const entries = Object.entries(given).map(([name, value]): [string, string | number] => {
      if (!names.includes(name))
        throw new Refusal('bad-option', `${quoted(name)} is not a covariate. ${suggestion(name, names)}`, 'at')
      return [name, givenValue(findColumn(table, name), value)]
    })
    return new Map(entries)
  }) ??
    tallies[varied]?.map(({ row }) => new Map([[names[varied], caseValue(columns[varied], row)]])) ?? [new Map()]
  const cases = blaming('at', () =>
    tableOfCases(
      table,
      chosen.map((own) => new Map([...typical, ...own])),
    ),
  )
  const rows = blaming('at', () => design.at(cases))
  const named = names.filter((name) => chosen.some((own) => own.has(name)))
  const spell = (some: string[], index: number, sign: string): string =>
    some.map((name) => `${name}${sign}${cellOf(findColumn(cases, name), index)}`).join(', ')
  const scenarios = chosen.map((own, index): Scenario => ({
    name: spell(named, index, '='),
    values: rows.columns.map((column) => column[index]),
    offset: rows.offset?.[index] ?? 0,
    holds: (row) => varied < 0 || caseValue(columns[varied], row) === own.get(names[varied]),
  }))
  const others = names.filter((name) => !named.includes(name))
  return {
    scenarios: [...new Map(scenarios.map((scenario) => [scenario.name, scenario])).values()],
    held: others.length > 0 ? ` At ${spell(others, 0, ' = ')}.` : '',
  }
}
