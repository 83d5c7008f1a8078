<script lang="ts">
  import DataPage from './data/DataPage.svelte'
  import AnalysisPage from './report/AnalysisPage.svelte'
  import ComparePage from './report/ComparePage.svelte'
  import DropZone from './shell/DropZone.svelte'
  import Notices from './shell/Notices.svelte'
  import ProjectDialogs from './shell/ProjectDialogs.svelte'
  import Sidebar from './shell/Sidebar.svelte'
  import StartPage from './start/StartPage.svelte'
  import { ask, bridge } from './state/bridge'
  import { pasteIntoField } from './state/clipboard'
  import { handle, redirectUndo } from './state/commands'
  import { notices } from './state/notices.svelte'
  import { project } from './state/project.svelte'
  import { saving } from './state/saving.svelte'

  bridge.listen(handle)
  $effect(() => {
    const { datasets, unsaved } = saving
    void notices.attempt(() => ask('sync', { datasets, unsaved }))
  })
</script>

<svelte:head><title>{saving.unsaved ? '• ' : ''}{saving.name} – Lacuna</title></svelte:head>
<svelte:document onpaste={pasteIntoField} onbeforeinput={redirectUndo} />
<div class="window">
  <Sidebar />
  <!-- A keyed list gives each page its own item, which stays put while the page is torn down. -->
  {#each [project.page] as page (page)}
    {#if page.kind === 'start'}
      <StartPage />
    {:else if page.kind === 'data'}
      <DataPage dataset={page.dataset} />
    {:else if page.kind === 'analysis'}
      <AnalysisPage analysis={page.analysis} />
    {:else}
      <ComparePage dataset={page.dataset} />
    {/if}
  {/each}
</div>
<ProjectDialogs />
{#if project.helpTopic !== undefined}
  {#await import('./help/HelpDialog.svelte') then { default: HelpDialog }}
    <HelpDialog topic={project.helpTopic ?? ''} onclose={() => (project.helpTopic = undefined)} />
  {/await}
{/if}
<DropZone />
<Notices />

<style>
  .window {
    display: grid;
    grid-template: 100vh / clamp(180px, 16vw, 260px) minmax(0, 1fr);
  }
</style>
