import type { Fit, Problem } from '../../contract/problem'
import { roundingErrorOf } from '../../em/objective'
import type { Run } from '../../em/run'
import { valuesAt, type Estimand } from '../../inference/estimand'
import { extent, indices, thinned } from '../../numeric/vector'
import type { Chart } from '../../result/chart'
import type { ResultTable } from '../../result/result'
import { resultTable, type ColumnSpec } from '../../result/tables'

/** A parameter whose range is below this share of its value has not moved. */
const leastTravel = 1e-9

const mostPaths = 8

/** The iterations to draw: all the early ones, where most changes, then an even spread. */
export function drawnIterations({ trace }: Run): number[] {
  const all = indices(trace.length)
  return [...all.slice(0, 100), ...thinned(all.slice(100), 300)]
}

/** A difference that is only rounding is no gain, and must not read as a fall. */
function gainOver(before: number, after: number): number {
  return Math.abs(after - before) <= roundingErrorOf(after) ? 0 : after - before
}

/** [iteration, log-likelihood still to gain], for a log scale. */
export function shortfalls(run: Run, maximum: number): number[][] {
  return drawnIterations(run).flatMap((at) =>
    gainOver(run.trace[at].value, maximum) > 0 ? [[at, maximum - run.trace[at].value]] : [],
  )
}

/** What the driver moves. Quantities that are solved for at each point, such as fixed effects, merely follow. */
export function iteratedParameters(estimands: Estimand[]): Estimand[] {
  return estimands.filter(({ role, variance }) => role === 'parameter' && !variance)
}

/** The iterations, as three charts and the iteration table. */
export function describePath(problem: Problem, fit: Fit): { charts: Chart[]; table: ResultTable } {
  const run = fit.estimation.best
  const { trace } = run
  const parameters = iteratedParameters(problem.estimands)
  const traced = parameters.slice(0, mostPaths)
  const values = trace.map(({ point }) => valuesAt(traced, point))
  const drawn = drawnIterations(run)
  const objectiveName = problem.prior ? 'Log posterior' : 'Log-likelihood'
  const common = { x: { label: 'Iteration', whole: true, min: 0 }, section: 'convergence' } as const

  const kinds = [...new Set(trace.map(({ step }) => step))]
  const objective: Chart = {
    ...common,
    id: 'log-likelihood',
    title: `${objectiveName} by iteration`,
    y: { label: objectiveName },
    series: [
      { mark: 'line', colour: 'muted', points: drawn.map((at) => [at, trace[at].value]) },
      ...kinds.map((kind, index) => ({
        mark: 'points' as const,
        name: stepLabel(kind),
        colour: index === 0 ? ('ink' as const) : index - 1,
        points: drawn.filter((at) => trace[at].step === kind).map((at) => [at, trace[at].value]),
      })),
    ],
  }
  const gaps = shortfalls(run, run.last.value)
  const distance: Chart = {
    ...common,
    id: 'distance',
    title: 'Distance to the final value',
    caption: 'A straight line is EM’s steady rate; a plunge is acceleration or Newton’s method.',
    y: { label: `${objectiveName} still to gain`, log: true },
    series: [
      { mark: 'line', colour: 0, points: gaps },
      { mark: 'points', colour: 0, points: gaps.slice(0, 40) },
    ],
  }

  // Parameters differ in units, so paths are drawn in standard errors, or as a share of the way where there are none.
  const estimates = fit.estimatesOf(traced)
  const inErrors = estimates.every(({ standardError }) => standardError)
  const paths: Chart = {
    ...common,
    id: 'parameter-paths',
    title: 'Parameter paths',
    caption: parameters.length > mostPaths ? `The first ${mostPaths} of ${parameters.length} parameters.` : undefined,
    shape: 'wide',
    y: { label: inErrors ? 'Standard errors from the estimate' : 'Share of the distance travelled' },
    series: traced.map(({ label }, index) => {
      const final = values[values.length - 1][index]
      const [least, greatest] = extent(values.map((row) => row[index]))
      const travelled = greatest - least > leastTravel * Math.abs(final) ? greatest - least : Infinity
      const unit = inErrors ? (estimates[index].standardError ?? 1) : travelled
      const points = drawn.map((at) => [at, (values[at][index] - final) / unit])
      return {
        mark: 'line',
        name: label,
        colour: index,
        points: points.filter(([, offset]) => Number.isFinite(offset)),
      }
    }),
  }

  const table = resultTable(
    { id: 'iterations', title: 'Iterations', section: 'convergence' },
    [
      ['iteration', 'Iteration', 'integer'],
      ['step', 'Step', 'text'],
      [problem.prior ? 'objective' : 'logLikelihood', objectiveName, 'fixed'],
      ['gain', 'Gain', 'number'],
      ...traced.map(({ name, label }): ColumnSpec => [name, label, 'precise']),
    ],
    trace.map(({ step, value }, at) => [
      at,
      stepLabel(step),
      value,
      at > 0 ? gainOver(trace[at - 1].value, value) : null,
      ...values[at],
    ]),
  )
  if (traced.length === 0) return { charts: gaps.length > 1 ? [objective, distance] : [objective], table }
  return { charts: gaps.length > 1 ? [objective, distance, paths] : [objective, { ...paths, shape: undefined }], table }
}

function stepLabel(kind: string): string {
  if (kind === 'monte-carlo') return 'Monte Carlo'
  if (kind === 'leave-saddle') return 'Off a saddle'
  return kind.replace(/\b(em|px|ecme|icm|squarem)\b|^./g, (part) => part.toUpperCase())
}
