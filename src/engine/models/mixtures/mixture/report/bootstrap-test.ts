import type { Fit } from '../../../../contract/problem'
import { maximise } from '../../../../em/maximise'
import type { Run } from '../../../../em/run'
import { likelihoodRatio } from '../../../../inference/tests'
import { mixtureLikelihood } from '../../../../latent/mixture/likelihood'
import { Random, streams } from '../../../../numeric/random'
import { indices } from '../../../../numeric/vector'
import type { Test } from '../../../../result/result'
import { resultTable } from '../../../../result/tables'
import { simulateRows } from '../../components/rows'
import type { MixtureData } from '../data'
import type { ComparisonSection } from './section'

/** The simulated fits need only place their statistic against the observed one, so they stop early. */
const tolerance = 1e-4
const maxIterations = 300

/** Zero where the larger mixture ended below the smaller, whose maximum it can always match. */
function statisticOf(larger: Run, smaller: Run): number {
  return likelihoodRatio(larger.last.logLikelihood, smaller.last.logLikelihood) || 0
}

/**
 * The parametric bootstrap of the likelihood ratio against one component fewer (McLachlan 1987, Applied Statistics).
 */
export function bootstrapTest({ mixture, family, form }: MixtureData, fit: Fit, replicates: number): ComparisonSection {
  const components = mixture.components.count
  const smaller = { ...mixture, components: family.components(components - 1, form) }
  const [reduced, { best }] = [fit.refit(mixtureLikelihood(smaller)), fit.estimation]
  if (reduced.outcome !== 'converged' || best.outcome !== 'converged')
    return {
      tables: [],
      charts: [],
      statements: [
        { tone: 'warning', text: 'There is no bootstrap test, since one of its two models did not converge.' },
      ],
    }
  const statistic = statisticOf(best, reduced)
  const ratios = indices(replicates).flatMap((index) => {
    const rows = simulateRows(smaller, reduced.last.point, new Random(fit.seed, streams.simulation(index)))
    const runs = [smaller, mixture].map(
      (one) =>
        maximise(mixtureLikelihood({ ...one, data: rows }), {
          method: 'auto',
          seed: fit.seed,
          starts: fit.estimation.runs.length,
          tolerance,
          maxIterations,
        }).best,
    )
    return runs.some(({ degeneracy }) => degeneracy) ? [] : [statisticOf(runs[1], runs[0])]
  })
  const p =
    ratios.length < replicates / 2
      ? null
      : (1 + ratios.filter((ratio) => ratio >= statistic - tolerance).length) / (1 + ratios.length)
  const test: Test = { name: 'Bootstrap likelihood ratio', statistic, df: null, df2: null, p }
  const note = `A small p favours ${components} components. ${replicates - ratios.length} of ${replicates} simulated data sets collapsed and were left out.`
  const heading = { id: 'bootstrap-test', title: `${components} components against ${components - 1}`, note }
  const table = resultTable(
    heading,
    [
      ['statistic', 'Likelihood ratio', 'number'],
      ['replicates', 'Simulations', 'integer'],
      ['p', 'p', 'p'],
    ],
    [[statistic, ratios.length, p]],
  )
  return { tables: [table], charts: [], tests: [test] }
}
