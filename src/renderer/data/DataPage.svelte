<script lang="ts">
  import { untrack } from 'svelte'
  import { counted } from '../../engine'
  import type { Sheet } from '../../protocol/replies'
  import Running from '../report/Running.svelte'
  import Panes from '../shell/Panes.svelte'
  import { run } from '../state/commands'
  import type { Dataset } from '../state/dataset.svelte'
  import { removalOfDataset } from '../state/removals'
  import IconButton from '../widgets/IconButton.svelte'
  import RemoveButton from '../widgets/RemoveButton.svelte'
  import Tabs from '../widgets/Tabs.svelte'
  import ColumnPanel from './ColumnPanel.svelte'
  import ImportWarnings from './ImportWarnings.svelte'
  import Grid from './Grid.svelte'
  import ImportPanel from './ImportPanel.svelte'
  import ModelList from './ModelList.svelte'
  import { Selection } from './selection.svelte'
  import Tools from './Tools.svelte'

  const { dataset }: { dataset: Dataset } = $props()
  const { sheet, job } = $derived(dataset)
  const selection = $derived(new Selection(dataset))
  const column = $derived(sheet?.columns[selection.active.column])
  let tab = $state<'Models' | 'Column' | 'Import'>('Models')

  // The sheet may have shrunk under the selection.
  $effect(() => void (sheet && untrack(() => selection.keepInside())))

  function sizeOf({ rows, unfilteredRows, columns }: Sheet): string {
    const shown = rows < unfilteredRows ? `${rows.toLocaleString('en-US')} of ` : ''
    return `${shown}${counted(unfilteredRows, 'row')}, ${counted(columns.length, 'column')}`
  }
</script>

<Panes sideLabel={tab}>
  {#snippet sideHeader()}<Tabs tabs={['Models', 'Column', 'Import']} bind:shown={tab} />{/snippet}
  {#snippet side()}
    {#if tab === 'Models'}
      <ModelList {dataset} />
    {:else if tab === 'Import'}
      <ImportPanel {dataset} />
    {:else if sheet && column}
      <ColumnPanel {dataset} {sheet} {column} />
    {/if}
  {/snippet}
  {#snippet header()}
    <h1 class="clipped">{dataset.name}</h1>
    <span class="muted size">{sheet && sizeOf(sheet)}</span>
    {#if sheet && sheet.sheets.length > 1}
      {#key dataset.failure}
        <select
          class="input"
          aria-label="Sheet"
          value={sheet.choices.sheet}
          onchange={(event) => dataset.choose({ sheet: event.currentTarget.value })}
        >
          {#each sheet.sheets as name (name)}<option>{name}</option>{/each}
        </select>
      {/key}
    {/if}
    <IconButton icon="export" label="Export the data as CSV" disabled={!sheet} onclick={() => run('export-data')} />
    <RemoveButton {...removalOfDataset(dataset)} />
  {/snippet}

  {#if sheet}<Tools {dataset} {sheet} {selection} />{/if}
  <ImportWarnings {dataset} />
  {#if job?.slow}<div class="busy"><Running {job} cancel={() => job.cancel()} /></div>{/if}
  {#if sheet}<Grid {dataset} {sheet} {selection} showColumn={() => (tab = 'Column')} />{/if}
</Panes>

<style>
  .size {
    flex: 1 0 auto;
    margin-left: 6px;
  }
  select {
    width: 180px;
  }
  /* It floats, so that the cells do not move under a user who is typing. */
  .busy {
    position: fixed;
    right: 32px;
    bottom: 32px;
    z-index: 2;
    width: 380px;
    overflow: hidden;
    border: 1px solid var(--edge);
    border-radius: 10px;
    background: var(--surface);
    box-shadow: 0 6px 20px #0003;
  }
</style>
