import type { Table } from '../../engine'

function share<Values extends Float64Array | Int32Array>(values: Values): Values {
  if (values.buffer instanceof SharedArrayBuffer) return values
  const buffer = new SharedArrayBuffer(values.byteLength)
  const shared = values instanceof Float64Array ? new Float64Array(buffer) : new Int32Array(buffer)
  shared.set(values)
  return shared as Values
}

/** The table in shared memory, so that handing it to a thread copies no column. */
export function sharedTable({ columns, fileRows }: Table): Table {
  return {
    fileRows: share(fileRows),
    columns: columns.map((column) => {
      if (column.type === 'text') return { ...column, codes: share(column.codes) }
      const { values, spellings } = column
      const shared = { ...column, values: share(values) }
      return spellings ? { ...shared, spellings: { ...spellings, codes: share(spellings.codes) } } : shared
    }),
  }
}
