import { sum, type Vector } from '../../../../numeric/vector'
import type { ResultTable } from '../../../../result/result'
import { resultTable } from '../../../../result/tables'
import type { Tally } from '../../counts/tally'
import { hiddenProbabilities, type HiddenCell } from '../../multinomial/cells'
import type { DominanceSystem } from '../systems/system'

export function genotypesTable(
  { alleles }: DominanceSystem,
  { cells, counts }: Tally,
  frequencies: Vector,
): ResultTable {
  const total = sum(counts.filter((_, at) => cells[at].partial !== 'one-copy'))
  const conditionalCounts = new Map<HiddenCell, number>()
  cells.forEach((cell, at) => {
    const genotypeProbabilities = hiddenProbabilities(cell, frequencies)
    cell.hidden.forEach((hidden, own) =>
      conditionalCounts.set(
        hidden,
        (conditionalCounts.get(hidden) ?? 0) +
          (counts[at] && (counts[at] * genotypeProbabilities[own]) / sum(genotypeProbabilities)),
      ),
    )
  })
  return resultTable(
    {
      id: 'genotypes',
      title: 'Expected genotype counts',
      note: 'The last column shares each observed phenotype among its genotypes, as the E-step does.',
    },
    [
      ['genotype', 'Genotype', 'text'],
      ['phenotype', 'Phenotype', 'text'],
      ['frequency', 'Frequency', 'fixed'],
      ['expected', 'Expected by Hardy-Weinberg', 'fixed'],
      ['conditional', 'Given the phenotypes', 'fixed'],
    ],
    cells.flatMap((cell) => {
      if (cell.partial) return []
      const genotypeProbabilities = hiddenProbabilities(cell, frequencies)
      return cell.hidden.map((hidden, own) => [
        hidden.factors.map((factor) => alleles[factor]).join('/'),
        cell.name,
        genotypeProbabilities[own],
        total * genotypeProbabilities[own],
        conditionalCounts.get(hidden) ?? 0,
      ])
    }),
  )
}
