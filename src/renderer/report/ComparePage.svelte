<script lang="ts">
  import { onMount } from 'svelte'
  import { SvelteSet } from 'svelte/reactivity'
  import { failureOf } from '../../engine'
  import { exportAs } from '../export/exporting'
  import Panes from '../shell/Panes.svelte'
  import type { Analysis } from '../state/analysis.svelte'
  import { ask } from '../state/bridge'
  import type { Dataset } from '../state/dataset.svelte'
  import { notices } from '../state/notices.svelte'
  import Banner from '../widgets/Banner.svelte'
  import Icon from '../widgets/Icon.svelte'
  import Document from './Document.svelte'
  import Placeholder from './Placeholder.svelte'

  const { dataset }: { dataset: Dataset } = $props()
  onMount(() => dataset.analyses.forEach((analysis) => analysis.refresh()))
  const excluded = new SvelteSet<Analysis>()
  const reports = $derived(
    dataset.analyses.flatMap((analysis) => (excluded.has(analysis) ? [] : (analysis.reference ?? []))),
  )
</script>

<Panes sideLabel="Analyses to compare">
  {#snippet sideHeader()}<h2>Analyses to compare</h2>{/snippet}
  {#snippet side()}
    <div class="stack">
      {#each dataset.analyses as analysis (analysis)}
        <label class="row">
          <input
            type="checkbox"
            disabled={!analysis.current}
            checked={analysis.current && !excluded.has(analysis)}
            onchange={() => excluded.delete(analysis) || excluded.add(analysis)}
          />
          <span class="clipped">{analysis.name}</span>
          {#if !analysis.current}<small class="muted">not fitted</small>{/if}
        </label>
      {/each}
    </div>
  {/snippet}
  {#snippet header()}<h2 class="clipped name">{dataset.name}</h2>
    {#each ['csv', 'pdf'] as const as format (format)}
      <button
        class="button"
        aria-label="Export {format.toUpperCase()}"
        disabled={reports.length < 2}
        onclick={() =>
          notices.attempt(() => exportAs(format, { reports, compared: true, name: 'Model comparison', views: [] }))}
      >
        <Icon name="export" />{format.toUpperCase()}
      </button>
    {/each}{/snippet}
  <div class="scroller">
    {#await ask('compare', { reports }) then view}
      <Document {view} subject={{ reports, compared: true }} />
    {:catch error}
      <Placeholder heading="These cannot be compared">
        <Banner tone="warning" text={failureOf(error).message} />
      </Placeholder>
    {/await}
  </div>
</Panes>

<style>
  .name {
    flex: 1;
  }
  .scroller {
    overflow-y: auto;
  }
</style>
