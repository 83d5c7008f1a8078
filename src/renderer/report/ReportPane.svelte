<script lang="ts">
  import { listed, quoted } from '../../engine'
  import type { Analysis } from '../state/analysis.svelte'
  import Banner from '../widgets/Banner.svelte'
  import Document from './Document.svelte'
  import Placeholder from './Placeholder.svelte'
  import Running from './Running.svelte'

  const { analysis }: { analysis: Analysis } = $props()
  const { form, report, job, failure, status } = $derived(analysis)
  const faults = $derived(form?.faults ?? [])
  const wanted = $derived(
    form?.fields.filter((field) => faults.some(({ key, code }) => key === field.key && code === 'missing-option')) ??
      [],
  )
  const problems = $derived([
    ...faults
      .filter(({ code }) => code !== 'missing-option')
      .map(({ key, message }) => message.replace(` (“${key}”)`, '')),
    ...(failure ? [failure.message] : []),
  ])

  // Greyed only after a moment, so that a quick refit neither blinks nor repaints the whole report.
  const current = $derived(analysis.current)
  let outdated = $state(false)
  $effect(() => {
    if (current) return void (outdated = false)
    const timer = setTimeout(() => (outdated = true), 200)
    return () => clearTimeout(timer)
  })
</script>

{#if job?.slow}<Running {job} cancel={() => analysis.cancel()} />{/if}
{#if status === 'stale'}
  <div class="stale">
    <Banner tone="note" text="The settings or the data have changed. The report below is of the earlier fit.">
      <button class="button" onclick={() => analysis.fit()}>Fit again</button>
    </Banner>
  </div>
{/if}
<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div class="scroller" role="region" aria-label="Report" tabindex="0" data-status={status}>
  {#if problems.length > 0}
    <Placeholder heading="This cannot be fitted yet">
      {#each problems as text, index (index)}<Banner tone="warning" {text} />{/each}
    </Placeholder>
  {:else if wanted.length > 0}
    <Placeholder heading="Almost there">
      <span class="muted">
        Fill in {listed(wanted.map(({ label }) => quoted(label)))} in the form, and the report appears here.
      </span>
    </Placeholder>
  {:else if report}
    <div class="paper" class:outdated>
      <Document
        view={report.view}
        title={analysis.name}
        notes={analysis.notes}
        subject={analysis.reference && { reports: [analysis.reference] }}
      />
    </div>
  {:else if status === 'ready'}
    <Placeholder heading="Ready to fit">
      <span class="muted">This one may take a moment, so it waits until you press Fit.</span>
    </Placeholder>
  {/if}
</div>

<style>
  .scroller {
    flex: 1;
    overflow-y: auto;
    outline-offset: -2px;
  }
  .stale {
    padding: 12px 28px;
  }
  .outdated {
    filter: grayscale(1);
    opacity: 0.5;
  }
  /* Nothing is copied or saved from a report that is out of date. */
  .outdated :global(.tool) {
    visibility: hidden;
  }
</style>
