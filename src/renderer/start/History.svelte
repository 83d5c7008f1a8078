<script lang="ts">
  import { listed, quoted } from '../../engine'
  import { ask } from '../state/bridge'
  import { notices } from '../state/notices.svelte'
  import { saving } from '../state/saving.svelte'
  import Banner from '../widgets/Banner.svelte'
  import Icon from '../widgets/Icon.svelte'
  import RemoveButton from '../widgets/RemoveButton.svelte'

  const { recent, recoverable } = $derived(saving.history)
  const when = (time: number): string =>
    new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })
  void notices.attempt(() => saving.refreshHistory())
</script>

{#each recoverable as { id, time, names } (id)}
  <div class="recoverable">
    <Banner tone="note" text="Lacuna closed before your work on {listed(names.map(quoted))} was saved ({when(time)}).">
      <button class="button primary" onclick={() => notices.attempt(() => saving.recover(id))}>Recover it</button>
      <RemoveButton
        label="Remove the unsaved work"
        consequence="It cannot be brought back."
        remove={() => notices.attempt(() => saving.discardRecovery(id))}
      />
    </Banner>
  </div>
{/each}
{#if recent.length > 0}
  <h2>Recent</h2>
  <div class="recent">
    {#each recent as { id, name, folder } (id)}
      <button class="row" title={folder} onclick={() => ask('openRecent', { location: id })}>
        <Icon name={/\.lacuna$/i.test(name) ? 'save' : 'table'} /><span class="clipped name">{name}</span>
        <span class="clipped muted">{folder.split(/[\\/]/).at(-1)}</span>
      </button>
    {/each}
  </div>
{/if}

<style>
  .recoverable {
    margin-top: 16px;
  }
  .recent {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(260px, 1fr));
    gap: 0 12px;
  }
  .recent button {
    gap: 8px;
    padding: 5px 8px;
    border-radius: 6px;
  }
  .recent button:hover {
    background: var(--sunken);
  }
  .name {
    flex: none;
    max-width: 75%;
  }
</style>
