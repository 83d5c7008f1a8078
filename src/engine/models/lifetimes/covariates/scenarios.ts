import { tableOfCases, type Case } from '../../../formula/cases'
import type { Design } from '../../../formula/design'
import { columnsIn } from '../../../formula/expression'
import type { Terms } from '../../../formula/formula'
import { extent, type Vector } from '../../../numeric/vector'
import { blaming, Refusal } from '../../../result/refusal'
import { quoted, suggestion } from '../../../result/words'
import { factorOf, findColumn } from '../../../table/columns'
import type { Sample } from '../../../table/rows'
import { cellOf, onRows, textOf, type Column, type Table } from '../../../table/table'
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

const mostLevelsShown = 4

/** The weight and first row of each value, unless there are more than `most`. */
function tallyOf(
  column: Column,
  { rows, weights }: Sample,
  most: number,
): { row: number; weight: number }[] | undefined {
  const source =
    column.type === 'text'
      ? column.codes
      : column.spellings && most > mostLevelsShown
        ? factorOf(column).codes
        : column.values
  const tally = new Map<number, { row: number; weight: number }>()
  for (let i = 0; i < rows.length && tally.size <= most; i++) {
    const entry = tally.get(source[rows[i]])
    if (entry) entry.weight += weights[i]
    else tally.set(source[rows[i]], { row: rows[i], weight: weights[i] })
  }
  return tally.size > most
    ? undefined
    : [...tally].sort(([first], [second]) => first - second).map(([, entry]) => entry)
}

function valueAt(column: Column, row: number): string | number {
  return column.type === 'text' || column.spellings ? textOf(column, row) : column.values[row]
}

/** The mean, rounded to about a hundredth of the range. */
function roundMean(column: Vector, { rows, weights, observations }: Sample): number {
  const values = onRows(column, rows)
  let total = 0
  let least = Infinity
  let greatest = -Infinity
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    total += weights[i] * value
    if (value < least) least = value
    if (value > greatest) greatest = value
  }
  const mean = total / observations
  const [reach] = extent([greatest - least, 10 * (mean - least)])
  const step = 10 ** Math.floor(Math.log10(reach / 20))
  return Number((Math.round(mean / step) * step).toPrecision(14))
}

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
  const tallies = columns.map((column) =>
    tallyOf(column, sample, factors.includes(column.name) ? 1000 : mostLevelsShown),
  )
  const typical: Case = new Map(
    columns.map((column, j) => {
      const commonest = tallies[j]?.reduce((best, entry) => (entry.weight > best.weight ? entry : best))
      if (commonest || column.type === 'text') return [column.name, valueAt(column, commonest?.row ?? sample.rows[0])]
      return [column.name, roundMean(column.values, sample)]
    }),
  )
  const varied = at ? -1 : tallies.findIndex((tally) => tally && tally.length <= mostLevelsShown)
  const chosen: Case[] = at?.map((given) => {
    const entries = Object.entries(given).map(([name, value]): [string, string | number] => {
      if (!names.includes(name))
        throw new Refusal('bad-option', `${quoted(name)} is not a covariate. ${suggestion(name, names)}`, 'at')
      return [name, givenValue(findColumn(table, name), value)]
    })
    return new Map(entries)
  }) ??
    tallies[varied]?.map(({ row }) => new Map([[names[varied], valueAt(columns[varied], row)]])) ?? [new Map()]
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
    holds: (row) => varied < 0 || valueAt(columns[varied], row) === own.get(names[varied]),
  }))
  const others = names.filter((name) => !named.includes(name))
  return {
    scenarios: [...new Map(scenarios.map((scenario) => [scenario.name, scenario])).values()],
    held: others.length > 0 ? ` At ${spell(others, 0, ' = ')}.` : '',
  }
}
