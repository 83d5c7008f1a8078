<script lang="ts">
  import type { Dataset } from '../state/dataset.svelte'
  import { notices } from '../state/notices.svelte'
  import Banner from '../widgets/Banner.svelte'

  const { dataset }: { dataset: Dataset } = $props()
  const { sheet, failure } = $derived(dataset)
  const warnings = $derived(sheet?.warnings.filter(({ code }) => code !== 'no-rows') ?? [])
  /** The reader's advice also names keys of the analysis file, for which the buttons here stand. */
  const plain = (message: string): string => message.replace(/ [^.“”]*import choices[^.]*\.$/, '')
</script>

{#if failure || warnings.length > 0}
  <div class="stack messages">
    {#if failure}
      <Banner tone="warning" text={failure.message}>
        {#if !sheet}<button class="button" onclick={() => dataset.read()}>Try again</button>{/if}
      </Banner>
    {/if}
    {#each warnings.slice(0, 50) as { code, column, message, remedy } (message)}
      <Banner tone="note" text={remedy ? plain(message) : message}>
        {#if remedy}<button class="button" onclick={() => dataset.choose(remedy.choices)}>{remedy.label}</button>{/if}
        <button
          class="button"
          title="Keeps this reading, and leaves the warning out of reports"
          onclick={() =>
            notices.attempt(() => dataset.edit({ edit: 'accept', warning: code, ...(column && { column }) }))}
        >
          Keep it so
        </button>
      </Banner>
    {/each}
  </div>
{/if}

<style>
  .messages {
    flex: none;
    max-height: 32vh;
    padding: 10px 16px;
    overflow-y: auto;
    border-bottom: 1px solid var(--line);
  }
</style>
