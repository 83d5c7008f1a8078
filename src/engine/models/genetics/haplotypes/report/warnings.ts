import { sum } from '../../../../numeric/vector'
import type { Warning } from '../../../../result/refusal'
import type { Estimate } from '../../../../result/result'
import { counted, listed } from '../../../../result/words'
import type { Genotypes } from '../data/genotypes'
import type { PhasePosterior } from './phase'

/** No proportion can have a larger standard deviation. */
const largestStandardError = 0.5

export function estimateWarnings({ weights }: Genotypes, estimates: Estimate[], phases: PhasePosterior[]): Warning[] {
  const labels = (value: number | null): string[] =>
    estimates.filter(({ estimate }) => estimate === value).map(({ label }) => label)
  const [absent, unidentified] = [labels(0), labels(null)]
  const weaklyDetermined = estimates
    .filter(({ standardError }) => (standardError ?? 0) > largestStandardError)
    .map(({ label }) => label)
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
