<script lang="ts">
  import { counted } from '../../engine'
  import type { Sheet } from '../../protocol/replies'
  import { run } from '../state/commands'
  import type { Dataset } from '../state/dataset.svelte'
  import { notices } from '../state/notices.svelte'
  import Icon from '../widgets/Icon.svelte'
  import IconButton from '../widgets/IconButton.svelte'
  import AddColumnDialog from './AddColumnDialog.svelte'
  import FilterDialog from './FilterDialog.svelte'
  import ReshapeDialog from './ReshapeDialog.svelte'
  import type { Selection } from './selection.svelte'

  const { dataset, sheet, selection }: { dataset: Dataset; sheet: Sheet; selection: Selection } = $props()
  const rows = $derived(selection.filledRows)
  let Asking = $state.raw<typeof FilterDialog>()
</script>

<div class="row tools">
  <IconButton
    icon="undo"
    label="Undo"
    disabled={dataset.past.length === 0}
    onclick={() => notices.attempt(() => dataset.undo())}
  />
  <IconButton
    icon="redo"
    label="Redo"
    disabled={dataset.future.length === 0}
    onclick={() => notices.attempt(() => dataset.redo())}
  />
  <button class="button quiet" onclick={() => (Asking = AddColumnDialog)}><Icon name="plus" />Add column</button>
  <button class="button quiet" onclick={() => (Asking = FilterDialog)}><Icon name="filter" />Filter</button>
  <button class="button quiet" onclick={() => (Asking = ReshapeDialog)}><Icon name="reshape" />Wide to long</button>
  <button class="button quiet" disabled={rows < 1} onclick={() => notices.attempt(() => selection.removeRows())}>
    <Icon name="close" />Remove {rows > 1 ? counted(rows, 'row') : 'row'}
  </button>
  {#if dataset.source.reloadable}<button class="button quiet" onclick={() => run('reload')}>
      <Icon name="reload" />Reload from file
    </button>{/if}
</div>
{#if sheet.filter}
  <div class="row tools filter">
    <span class="clipped">Only rows where <code>{sheet.filter}</code></span>
    <IconButton
      icon="close"
      label="Remove the filter"
      onclick={() => notices.attempt(() => dataset.edit({ edit: 'filter', expression: '' }))}
    />
  </div>
{/if}
{#if Asking}<Asking {dataset} {sheet} onclose={() => (Asking = undefined)} />{/if}

<style>
  .tools {
    flex: none;
    flex-wrap: wrap;
    gap: 2px;
    padding: 4px 10px;
    border-bottom: 1px solid var(--line);
  }
  .filter {
    flex-wrap: nowrap;
    padding: 0 16px;
    background: var(--accent-soft);
  }
  code {
    font-family: var(--mono);
  }
</style>
