<script lang="ts">
  import type { Analysis } from '../state/analysis.svelte'
  import FormDialog from '../widgets/FormDialog.svelte'
  import Labelled from '../widgets/Labelled.svelte'

  const { analysis, onclose }: { analysis: Analysis; onclose(): void } = $props()
  let name = $derived(analysis.name)
</script>

<FormDialog title="Rename the analysis" action="Rename" {onclose} submit={async () => analysis.rename(name)}>
  <Labelled label="Name">
    <input class="input" bind:value={name} onfocus={(event) => event.currentTarget.select()} />
  </Labelled>
</FormDialog>
