import { renameInFormula, type Draft, type Field } from '../../engine'

/** The kinds of control whose values name columns. */
const holdsFormula = ['formula', 'terms']
const holdsNames = ['column', 'columns', 'loci', 'factor-list']
const keyedByName = ['named-choices']

/** A form's values after a column has been renamed. */
export function withColumnRenamed(draft: Draft, fields: Field[], from: string, to: string): Draft {
  const inside = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(inside)
    if (typeof value !== 'object' || value === null) return value === from ? to : value
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, inside(member)]))
  }
  const entries = Object.entries(draft).map(([key, value]) => {
    const kind = fields.find((field) => field.key === key)?.control.kind ?? ''
    if (holdsFormula.includes(kind)) return [key, renameInFormula(String(value), from, to)]
    if (keyedByName.includes(kind))
      return [key, Object.fromEntries(Object.entries(value as object).map(([name, entry]) => [inside(name), entry]))]
    return [key, holdsNames.includes(kind) ? inside(value) : value]
  })
  return Object.fromEntries(entries)
}
