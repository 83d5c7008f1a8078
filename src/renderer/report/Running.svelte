<script lang="ts">
  import type { Chart, Progress } from '../../engine'
  import type { Job } from '../state/job.svelte'
  import Plot from './Plot.svelte'

  const { job, cancel }: { job: Job; cancel(): void } = $props()
  const chart: Chart = $derived({
    id: 'live',
    title: 'Log-likelihood so far',
    shape: 'wide',
    x: { label: 'Iteration', whole: true, min: 0 },
    y: { label: 'Log-likelihood' },
    series: [
      { mark: 'line', points: job.climb },
      { mark: 'points', points: job.climb.slice(-1) },
    ],
  })

  function describe(progress?: Progress): string {
    if (progress?.stage !== 'fit') {
      const stages = { read: 'Reading the data', inference: 'Computing the uncertainty', bootstrap: 'Resampling' }
      return `${progress ? stages[progress.stage] : 'Preparing'}…`
    }
    const { start, starts, iteration } = progress
    return `${starts > 1 ? `Start ${start + 1} of ${starts}, iteration` : 'Iteration'} ${iteration.toLocaleString('en-US')}`
  }
</script>

<section class="stack" aria-label="Progress">
  <div class="row">
    <strong>{describe(job.progress)}</strong>
    <button class="button" onclick={cancel}>Cancel</button>
  </div>
  {#if job.progress && 'fraction' in job.progress}
    <progress aria-label="Done so far" value={job.progress.fraction}></progress>
  {:else}
    <progress aria-label="Working"></progress>
  {/if}
  {#if job.climb.length > 0}<Plot {chart} />{/if}
</section>

<style>
  section {
    flex: none;
    padding: 16px 28px;
    border-bottom: 1px solid var(--line);
  }
  strong {
    flex: 1;
    font-variant-numeric: tabular-nums;
  }
  progress {
    width: 100%;
    accent-color: var(--accent);
  }
</style>
