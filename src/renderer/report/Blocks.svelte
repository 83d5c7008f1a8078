<script lang="ts">
  import type { ViewBlock } from '../../protocol/replies'
  import type { Subject } from '../../protocol/requests'
  import { showMenu } from '../state/context-menu'
  import CopyButtons from './CopyButtons.svelte'
  import Figure from './Figure.svelte'
  import Table from './Table.svelte'
  import { tableMenu } from './table-copying'

  const { blocks, subject }: { blocks: ViewBlock[]; subject?: Subject } = $props()
</script>

{#each blocks as block, index (index)}
  {#if block.kind === 'verdict'}
    <div class="verdict {block.tone}" role="status">
      <p class="headline">{block.headline}</p>
      <ul>
        {#each block.statements as { tone, text }, at (at)}<li class={tone}>{text}</li>{/each}
      </ul>
    </div>
  {:else if block.kind === 'table'}
    <Table
      id={block.id}
      table={block.table}
      oncontextmenu={(event) => showMenu(event, tableMenu(subject, block.index))}
    >
      <CopyButtons {subject} table={block.index} title={block.table.title} />
    </Table>
  {:else if block.kind === 'charts'}
    <div class="charts">
      {#each block.charts as chart, at (at)}<Figure {chart} isCurrent={subject !== undefined} />{/each}
    </div>
  {:else if block.kind === 'list'}
    <ul class="list">
      {#each block.items as item, at (at)}<li>{item}</li>{/each}
    </ul>
  {:else if block.kind === 'code'}
    <pre>{block.text}</pre>
  {:else}
    <p>{block.text}</p>
  {/if}
{/each}
