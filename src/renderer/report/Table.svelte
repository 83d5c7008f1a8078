<script lang="ts">
  import type { Snippet } from 'svelte'
  import type { DisplayTable } from '../../report/display'
  import { inTurn } from './turns'

  interface Props {
    id: string
    table: DisplayTable
    oncontextmenu(event: MouseEvent): void
    children: Snippet
  }

  const { id, table, oncontextmenu, children }: Props = $props()
  const rowsAtOnce = 25
  let built = $state(rowsAtOnce)
  $effect(() => (built < table.rows.length ? inTurn(() => (built += rowsAtOnce)) : undefined))
</script>

<!-- A wide table scrolls, so the keyboard must be able to reach it. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_static_element_interactions -->
<div class="table" data-table={id} tabindex="0" style:--rows={table.rows.length} {oncontextmenu}>
  <table>
    <caption>{table.title}{@render children()}</caption>
    <thead>
      <tr>
        {#each table.headers as { label, numeric }, column (column)}<th scope="col" class:numeric>{label}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each table.rows.slice(0, built) as cells, row (row)}
        {#if table.omitted > 0 && row === table.rows.length - 1}
          <tr class="omitted"><td colspan={cells.length}>⋮</td></tr>
        {/if}
        <tr>
          {#each cells as { text, numeric, pad }, column (column)}<td class:numeric style:--pad={pad || undefined}>
              {text}
            </td>{/each}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if table.note}<p class="table-note">{table.note}</p>{/if}
</div>

<style>
  /* A table out of sight is not laid out. Until it has been, its height is guessed. */
  div {
    content-visibility: auto;
    contain-intrinsic-height: auto calc(var(--rows) * 24px + 70px);
  }
</style>
