import type { Draft } from '../../../options/option'
import type { Table } from '../../../table/table'
import { firstRows, lociIn } from '../calls/guess'
import { isCountColumn } from '../counts/guess'

/** More loci than this are rarely one block, so the guess stops here. */
const mostGuessed = 12
const identifierName = /(^|[\s_.])id$|^(sample|subject|person|individual|name)$/i

export function guessHaplotypes(table: Table): Draft {
  const sample = firstRows(table)
  const loci = lociIn(sample).slice(0, mostGuessed)
  const used = new Set(loci.flatMap(({ columns }) => columns))
  const others = sample.columns.filter(({ name }) => !used.has(name))
  const count = others.find(isCountColumn)
  const id = others.find(({ name }) => identifierName.test(name))
  return {
    ...(loci.length > 0 && { loci }),
    ...(count && { count: count.name }),
    ...(id && { id: id.name }),
  }
}
