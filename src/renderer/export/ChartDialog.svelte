<script lang="ts">
  import type { Chart } from '../../engine'
  import type { Figure } from '../../report/figure'
  import { ask } from '../state/bridge'
  import FormDialog from '../widgets/FormDialog.svelte'
  import Labelled from '../widgets/Labelled.svelte'
  import { tellSaved } from './exporting'
  import { addressOf, drawFigure, pngOf } from './picture'

  const { chart, onclose }: { chart: Chart; onclose(): void } = $props()
  let title = $derived(chart.title)
  let across = $derived(chart.x.label)
  let up = $derived(chart.y.label)
  let format = $state<'svg' | 'png'>('svg')
  const drawn = $derived(
    drawFigure({ ...chart, title, x: { ...chart.x, label: across }, y: { ...chart.y, label: up } }),
  )
  let preview = $state.raw<Figure>()
  $effect(() => void drawn.then((figure) => (preview = figure)))

  async function submit(): Promise<void> {
    const figure = await drawn
    const bytes = format === 'png' ? await pngOf(figure) : new TextEncoder().encode(figure.svg)
    tellSaved(await ask('saveChart', { name: title || chart.title, format, bytes }))
  }
</script>

<FormDialog wide title="Save the chart" action="Save…" {onclose} {submit}>
  <div>
    <Labelled label="Title"><input class="input" bind:value={title} /></Labelled>
    <Labelled label="Format">
      <select class="input" aria-label="Format" bind:value={format}>
        <option value="svg">SVG, a drawing that scales</option>
        <option value="png">PNG at 300 dpi</option>
      </select>
    </Labelled>
    <Labelled label="Horizontal axis"><input class="input" disabled={chart.x.hidden} bind:value={across} /></Labelled>
    <Labelled label="Vertical axis"><input class="input" disabled={chart.y.hidden} bind:value={up} /></Labelled>
  </div>
  {#if preview}<img src={addressOf(preview)} alt="Preview" />{/if}
</FormDialog>

<style>
  div {
    display: grid;
    grid-template-columns: 1fr 1fr;
    column-gap: 16px;
  }
  img {
    display: block;
    max-height: 45vh;
    margin: auto;
    border: 1px solid var(--line);
  }
</style>
