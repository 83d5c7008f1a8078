import type { Fit } from '../../../../contract/problem'
import { informationCriteria } from '../../../../inference/criteria'
import { Refusal } from '../../../../result/refusal'
import type { ResultTable, Statement } from '../../../../result/result'
import { criteriaColumns, resultTable } from '../../../../result/tables'
import { rounded } from '../../../../result/words'
import type { Table } from '../../../../table/table'
import { readLifetimeData, type LifetimeData } from '../data'
import { distributions, type DistributionName } from '../distributions/distributions'
import { lifetimeLikelihood } from '../likelihood/likelihood'

interface Entry {
  name: string
  label: string
  parameters: number
  logLikelihood: number
  aic: number
  bic: number
}

/** Every distribution with the same data, covariates and populations, by maximum likelihood. */
export function rankDistributions(
  data: LifetimeData,
  table: Table,
  fit: Fit,
): { table: ResultTable; statement: Statement } {
  const { observations } = data.times.sample
  const failures: string[] = []
  const entries = (Object.keys(distributions) as DistributionName[]).flatMap((name): Entry[] => {
    const { label } = distributions[name]
    const settings = {
      ...data.settings,
      distribution: name,
      'prior.gamma.shape': undefined,
      'prior.gamma.rate': undefined,
    }
    try {
      const same = name === data.settings.distribution && !data.prior
      const other = same ? data : readLifetimeData(settings, table)
      const run = same ? fit.estimation.best : fit.refit(lifetimeLikelihood(other))
      if (run.outcome === 'converged') {
        const maximum = { parameters: other.layout.size, logLikelihood: run.last.logLikelihood }
        return [
          { name, label, ...maximum, ...informationCriteria({ ...maximum, observations, objective: 'likelihood' }) },
        ]
      }
      failures.push(`${label} is left out: ${run.degeneracy ?? 'it did not converge.'}`)
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      failures.push(`${label} is left out: ${error.message}`)
    }
    return []
  })
  entries.sort((first, second) => first.aic - second.aic)
  const leastBic = Math.min(...entries.map(({ bic }) => bic))
  const [best] = entries
  const chosen = entries.find(({ name }) => name === data.settings.distribution)
  const behind =
    chosen && chosen !== best ? `; the ${chosen.label} fit shown here is ${rounded(chosen.aic - best.aic)} behind` : ''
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
        one.aic,
        one.aic - best.aic,
        one.bic,
        one.bic - leastBic,
      ]),
    ),
  }
}
