import type { Findings, Fit } from '../../contract/problem'
import type { Estimand } from '../../inference/estimand'
import type { Measurements } from '../../latent/normal/measurements'
import { hasMissingCells } from '../../latent/normal/rows'
import { indices, type Vector } from '../../numeric/vector'
import type { ResultTable, Statement } from '../../result/result'
import { estimatesTable, resultTable, type ColumnSpec } from '../../result/tables'
import { counted, rounded } from '../../result/words'
import { histogram, rowCharts, type Lookup } from './charts'
import type { Mixture } from './model'
import type { Form } from './normal'
import { mixtureInR } from './r-code'
import type { RateKind } from './rates'
import { membershipsOf, type Part } from './selection'
import { mixtureWarnings, setAsideGain } from './warnings'

export type Kind = 'normal' | RateKind

export interface Study {
  data: Measurements
  kind: Kind
  form: Form
  mixture: Mixture
  positionOf: Int32Array
  mixtureOf(components: number, form: Form): Mixture
  estimands: Estimand[]
  trials?: Vector
  count?: string
  /** Any inverse-Wishart prior takes its scale from the columns. */
  hasDefaultScale: boolean
}

export function membershipTable({ data, mixture, positionOf }: Study, point: Vector): ResultTable {
  const shares = membershipsOf(mixture, point)
  const each = indices(mixture.family.components).map((k): ColumnSpec => [
    `probability[${k + 1}]`,
    `Probability of ${k + 1}`,
    'fixed',
  ])
  return resultTable(
    { id: 'memberships', title: 'Memberships' },
    [
      ['row', 'Row', 'integer'],
      ['component', 'Component', 'integer'],
      ['uncertainty', 'Uncertainty', 'fixed'],
      ...each,
    ],
    Array.from(positionOf, shares).map((own, at) => [
      data.fileRows[at],
      own.indexOf(Math.max(...own)) + 1,
      1 - Math.max(...own),
      ...own,
    ]),
  )
}

function classificationTable({ rows, family }: Mixture, shares: (place: number) => Vector): ResultTable {
  const tallies = indices(family.components).map(() => ({ count: 0, certainty: 0, doubtful: 0 }))
  rows.weights.forEach((weight, place) => {
    const own = shares(place)
    let best = 0
    for (let k = 1; k < own.length; k++) if (own[k] > own[best]) best = k
    tallies[best].count += weight
    tallies[best].certainty += weight * own[best]
    if (own[best] < 0.8) tallies[best].doubtful += weight
  })
  return resultTable(
    { id: 'classification', title: 'Classification', note: 'Each row is assigned to its likeliest component.' },
    [
      ['component', 'Component', 'integer'],
      ['count', 'Assigned', 'integer'],
      ['certainty', 'Mean probability', 'percent'],
      ['doubtful', 'Less than 80% sure', 'integer'],
    ],
    tallies.map(({ count, certainty, doubtful }, k) => [k + 1, count, certainty / count, doubtful]),
  )
}

function setAsideStatements(fit: Fit): Statement[] {
  const gain = setAsideGain(fit)
  if (!(gain > 0)) return []
  const text = `A maximum ${rounded(gain, 3)} higher in log-likelihood was set aside as spurious: one component was squeezed onto a handful of rows. If those may be a real group, fit with an inverse-Wishart prior.`
  return [{ tone: 'note', text }]
}

export function describeMixture(study: Study, fit: Fit, parts: Part[]): Findings {
  const { data, kind, form, mixture, estimands } = study
  const { components } = mixture.family
  const values = new Map(estimands.map(({ name, value }) => [name, value(fit.point)]))
  const value: Lookup = (key, k, ...columns) =>
    values.get(`${key}[${[k + 1, ...columns.map((j) => data.names[j])].join(', ')}]`) ?? NaN
  const shares = membershipsOf(mixture, fit.point)
  const what =
    counted(components, `${kind === 'poisson' ? 'Poisson' : kind} component`) +
    (kind === 'normal' ? ` with ${form} covariance` : '')
  const [correlations, main] = [true, false].map((wanted) =>
    fit.estimates.filter(({ name }) => name.startsWith('cor[') === wanted),
  )
  const { degeneracy } = fit.estimation.best
  return {
    subtitle: `${what}, ${counted(data.sample.observations, 'observation')}`,
    tables: [
      estimatesTable(
        { id: 'components', title: 'Components', note: `Ordered by the mean of ${data.names[0]}. ${fit.intervalNote}` },
        main,
        fit.confidence,
      ),
      ...(correlations.length > 0
        ? [
            estimatesTable(
              { id: 'correlations', title: 'Correlations within components', section: 'details' },
              correlations,
              fit.confidence,
            ),
          ]
        : []),
      classificationTable(mixture, shares),
      ...parts.flatMap(({ tables }) => tables),
    ],
    charts: [
      ...(degeneracy
        ? []
        : [...data.names.slice(0, 4).map((_, j) => histogram(study, value, j)), ...rowCharts(study, value, shares)]),
      ...parts.flatMap(({ charts }) => charts),
    ],
    tests: parts.flatMap(({ tests = [] }) => tests),
    warnings: mixtureWarnings(study, fit),
    statements: [...setAsideStatements(fit), ...parts.flatMap(({ statements = [] }) => statements)],
    methods: `The data were modelled as a mixture of ${what}, treating each row’s component as missing (McLachlan and Peel 2000)${hasMissingCells(mixture.rows) ? ' and blank cells as missing at random' : ''}.`,
    references: ['McLachlan, G. J. and Peel, D. (2000). Finite Mixture Models. New York: Wiley.'],
    rCode: degeneracy ? undefined : mixtureInR(study, value),
  }
}
