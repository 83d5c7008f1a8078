import type { Findings, Fit } from '../../../../contract/problem'
import { dot, sum } from '../../../../numeric/vector'
import type { Chart } from '../../../../result/chart'
import type { Warning } from '../../../../result/refusal'
import type { Estimate, ResultTable, Statement } from '../../../../result/result'
import { estimatesTable, resultTable } from '../../../../result/tables'
import { counted, listed, percent, quoted } from '../../../../result/words'
import { describeCalls } from '../../calls/report'
import { tiedMaximaWarnings } from '../../diagnostics/tied-maxima'
import type { CandidateHaplotypes } from '../likelihood/candidates'
import { disequilibrium } from './disequilibrium'
import type { Genotypes, HaplotypeLocus } from '../data/genotypes'
import { frequenciesAt, haplotypeEstimands, mostSparseErrors } from '../likelihood/likelihood'
import { phasesOf, type PhasePosterior } from './phase'
import type { HaplotypeSearch } from '../likelihood/solver/search'

const mostDrawn = 12
/** Searches are stopped early, so heights this close are one maximum. */
const sameMaximumTolerance = 0.01

function frequencyChart(ranked: Estimate[]): Chart {
  const drawn = ranked.filter(({ estimate }) => estimate).slice(0, mostDrawn)
  const ticks = drawn.map(({ label }, at) => ({ at: -at, label }))
  return {
    id: 'frequencies',
    title: drawn.length < mostDrawn ? 'Haplotype frequencies' : `The ${mostDrawn} commonest haplotypes`,
    shape: drawn.some(({ label }) => label.length > 12) ? 'wide' : undefined,
    x: { label: 'Frequency and interval', min: 0 },
    y: { label: 'Haplotype', ticks, min: 0.4 - drawn.length, max: 0.6 },
    series: [
      {
        mark: 'segments',
        points: drawn.flatMap(({ lower, upper }, at) =>
          lower === null || upper === null ? [] : [[lower, -at, upper, -at]],
        ),
      },
      { mark: 'points', points: drawn.map(({ estimate }, at) => [estimate ?? 0, -at]) },
    ],
  }
}

function lociTable(loci: HaplotypeLocus[], copies: number): ResultTable {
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

function describeSearch(
  { logLikelihoods, isVerified }: HaplotypeSearch,
  kept: number,
): Pick<Genotypes, 'statements' | 'warnings'> & { table: ResultTable } {
  const highest = Math.max(...logLikelihoods)
  const agreeing = logLikelihoods.filter((logLikelihood) => logLikelihood > highest - sameMaximumTolerance).length
  const check = isVerified ? ' No haplotype that was pruned would raise the likelihood.' : ''
  const text = `The best of ${counted(logLikelihoods.length, 'search', 'searches')} kept ${counted(kept, 'haplotype')} for the final fit, and ${agreeing} reached that height.${check}`
  const warnings: (Warning | false)[] = [
    logLikelihoods.length > 1 &&
      agreeing === 1 && {
        code: 'several-maxima',
        message: `Only one of ${logLikelihoods.length} searches reached the highest maximum, so a higher one may exist. Rare haplotypes are the least certain. Try more starts, or fewer loci.`,
      },
    !isVerified && {
      code: 'search-unfinished',
      message:
        'Pruned haplotypes were still being put back when the search ended, so the maximum may be higher. Try fewer loci.',
    },
  ]
  return {
    statements: [{ tone: agreeing === logLikelihoods.length && isVerified ? 'good' : 'note', text }],
    warnings: warnings.filter((warning) => warning !== false),
    table: resultTable(
      {
        id: 'searches',
        title: 'Searches for the haplotypes',
        section: 'convergence',
        note: 'Each inserts the loci in its own order. The iterations and starts in this section are those of the final fit, on the haplotypes that the best search kept.',
      },
      [
        ['search', 'Search', 'integer'],
        ['logLikelihood', 'Log-likelihood', 'fixed'],
        ['shortfall', 'Below the best', 'fixed'],
      ],
      logLikelihoods.map((logLikelihood, at) => [at + 1, logLikelihood, highest - logLikelihood]),
    ),
  }
}

function phaseStatements({ people, loci, sample }: Genotypes, phases: PhasePosterior[]): Statement[] {
  const confident = dot(
    people,
    phases.map(({ likely, arbitrary }) => Number(!arbitrary && likely[0].probability >= 0.95)),
  )
  const monomorphic = loci.filter(({ alleles }) => alleles.length === 1).map(({ name }) => quoted(name))
  const texts = [
    `For ${percent(Math.round((1000 * confident) / sample.observations) / 1000)} of people, one pair of haplotypes has a probability of 0.95 or more.`,
    monomorphic.length > 0 &&
      `Only one allele occurs at ${listed(monomorphic)}, so disequilibrium with ${monomorphic.length === 1 ? 'it' : 'them'} is undefined.`,
  ]
  const isConfident = confident >= 0.95 * sample.observations
  return texts.flatMap((text, at) => (text ? [{ tone: at === 0 && isConfident ? 'good' : 'note', text }] : []))
}

function estimateWarnings({ weights }: Genotypes, estimates: Estimate[], phases: PhasePosterior[]): Warning[] {
  const labels = (value: number | null): string[] =>
    estimates.filter(({ estimate }) => estimate === value).map(({ label }) => label)
  const [absent, unidentified] = [labels(0), labels(null)]
  // No proportion can have a standard deviation above 1/2.
  const weaklyDetermined = estimates.filter(({ standardError }) => (standardError ?? 0) > 0.5).map(({ label }) => label)
  const arbitraryPhases = sum(weights.filter((_, genotype) => phases[genotype].arbitrary))
  const messages: [string, string | false][] = [
    [
      'boundary',
      absent.length > 0 &&
        `The data need no copy of ${listed(absent, 'or', 3)}, so the estimate is exactly 0 and has no standard error. A profile interval gives an upper limit.`,
    ],
    [
      'not-estimable',
      unidentified.length > 0 &&
        `The data do not determine the frequencies of ${listed(unidentified, 'and', 3)}: they can be traded against each other without loss, usually because of missing alleles. The pairs and disequilibrium use one such choice.`,
    ],
    [
      'weakly-determined',
      weaklyDetermined.length > 0 &&
        `The likelihood is nearly flat in ${listed(weaklyDetermined, 'and', 3)}, so the standard errors there mean little. Use profile intervals.`,
    ],
    [
      'arbitrary-phase',
      arbitraryPhases > 0 &&
        `The phase of ${counted(arbitraryPhases, 'person', 'people')} is arbitrary: nobody with another genotype shares their haplotypes, so other pairs would fit as well. Do not report those haplotypes; the exported pairs mark them.`,
    ],
  ]
  return messages.flatMap(([code, message]) => (message ? [{ code, message }] : []))
}

export function describeHaplotypes(data: Genotypes, candidates: CandidateHaplotypes, fit: Fit): Findings {
  const { loci } = data
  const { names, alleles, found, estimands } = candidates
  const frequencies = frequenciesAt(fit.point)
  const isSparse = estimands.length === 0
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
