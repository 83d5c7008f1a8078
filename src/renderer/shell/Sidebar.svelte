<script lang="ts">
  import type { Analysis } from '../state/analysis.svelte'
  import { ask } from '../state/bridge'
  import { run } from '../state/commands'
  import { showMenu } from '../state/context-menu'
  import type { Dataset } from '../state/dataset.svelte'
  import { project, type Page } from '../state/project.svelte'
  import { removalOfAnalysis, removalOfDataset, type Removal } from '../state/removals'
  import { saving } from '../state/saving.svelte'
  import type { IconName } from '../widgets/icons'
  import Icon from '../widgets/Icon.svelte'
  import Logo from '../widgets/Logo.svelte'
  import RemoveDialog from '../widgets/RemoveDialog.svelte'
  import RenameDialog from './RenameDialog.svelte'
  import StatusMark from './StatusMark.svelte'

  let renaming = $state.raw<Analysis>()
  let removal = $state.raw<Removal>()

  function isShown(page: Page): boolean {
    const shown = project.page
    return shown.kind === page.kind && (!('dataset' in shown && 'dataset' in page) || shown.dataset === page.dataset)
  }

  function showCurrent(list: HTMLElement): void {
    if (project.page.kind !== 'start') list.querySelector('[aria-current=page]')?.scrollIntoView({ block: 'nearest' })
  }

  // Both menus show what they act on, so that no other is removed by mistake.
  function analysisMenu(event: MouseEvent, analysis: Analysis): void {
    if (project.analysis !== analysis) project.show(analysis)
    showMenu(event, [
      { label: 'Fit', act: () => run('fit') },
      { label: 'Rename…', act: () => (renaming = analysis) },
      { label: 'Duplicate', act: () => project.duplicate(analysis) },
      { label: 'Export…', act: () => run('export') },
      'separator',
      { label: 'Remove…', act: () => (removal = removalOfAnalysis(analysis)) },
    ])
  }

  function datasetMenu(event: MouseEvent, dataset: Dataset): void {
    if (!isShown({ kind: 'data', dataset })) project.page = { kind: 'data', dataset }
    showMenu(event, [
      { label: 'Reload from File', enabled: dataset.source.reloadable, act: () => run('reload') },
      { label: 'Export Data as CSV…', enabled: dataset.sheet !== undefined, act: () => run('export-data') },
      'separator',
      { label: 'Remove…', act: () => (removal = removalOfDataset(dataset)) },
    ])
  }
</script>

{#snippet link(page: Page, icon: IconName, label: string, oncontextmenu?: (event: MouseEvent) => void)}
  <button aria-current={isShown(page) && 'page'} title={label} {oncontextmenu} onclick={() => (project.page = page)}>
    <Icon name={icon} /><span class="clipped">{label}</span>
  </button>
{/snippet}

<nav aria-label="Project" {@attach showCurrent}>
  <header class="row"><Logo size={22} /><strong>Lacuna</strong></header>
  {@render link({ kind: 'start' }, 'home', 'Start')}
  <button onclick={() => ask('chooseFiles', {})}><Icon name="folder" />Open…</button>
  <button disabled={project.datasets.length === 0 && !saving.unsaved} onclick={() => run('save')}>
    <Icon name="save" />Save{#if saving.unsaved}<small class="muted">not saved yet</small>{/if}
  </button>
  <button onclick={() => run('help')}><Icon name="help" />Help</button>
  {#each project.datasets as dataset (dataset)}
    <div class="dataset">
      {@render link({ kind: 'data', dataset }, dataset.job ? 'spinner' : 'table', dataset.name, (event) =>
        datasetMenu(event, dataset),
      )}
    </div>
    <ul>
      {#each dataset.analyses as analysis (analysis)}
        <li>
          <button
            aria-current={project.analysis === analysis && 'page'}
            title={analysis.name}
            onclick={() => project.show(analysis)}
            oncontextmenu={(event) => analysisMenu(event, analysis)}
          >
            <StatusMark status={analysis.status} /><span class="clipped">{analysis.name}</span>
          </button>
        </li>
      {/each}
      {#if dataset.analyses.length > 1}<li class="muted">
          {@render link({ kind: 'compare', dataset }, 'compare', 'Compare')}
        </li>{/if}
      {#if dataset.analyses.length > 0}
        <li class="muted">
          <button onclick={() => (project.page = { kind: 'data', dataset })}><Icon name="plus" />New analysis</button>
        </li>
      {/if}
    </ul>
  {/each}
</nav>
{#if renaming}<RenameDialog analysis={renaming} onclose={() => (renaming = undefined)} />{/if}
{#if removal}<RemoveDialog {...removal} onclose={() => (removal = undefined)} />{/if}

<style>
  nav {
    padding: 0 8px 12px;
    overflow-y: auto;
    border-right: 1px solid var(--line);
    background: var(--sunken);
  }
  header {
    gap: 9px;
    height: 52px;
    padding: 0 6px;
    font-size: 15px;
  }
  button {
    display: flex;
    gap: 8px;
    align-items: center;
    width: 100%;
    height: 30px;
    padding: 0 8px;
    border-radius: 6px;
  }
  button:hover {
    background: var(--line);
  }
  button[aria-current='page'] {
    background: var(--surface);
    color: var(--accent);
    box-shadow: 0 1px 2px #0002;
  }
  small {
    margin-left: auto;
  }
  .dataset {
    margin-top: 14px;
    font-weight: 600;
  }
  ul {
    margin: 0;
    padding: 0 0 0 12px;
    list-style: none;
  }
</style>
