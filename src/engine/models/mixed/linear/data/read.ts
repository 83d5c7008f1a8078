import { buildDesign, type Design, type DesignTerm } from '../../../../formula/design'
import { evaluate } from '../../../../formula/evaluate'
import type { Expression } from '../../../../formula/expression'
import { pairsOf } from '../../../../formula/factors'
import type { Formula, RandomTerm } from '../../../../formula/formula'
import { printExpression, termName, variableName } from '../../../../formula/print'
import { predictorsOf } from '../../../../formula/terms'
import { finiteNumbers, refuseUndefined, requireColumns, type References } from '../../../../formula/variable'
import { startThreads } from '../../../../numeric/kernels/machine'
import { orthogonalise } from '../../../../numeric/orthogonal'
import { difference, indices, sum, type Vector } from '../../../../numeric/vector'
import { Refusal } from '../../../../result/refusal'
import { counted, quoted } from '../../../../result/words'
import { factorOf, type Factor } from '../../../../table/columns'
import { RowFilter, type Sample } from '../../../../table/rows'
import { isEveryRow, type Table } from '../../../../table/table'

/** Random effects that may be correlated with each other, and with no others. */
export interface Block {
  names: string[]
  columns: Vector[]
  /** The term of each column. */
  terms: DesignTerm[]
}

export interface Grouping extends Factor {
  name: string
  /** Positions in the sample, group by group: group i has those from `starts[i]` up to `starts[i + 1]`. */
  order: Int32Array
  starts: Int32Array
  /** One per random term. Their columns, in order, are those of `blocks`. */
  designs: Design[]
  blocks: Block[]
}

/** A formula applied to a table, in the user's units. */
export interface MixedData {
  table: Table
  sample: Sample
  formula: Formula
  responseName: string
  response: Vector
  /** The response less any offset. */
  target: Vector
  fixed: Design
  /** In the order in which the formula first names them. */
  groupings: Grouping[]
}

/** Threads take as long to start as the design takes to build, so they are started first. */
const leastRowsForThreads = 200_000
const mostEffects = 12
const mostGroupings = 20

export function readData(formula: Formula, table: Table, references: References): MixedData {
  if (table.fileRows.length > leastRowsForThreads) startThreads()
  const termsByGroup = byGroup(formula)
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
  const groupings = termsByGroup.map((terms) => groupingOf(terms, table, rows, references))
  groupings.forEach((grouping, index) => groupings.slice(0, index).forEach((other) => refuseTwins(other, grouping)))
  const target = fixed.offset ? difference(response, fixed.offset) : response
  return { table, sample, formula, responseName: variableName(formula.response), response, target, fixed, groupings }
}

function groupingOf(random: RandomTerm[], table: Table, rows: Int32Array, references: References): Grouping {
  const designs = random.map(({ effects }) => buildDesign(effects, table, rows, references))
  const blocks = designs.flatMap(({ coefficients, columns }, index): Block[] => {
    const [names, terms] = [coefficients.map(({ name }) => name), coefficients.map(({ term }) => term)]
    if (random[index].correlated) return [{ names, columns, terms }]
    return names.map((name, i) => ({ names: [name], columns: [columns[i]], terms: [terms[i]] }))
  })
  const [{ group }] = random
  const factor = group
    .map((variable) => groupsOf(variable, table, rows))
    .reduce((outer, inner) => pairsOf(outer, inner, (first, second) => `${first}:${second}`))
  const grouping = {
    name: termName(group),
    ...factor,
    ...sortedByCode(factor.codes, factor.levels.length, rows),
    designs,
    blocks,
  }
  checkGrouping(grouping)
  return grouping
}

export function effectCount({ blocks }: Grouping): number {
  return sum(blocks.map(({ names }) => names.length))
}

/** The sample positions of one group's rows. */
export function membersOf({ order, starts }: Grouping, group: number): Int32Array {
  return order.subarray(starts[group], starts[group + 1])
}

function byGroup({ random }: Formula): RandomTerm[][] {
  if (random.length === 0)
    throw new Refusal('no-random-term', 'The formula has no random term. Add one, such as + (1 | group).')
  const keys = random.map(({ group }) => group.map(printExpression).sort().join(':'))
  const distinct = [...new Set(keys)]
  if (distinct.length > mostGroupings)
    throw new Refusal(
      'too-large',
      `The formula has ${distinct.length} grouping factors, and the limit is ${mostGroupings}. Drop some.`,
    )
  return distinct.map((key) => random.filter((_, index) => keys[index] === key))
}

/** Two names for the same groups can share a variance in any way. */
function refuseTwins(one: Grouping, other: Grouping): void {
  if (one.levels.length !== other.levels.length) return
  const names = other.blocks.flatMap((block) => block.names)
  if (!one.blocks.some((block) => block.names.some((name) => names.includes(name)))) return
  if (one.codes.some((code, i) => other.codes[i] !== other.codes[one.order[one.starts[code]]])) return
  throw new Refusal(
    'aliased',
    `${quoted(one.name)} and ${quoted(other.name)} divide the rows into the same groups, so their variances cannot be told apart. Keep one of them.`,
  )
}

function groupsOf(variable: Expression, table: Table, rows: Int32Array): Factor {
  const factor = factorOf(evaluate(variable, table), rows)
  if (factor.codes.includes(-1)) refuseUndefined(variable, table, rows[factor.codes.indexOf(-1)])
  return factor
}

/** Data mostly come group by group, and `rows` then serves as the order if it is 0, 1, 2, ... */
export function sortedByCode(codes: Int32Array, count: number, rows?: Int32Array): Pick<Grouping, 'order' | 'starts'> {
  const starts = new Int32Array(count + 1)
  let isSorted = true
  for (let i = 0; i < codes.length; i++) {
    starts[codes[i] + 1]++
    if (i > 0 && codes[i] < codes[i - 1]) isSorted = false
  }
  for (let group = 0; group < count; group++) starts[group + 1] += starts[group]
  if (isSorted && rows && isEveryRow(rows, codes.length)) return { order: rows, starts }
  const [next, order] = [starts.slice(), new Int32Array(codes.length)]
  for (let i = 0; i < codes.length; i++) order[next[codes[i]]++] = i
  return { order, starts }
}

function checkGrouping(grouping: Grouping): void {
  const { name, levels, starts, blocks } = grouping
  const group = quoted(name)
  if (levels.length === 1)
    throw new Refusal(
      'one-group',
      `${group} has only one group, ${quoted(levels[0])}, so variation between groups cannot be estimated. Choose a column with several groups.`,
    )
  const effects = blocks.flatMap(({ names }) => names)
  if (effects.length > mostEffects)
    throw new Refusal(
      'too-large',
      `The formula gives each ${group} ${effects.length} random effects, and the limit is ${mostEffects}. Use fewer random slopes.`,
    )
  const repeated = effects.find((effect, index) => effects.indexOf(effect) < index)
  if (repeated !== undefined)
    throw new Refusal(
      'bad-formula',
      `${quoted(repeated)} is in two random terms of ${group}. Keep it in one: (0 + x | group) has no intercept.`,
    )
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
function absorbsResidual(grouping: Grouping): boolean {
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
