import { buildDesign, type Design } from '../../../../formula/design'
import type { Formula } from '../../../../formula/formula'
import { variableName } from '../../../../formula/print'
import { predictorsOf } from '../../../../formula/terms'
import { finiteNumbers, requireColumns, type References } from '../../../../formula/variable'
import { startThreads } from '../../../../numeric/kernels/machine'
import { orthogonalise } from '../../../../numeric/orthogonal'
import { difference, indices, type Vector } from '../../../../numeric/vector'
import { Refusal } from '../../../../result/refusal'
import { counted, quoted } from '../../../../result/words'
import { RowFilter, type Sample } from '../../../../table/rows'
import type { Table } from '../../../../table/table'
import { membersOf, type GroupingFactor } from '../../grouping/factor'
import { groupingOf, refuseIdenticalGroupings, termsByGrouping } from '../../grouping/read'

/** A formula applied to a table, in the user's units. */
export interface LinearMixedData {
  table: Table
  sample: Sample
  formula: Formula
  responseName: string
  response: Vector
  /** The response less any offset. */
  target: Vector
  fixed: Design
  /** In the order in which the formula first names them. */
  groupings: GroupingFactor[]
}

/** Threads take as long to start as the design takes to build, so they are started first. */
const leastRowsForThreads = 200_000

export function readData(formula: Formula, table: Table, references: References): LinearMixedData {
  if (table.fileRows.length > leastRowsForThreads) startThreads()
  const termsByGroup = termsByGrouping(formula)
  const filter = new RowFilter(table)
  requireColumns(filter, table, [
    formula.response,
    ...predictorsOf(formula),
    ...formula.random.flatMap(({ group }) => group),
  ])
  const sample = filter.finish()
  const { rows } = sample

  const response = finiteNumbers(formula.response, table, rows)
  const fixed = buildDesign(formula.fixed, table, rows, references)
  const groupings = termsByGroup.map((terms) => {
    const grouping = groupingOf(terms, table, rows, references)
    refuseSmallGroups(grouping)
    return grouping
  })
  refuseIdenticalGroupings(groupings)
  const target = fixed.offset ? difference(response, fixed.offset) : response
  return { table, sample, formula, responseName: variableName(formula.response), response, target, fixed, groupings }
}

function refuseSmallGroups(grouping: GroupingFactor): void {
  const { name, levels, starts, blocks } = grouping
  const group = quoted(name)
  const largest = levels.reduce((most, _, index) => Math.max(most, starts[index + 1] - starts[index]), 0)
  const widest = Math.max(...blocks.map(({ names }) => names.length))
  if (largest > widest || (largest > 1 && !absorbsResidual(grouping))) return
  throw new Refusal(
    'groups-too-small',
    largest === 1
      ? `Each group of ${group} has only one row, so variation between groups cannot be told from variation within them. Choose a column whose values repeat.`
      : `No group of ${group} has more than ${counted(largest, 'row')}, too few to tell ${counted(widest, 'random effect')} from the residual when the groups share their design. Drop a random slope.`,
  )
}

/**
 * Whether some D has Z D Z' = I in every group, so that the residual variance can be moved into the random effects.
 * Two visits at the same times allow that with a random slope, and two visits at each person's own times do not.
 */
function absorbsResidual(grouping: GroupingFactor): boolean {
  const pairs = indices(grouping.levels.length).flatMap((group) => {
    const members = [...membersOf(grouping, group)]
    return members.flatMap((one, i) => members.slice(i).map((other) => [one, other]))
  })
  const entries = grouping.blocks.flatMap((block) => {
    const { columns } = orthogonalise(block.columns)
    return columns.flatMap((first, i) =>
      columns
        .slice(i)
        .map((second) => Float64Array.from(pairs, ([j, k]) => first[j] * second[k] + first[k] * second[j])),
    )
  })
  const identity = Float64Array.from(pairs, ([j, k]) => Number(j === k))
  return !orthogonalise([...entries, identity]).kept.includes(entries.length)
}
