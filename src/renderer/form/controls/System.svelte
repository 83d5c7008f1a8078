<script lang="ts">
  import { naturalOrder, type Phenotypes } from '../../../engine'
  import TextInput from '../../widgets/TextInput.svelte'
  import type { ControlProps } from '../control'

  interface Own {
    choices: { value: string; label: string; phenotypes?: Phenotypes }[]
    /** The values of the phenotype column, offered as names. */
    observed: string[]
  }

  const { control, value, attributes, invalid, set }: ControlProps<string | { phenotypes: Phenotypes }, Own> = $props()
  /** More would make too long a list of genotypes. */
  const mostAlleles = 12
  const custom = $derived(typeof value === 'object' ? value.phenotypes : undefined)
  const pairOf = (genotype: string): string[] => genotype.split('/').map((allele) => allele.trim())
  const ordered = (alleles: string[]): string[] =>
    [...new Set(alleles)].sort(
      (first, second) => naturalOrder(first.toUpperCase(), second.toUpperCase()) || (first < second ? -1 : 1),
    )
  const keyOf = (genotype: string): string => ordered(pairOf(genotype)).join('/')
  const owners = $derived(
    new Map(
      Object.entries(custom ?? {}).flatMap(([name, genotypes]) => genotypes.map((genotype) => [keyOf(genotype), name])),
    ),
  )
  const alleles = $derived(ordered([...owners.keys()].flatMap(pairOf)))
  const genotypesOf = (all: string[]): string[] =>
    all.flatMap((first, at) => all.slice(at).map((second) => `${first}/${second}`))
  let tooMany = $state(false)

  /** A new genotype is its own phenotype until it is given another. */
  function rebuild(all: string[], changed?: [genotype: string, phenotype: string]): void {
    const phenotypes: [string, string][] = genotypesOf(all).map((genotype) => [
      genotype === changed?.[0] ? changed[1] : (owners.get(keyOf(genotype)) ?? genotype),
      genotype,
    ])
    const genotypesShowing = (name: string): string[] =>
      phenotypes.filter(([own]) => own === name).map(([, genotype]) => genotype)
    set({ phenotypes: Object.fromEntries(phenotypes.map(([name]) => [name, genotypesShowing(name)])) })
  }

  function setAlleles(text: string): void {
    const typed = ordered(text.split(/[\s,;/]+/).filter(Boolean))
    tooMany = typed.length > mostAlleles
    if (!tooMany) rebuild(typed)
  }

  function choose(chosen: string): void {
    const current = control.choices.find((choice) => choice.value === value)
    set(chosen === 'custom' ? { phenotypes: current?.phenotypes ?? control.choices[0].phenotypes } : chosen)
  }
</script>

<select
  class="input"
  {...attributes}
  aria-invalid={invalid}
  value={custom ? 'custom' : (value ?? '')}
  onchange={(event) => choose(event.currentTarget.value)}
>
  {#if value === undefined}<option value="">Choose…</option>{/if}
  {#each control.choices as choice (choice.value)}<option value={choice.value}>{choice.label}</option>{/each}
  <option value="custom">Your own system…</option>
</select>
{#if custom}
  <div class="editor">
    <span class="muted">Alleles</span>
    <TextInput
      aria-label="Alleles"
      aria-invalid={tooMany}
      placeholder="C I T"
      text={alleles.join(' ')}
      commit={setAlleles}
    />
    {#if tooMany || alleles.length > mostAlleles}
      <small role="alert">The editor takes up to {mostAlleles} alleles.</small>
    {/if}
    {#if alleles.length <= mostAlleles}
      <span class="eyebrow">Genotype</span><span class="eyebrow">Is seen as</span>
      {#each genotypesOf(alleles) as genotype (genotype)}
        <span class="clipped" title={genotype}>{genotype}</span>
        <TextInput
          aria-label="Phenotype of {genotype}"
          list="{attributes.id}-names"
          text={owners.get(keyOf(genotype)) ?? ''}
          commit={(text) => rebuild(alleles, [genotype, text.trim()])}
        />
      {/each}
    {/if}
  </div>
  <datalist id="{attributes.id}-names">
    {#each new Set([...control.observed, ...Object.keys(custom)]) as name (name)}<option value={name}></option>{/each}
  </datalist>
{/if}

<style>
  .editor {
    display: grid;
    grid-template-columns: 32% minmax(0, 1fr);
    gap: 4px 8px;
    align-items: center;
    margin-top: 4px;
  }
  .eyebrow {
    margin-top: 4px;
  }
  small {
    grid-column: 1 / -1;
    color: var(--warning);
  }
</style>
