import { naturalOrder, type Column } from '../../../../table/table'
import type { CodingName } from '../codings/codings'
import { untyped, type PossibleGenotypes } from '../codings/texts'

/** One distinct content of a locus's cells. */
export interface Call {
  /** As written; one for each column. */
  cells: string[]
  genotypes: PossibleGenotypes
  /** Its individuals have one copy of the locus, as males have of the X chromosome. */
  hasOneCopy?: boolean
  /** Individuals with it, in the whole table. */
  weight: number
  /** The first row that has it, in the whole table. */
  row: number
}

/** One locus, as read. Each genotype has two alleles in natural order, or one where there is only one copy. */
export interface Locus {
  name: string
  columns: Column[]
  /** Absent where each allele has a column. */
  coding?: CodingName
  /** A gene's name or a position that was dropped from its cells. */
  label?: string
  calls: Call[]
  /** Each row's call. */
  callOf: Int32Array
}

export const isSingle = ({ genotypes }: Call): boolean => genotypes.length > 0 && genotypes[0].length === 1

export const isHalfTyped = ({ genotypes }: Call): boolean => genotypes.some((alleles) => alleles.includes(untyped))

const isTypedPair = (alleles: string[]): boolean => alleles.length === 2 && !alleles.includes(untyped)

export const isHomozygous = ({ genotypes }: Call): boolean =>
  genotypes.length === 1 && isTypedPair(genotypes[0]) && genotypes[0][0] === genotypes[0][1]

export const isHeterozygous = ({ genotypes }: Call): boolean =>
  genotypes.length > 0 && genotypes.every((alleles) => isTypedPair(alleles) && alleles[0] !== alleles[1])

export function allelesIn(calls: Call[]): string[] {
  return [...new Set(calls.flatMap(({ genotypes }) => genotypes.flat()))].filter((allele) => allele !== untyped)
}

/** The calls that have each allele. */
export function carriersOf(calls: Call[]): Map<string, Call[]> {
  const carriers = new Map(allelesIn(calls).map((allele): [string, Call[]] => [allele, []]))
  for (const call of calls) for (const allele of allelesIn([call])) carriers.get(allele)?.push(call)
  return carriers
}

export function weightOf(calls: Call[]): number {
  return calls.reduce((total, { weight }) => total + weight, 0)
}

/** Typing errors may account for this many individuals, or this share of them if that is more. */
const typingErrors = { count: 2, share: 0.1 }

export function exceedsTypingErrors(count: number, total: number): boolean {
  return count > Math.max(typingErrors.count, typingErrors.share * total)
}

export function areMany(some: Call[], all: Call[]): boolean {
  return exceedsTypingErrors(weightOf(some), weightOf(all))
}

export function writtenAs({ cells }: Call): string {
  return cells.map((cell) => cell || '(blank)').join(', ')
}

export function alleleOrder(first: string, second: string): number {
  return naturalOrder(first, second) || Number(first > second) - Number(first < second)
}

/** Changes every genotype, and keeps those that are distinct and say something, in a fixed order. */
export function rewritten(locus: Locus, change: (alleles: string[], call: Call) => string[]): Locus {
  const calls = locus.calls.map((call) => {
    const changed = call.genotypes.map((alleles) => [...change(alleles, call)].sort(alleleOrder))
    const typed = changed.filter((alleles) => alleles.some((allele) => allele !== untyped))
    const distinct = new Map(typed.map((alleles) => [alleles.join('\0'), alleles]))
    return { ...call, genotypes: [...distinct].sort(([one], [other]) => alleleOrder(one, other)).map(([, own]) => own) }
  })
  return { ...locus, calls }
}
