<script lang="ts">
  import { Refusal } from '../../engine'
  import type { Sheet } from '../../protocol/replies'
  import type { Dataset } from '../state/dataset.svelte'
  import CheckList from '../widgets/CheckList.svelte'
  import FormDialog from '../widgets/FormDialog.svelte'
  import Labelled from '../widgets/Labelled.svelte'
  import { typeNames } from './column-types'

  const { dataset, sheet, onclose }: { dataset: Dataset; sheet: Sheet; onclose(): void } = $props()
  let chosen = $state.raw<string[]>([])
  let [names, values, id] = $state(['time', 'value', ''])

  async function submit(): Promise<void> {
    if (chosen.length < 2) throw new Refusal('bad-edit', 'Tick at least two columns to stack.')
    const columns = sheet.columns.map(({ name }) => name).filter((name) => chosen.includes(name))
    await dataset.edit({
      edit: 'reshape',
      columns,
      names: names.trim(),
      values: values.trim(),
      ...(id.trim() && { id: id.trim() }),
    })
  }
</script>

<FormDialog title="Reshape wide to long" action="Reshape" {onclose} {submit}>
  <p>Tick the columns that repeat one measurement. Each row becomes one row for each of them.</p>
  <CheckList
    aria-label="Columns to stack"
    items={sheet.columns.map(({ name, type }) => ({ name, remark: typeNames[type] }))}
    {chosen}
    change={(changed) => (chosen = changed)}
  />
  <div class="names">
    <Labelled label="Occasion column"><input class="input" required pattern=".*\S.*" bind:value={names} /></Labelled>
    <Labelled label="Value column"><input class="input" required pattern=".*\S.*" bind:value={values} /></Labelled>
  </div>
  <Labelled label="Subject column" help="Name one to number the original rows, if no column tells the subjects apart.">
    <input class="input" placeholder="None" bind:value={id} />
  </Labelled>
</FormDialog>

<style>
  .names {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 12px;
    margin-top: 12px;
  }
</style>
