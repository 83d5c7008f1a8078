<script lang="ts">
  import type { Choice } from '../../../engine'
  import TextInput from '../../widgets/TextInput.svelte'
  import type { ControlProps } from '../control'
  import NamedRows from '../NamedRows.svelte'
  import { typedNumber } from '../typed-numbers'

  const { control, ...rest }: ControlProps<Record<string, unknown>, { names: Choice[] }> = $props()
</script>

<NamedRows names={control.names} {...rest}>
  {#snippet input(value, set)}
    <TextInput inputmode="decimal" text={String(value ?? '')} commit={(text) => set(typedNumber(text))} />
  {/snippet}
</NamedRows>
