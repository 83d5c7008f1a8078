import type { Component } from 'svelte'
import type { Draft, Field } from '../../engine'
import type { ColumnHeading } from '../../protocol/replies'

/** What every control is given. `Own` is what its option declares beside `kind`. */
export interface ControlProps<Value, Own = object> {
  field: Field
  control: Own
  value: Value | undefined
  columns: ColumnHeading[]
  draft: Draft
  /** For the element that the field's label names. */
  attributes: { id: string; 'aria-labelledby': string; 'aria-describedby': string }
  invalid: boolean
  /** Nothing clears the option. A value that is not valid is passed on, for the engine to say why. */
  set(value: unknown): void
}

type AnyControl = Component<ControlProps<unknown>>
const files = import.meta.glob<AnyControl>('./controls/*.svelte', { eager: true, import: 'default' })

/** The kind `named-numbers` is drawn by controls/NamedNumbers.svelte. */
export function controlFor(kind: string): AnyControl {
  return files[`./controls/${kind.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase())}.svelte`]
}
