<script lang="ts">
  import { printName } from '../../engine'
  import type { ColumnHeading } from '../../protocol/replies'
  import ColumnMenu from '../form/ColumnMenu.svelte'
  import Labelled from '../widgets/Labelled.svelte'

  let {
    label,
    help,
    columns,
    text = $bindable(),
  }: { label: string; help: string; columns: ColumnHeading[]; text: string } = $props()
  let input: HTMLInputElement

  function insert(name = ''): void {
    input.setRangeText(printName(name), input.selectionStart ?? 0, input.selectionEnd ?? 0, 'end')
    text = input.value
    input.focus()
  }
</script>

<Labelled {label} {help}><input class="input" autocomplete="off" bind:this={input} bind:value={text} /></Labelled>
<div><ColumnMenu aria-label="Insert a column" {columns} blank="Insert a column’s name…" choose={insert} /></div>

<style>
  input {
    font-family: var(--mono);
  }
  div {
    margin-bottom: 12px;
  }
</style>
