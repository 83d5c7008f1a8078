import type { NumericColumn, Table } from '../../table/table'
import { isCount } from './measurements'

const countName = /^(n|counts?|freq|frequency)$/i
const labelName = /^(id|row|index|case|subject|no\.?|number)$|[_. ]id$/i

/** The columns that look like measurements, and any that looks like their frequencies. */
export function guessMeasurements(table: Table): { measured: NumericColumn[]; count?: string } {
  const numeric = table.columns.filter((column): column is NumericColumn => column.type === 'number')
  const count = numeric.find(({ name, values }) => countName.test(name) && values.every(isCount))
  const varies = ({ values }: NumericColumn): boolean => {
    const first = values.find((value) => !Number.isNaN(value)) ?? 0
    return values.some((value) => value > first || value < first)
  }
  const numbersRows = ({ values }: NumericColumn): boolean => !count && values.every((value, row) => value === row + 1)
  const measured = numeric.filter(
    (column) => column !== count && !labelName.test(column.name) && varies(column) && !numbersRows(column),
  )
  return { measured, count: count?.name }
}
