import { factorOf } from '../../../table/columns'
import type { Column, Table } from '../../../table/table'
import { firstRows } from '../calls/guess'
import { classesOf, type Classification } from './tally'

const countName = /^(n|no\.?|num(ber)?|counts?|freq(uency)?|obs(erved)?|total|people|persons|offspring)($|[\s_.])/i

const identifierName = /(^|[\s_.])(id|row|year|age)$/i

/** The text column that reads best. Its score is the number of classes it shows, times the share of it that is read. */
function bestColumn(
  table: Table,
  classes: Classification,
): { column: Column; levels: string[]; matchScore: number } | undefined {
  const candidates = table.columns
    .filter(({ type }) => type === 'text')
    .map((column) => {
      const { levels } = factorOf(column)
      const known = classesOf(levels, classes).filter((place) => place >= 0)
      return { column, levels, matchScore: (new Set(known).size * known.length) / (levels.length || 1) }
    })
  return candidates.sort((first, second) => second.matchScore - first.matchScore)[0]
}

export function matchScoreOf(table: Table, classes: Classification): number {
  return bestColumn(table, classes)?.matchScore ?? 0
}

/** The column that reads best as the classes, and a column of counts if the table looks like a tally. */
export function guessColumns(table: Table, classes: Classification): { phenotype?: string; count?: string } {
  const sample = firstRows(table)
  const best = bestColumn(sample, classes)
  if (!best) return {}

  const couldCount = (column: Column): boolean =>
    column.type === 'number' && !column.values.some((value) => value < 0 || value % 1 > 0)
  const numeric = sample.columns.filter(couldCount)
  const oneRowPerClass = best.levels.length === table.fileRows.length
  const count =
    numeric.find(({ name }) => countName.test(name)) ??
    (oneRowPerClass ? numeric.findLast(({ name }) => !identifierName.test(name)) : undefined)
  return { phenotype: best.column.name, ...(count && { count: count.name }) }
}

/** A column of counts beside genotype calls, where "No." and "Number" more often label the individuals. */
export function isCountColumn({ name, type }: Column): boolean {
  return type === 'number' && countName.test(name) && !/^(no|num)/i.test(name)
}
