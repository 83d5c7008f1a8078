<script lang="ts">
  import type { Removal } from '../state/removals'
  import Dialog from './Dialog.svelte'

  const { label, consequence, remove, onclose }: Removal & { onclose(): void } = $props()

  function confirm(): void {
    remove()
    onclose()
  }
</script>

<Dialog title="{label}?" {onclose}>
  <p>{consequence}</p>
  {#snippet buttons()}
    <button class="button" onclick={onclose}>Keep</button>
    <button class="button primary" onclick={confirm}>Remove</button>
  {/snippet}
</Dialog>
