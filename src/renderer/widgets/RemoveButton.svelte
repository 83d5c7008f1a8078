<script lang="ts">
  import type { Removal } from '../state/removals'
  import IconButton from './IconButton.svelte'
  import RemoveDialog from './RemoveDialog.svelte'

  const removal: Removal = $props()
  let asking = $state(false)
</script>

<IconButton icon="bin" label={removal.label} onclick={() => (asking = true)} />
{#if asking}<RemoveDialog {...removal} onclose={() => (asking = false)} />{/if}
