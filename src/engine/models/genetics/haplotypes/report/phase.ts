import { indices, sum, type Vector } from '../../../../numeric/vector'
import type { Cell, ResultTable } from '../../../../result/result'
import { resultTable, type ColumnSpec } from '../../../../result/tables'
import { cellOf, type Column, type Table } from '../../../../table/table'
import type { CandidateHaplotypes } from '../likelihood/candidates'
import { typingAt, type Genotypes } from '../data/genotypes'
import { likelyPairs } from '../likelihood/pairs'

const leastProbability = 0.001

export interface PhasePosterior {
  likely: { pair: number; probability: number }[]
  hasOneCopy: boolean
  /** Nobody else has either haplotype, so any other phase of this genotype would fit just as well. */
  arbitrary: boolean
}

/** One per distinct genotype. */
export function phasesOf(
  { loci, people, weights }: Genotypes,
  { pairs }: CandidateHaplotypes,
  frequencies: Vector,
): PhasePosterior[] {
  const geneCopies = 2 * sum(weights)
  return indices(weights.length).map((genotype) => {
    const hasOneCopy = weights[genotype] < people[genotype]
    const all = likelyPairs(pairs, genotype, frequencies)
    // The probability of a lone haplotype is the square root of that of its homozygote.
    const possible = hasOneCopy
      ? all
          .filter(({ pair }) => pairs.first[pair] === pairs.second[pair])
          .map(({ pair, probability }) => ({ pair, probability: Math.sqrt(probability) }))
      : all
    const likely = possible.filter(({ probability }, rank) => rank === 0 || probability >= leastProbability)
    const own = [pairs.first, pairs.second].map((side) => side[likely[0].pair])
    const isPrivate = own.every((haplotype) => Math.abs(geneCopies * frequencies[haplotype] - weights[genotype]) < 1e-3)
    const heterozygousLoci = loci.filter((locus) => typingAt(locus, genotype).isHeterozygous).length
    return { likely, hasOneCopy, arbitrary: isPrivate && likely[0].probability > 0.999 && heterozygousLoci > 1 }
  })
}

export function pairsTable(
  table: Table,
  id: Column | undefined,
  { sample, ofRow }: Genotypes,
  { names, pairs }: CandidateHaplotypes,
  phases: PhasePosterior[],
): ResultTable {
  const rows: Cell[][] = []
  sample.rows.forEach((row, at) => {
    const { likely, hasOneCopy, arbitrary } = phases[ofRow[at]]
    const person = [table.fileRows[row], ...(id ? [cellOf(id, row)] : [])]
    likely.forEach(({ pair, probability }, rank) => {
      const both = [pairs.first[pair], pairs.second[pair]].sort((one, other) => one - other)
      rows.push([...person, rank + 1, names[both[0]], hasOneCopy ? null : names[both[1]], probability, arbitrary])
    })
  })
  const idColumn: ColumnSpec[] = id ? [['id', id.name, 'text']] : []
  return resultTable(
    {
      id: 'pairs',
      title: 'Likely pairs of haplotypes',
      note: `Each person’s pairs with a probability of at least ${leastProbability}, at the fitted frequencies.`,
    },
    [
      ['row', 'Row', 'integer'],
      ...idColumn,
      ['rank', 'Rank', 'integer'],
      ['first', 'First haplotype', 'text'],
      ['second', 'Second haplotype', 'text'],
      ['probability', 'Probability', 'fixed'],
      ['arbitrary', 'Phase is arbitrary', 'text'],
    ],
    rows,
  )
}
