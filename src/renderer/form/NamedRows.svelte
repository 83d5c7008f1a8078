<script lang="ts" generics="Name extends Choice">
  import type { Snippet } from 'svelte'
  import type { Choice } from '../../engine'
  import IconButton from '../widgets/IconButton.svelte'
  import type { ControlProps } from './control'

  interface Props extends Omit<ControlProps<Record<string, unknown>>, 'control'> {
    names: Name[]
    input: Snippet<[value: unknown, set: (value: unknown) => void, name: Name]>
  }

  const { names, input, value, attributes, set }: Props = $props()
  const given = $derived(new Map(Object.entries(value ?? {})))
  const orphans = $derived([...given.keys()].filter((key) => !names.some((name) => name.value === key)))

  function change(key: string, changed: unknown): void {
    const entries = [...new Map([...given, [key, changed]])].filter(([, entry]) => entry !== undefined)
    set(entries.length > 0 ? Object.fromEntries(entries) : undefined)
  }
</script>

<div class="stack" role="group" {...attributes}>
  {#each names as name (name.value)}
    {@const key = String(name.value)}
    <label>
      <span class="clipped" title={name.label}>{name.label}</span>
      {@render input(given.get(key), (changed) => change(key, changed), name)}
    </label>
  {/each}
  {#each orphans as key (key)}
    <div class="row muted">
      <span class="clipped">{key} (no longer in the model)</span>
      <IconButton icon="close" label="Remove {key}" onclick={() => change(key, undefined)} />
    </div>
  {/each}
</div>

<style>
  label {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 42%;
    gap: 8px;
    align-items: center;
  }
</style>
