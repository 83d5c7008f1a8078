<script lang="ts">
  import { quoted } from '../../engine'
  import ExportDialog from '../export/ExportDialog.svelte'
  import { project } from '../state/project.svelte'
  import { saving } from '../state/saving.svelte'
  import Dialog from '../widgets/Dialog.svelte'
</script>

{#if project.exporting}<ExportDialog onclose={() => (project.exporting = false)} />{/if}
{#if saving.decide}
  <Dialog title="Save your work?" onclose={() => saving.decide?.('stay')}>
    <p>{saving.location ? `${quoted(saving.name)} has changes that are` : 'This project is'} not saved yet.</p>
    {#snippet buttons()}
      <button class="button" onclick={() => saving.decide?.('stay')}>Cancel</button>
      <button class="button" onclick={() => saving.decide?.('discard')}>Don’t save</button>
      <button class="button primary" onclick={() => saving.decide?.('save')}>Save</button>
    {/snippet}
  </Dialog>
{/if}
{#if saving.opening}<div role="status">Opening the project…</div>{/if}

<style>
  div {
    position: fixed;
    inset: 0;
    z-index: 5;
    display: grid;
    place-items: center;
    background: var(--surface);
    font-size: 16px;
  }
</style>
