<script lang="ts">
  import { listed, quoted, type ColumnType } from '../../engine'
  import { combineChoices } from '../../files/choices'
  import type { Edit } from '../../files/edits/schema'
  import type { ColumnSummary, Sheet } from '../../protocol/replies'
  import type { Dataset } from '../state/dataset.svelte'
  import { notices } from '../state/notices.svelte'
  import IconButton from '../widgets/IconButton.svelte'
  import Labelled from '../widgets/Labelled.svelte'
  import AddColumnDialog from './AddColumnDialog.svelte'
  import Bars from './Bars.svelte'
  import { typeNames } from './column-types'

  const { dataset, sheet, column }: { dataset: Dataset; sheet: Sheet; column: ColumnSummary } = $props()
  const { name, type, origin, formula, levels } = $derived(column)
  const changeable = $derived(type === 'text' && !formula)
  let changingFormula = $state(false)

  const edit = (change: Edit): Promise<void> => notices.attempt(() => dataset.edit(change))

  /** The field shows what the data hold afterwards, which is the old value when the change is refused. */
  async function through(
    field: HTMLInputElement | HTMLSelectElement,
    shown: () => string,
    change: (text: string) => Promise<void>,
  ): Promise<void> {
    const text = field.value.trim()
    if (text !== '' && text !== shown()) await change(text)
    if (field.isConnected) field.value = shown()
  }

  /** A column of the file is read again, which keeps spellings such as 1.10 that its numbers have lost. */
  function retype(to: ColumnType): Promise<void> {
    const { choices, edits } = dataset.recipe
    // Typed cells and reshaping would be lost or put in doubt by a new reading.
    const altered = edits.some(
      (change) =>
        change.edit === 'reshape' ||
        (change.edit === 'cells' && change.columns.some((typed) => typed === name || typed === origin)),
    )
    if (origin === undefined || altered) return edit({ edit: 'type', column: name, type: to })
    return dataset.choose(combineChoices(choices, { columns: [{ column: origin, type: to }] }))
  }

  function move(from: number, to: number): Promise<void> {
    const order = levels.map(({ level }) => level)
    order.splice(to, 0, ...order.splice(from, 1))
    return edit({ edit: 'order', column: name, levels: order })
  }
</script>

<Labelled label="Name">
  <input
    class="input"
    value={name}
    onchange={(event) =>
      through(
        event.currentTarget,
        () => name,
        (to) => edit({ edit: 'rename', column: name, to }),
      )}
  />
</Labelled>
{#if formula}
  <p class="row">
    <code class="clipped" title={formula}>{formula}</code><IconButton
      icon="pencil"
      label="Change the formula"
      onclick={() => (changingFormula = true)}
    />
  </p>
{:else}
  <Labelled label="Type" help="Text is treated as categories.">
    <select
      class="input"
      aria-label="Type"
      value={type}
      onchange={(event) =>
        through(
          event.currentTarget,
          () => type,
          (to) => retype(to as ColumnType),
        )}
    >
      {#each Object.entries(typeNames) as [value, label] (value)}<option {value}>{label}</option>{/each}
    </select>
  </Labelled>
{/if}
{#if column.spellings && !formula}
  <p class="muted help">
    Spellings of one number{column.spellings.length > 0 ? `, such as ${listed(column.spellings.map(quoted))},` : ''}
    are different groups when this column is used as labels. As measurements they are equal.
  </p>
  <p>
    <button class="button" onclick={() => edit({ edit: 'type', column: name, type: 'number' })}>
      Read them as one
    </button>
  </p>
{/if}
{#if levels.length === 0}<Bars bars={column.bars} height={64} />{/if}
<dl>
  {#each [['Missing', column.missing.toLocaleString('en-US')], ...column.facts] as [label, value] (label)}
    <dt class="muted">{label}</dt>
    <dd>{value}</dd>
  {/each}
</dl>
{#if levels.length > 0}
  <ol aria-label="Levels">
    {#each levels as { level, count }, index (level)}
      <li class="row">
        <input
          class="input"
          aria-label="Level {level}"
          value={level}
          readonly={!changeable}
          onchange={(event) =>
            through(
              event.currentTarget,
              () => level,
              (into) => edit({ edit: 'merge', column: name, levels: [level], into }),
            )}
        />
        <small class="muted">{count.toLocaleString('en-US')}</small>
        {#if changeable}
          <IconButton icon="up" label="Move {level} up" disabled={index === 0} onclick={() => move(index, index - 1)} />
          <IconButton icon="top" label="Make {level} the first" disabled={index === 0} onclick={() => move(index, 0)} />
        {/if}
      </li>
    {/each}
  </ol>
  {#if changeable}<p class="muted help">
      The first level is the reference. Give two levels one name to merge them.
    </p>{/if}
{/if}
<button
  class="button"
  disabled={sheet.columns.length === 1}
  onclick={() => edit({ edit: 'remove-column', column: name })}
>
  Remove this column
</button>
{#if changingFormula}<AddColumnDialog
    {dataset}
    {sheet}
    existing={column}
    onclose={() => (changingFormula = false)}
  />{/if}

<style>
  dl {
    display: grid;
    grid-template-columns: auto auto;
    gap: 2px;
    margin: 12px 0;
  }
  dd {
    margin: 0;
    font-variant-numeric: tabular-nums;
    text-align: end;
  }
  ol {
    margin: 0 0 8px;
    padding: 0;
  }
  li {
    gap: 0;
    margin-bottom: 3px;
  }
  small {
    flex: none;
    min-width: 40px;
    padding: 0 6px;
    text-align: end;
  }
  code {
    flex: 1;
    font-family: var(--mono);
  }
  .help {
    margin: 0 0 12px;
    font-size: 11.5px;
  }
</style>
