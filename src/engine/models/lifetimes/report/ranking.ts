import type { Fit } from '../../../contract/problem'
import { Refusal } from '../../../result/refusal'
import type { ResultTable, Statement } from '../../../result/result'
import { criteriaColumns, resultTable } from '../../../result/tables'
import { rounded } from '../../../result/words'
import type { Table } from '../../../table/table'
import { distributions, type DistributionName } from '../distributions'
import { studyOf, type Study } from '../study'

interface Entry {
  name: string
  label: string
  parameters: number
  logLikelihood: number
}

/** Every distribution with the same data, covariates and populations, by maximum likelihood. */
export function rankDistributions(study: Study, table: Table, fit: Fit): { table: ResultTable; statement: Statement } {
  const failures: string[] = []
  const entries = (Object.keys(distributions) as DistributionName[]).flatMap((name): Entry[] => {
    const { label } = distributions[name]
    const settings = {
      ...study.settings,
      distribution: name,
      'prior.gamma.shape': undefined,
      'prior.gamma.rate': undefined,
    }
    try {
      const same = name === study.settings.distribution && !study.prior
      const other = same ? study : studyOf(settings, table)
      const run = same ? fit.estimation.best : fit.refit(other.likelihood)
      if (run.outcome === 'converged')
        return [{ name, label, parameters: other.layout.size, logLikelihood: run.last.logLikelihood }]
      failures.push(`${label} is left out: ${run.degeneracy ?? 'it did not converge.'}`)
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      failures.push(`${label} is left out: ${error.message}`)
    }
    return []
  })
  const criterion =
    (penalty: number) =>
    (entry: Entry): number =>
      penalty * entry.parameters - 2 * entry.logLikelihood
  const [aic, bic] = [criterion(2), criterion(Math.log(study.times.sample.observations))]
  entries.sort((first, second) => aic(first) - aic(second))
  const leastBic = Math.min(...entries.map(bic))
  const [best] = entries
  const chosen = entries.find(({ name }) => name === study.settings.distribution)
  const behind =
    chosen && chosen !== best
      ? `; the ${chosen.label} fit shown here is ${rounded(aic(chosen) - aic(best))} behind`
      : ''
  const note = [
    'Lower is better. Δ is the excess over the best; under about 2, the data hardly tell two apart.',
    ...failures,
  ]
  return {
    statement: {
      tone: 'note',
      text: best ? `${best.label} has the lowest AIC${behind}.` : 'No distribution could be ranked.',
    },
    table: resultTable(
      { id: 'distributions', title: 'Distributions ranked', note: note.join(' ') },
      [['name', 'Name', 'name'], ['label', 'Distribution', 'text'], ...criteriaColumns],
      entries.map((one) => [
        one.name,
        one.label,
        one.parameters,
        one.logLikelihood,
        aic(one),
        aic(one) - aic(best),
        bic(one),
        bic(one) - leastBic,
      ]),
    ),
  }
}
