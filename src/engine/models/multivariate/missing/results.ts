import type { Findings, Fit } from '../../../contract/problem'
import type { Estimand } from '../../../inference/estimand'
import type { Measurements } from '../../../latent/normal/data'
import { packedIndex } from '../../../latent/normal/gaussian'
import { heatMap } from '../../../latent/normal/heat-map'
import { rMeasurements, rPlainNames } from '../../../latent/normal/r-data'
import { hasGaps, unseenPairs, type Arranged } from '../../../latent/normal/rows'
import { sum } from '../../../numeric/vector'
import type { Warning } from '../../../result/refusal'
import type { ResultTable, Statement, Test } from '../../../result/result'
import { estimatesTable, testsTable } from '../../../result/tables'
import { counted, listed, percent, quoted, rounded } from '../../../result/words'
import type { NormalEstimands } from './estimands'
import { imputationAdvice } from './impute'
import { listwiseTables } from './listwise'
import { distributionAt, normalLikelihood, type Specification } from './model'
import { littleTest, patternChart, patternTable } from './patterns'

const references = [
  'Little, R. J. A. (1988). A test of missing completely at random for multivariate data with missing values. Journal of the American Statistical Association, 83, 1198–1202.',
  'Little, R. J. A. and Rubin, D. B. (2002). Statistical Analysis with Missing Data, 2nd edition. Hoboken: Wiley.',
]

export interface Study {
  data: Measurements
  rows: Arranged
  specification: Specification
  estimands: NormalEstimands
  count?: string
}

/** The test is defined at the ML estimate, whatever the prior. */
function testOfRandomness({ rows, specification }: Study, fit: Fit): Test[] {
  if (!hasGaps(rows)) return []
  const run = specification.prior
    ? fit.refit(normalLikelihood(rows, { ...specification, prior: undefined }))
    : fit.estimation.best
  return run.outcome === 'converged' ? [littleTest(rows, distributionAt(run.last.point, rows.width))] : []
}

function testStatement({ p }: Test): Statement[] {
  if (p === null) return []
  const size = p < 0.001 ? 'p < 0.001' : `p = ${rounded(p, 2)}`
  const finding =
    p < 0.05
      ? `suggests that values are not missing completely at random (${size}), so listwise deletion may be biased.`
      : `finds no clear departure from missing completely at random (${size}).`
  const assumption = 'The estimates assume that missingness depends only on what was observed, which no test can check.'
  return [{ tone: 'note', text: `Little’s test ${finding} ${assumption}` }]
}

function unseenWarning({ rows, data: { names }, specification }: Study): Warning[] {
  const pairs = unseenPairs(rows).map(([i, j]) => `${quoted(names[i])} with ${quoted(names[j])}`)
  if (pairs.length === 0) return []
  const outcome = specification.prior ? 'comes from the prior alone' : 'is not estimable and is left blank'
  const message = `No row has ${listed(pairs, 'or')}, so the covariance of such a pair ${outcome}. Imputations rest on an arbitrary value for it: do not use them to relate those columns.`
  return [{ code: 'not-estimable', message }]
}

export function describeNormal(study: Study, fit: Fit): Findings {
  const { data, rows, specification, estimands } = study
  const { names, sample } = data
  const gaps = sum(rows.patterns.map(({ missing, count }) => missing.length * count))
  const share = percent(Number(rounded(gaps / (sample.observations * names.length))))
  const tests = testOfRandomness(study, fit)
  const table = (heading: Parameters<typeof estimatesTable>[0], shown: Estimand[]): ResultTable =>
    estimatesTable(heading, fit.estimatesOf(shown), fit.confidence)
  const correlations = fit.estimatesOf(estimands.correlations)
  const testNote = 'A small p says that the rows of different patterns differ in their observed means.'
  return {
    subtitle: `${counted(names.length, 'column')}, ${counted(sample.observations, 'row')}, ${counted(gaps, 'missing value')} (${share})`,
    tables: [
      table(
        { id: 'means', title: 'Means and standard deviations', note: `Variances divide by n. ${fit.intervalNote}` },
        [...estimands.means, ...estimands.deviations],
      ),
      table({ id: 'correlations', title: 'Correlations' }, estimands.correlations),
      ...tests.map((test) =>
        testsTable({ id: 'little', title: 'Missing completely at random?', note: testNote }, [test]),
      ),
      patternTable(rows, names),
      ...(gaps > 0 ? listwiseTables(rows, specification, estimands, fit) : []),
      table({ id: 'covariances', title: 'Variances and covariances', section: 'details' }, estimands.covariances),
    ],
    charts: [
      patternChart(rows, names),
      heatMap({ id: 'correlations', title: 'Correlations' }, names.slice(1), names.slice(0, -1), (row, column) =>
        column <= row ? correlations[packedIndex(row, column)].estimate : null,
      ),
    ],
    tests,
    warnings: unseenWarning(study),
    statements: [
      ...tests.flatMap(testStatement),
      ...(gaps > 0 ? [{ tone: 'note' as const, text: imputationAdvice }] : []),
    ],
    methods: `The ${names.length} variables were modelled as multivariate normal from every observed value (${share} were missing), taking the rest to be missing at random (Little and Rubin 2002). The E-step replaces the sums and cross-products of missing values by their conditional expectations.${tests.length > 0 ? ' Missingness completely at random was tested as in Little (1988), with the maximum-likelihood covariance.' : ''}`,
    references: references.slice(tests.length > 0 ? 0 : 1),
    rCode: [
      ...rMeasurements(names, study.count),
      rPlainNames,
      'fit <- lavaan::lavCor(x, missing = "ml", se = "standard", output = "fit")',
      'lavaan::parameterEstimates(fit)',
    ].join('\n'),
  }
}
