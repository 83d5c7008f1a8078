<script lang="ts">
  import type { Choice } from '../../../engine'
  import IconButton from '../../widgets/IconButton.svelte'
  import TextInput from '../../widgets/TextInput.svelte'
  import type { ControlProps } from '../control'
  import NamedRows from '../NamedRows.svelte'
  import { typedNumber } from '../typed-numbers'

  type Own = { names: (Choice & { levels?: string[] })[]; most: number }

  const { control, value = [], attributes, set, ...rest }: ControlProps<Record<string, unknown>[], Own> = $props()

  function replace(index: number, ...changed: unknown[]): void {
    const cases = [...value.slice(0, index), ...changed, ...value.slice(index + 1)]
    set(cases.length > 0 ? cases : undefined)
  }
</script>

<div class="stack" role="group" {...attributes}>
  {#each value as values, index (index)}
    {@const id = `${attributes.id}-${index}`}
    <div class="row">
      <span id="{id}-title">Case {index + 1}</span>
      <IconButton icon="close" label="Remove case {index + 1}" onclick={() => replace(index)} />
    </div>
    <NamedRows
      {...rest}
      names={control.names}
      value={values}
      attributes={{ ...attributes, id, 'aria-labelledby': `${id}-title` }}
      set={(changed) => replace(index, changed ?? {})}
    >
      {#snippet input(given, give, { levels })}
        {#if levels}
          <select
            class="input"
            value={String(given ?? '')}
            onchange={({ currentTarget }) => give(currentTarget.value || undefined)}
          >
            <option value="">Typical</option>
            {#each levels as level (level)}<option>{level}</option>{/each}
          </select>
        {:else}
          <TextInput placeholder="Typical" text={String(given ?? '')} commit={(text) => give(typedNumber(text))} />
        {/if}
      {/snippet}
    </NamedRows>
  {/each}
  {#if value.length < control.most}
    <button class="button" onclick={() => replace(value.length, {})}>Add a case</button>
  {/if}
</div>

<style>
  span {
    flex: auto;
    font-weight: 600;
  }
</style>
