import { tableOfCases, type Case } from '../../../../formula/cases'
import { columnsIn } from '../../../../formula/expression'
import { predictorsOf } from '../../../../formula/terms'
import { extent, grid, indices, sum, thinned, type Vector } from '../../../../numeric/vector'
import { typicalValue } from '../../../../regression/typical-values'
import type { Chart, Series } from '../../../../result/chart'
import { Refusal } from '../../../../result/refusal'
import { findColumn } from '../../../../table/columns'
import { onesOn, pick, type NumericColumn } from '../../../../table/table'
import { membersOf, type GroupingFactor } from '../../grouping/factor'
import type { LinearMixedData } from '../data/read'
import type { LinearMixedModel } from '../likelihood/model'
import type { PredictedEffect } from '../predictions'
import { groupAxis, sampleNote } from './group-axis'

const mostLines = 30
const pointsPerLine = 25
const mostPoints = 1500

/** The first column of numbers that enters as a covariate, random slopes first. */
function covariateOf({ table, fixed }: LinearMixedData, grouping: GroupingFactor): NumericColumn | undefined {
  const variables = [...grouping.designs, fixed].flatMap((design) => design.variables)
  const categorical = variables.flatMap(({ levels, expression }) => (levels ? columnsIn(expression) : []))
  return variables
    .flatMap(({ expression }) => columnsIn(expression))
    .map((name) => findColumn(table, name))
    .find((column): column is NumericColumn => column.type === 'number' && !categorical.includes(column.name))
}

/** Each group's fitted line over its data, or its fitted values where the model has no covariate. */
export function fittedChart(
  mixed: LinearMixedModel,
  coefficients: number[],
  predictions: PredictedEffect[],
  fitted: Vector,
): Chart {
  const { groupings, response, responseName, sample } = mixed.data
  const hasSlopes = ({ designs }: GroupingFactor): number =>
    Number(designs.some(({ variables }) => variables.length > 0))
  const [grouping] = groupings.toSorted(
    (one, other) => hasSlopes(other) - hasSlopes(one) || other.levels.length - one.levels.length,
  )
  const groups = thinned(indices(grouping.levels.length), mostLines)
  const shown = groups.flatMap((group, place) =>
    thinned([...membersOf(grouping, group)], Math.floor(mostPoints / groups.length)).map((at) => ({ at, place })),
  )
  const dots = (x: (at: number, place: number) => number, y: Vector): Series => ({
    mark: 'points',
    points: shown.map(({ at, place }) => [x(at, place), y[at]]),
    texts: shown.map(({ at }) => `${grouping.name} ${grouping.levels[grouping.codes[at]]}`),
  })
  const common = { id: 'fitted', shape: 'wide', y: { label: responseName } } as const
  const observed = { name: 'Observed', colour: 'muted' } as const
  const note = sampleNote(groups.length, grouping.levels.length)

  const covariate = covariateOf(mixed.data, grouping)
  const lines = covariate && fittedLines(mixed, covariate, grouping, groups, coefficients, predictions)
  if (covariate && lines) {
    const held = lines.hasOthers ? ' Other predictors are held at their median or commonest value.' : ''
    return {
      ...common,
      title: `Fitted lines by ${grouping.name}`,
      caption: `A group’s line adds its predicted random effects to the fixed effects.${held}${note}`,
      x: { label: covariate.name },
      series: [{ ...dots((at) => covariate.values[sample.rows[at]], response), ...observed }, ...lines.series],
    }
  }
  const levels = groups.map((group) => grouping.levels[group])
  return {
    ...common,
    title: `Fitted values by ${grouping.name}`,
    caption: `Fitted values are drawn in from each group’s own data towards the fixed effects.${note}`,
    x: groupAxis(grouping.name, levels),
    series: [
      { ...dots((_, place) => place + 0.9, response), ...observed },
      { ...dots((_, place) => place + 1.1, fitted), name: 'Fitted', colour: 0 },
    ],
  }
}

/** Nothing when the formula is undefined somewhere between the observed values. */
function fittedLines(
  { data, standardised }: LinearMixedModel,
  covariate: NumericColumn,
  grouping: GroupingFactor,
  groups: number[],
  coefficients: number[],
  predictions: PredictedEffect[],
): { series: Series[]; hasOthers: boolean } | undefined {
  const { table, formula, fixed, groupings, sample } = data
  const others = [...new Set(predictorsOf(formula).flatMap(columnsIn))].filter((name) => name !== covariate.name)
  // A line for one group's members, or without them for the fixed effects.
  const line = (members: Int32Array = new Int32Array(0)): number[][] => {
    const isGroup = members.length > 0
    const rows = isGroup ? members.map((at) => sample.rows[at]) : sample.rows
    // A group also takes the effects of any grouping within one level of which it lies.
    const holders = groupings.filter(({ codes }) => isGroup && members.every((at) => codes[at] === codes[members[0]]))
    const effects = predictions.flatMap((one) =>
      holders.includes(one.grouping) ? one.means[one.grouping.codes[members[0]]] : [],
    )
    const own = isGroup ? { rows, weights: onesOn(rows), observations: rows.length } : sample
    const typical: Case = new Map(others.map((name) => [name, typicalValue(findColumn(table, name), own, 'median')]))
    const places = grid(...extent(pick(covariate.values, rows)), pointsPerLine)
    const cases = tableOfCases(
      table,
      places.map((x) => new Map(typical).set(covariate.name, x)),
    )
    const { columns, offset } = fixed.at(cases)
    const random = holders.flatMap(({ designs }) => designs.flatMap((design) => design.at(cases).columns))
    return places.map((x, i) => {
      const average = sum(standardised.fixed.kept.map((column, j) => columns[column][i] * coefficients[j]))
      const departure = sum(random.map((column, j) => column[i] * effects[j]))
      return [x, (offset?.[i] ?? 0) + average + departure]
    })
  }
  try {
    const points = groups.flatMap((group) => [...line(membersOf(grouping, group)), []])
    const series: Series[] = [
      { mark: 'line', name: `Each ${grouping.name}`, colour: 0, faint: true, points },
      { mark: 'line', name: 'Fixed effects alone', colour: 1, points: line() },
    ]
    return { series, hasOthers: others.length > 0 }
  } catch (error) {
    if (error instanceof Refusal) return undefined
    throw error
  }
}
