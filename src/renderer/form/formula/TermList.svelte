<script lang="ts">
  import { termName, type Term } from '../../../engine'
  import type { ColumnHeading } from '../../../protocol/replies'
  import { called, columnVariable, possibleInteractions, squared, termKey } from './editing'
  import Icon from '../../widgets/Icon.svelte'

  interface Props {
    /** What one term is called: "predictor". */
    noun: string
    terms: Term[]
    columns: ColumnHeading[]
    change(terms: Term[]): void
  }

  const { noun, terms, columns, change }: Props = $props()
  const numbers = $derived(columns.filter(({ type }) => type === 'number').map(({ name }) => columnVariable(name)))
  const offers: [string, Term[]][] = $derived([
    ['Columns', columns.map(({ name }) => [columnVariable(name)])],
    ['Interactions', possibleInteractions(terms)],
    ['Numbers as categories', numbers.map((variable) => [called('factor', variable)])],
    [
      'Transformed',
      numbers.flatMap((variable) => [[squared(variable)], [called('log', variable)], [called('scale', variable)]]),
    ],
  ])
  const present = $derived(new Set(terms.map(termKey)))

  function add({ currentTarget }: { currentTarget: HTMLSelectElement }): void {
    const [group, index] = currentTarget.value.split(' ').map(Number)
    currentTarget.value = ''
    change([...terms, offers[group][1][index]])
  }
</script>

{#if terms.length > 0}
  <ul>
    {#each terms as term, index (index)}
      <li class="row">
        <span class="clipped" title={termName(term)}>{termName(term)}</span>
        <button
          aria-label="Remove the {noun} {termName(term)}"
          onclick={() => change(terms.filter((other) => other !== term))}
        >
          <Icon name="close" />
        </button>
      </li>
    {/each}
  </ul>
{/if}
<select class="input muted" aria-label="Add a {noun}" onchange={add}>
  <option value="">Add a {noun}…</option>
  {#each offers as [label, offered], group (label)}
    {#if offered.some((term) => !present.has(termKey(term)))}
      <optgroup {label}>
        {#each offered as term, index (index)}
          {#if !present.has(termKey(term))}<option value="{group} {index}">{termName(term)}</option>{/if}
        {/each}
      </optgroup>
    {/if}
  {/each}
</select>

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 4px;
    margin: 0;
    padding: 0;
  }
  li {
    gap: 2px;
    max-width: 100%;
    padding-left: 9px;
    border-radius: 12px;
    background: var(--accent-soft);
    color: var(--accent);
  }
  button {
    display: flex;
    padding: 4px;
    scale: 0.8;
  }
  optgroup {
    color: var(--ink);
  }
</style>
