import { Refusal } from '../../../../result/refusal'
import { counted, listed, quoted } from '../../../../result/words'
import { nameReader, type Classification } from '../../counts/tally'
import type { HiddenCell, ObservedCell } from '../../multinomial/cells'
import { whyNotIdentifiable } from './identifiability'
import { presets, type Phenotypes, type PresetName } from './presets'

/** A dominance system: which genotypes look alike. */
export interface DominanceSystem {
  cells: ObservedCell[]
  alleles: string[]
  /** In a sentence, before "system". */
  name: string
  /** The log-likelihood is known to have one maximum. */
  isUnimodal: boolean
}

export type MappedSystem = PresetName | { phenotypes: Phenotypes }

export const mostAlleles = 60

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

/** Under Hardy-Weinberg proportions. Every genotype must give exactly one phenotype. */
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
