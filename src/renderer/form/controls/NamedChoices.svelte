<script lang="ts">
  import type { Choice } from '../../../engine'
  import type { ControlProps } from '../control'
  import NamedRows from '../NamedRows.svelte'

  const {
    control,
    ...rest
  }: ControlProps<Record<string, unknown>, { names: (Choice & { choices: Choice[] })[] }> = $props()
</script>

<NamedRows names={control.names} {...rest}>
  {#snippet input(value, set, { choices })}
    <select
      class="input"
      value={String(value ?? choices[0]?.value)}
      onchange={({ currentTarget }) => set(currentTarget.selectedIndex > 0 ? currentTarget.value : undefined)}
    >
      {#each choices as choice (choice.value)}<option value={String(choice.value)}>{choice.label}</option>{/each}
    </select>
  {/snippet}
</NamedRows>
