import type { Warning } from '../../../../result/refusal'
import type { ResultTable } from '../../../../result/result'
import { resultTable } from '../../../../result/tables'
import { counted } from '../../../../result/words'
import type { Genotypes } from '../data/genotypes'
import type { HaplotypeSearch } from '../likelihood/solver/search'

/** Searches are stopped early, so log-likelihoods this close are one maximum. */
const sameMaximumTolerance = 0.01

export function describeSearch(
  { logLikelihoods, isVerified, allProposed }: HaplotypeSearch,
  kept: number,
): Pick<Genotypes, 'statements' | 'warnings'> & { table: ResultTable } {
  const highest = Math.max(...logLikelihoods)
  const agreeing = logLikelihoods.filter((logLikelihood) => logLikelihood > highest - sameMaximumTolerance).length
  const searches = logLikelihoods.length
  const keeping = `kept ${counted(kept, 'haplotype')} for the final fit`
  const agreement =
    agreeing === searches ? `all ${searches} reached the same maximum` : `${agreeing} reached that maximum`
  const sentences = [
    searches > 1 ? `The best of ${searches} searches ${keeping}, and ${agreement}.` : `The search ${keeping}.`,
    isVerified && 'The search ended when it found no more to gain by putting pruned haplotypes back.',
    !allProposed && 'People whose missing alleles can be filled in very many ways proposed no haplotypes to put back.',
  ]
  const text = sentences.filter(Boolean).join(' ')
  const warnings: (Warning | false)[] = [
    searches > 1 &&
      agreeing === 1 && {
        code: 'several-maxima',
        message: `Only one of ${searches} searches reached the highest maximum, so a higher one may exist. Rare haplotypes are the least certain. Try more starts, or fewer loci.`,
      },
    !isVerified && {
      code: 'search-unfinished',
      message:
        'Pruned haplotypes were still being put back when the search ended, so the maximum may be higher. Try fewer loci.',
    },
  ]
  return {
    statements: [{ tone: agreeing === searches && isVerified ? 'good' : 'note', text }],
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
