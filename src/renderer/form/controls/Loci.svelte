<script lang="ts">
  import type { Choice, LocusSetting } from '../../../engine'
  import IconButton from '../../widgets/IconButton.svelte'
  import TextInput from '../../widgets/TextInput.svelte'
  import ColumnMenu from '../ColumnMenu.svelte'
  import type { ControlProps } from '../control'

  /** `found` holds the loci that the columns' names and values suggest. */
  const {
    control,
    value = [],
    columns,
    attributes,
    set,
  }: ControlProps<LocusSetting[], { found: LocusSetting[]; codings: Choice[] }> = $props()
  const used = $derived(new Set(value.flatMap((locus) => locus.columns)))
  const unused = $derived(control.found.filter((locus) => !locus.columns.some((name) => used.has(name))))
  /** The locus whose name and columns are being edited. */
  let open = $state<number>()

  const replace = (at: number, locus: LocusSetting): void =>
    set(value.map((other, place) => (place === at ? locus : other)))

  function recode(at: number, coding: string): void {
    const { name, columns: own } = value[at]
    replace(at, { name, columns: own, ...(coding && { coding: coding as LocusSetting['coding'] }) })
  }

  function remove(at: number): void {
    open = undefined
    set(value.length > 1 ? value.filter((_, place) => place !== at) : undefined)
  }

  function add(name?: string): void {
    if (name === undefined) return
    const known = unused.find((locus) => locus.columns.includes(name))
    open = known ? undefined : value.length
    set([...value, known ?? { name, columns: [name] }])
  }

  function moveUp(at: number): void {
    open = at - 1
    set(value.map((locus, place) => (place === at ? value[at - 1] : place === at - 1 ? value[at] : locus)))
  }
</script>

<div class="stack" role="group" {...attributes}>
  <div>
    {#each value as locus, at (at)}
      {@const [first, second] = locus.columns}
      <div class="row locus">
        <span class="clipped" title={locus.name}>{locus.name}</span>
        <small class="clipped muted" title={locus.columns.join(', ')}>
          {first === locus.name && !second ? '' : locus.columns.join(', ')}
        </small>
        <IconButton
          icon={open === at ? 'check' : 'pencil'}
          label="Edit {locus.name}"
          onclick={() => (open = open === at ? undefined : at)}
        />
        <IconButton icon="close" label="Remove {locus.name}" onclick={() => remove(at)} />
      </div>
      {#if open === at}
        <div class="stack editor">
          <TextInput
            aria-label="Name of the locus"
            text={locus.name}
            commit={(text) => replace(at, { ...locus, name: text.trim() || first })}
          />
          <ColumnMenu
            aria-label="First column"
            {columns}
            chosen={first}
            blank="Choose…"
            choose={(name = first) => replace(at, { ...locus, columns: [name, ...locus.columns.slice(1)] })}
          />
          <ColumnMenu
            aria-label="Second column"
            {columns}
            chosen={second}
            blank="No second column"
            choose={(name) => replace(at, { ...locus, columns: name ? [first, name] : [first] })}
          />
          {#if !second}
            <select
              class="input"
              aria-label="Coding of the locus"
              value={locus.coding ?? ''}
              onchange={(event) => recode(at, event.currentTarget.value)}
            >
              <option value="">Coded like the others</option>
              {#each control.codings as coding (coding.value)}<option value={coding.value}>
                  {coding.label}
                </option>{/each}
            </select>
          {/if}
          {#if at > 0}<button class="link" onclick={() => moveUp(at)}>Move up</button>{/if}
        </div>
      {/if}
    {/each}
  </div>
  <ColumnMenu
    aria-label="Add a locus"
    columns={columns.filter(({ name }) => !used.has(name))}
    blank="Add a locus…"
    choose={add}
  />
  <div class="row">
    {#if unused.length > 0}<button class="link" onclick={() => set([...value, ...unused])}>
        Add {unused.length} more found
      </button>{/if}
    {#if value.length > 0}<button class="link" onclick={() => set(undefined)}>Clear</button>{/if}
  </div>
</div>

<style>
  .locus {
    gap: 0;
    border-bottom: 1px solid var(--line);
  }
  small {
    flex: 1;
    margin-left: 8px;
  }
  .editor {
    padding: 8px;
    background: var(--sunken);
  }
  .link {
    margin-right: 8px;
    color: var(--accent);
    font-size: 12px;
  }
</style>
