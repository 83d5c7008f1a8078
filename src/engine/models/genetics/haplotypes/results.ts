import type { Findings, Fit } from '../../../contract/problem'
import { dot, sum } from '../../../numeric/vector'
import type { Chart } from '../../../result/chart'
import type { Warning } from '../../../result/refusal'
import type { Estimate, ResultTable, Statement } from '../../../result/result'
import { estimatesTable, resultTable } from '../../../result/tables'
import { counted, listed, percent, quoted } from '../../../result/words'
import { describeCalls } from '../calls/report'
import { rivalWarnings } from '../rivals'
import type { Candidates } from './candidates'
import { disequilibrium } from './disequilibrium'
import type { Genotypes, Locus } from './genotypes'
import { frequenciesAt, haplotypeEstimands, mostSparseErrors } from './model'
import { phasesOf, type Phase } from './people'
import type { Search } from './search'

const mostDrawn = 12
/** Searches are stopped early, so heights this close are one maximum. */
const sameHeight = 0.01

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

function lociTable(loci: Locus[], copies: number): ResultTable {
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
  { heights, checked }: Search,
  kept: number,
): Pick<Genotypes, 'statements' | 'warnings'> & { table: ResultTable } {
  const top = Math.max(...heights)
  const agreeing = heights.filter((height) => height > top - sameHeight).length
  const check = checked ? ' No haplotype that was pruned would raise the likelihood.' : ''
  const text = `The best of ${counted(heights.length, 'search', 'searches')} kept ${counted(kept, 'haplotype')} for the final fit, and ${agreeing} reached that height.${check}`
  const warnings: (Warning | false)[] = [
    heights.length > 1 &&
      agreeing === 1 && {
        code: 'several-maxima',
        message: `Only one of ${heights.length} searches reached the highest maximum, so a higher one may exist. Rare haplotypes are the least certain. Try more starts, or fewer loci.`,
      },
    !checked && {
      code: 'search-unfinished',
      message:
        'Pruned haplotypes were still being put back when the search ended, so the maximum may be higher. Try fewer loci.',
    },
  ]
  return {
    statements: [{ tone: agreeing === heights.length && checked ? 'good' : 'note', text }],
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
      heights.map((height, at) => [at + 1, height, top - height]),
    ),
  }
}

function phaseStatements({ people, loci, sample }: Genotypes, phases: Phase[]): Statement[] {
  const sure = dot(
    people,
    phases.map(({ likely, arbitrary }) => Number(!arbitrary && likely[0].chance >= 0.95)),
  )
  const fixed = loci.filter(({ alleles }) => alleles.length === 1).map(({ name }) => quoted(name))
  const texts = [
    `For ${percent(Math.round((1000 * sure) / sample.observations) / 1000)} of people, one pair of haplotypes has a probability of 0.95 or more.`,
    fixed.length > 0 &&
      `Only one allele occurs at ${listed(fixed)}, so disequilibrium with ${fixed.length === 1 ? 'it' : 'them'} is undefined.`,
  ]
  const isSure = sure >= 0.95 * sample.observations
  return texts.flatMap((text, at) => (text ? [{ tone: at === 0 && isSure ? 'good' : 'note', text }] : []))
}

function estimateWarnings({ weights }: Genotypes, estimates: Estimate[], phases: Phase[]): Warning[] {
  const labels = (value: number | null): string[] =>
    estimates.filter(({ estimate }) => estimate === value).map(({ label }) => label)
  const [absent, lost] = [labels(0), labels(null)]
  // No proportion can have a standard deviation above 1/2.
  const vague = estimates.filter(({ standardError }) => (standardError ?? 0) > 0.5).map(({ label }) => label)
  const guessed = sum(weights.filter((_, genotype) => phases[genotype].arbitrary))
  const messages: [string, string | false][] = [
    [
      'boundary',
      absent.length > 0 &&
        `The data need no copy of ${listed(absent, 'or', 3)}, so the estimate is exactly 0 and has no standard error. A profile interval gives an upper limit.`,
    ],
    [
      'not-estimable',
      lost.length > 0 &&
        `The data do not determine the frequencies of ${listed(lost, 'and', 3)}: they can be traded against each other without loss, usually because of missing alleles. The pairs and disequilibrium use one such choice.`,
    ],
    [
      'weakly-determined',
      vague.length > 0 &&
        `The likelihood is nearly flat in ${listed(vague, 'and', 3)}, so the standard errors there mean little. Use profile intervals.`,
    ],
    [
      'arbitrary-phase',
      guessed > 0 &&
        `The phase of ${counted(guessed, 'person', 'people')} is arbitrary: nobody with another genotype shares their haplotypes, so other pairs would fit as well. Do not report those haplotypes; the exported pairs mark them.`,
    ],
  ]
  return messages.flatMap(([code, message]) => (message ? [{ code, message }] : []))
}

export function describeHaplotypes(data: Genotypes, candidates: Candidates, fit: Fit): Findings {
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
    ? ` Haplotypes were chosen by inserting the loci one at a time and pruning unlikely pairs, as the best of ${counted(found.heights.length, 'random start')}; any whose return would raise the likelihood were put back.`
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
        : rivalWarnings(frequenciesAt, fit, 'More people are needed to settle the phase.')),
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
