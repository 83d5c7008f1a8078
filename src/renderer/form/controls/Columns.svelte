<script lang="ts">
  import type { ColumnType } from '../../../engine'
  import { typeNames } from '../../data/column-types'
  import CheckList from '../../widgets/CheckList.svelte'
  import type { ControlProps } from '../control'

  const { control, value = [], columns, attributes, set }: ControlProps<string[], { types?: ColumnType[] }> = $props()
  const suitable = $derived(columns.filter(({ type }) => control.types?.includes(type) ?? true).map(({ name }) => name))
  const types = $derived(new Map(columns.map(({ name, type }) => [name, typeNames[type]])))
  /** A chosen column that has gone from the data stays listed, so that it can be unticked. */
  const names = $derived([...new Set([...suitable, ...types.keys(), ...value])])
</script>

<CheckList
  {...attributes}
  items={names.map((name) => ({ name, remark: types.get(name) ?? 'not in the data' }))}
  chosen={value}
  change={(chosen) => set(chosen.length > 0 ? chosen : undefined)}
/>
{#if suitable.length > 3}
  <div class="row">
    <button onclick={() => set(suitable)}>Choose all</button>
    <button onclick={() => set(undefined)}>Clear</button>
  </div>
{/if}

<style>
  button {
    margin-right: 8px;
    color: var(--accent);
    font-size: 12px;
  }
</style>
