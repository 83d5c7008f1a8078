import type { Findings, Fit } from '../../../../contract/problem'
import { estimatesTable } from '../../../../result/tables'
import type { Tally } from '../../counts/tally'
import { goodnessOfFit, maximumLikelihoodPoint } from '../../diagnostics/goodness-of-fit'
import { tiedMaximaWarnings } from '../../diagnostics/tied-maxima'
import type { CellModel } from '../../multinomial/cells'
import { alleleModel } from '../likelihood'
import type { DominanceSystem } from '../systems/system'
import { simplexChart } from './charts'
import { genotypesTable } from './tables'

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
