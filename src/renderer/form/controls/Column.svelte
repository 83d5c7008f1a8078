<script lang="ts">
  import type { ColumnType } from '../../../engine'
  import ColumnMenu from '../ColumnMenu.svelte'
  import type { ControlProps } from '../control'

  const { field, control, value, columns, attributes, invalid, set }: ControlProps<string, { types?: ColumnType[] }> =
    $props()
</script>

<ColumnMenu
  {...attributes}
  aria-invalid={invalid}
  {columns}
  types={control.types}
  chosen={value}
  blank={field.required ? 'Choose a column…' : 'None'}
  choose={set}
/>
