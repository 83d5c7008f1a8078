<script lang="ts">
  import type { Chart } from '../../engine'
  import ChartDialog from '../export/ChartDialog.svelte'
  import { drawFigure, pngOf } from '../export/picture'
  import { ask } from '../state/bridge'
  import { showMenu } from '../state/context-menu'
  import { notices } from '../state/notices.svelte'
  import IconButton from '../widgets/IconButton.svelte'
  import Plot from './Plot.svelte'

  const { chart, isCurrent }: { chart: Chart; isCurrent: boolean } = $props()
  const frames = $derived(chart.frames ?? [])
  let saving = $state(false)
  let chosen = $state(0)
  const frame = $derived(frames.length > 0 ? Math.min(chosen, frames.length - 1) : undefined)

  async function copy(): Promise<void> {
    await ask('copyPicture', { bytes: await pngOf(await drawFigure(chart)) })
    notices.tell('good', 'Copied the chart as a picture.')
  }

  function menu(event: MouseEvent): void {
    showMenu(event, [
      { label: 'Copy Chart', enabled: isCurrent, act: copy },
      { label: 'Save Chart…', enabled: isCurrent, act: () => (saving = true) },
    ])
  }
</script>

<figure class:wide={chart.shape === 'wide'} data-chart={chart.id} oncontextmenu={menu}>
  <figcaption>
    {chart.title}<span class="tool">
      <IconButton icon="export" label="Save {chart.title}" onclick={() => (saving = true)} />
    </span>
  </figcaption>
  <Plot {chart} {frame} />
  {#if frame !== undefined}
    <label class="row">
      <input type="range" min="0" max={frames.length - 1} bind:value={chosen} />
      <span>{frames[frame].label}</span>
    </label>
  {/if}
  {#if chart.caption}<p class="chart-note">{chart.caption}</p>{/if}
</figure>
{#if saving}<ChartDialog {chart} onclose={() => (saving = false)} />{/if}

<style>
  label {
    gap: 12px;
    justify-content: center;
  }
  input {
    width: 240px;
  }
  span {
    min-width: 90px;
  }
</style>
