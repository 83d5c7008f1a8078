<script lang="ts">
  import { parseTerms, printTerms } from '../../../engine'
  import TextInput from '../../widgets/TextInput.svelte'
  import type { ControlProps } from '../control'
  import { tryParsing } from '../formula/editing'
  import TermList from '../formula/TermList.svelte'

  // The right side of a formula. The text is the only state: the list is read from it, and each click writes it anew.
  const { control, value, columns, attributes, invalid, set }: ControlProps<string, { taken: string[] }> = $props()
  const formula = $derived(tryParsing(parseTerms, value ?? '1'))
  const commit = (text: string): void => set(['', '1'].includes(text.trim()) ? undefined : text.trim())
</script>

<TextInput
  wraps
  {...attributes}
  aria-invalid={invalid}
  placeholder="Type them, or choose below"
  text={value ?? ''}
  {commit}
/>
{#if formula}
  <TermList
    noun="covariate"
    terms={formula.terms}
    columns={columns.filter(({ name }) => !control.taken.includes(name))}
    change={(terms) => commit(printTerms({ ...formula, terms }))}
  />
{/if}
