<script lang="ts">
  import Form from '../form/Form.svelte'
  import Panes from '../shell/Panes.svelte'
  import StatusMark from '../shell/StatusMark.svelte'
  import type { Analysis } from '../state/analysis.svelte'
  import { ask } from '../state/bridge'
  import { run } from '../state/commands'
  import { notices } from '../state/notices.svelte'
  import { project } from '../state/project.svelte'
  import { removalOfAnalysis } from '../state/removals'
  import Icon from '../widgets/Icon.svelte'
  import IconButton from '../widgets/IconButton.svelte'
  import RemoveButton from '../widgets/RemoveButton.svelte'
  import ReportPane from './ReportPane.svelte'

  const { analysis }: { analysis: Analysis } = $props()

  async function copyRCode(): Promise<void> {
    if (!analysis.reference) return
    await ask('copyRCode', { report: analysis.reference })
    notices.tell('good', 'Copied the R code. It reads the data as File > Export Data as CSV saves them.')
  }
</script>

<Panes sideLabel="Form">
  {#snippet sideHeader()}
    <h2 class="clipped">{analysis.model.title}</h2>
    <IconButton icon="help" label="Help on this model" onclick={() => run('help')} />
    <button
      class="button"
      class:primary={analysis.status !== 'fitted' && analysis.status !== 'warning' && !analysis.job}
      disabled={analysis.status === 'incomplete'}
      onclick={() => run('fit')}
    >
      <Icon name="play" />Fit
    </button>
  {/snippet}
  {#snippet side()}<Form {analysis} />{/snippet}
  {#snippet header()}
    <div class="status"><StatusMark status={analysis.status} spelled /></div>
    <IconButton
      icon="code"
      label="Copy as R code"
      disabled={!analysis.current || !analysis.report?.hasRCode}
      onclick={() => notices.attempt(copyRCode)}
    />
    <IconButton icon="copy" label="Duplicate this analysis" onclick={() => project.duplicate(analysis)} />
    <RemoveButton {...removalOfAnalysis(analysis)} />
    <button class="button" aria-label="Export CSV" disabled={!analysis.current} onclick={() => run('export-csv')}>
      <Icon name="export" />CSV
    </button>
    <button class="button" aria-label="Export PDF" disabled={!analysis.current} onclick={() => run('export-pdf')}>
      <Icon name="export" />PDF
    </button>
    <button class="button" aria-label="More exports" onclick={() => run('export')}>More…</button>
  {/snippet}
  <ReportPane {analysis} />
</Panes>

<style>
  h2,
  .status {
    flex: 1;
  }
</style>
