import type { Cell, ResultTable } from '../../../../result/result'
import { resultTable, type ColumnSpec } from '../../../../result/tables'
import { cellOf, type Column, type Table } from '../../../../table/table'
import type { Genotypes } from '../data/genotypes'
import type { HaplotypeLocus } from '../data/locus'
import type { CandidateHaplotypes } from '../likelihood/candidates'
import { leastProbability, type PhasePosterior } from './phase'

export function lociTable(loci: HaplotypeLocus[], copies: number): ResultTable {
  return resultTable(
    { id: 'loci', title: 'Loci', section: 'details' },
    [
      ['locus', 'Locus', 'text'],
      ['alleles', 'Alleles', 'integer'],
      ['commonest', 'Commonest', 'text'],
      ['frequency', 'Its share of those typed', 'fixed'],
      ['missing', 'Missing', 'percent'],
    ],
    loci.map(({ name, alleles, frequencies, missing }) => {
      const most = Math.max(...frequencies)
      return [name, alleles.length, alleles[frequencies.indexOf(most)], most, missing / copies]
    }),
  )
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
