<script lang="ts">
  import { termName, type RandomTerm, type Term } from '../../../engine'
  import type { ColumnHeading } from '../../../protocol/replies'
  import { columnVariable } from './editing'
  import IconButton from '../../widgets/IconButton.svelte'
  import ColumnMenu from '../ColumnMenu.svelte'
  import TermList from './TermList.svelte'

  interface Props {
    term: RandomTerm
    columns: ColumnHeading[]
    /** The other grouping factors, within which this one may be nested. */
    outer: string[]
    /** Nothing removes the term. */
    change(term?: RandomTerm): void
  }

  const { term, columns, outer, change }: Props = $props()
  const { effects, group, correlated } = $derived(term)
  const name = $derived(termName(group))
  const nestable = $derived(
    columns.filter(({ name }) => outer.includes(name) && !group.some((variable) => termName([variable]) === name)),
  )

  /** A term with neither slope nor intercept would be empty. */
  const setSlopes = (terms: Term[]): void =>
    change({ ...term, effects: { ...effects, terms, intercept: effects.intercept || terms.length === 0 } })
</script>

<div class="stack card" role="group" aria-label="Random effects of {name}">
  <div class="row">
    <strong class="clipped" title={name}>{name}</strong>
    <IconButton icon="close" label="Remove the grouping {name}" onclick={() => change()} />
  </div>
  <TermList noun="random slope" terms={effects.terms} {columns} change={setSlopes} />
  {#if nestable.length > 0}
    <ColumnMenu
      aria-label="Nest within"
      columns={nestable}
      blank="Nest within…"
      choose={(within) => within && change({ ...term, group: [columnVariable(within), ...group] })}
    />
  {/if}
  {#if effects.terms.length > 0}
    <div class="row">
      <label class="row">
        <input
          type="checkbox"
          checked={effects.intercept}
          onchange={() => change({ ...term, effects: { ...effects, intercept: !effects.intercept } })}
        />Intercept
      </label>
      <label class="row">
        <input
          type="checkbox"
          checked={correlated}
          onchange={() => change({ ...term, correlated: !correlated })}
        />Correlated
      </label>
    </div>
  {/if}
</div>

<style>
  .card {
    padding: 2px 10px 10px;
    border: 1px solid var(--line);
    border-radius: 8px;
    background: var(--surface);
  }
  strong,
  label {
    flex: 1;
  }
  strong {
    font-weight: 600;
  }
  input {
    margin: 0;
  }
</style>
