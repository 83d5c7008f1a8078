import type { Findings, Fit } from '../../contract/problem'
import { maximise } from '../../em/maximise'
import { arrange } from '../../latent/normal/arrange/arrange'
import { rowAt } from '../../latent/normal/rows'
import { Random, streams } from '../../numeric/random'
import { indices, sum, type Vector } from '../../numeric/vector'
import type { Test } from '../../result/result'
import { resultTable } from '../../result/tables'
import { counted } from '../../result/words'
import { logWeightsAt } from './family'
import { mixtureLikelihood, type Mixture } from './model'
import type { Form } from './normal'
import type { Study } from './results'
import { drawIndex } from './starts'

export type Part = Pick<Findings, 'tables' | 'charts' | 'tests' | 'statements'>

/** One vector of membership probabilities for each distinct row. */
export function membershipsOf({ rows, family }: Mixture, point: Vector): (place: number) => Vector {
  const { components } = family
  const memberships = new Float64Array(rows.weights.length * components)
  family.expect(rows, point, memberships)
  return (place) => memberships.subarray(place * components, (place + 1) * components)
}

/**
 * The first component with too few rows for a covariance of its own: under two for each parameter, and under five for
 * each dimension that the covariance must span, and one more. Every row informs every entry, so more are not needed.
 */
export function thinComponent(
  { kind }: Study,
  { rows, family }: Mixture,
  form: Form,
  point: Vector,
): number | undefined {
  if (kind !== 'normal' || form === 'equal' || family.prior) return undefined
  const total = sum(rows.weights)
  const fewest = Math.min(2 * family.own, 5 * ((form === 'full' ? rows.width : 1) + 1))
  const at = logWeightsAt(point, family.components).findIndex((value) => total * Math.exp(value) < fewest)
  return at < 0 ? undefined : at
}

export function ranking(study: Study, fit: Fit, most: number, forms: Form[]): Part {
  const ranked = forms
    .flatMap((form) =>
      indices(most).map((index) => {
        const components = index + 1
        const mixture = study.mixtureOf(components, form)
        const own = components === study.mixture.family.components && form === study.form
        const { last, outcome } = own ? fit.estimation.best : fit.refit(mixtureLikelihood(mixture))
        const shares = membershipsOf(mixture, last.point)
        const logLikelihood = outcome === 'converged' ? last.logLikelihood : NaN
        const bic = last.point.length * Math.log(study.data.sample.observations) - 2 * logLikelihood
        const icl =
          bic - 2 * sum(mixture.rows.weights.map((weight, place) => weight * Math.log(Math.max(...shares(place)))))
        const status = outcome === 'converged' ? '' : outcome === 'degenerate' ? 'Collapsed' : 'Not converged'
        const thin = thinComponent(study, mixture, form, last.point) !== undefined
        return { components, form, parameters: last.point.length, logLikelihood, bic, icl, status, thin }
      }),
    )
    .sort((first, second) => (first.bic || Infinity) - (second.bic || Infinity))
  const sound = ranked.filter(({ status }) => !status)
  const formName = (form: Form): string => (study.kind === 'normal' ? form : study.kind)
  const choice = (key: 'bic' | 'icl'): string => {
    const { components, form, thin } = sound.reduce((best, other) => (other[key] < best[key] ? other : best))
    const named = counted(components, 'component') + (forms.length > 1 ? ` with ${form} covariance` : '')
    return thin ? `${named} (which may be spurious)` : named
  }
  const line = (form: Form, key: 'bic' | 'icl'): number[][] =>
    sound
      .filter((one) => one.form === form)
      .map((one) => [one.components, one[key]])
      .sort(([first], [second]) => first - second)
  const note =
    'Lower is better. ICL adds to BIC a penalty for overlap. A maximum may be spurious when a component rests on very few rows. A fit that collapsed is not ranked; a prior prevents that, and the criteria are then taken at the posterior mode.'
  return {
    tables: [
      resultTable(
        { id: 'selection', title: 'Models ranked by BIC', note },
        [
          ['components', 'Components', 'integer'],
          ['form', 'Form', 'text'],
          ['parameters', 'Parameters', 'integer'],
          ['logLikelihood', 'Log-likelihood', 'fixed'],
          ['bic', 'BIC', 'fixed'],
          ['icl', 'ICL', 'fixed'],
          ['status', 'Note', 'text'],
        ],
        ranked.map((one) => [
          one.components,
          formName(one.form),
          one.parameters,
          one.logLikelihood,
          one.bic,
          one.icl,
          one.status || (one.thin ? 'May be spurious' : ''),
        ]),
      ),
    ],
    charts: (sound.length > 0 ? (['bic', 'icl'] as const) : []).map((key) => ({
      id: key,
      title: `${key.toUpperCase()} by number of components`,
      x: { label: 'Components', whole: true },
      y: { label: `${key.toUpperCase()} (lower is better)` },
      series: forms.flatMap((form, colour) =>
        (['line', 'points'] as const).map((mark) => ({ mark, name: formName(form), colour, points: line(form, key) })),
      ),
    })),
    statements:
      sound.length > 0
        ? [
            {
              tone: 'note',
              text: `BIC prefers ${choice('bic')}, and ICL ${choice('icl')}. The estimates are for the model chosen in the form.`,
            },
          ]
        : [],
  }
}

/** New rows from the fitted mixture, with the same gaps and trials. */
function simulate({ rows, family }: Mixture, point: Vector, random: Random): Mixture['rows'] {
  const draw = family.sampler(point)
  const weights = logWeightsAt(point, family.components).map(Math.exp)
  const drawn = rows.patterns.flatMap(({ missing, first, end }) =>
    indices(end - first).flatMap((at) =>
      indices(rows.weights[first + at]).map(() =>
        draw(drawIndex(weights, random), rowAt(rows, first + at), random).map((value, j) =>
          missing.includes(j) ? NaN : value,
        ),
      ),
    ),
  )
  const columns = indices(rows.width).map((j) => Float64Array.from(drawn, (row) => row[j]))
  return arrange(
    columns,
    columns[0].map(() => 1),
    { centres: columns.map(() => 0), scales: columns.map(() => 1) },
    true,
  )
}

/** McLachlan's parametric bootstrap of the likelihood ratio against one component fewer. */
export function bootstrapTest({ mixture, mixtureOf, form }: Study, fit: Fit, replicates: number): Part {
  const { components } = mixture.family
  const smaller = mixtureOf(components - 1, form)
  const [reduced, { best }] = [fit.refit(mixtureLikelihood(smaller)), fit.estimation]
  if (reduced.outcome !== 'converged' || best.outcome !== 'converged')
    return {
      tables: [],
      charts: [],
      statements: [
        { tone: 'warning', text: 'There is no bootstrap test, since one of its two models did not converge.' },
      ],
    }
  const statistic = Math.max(0, 2 * (best.last.logLikelihood - reduced.last.logLikelihood))
  const ratios = indices(replicates).flatMap((index) => {
    const rows = simulate(smaller, reduced.last.point, new Random(fit.seed, streams.simulation(index)))
    const runs = [smaller, mixture].map(
      (one) =>
        maximise(mixtureLikelihood({ ...one, rows }), {
          method: 'auto',
          seed: fit.seed,
          starts: fit.estimation.runs.length,
          tolerance: 1e-4,
          maxIterations: 300,
        }).best,
    )
    return runs.some(({ degeneracy }) => degeneracy)
      ? []
      : [Math.max(0, 2 * (runs[1].last.logLikelihood - runs[0].last.logLikelihood))]
  })
  const p =
    ratios.length < replicates / 2
      ? null
      : (1 + ratios.filter((ratio) => ratio >= statistic - 1e-4).length) / (1 + ratios.length)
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
