import type { Findings, Fit } from '../../../../contract/problem'
import { sum, type Vector } from '../../../../numeric/vector'
import type { ResultTable } from '../../../../result/result'
import { estimatesTable, resultTable } from '../../../../result/tables'
import { goodnessOfFit, maximumLikelihoodPoint } from '../../diagnostics/goodness-of-fit'
import { hiddenProbabilities, type CellModel, type HiddenCell } from '../../multinomial/likelihood'
import { tiedMaximaWarnings } from '../../diagnostics/tied-maxima'
import type { Tally } from '../../counts/tally'
import { alleleModel } from '../likelihood'
import { simplexChart } from './charts'
import type { DominanceSystem } from '../systems/system'

function genotypesTable({ alleles }: DominanceSystem, { cells, counts }: Tally, frequencies: Vector): ResultTable {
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

export function describeAlleles(system: DominanceSystem, model: CellModel, tally: Tally, fit: Fit): Findings {
  const advice = 'The frequencies assume those proportions: look for mixed populations, inbreeding or typing errors.'
  const goodness = goodnessOfFit(model, tally.counts, fit, { name: 'Hardy-Weinberg', advice }, (cells, counts) =>
    alleleModel(system.alleles, cells, counts),
  )
  const frequencies = model.coordinates.probabilities(maximumLikelihoodPoint(model, tally.counts, fit))
  const has = (kind: string): boolean => tally.cells.some(({ partial }) => partial === kind)
  const copies = has('one-copy') ? ' An individual with one copy of the locus contributed one allele.' : ''
  const ambiguity = has('ambiguous') ? ' An ambiguous typing was summed over the genotypes that it allows.' : ''
  const subject = system.name
  const tested = goodness.method && `, which were checked ${goodness.method}`
  return {
    subtitle: `${subject[0].toUpperCase()}${subject.slice(1)} system, by gene counting`,
    tests: goodness.tests,
    tables: [
      estimatesTable(
        { id: 'frequencies', title: 'Allele frequencies', note: fit.intervalNote },
        fit.estimates,
        fit.confidence,
      ),
      ...goodness.tables,
      { ...genotypesTable(system, tally, frequencies), section: 'details' },
      ...tally.tables,
    ],
    charts: [
      ...goodness.charts,
      ...(system.alleles.length === 3 ? [simplexChart(system.alleles, model, tally.counts, fit)] : []),
    ],
    warnings: [
      ...tally.warnings,
      ...tiedMaximaWarnings(model.coordinates.probabilities, fit, 'Use a system that tells the alleles apart.'),
    ],
    understood: tally.understood,
    statements: [...tally.statements, ...goodness.statements],
    methods: `Allele frequencies of the ${subject} system were estimated from phenotype counts by gene counting (Ceppellini, Siniscalco and Smith 1955), assuming Hardy-Weinberg proportions${tested}.${copies}${ambiguity}`,
    references: [
      'Ceppellini, R., Siniscalco, M. and Smith, C. A. B. (1955). The estimation of gene frequencies in a random-mating population. Annals of Human Genetics, 20, 97–115.',
    ],
  }
}
