import type { Findings, Fit } from '../../../../contract/problem'
import { sum } from '../../../../numeric/vector'
import { estimatesTable } from '../../../../result/tables'
import { counted, listed } from '../../../../result/words'
import { describeCalls } from '../../calls/report'
import { tiedMaximaWarnings } from '../../diagnostics/tied-maxima'
import type { Genotypes } from '../data/genotypes'
import { haplotypeEstimands, mostSparseErrors } from '../estimands'
import type { CandidateHaplotypes } from '../likelihood/candidates'
import { frequenciesAt } from '../likelihood/likelihood'
import { frequencyChart } from './charts'
import { disequilibrium } from './disequilibrium'
import { phasesOf, phaseStatements } from './phase'
import { describeSearch } from './search'
import { lociTable } from './tables'
import { estimateWarnings } from './warnings'

export function describeHaplotypes(data: Genotypes, candidates: CandidateHaplotypes, fit: Fit): Findings {
  const { loci } = data
  const { names, alleles, found, isSparse } = candidates
  const frequencies = frequenciesAt(fit.point)
  const estimates = isSparse ? fit.infer(haplotypeEstimands(names)) : fit.estimates
  const ranked = estimates
    .map((estimate, at) => ({ estimate, frequency: frequencies[at] }))
    .sort((one, other) => other.frequency - one.frequency)
    .map(({ estimate }) => estimate)
  const phases = phasesOf(data, candidates, frequencies)
  const linked = disequilibrium(loci, alleles, frequencies)
  const searched = found && describeSearch(found, names.length)
  const warnings = estimateWarnings(data, estimates, phases)
  const calls = describeCalls(data.reading, data.sample)
  const copies =
    sum(data.weights) < data.sample.observations ? ' A person with one copy of the loci contributed one haplotype.' : ''
  const note = [
    `Alleles are in the order ${listed(
      loci.map(({ name }) => name),
      'and',
      12,
    )}. A haplotype that is not listed is estimated at 0.`,
    fit.intervalNote,
    isSparse &&
      `With so many haplotypes, only the ${mostSparseErrors} commonest get standard errors, and the curvature is not checked.`,
  ]
  const searching = found
    ? ` Haplotypes were chosen by inserting the loci one at a time and pruning unlikely pairs, as the best of ${counted(found.logLikelihoods.length, 'random start')}; any whose return would raise the likelihood were put back.`
    : ''
  return {
    subtitle: `${loci.length} loci, ${counted(data.weights.length, 'distinct genotype')}`,
    understood: data.reading.understood,
    estimates: isSparse ? estimates : undefined,
    tables: [
      estimatesTable(
        { id: 'frequencies', title: 'Haplotype frequencies', note: note.filter(Boolean).join(' ') },
        ranked,
        fit.confidence,
      ),
      linked.table,
      lociTable(loci, 2 * sum(data.weights)),
      calls.table,
      ...(searched ? [searched.table] : []),
    ],
    charts: [frequencyChart(ranked), linked.chart],
    warnings: [
      ...data.warnings,
      ...(searched?.warnings ?? []),
      ...warnings,
      ...(warnings.some(({ code }) => code !== 'boundary')
        ? []
        : tiedMaximaWarnings(frequenciesAt, fit, 'More people are needed to settle the phase.')),
    ],
    statements: [
      calls.statement,
      ...(searched?.statements ?? []),
      ...data.statements,
      ...phaseStatements(data, phases),
    ],
    methods: `Haplotype frequencies at ${loci.length} loci were estimated from unphased genotypes (Excoffier and Slatkin 1995), assuming Hardy-Weinberg proportions and summing over missing or ambiguous alleles, which were taken to be missing at random.${copies}${searching}`,
    references: [
      'Excoffier, L. and Slatkin, M. (1995). Maximum-likelihood estimation of molecular haplotype frequencies in a diploid population. Molecular Biology and Evolution, 12, 921–927.',
    ],
  }
}
