/** Each phenotype's genotypes, written "A/O". */
export type Phenotypes = Record<string, string[]>

interface Preset {
  label: string
  /** In a sentence, before "system". */
  name: string
  phenotypes: Phenotypes
  alleles: string[]
  kind: string
  read(text: string): string | undefined
}

const [plus, minus] = ['\\+(?:VE)?|POS(?:ITIVE)?\\.?', '[-−–](?:VE)?|NEG(?:ATIVE)?\\.?']
const bloodType = new RegExp(`^(A[12]?B?|B|O|0)?(?:RHESUS|RH)?D?(?:(${plus})|(${minus}))?$`)

const bare = (text: string): string =>
  text
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[\s(),/]/g, '')

/** The type without any Rh sign, which belongs to another locus. */
const readAbo = (text: string): string | undefined => bloodType.exec(bare(text))?.[1]?.replace('0', 'O')

function readRh(text: string): string | undefined {
  const [, , positive, negative] = bloodType.exec(bare(text)) ?? []
  return positive ? 'D+' : negative ? 'D-' : undefined
}

function readTrait(text: string): string | undefined {
  if (/^(recessive|affected|yes|true)$/i.test(text) || text === 'aa') return 'recessive'
  return /^(dominant|unaffected|normal|no|false)$/i.test(text) || /^A[-_]$/.test(text) ? 'dominant' : undefined
}

/** In each, a phenotype's probability is a product of linear factors, so the log-likelihood has one maximum. */
export const presets = {
  ABO: {
    label: 'ABO blood groups',
    name: 'ABO',
    phenotypes: { A: ['A/A', 'A/O'], B: ['B/B', 'B/O'], AB: ['A/B'], O: ['O/O'] },
    alleles: ['A', 'B', 'O'],
    kind: 'an ABO type',
    read: readAbo,
  },
  A1A2BO: {
    label: 'ABO with A1 and A2',
    name: 'A1A2BO',
    phenotypes: {
      A1: ['A1/A1', 'A1/A2', 'A1/O'],
      A2: ['A2/A2', 'A2/O'],
      B: ['B/B', 'B/O'],
      A1B: ['A1/B'],
      A2B: ['A2/B'],
      O: ['O/O'],
    },
    alleles: ['A1', 'A2', 'B', 'O'],
    kind: 'an A1A2BO type',
    read: readAbo,
  },
  MN: {
    label: 'MN blood groups',
    name: 'MN',
    phenotypes: { M: ['M/M'], MN: ['M/N'], N: ['N/N'] },
    alleles: ['M', 'N'],
    kind: 'an MN type',
    read: (text) => [...new Set(bare(text))].sort().join(''),
  },
  RhD: {
    label: 'Rh D',
    name: 'Rh D',
    phenotypes: { 'D+': ['D/D', 'D/d'], 'D-': ['d/d'] },
    alleles: ['D', 'd'],
    kind: 'an Rh D type',
    read: readRh,
  },
  recessive: {
    label: 'A recessive trait',
    name: 'recessive',
    phenotypes: { dominant: ['A/A', 'A/a'], recessive: ['a/a'] },
    alleles: ['A', 'a'],
    kind: 'a form of the trait',
    read: readTrait,
  },
} satisfies Record<string, Preset>

export type PresetName = keyof typeof presets
export const presetNames = Object.keys(presets) as PresetName[]

/** Systems whose alleles are read from the data. */
export const markers = { codominant: 'Codominant marker', 'null-allele': 'Codominant marker with a null allele' }
export type MarkerName = keyof typeof markers

export function isMarker(system: unknown): system is MarkerName {
  return typeof system === 'string' && Object.hasOwn(markers, system)
}
