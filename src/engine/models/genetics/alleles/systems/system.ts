import { z } from 'zod'
import type { Option } from '../../../../options/option'
import { Refusal } from '../../../../result/refusal'
import { counted, listed, quoted } from '../../../../result/words'
import type { HiddenCell, ObservedCell } from '../../multinomial/likelihood'
import { nameReader, type Classification } from '../../counts/tally'
import { whyNotIdentifiable } from './identifiability'
import { isMarker, markers, presetNames, presets, type MarkerName, type Phenotypes, type PresetName } from './presets'

/** A dominance system: which genotypes look alike. */
export interface DominanceSystem {
  cells: ObservedCell[]
  alleles: string[]
  /** In a sentence, before "system". */
  name: string
  /** The log-likelihood is known to have one maximum. */
  isUnimodal: boolean
}

type MappedSystem = PresetName | { phenotypes: Phenotypes }

export const mostAlleles = 60
const names = [...presetNames, ...(Object.keys(markers) as MarkerName[])]

export const systemOption: Option<MappedSystem | MarkerName> = {
  label: 'System',
  help: 'Which genotypes give each phenotype.',
  schema: z.union([z.literal(names), z.strictObject({ phenotypes: z.record(z.string(), z.array(z.string())) })]),
  expects: `${listed(names.map(quoted), 'or')}, or a map such as {"phenotypes": {"dark": ["C/C", "C/T"], "light": ["T/T"]}}`,
  control: ({ table, settings }) => {
    const column = table.columns.find(({ name }) => name === settings.phenotype)
    return {
      kind: 'system',
      choices: names.map((value) =>
        isMarker(value)
          ? { value, label: markers[value] }
          : { value, label: presets[value].label, phenotypes: presets[value].phenotypes },
      ),
      observed: column?.type === 'text' ? column.levels.slice(0, 50) : [],
    }
  },
}

/** Nothing for a marker, whose phenotypes follow from the data. */
export function phenotypeNames(setting: unknown): string[] | undefined {
  if (isMarker(setting)) return undefined
  const system = setting as MappedSystem | undefined
  return Object.keys((typeof system === 'string' ? presets[system] : system)?.phenotypes ?? {})
}

function refuse(message: string): never {
  throw new Refusal('bad-system', message, 'system')
}

function pairOf(genotype: unknown): string[] {
  const pair = String(genotype)
    .split('/')
    .map((allele) => allele.trim())
  if (pair.length !== 2 || pair.includes(''))
    refuse(`${quoted(String(genotype))} is not a genotype. Write two alleles with a slash between, such as “C/T”.`)
  return pair
}

/** Under Hardy-Weinberg proportions. Every genotype must give exactly one phenotype, or the chances would not add up. */
export function cellsOf(
  phenotypes: [string, string[]][],
  order?: string[],
): Pick<DominanceSystem, 'alleles' | 'cells'> {
  const entries = phenotypes.map(([name, genotypes]) => {
    if (name.trim() === '')
      refuse(`No phenotype is given for ${listed(genotypes.map(String).map(quoted))}. Name one for each.`)
    if (!Array.isArray(genotypes) || genotypes.length === 0)
      refuse(`The phenotype ${quoted(name)} has no genotypes. List at least one, or remove it.`)
    return { name, pairs: genotypes.map(pairOf) }
  })
  const alleles = order ?? [...new Set(entries.flatMap(({ pairs }) => pairs.flat()))]
  if (!order && (alleles.length < 2 || alleles.length > mostAlleles))
    refuse(`The system has ${counted(alleles.length, 'allele')}. Give it from 2 to ${mostAlleles}.`)

  const owners = new Map<string, string>()
  const cells = entries.map(({ name, pairs }) => ({
    name,
    hidden: pairs.map((pair): HiddenCell => {
      const factors = pair.map((allele) => alleles.indexOf(allele)).sort((first, second) => first - second)
      const genotype = factors.map((factor) => alleles[factor]).join('/')
      const owner = owners.get(genotype)
      if (owner !== undefined)
        refuse(
          `The genotype ${quoted(genotype)} is listed under ${quoted(owner)} and again under ${quoted(name)}. List it once.`,
        )
      owners.set(genotype, name)
      return { coefficient: factors[0] === factors[1] ? 1 : 2, factors }
    }),
  }))
  const absent = alleles
    .flatMap((first, at) => alleles.slice(at).map((second) => `${first}/${second}`))
    .filter((genotype) => !owners.has(genotype))
  if (absent.length > 0)
    refuse(`No phenotype is given for ${listed(absent.map(quoted))}. List every genotype under one phenotype.`)
  return { alleles, cells }
}

export function systemOf(setting: MappedSystem): DominanceSystem & Classification {
  if (typeof setting === 'string') {
    const { phenotypes, alleles, name, kind, read } = presets[setting]
    return { ...cellsOf(Object.entries(phenotypes), alleles), name, isUnimodal: true, kind, read }
  }
  const { alleles, cells } = cellsOf(Object.entries(setting.phenotypes))
  const reason = whyNotIdentifiable(alleles, cells)
  if (reason) throw new Refusal('not-identifiable', reason, 'system')
  const read = nameReader(Object.keys(setting.phenotypes))
  return {
    alleles,
    cells,
    name: `${alleles.length}-allele`,
    isUnimodal: false,
    kind: 'a phenotype of this system',
    read,
  }
}
