<script lang="ts">
  import { quoted, Refusal } from '../../engine'
  import type { ColumnSummary, Sheet } from '../../protocol/replies'
  import type { Dataset } from '../state/dataset.svelte'
  import FormDialog from '../widgets/FormDialog.svelte'
  import Labelled from '../widgets/Labelled.svelte'
  import ExpressionInput from './ExpressionInput.svelte'
  import { freeNames } from './selection.svelte'

  interface Props {
    dataset: Dataset
    sheet: Sheet
    /** A computed column whose formula is to be changed. */
    existing?: ColumnSummary
    onclose(): void
  }

  const { dataset, sheet, existing, onclose }: Props = $props()
  let name = $derived(existing?.name ?? freeNames(sheet, 1)[0])
  let expression = $derived(existing?.formula ?? '')

  async function submit(): Promise<void> {
    const column = name.trim()
    if (!existing && sheet.columns.some((other) => other.name === column))
      throw new Refusal('bad-edit', `There is already a column ${quoted(column)}. Choose another name.`)
    const computed = existing !== undefined || expression.trim() !== ''
    await dataset.edit(
      computed ? { edit: 'compute', column, expression } : { edit: 'cells', rows: [], columns: [column], values: [] },
    )
  }
</script>

<FormDialog
  title={existing ? 'Change the formula' : 'Add a column'}
  action={existing ? 'Change' : 'Add'}
  {onclose}
  {submit}
>
  <Labelled label="Name">
    <input class="input" required pattern=".*\S.*" disabled={existing !== undefined} bind:value={name} />
  </Labelled>
  <ExpressionInput
    label="Formula"
    help={`For example: weight / height^2, log(dose) or ifelse(age < 18, "child", "adult").${existing ? '' : ' Leave it blank for a column to type in.'}`}
    columns={sheet.columns}
    bind:text={expression}
  />
</FormDialog>
