<script lang="ts">
  import type { CellSetting } from '../../../engine'
  import Icon from '../../widgets/Icon.svelte'
  import IconButton from '../../widgets/IconButton.svelte'
  import TextInput from '../../widgets/TextInput.svelte'
  import type { ControlProps } from '../control'
  import { typedNumber } from '../typed-numbers'

  const { control, value = [], attributes, set }: ControlProps<CellSetting[], { example: CellSetting[] }> = $props()
  const keys = ['class', 'c', 'a', 'b'] as const

  function change(row: number, key: (typeof keys)[number], text: string): void {
    const typed = key === 'a' || key === 'b' ? (typedNumber(text) ?? 0) : text.trim()
    set(value.map((cell, at) => (at === row ? { ...cell, [key]: typed } : cell)))
  }

  function remove(row: number): void {
    set(value.length > 1 ? value.filter((_, at) => at !== row) : undefined)
  }
</script>

<div class="cells" role="group" {...attributes}>
  {#if value.length > 0}
    {#each ['Class', 'c', 'a', 'b', ''] as heading (heading)}<small class="muted">{heading}</small>{/each}
  {/if}
  {#each value as cell, row (row)}
    {#each keys as key (key)}
      <TextInput
        aria-label="Cell {row + 1}, {key}"
        text={String(cell[key])}
        commit={(text) => change(row, key, text)}
      />
    {/each}
    <IconButton icon="close" label="Remove cell {row + 1}" onclick={() => remove(row)} />
  {/each}
</div>
<div class="row">
  <button class="button" onclick={() => set([...value, { class: '', c: '1', a: 0, b: 0 }])}>
    <Icon name="plus" />Add a cell
  </button>
  {#if value.length === 0}<button class="button" onclick={() => set(control.example)}>Use an example</button>{/if}
</div>

<style>
  .cells {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 52px 36px 36px auto;
    gap: 4px;
  }
  small {
    padding-left: 9px;
  }
</style>
