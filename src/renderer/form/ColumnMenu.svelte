<script lang="ts">
  import type { HTMLSelectAttributes } from 'svelte/elements'
  import type { ColumnType } from '../../engine'
  import type { ColumnHeading } from '../../protocol/replies'
  import { typeNames } from '../data/column-types'

  interface Props extends HTMLSelectAttributes {
    columns: ColumnHeading[]
    /** The types that suit. Other columns are offered too, so that the form can say what is wrong with them. */
    types?: ColumnType[]
    chosen?: string
    blank: string
    choose(name: string | undefined): void
  }

  const { columns, types, chosen, blank, choose, ...attributes }: Props = $props()
  const suits = (column: ColumnHeading): boolean => types?.includes(column.type) ?? true
  const others = $derived(columns.filter((column) => !suits(column)))

  function change({ currentTarget }: { currentTarget: HTMLSelectElement }): void {
    choose(currentTarget.value || undefined)
    // A menu that adds to a list has no chosen column, and returns to its blank.
    currentTarget.value = chosen ?? ''
  }
</script>

{#snippet options(offered: ColumnHeading[])}
  {#each offered as { name, type } (name)}<option value={name}>{name} ({typeNames[type]})</option>{/each}
{/snippet}

<select class="input" class:muted={!chosen} {...attributes} value={chosen ?? ''} onchange={change}>
  <option value="">{blank}</option>
  {#if chosen && !columns.some(({ name }) => name === chosen)}<option>{chosen}</option>{/if}
  {@render options(columns.filter(suits))}
  {#if others.length > 0}<optgroup label="Other types">{@render options(others)}</optgroup>{/if}
</select>

<style>
  option {
    color: var(--ink);
  }
</style>
