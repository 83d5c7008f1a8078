import type { Likelihood } from '../../em/likelihood'
import { maximise } from '../../em/maximise'
import type { Outcome } from '../../em/run'
import { abilitiesOf, methodNames, whyUnavailable, type FitSettings } from '../../em/settings'
import type { Vector } from '../../numeric/vector'
import type { Chart } from '../../result/chart'
import type { ResultTable } from '../../result/result'
import { resultTable } from '../../result/tables'
import { methodLabels } from '../common-options'
import { shortfalls } from './paths'

const mostIterations = 2000
const outcomes: Record<Outcome, string> = {
  converged: 'Converged',
  'iteration-limit': 'Out of iterations',
  stalled: 'Stalled',
  degenerate: 'Degenerate',
  'impossible-start': 'Could not start',
}

/** Every method that applies, from one start. */
export function compareMethods(
  likelihood: Likelihood,
  start: Vector,
  { seed, tolerance }: FitSettings,
): { chart: Chart; table: ResultTable } {
  const trials = methodNames
    .filter((method) => !whyUnavailable(method, abilitiesOf(likelihood)))
    .map((method) => {
      const started = performance.now()
      const own = method === 'monte-carlo' ? undefined : tolerance
      const run = maximise(likelihood, { method, seed, start, tolerance: own, maxIterations: mostIterations }).best
      return { method, run, milliseconds: performance.now() - started }
    })
  const maximum = Math.max(...trials.map(({ run }) => run.last.value))
  const chart: Chart = {
    id: 'methods',
    title: 'Methods compared',
    section: 'convergence',
    shape: 'wide',
    x: { label: 'Passes over the data', log: true },
    y: { label: 'Log-likelihood still to gain', log: true },
    series: trials.map(({ method, run }, index) => ({
      mark: 'line',
      name: methodLabels[method],
      colour: index,
      points: shortfalls(run, maximum).map(([at, gap]) => [run.trace[at].passes, gap]),
    })),
  }
  const table = resultTable(
    {
      id: 'methods',
      title: 'Methods compared',
      section: 'convergence',
      note: `All from the same start, for at most ${mostIterations} iterations. A pass is any evaluation of the likelihood, its derivatives or the EM map. Times vary from run to run.`,
    },
    [
      ['method', 'Name', 'name'],
      ['label', 'Method', 'text'],
      ['outcome', 'Outcome', 'text'],
      ['logLikelihood', 'Log-likelihood', 'fixed'],
      ['iterations', 'Iterations', 'integer'],
      ['evaluations', 'EM maps', 'integer'],
      ['passes', 'Passes', 'integer'],
      ['milliseconds', 'Time (ms)', 'df'],
    ],
    trials.map(({ method, run, milliseconds }) => [
      method,
      methodLabels[method],
      outcomes[run.outcome],
      run.last.logLikelihood,
      run.trace.length - 1,
      run.evaluations,
      run.passes,
      milliseconds,
    ]),
  )
  return { chart, table }
}
