// The texts of a column, before any coding is chosen for them.

/** Stands for an allele that was not typed. */
export const untyped = ''

export const nullAllele = 'null'

/** The genotypes that a cell allows, each as its one or two alleles. A failed call allows none. */
export type PossibleGenotypes = string[][]

/** The distinct texts of a column, each with its number of individuals. */
export type TextCounts = Map<string, number>

/** The share of the individuals whose text passes a test. */
export function shareOf(texts: TextCounts, test: (text: string) => boolean): number {
  let [passed, total] = [0, 0]
  for (const [text, weight] of texts) {
    total += weight
    if (test(text)) passed += weight
  }
  return total > 0 ? passed / total : 0
}

export const isBases = (allele: string): boolean => /^[ACGT]+$/i.test(allele)

export const isNumeral = (allele: string): boolean => /^\d+(\.\d+)?$/.test(allele)
