import type { Findings, Fit } from '../../../contract/problem'
import type { Estimand } from '../../../inference/estimand'
import { chiSquareTest } from '../../../inference/tests'
import type { Measurements } from '../../../latent/normal/data'
import { heatMap } from '../../../latent/normal/heat-map'
import { rMeasurements, rPlainNames } from '../../../latent/normal/r-data'
import { hasGaps, pairCounts, type Arranged } from '../../../latent/normal/rows'
import { multiply } from '../../../numeric/matrix'
import { dot, indices, sum } from '../../../numeric/vector'
import type { Warning } from '../../../result/refusal'
import type { ResultTable, Statement, Test } from '../../../result/result'
import { estimatesTable, resultTable, type ColumnSpec } from '../../../result/tables'
import { counted, listed, quoted, rounded } from '../../../result/words'
import { covarianceAt, normalLikelihood } from '../missing/model'
import type { FactorEstimands } from './estimands'
import type { Specification } from './model'
import type { Rotation } from './rotation'
import { parallelAnalysis } from './scree'

const references = [
  'Horn, J. L. (1965). A rationale and test for the number of factors in factor analysis. Psychometrika, 30, 179–185.',
  'Rubin, D. B. and Thayer, D. T. (1982). EM algorithms for ML factor analysis. Psychometrika, 47, 69–76.',
]

export interface Study {
  data: Measurements
  rows: Arranged
  specification: Specification
  estimands: FactorEstimands
  rotation: Rotation
  /** Of the test against an unrestricted covariance. */
  df: number
  count?: string
}

/** `gain` is the log-likelihood by which an unrestricted covariance does better. */
function goodnessOfFit(
  { data, specification, df }: Study,
  gain: number,
): { test: Test; table: ResultTable; statements: Statement[] } {
  const { width, factors } = specification.coordinates
  const count = data.sample.observations
  const ratio = Math.max(0, 2 * gain)
  const bartlett = count - 1 - (2 * width + 5) / 6 - (2 * factors) / 3
  const test = chiSquareTest('Factors suffice', bartlett > 0 ? (ratio * bartlett) / count : NaN, df)
  const rmsea = df > 0 ? Math.sqrt(Math.max(0, ratio - df) / (df * count)) : NaN
  const note =
    'A small p says that more factors are needed. χ² has Bartlett’s correction; RMSEA comes from the uncorrected ratio. RMSEA below about 0.05 is a close fit.'
  const table = resultTable(
    { id: 'goodness-of-fit', title: 'Do the factors suffice?', note },
    [
      ['statistic', 'χ²', 'number'],
      ['df', 'df', 'df'],
      ['p', 'p', 'p'],
      ['likelihoodRatio', 'Uncorrected χ²', 'number'],
      ['rmsea', 'RMSEA', 'fixed'],
    ],
    [[test.statistic, df, test.p, ratio, rmsea]],
  )
  const text =
    test.p === null
      ? 'The model has too few degrees of freedom or rows for a test of fit.'
      : `The test of fit ${test.p < 0.05 ? 'rejects' : 'does not reject'} ${counted(factors, 'factor')} at the 5% level; RMSEA is ${rounded(rmsea, 2)}.`
  return { test, table, statements: [{ tone: 'note', text }] }
}

function heywoodWarning({ data, estimands }: Study, fit: Fit): Warning[] {
  const names = data.names.filter((_, i) => estimands.uniquenesses[i].value(fit.point) === 0)
  if (names.length === 0) return []
  const message = `Heywood case: the uniqueness of ${listed(names.map(quoted))} is zero, as if measured without error. It has no standard error, and the test of fit is approximate. This often means too many factors or too few rows: try fewer factors, or a prior on the uniquenesses.`
  return [{ code: 'boundary', message }]
}

function rCodeOf({ data, rows, specification, rotation, count }: Study): string {
  const { factors } = specification.coordinates
  const fitted = hasGaps(rows)
    ? [rPlainNames, `summary(lavaan::efa(x, nfactors = ${factors}, missing = "ml", rotation = "${rotation}"))`]
    : [`factanal(x, factors = ${factors}, rotation = "${rotation}", control = list(lower = 1e-6))`]
  return [...rMeasurements(data.names, count), ...fitted].join('\n')
}

export function describeFactors(study: Study, fit: Fit): Findings {
  const { data, rows, specification, estimands, rotation } = study
  const { names, scaling, prior, coordinates } = specification
  const { width, factors } = coordinates
  const labels = indices(factors).map((k) => `Factor ${k + 1}`)
  const [loadings, uniquenesses] = [estimands.loadings, estimands.uniquenesses].map(fit.estimatesOf)
  const loading = (column: number, k: number): number | null => loadings[k * width + column].estimate
  const solution = estimands.solutionAt(fit.point)
  const explained = multiply(solution.correlations, solution.factors).map((factor, k) =>
    dot(factor, solution.factors[k]),
  )

  const free = fit.refit(normalLikelihood(rows, { names, scaling }))
  const { best } = fit.estimation
  const testable = free.outcome === 'converged' && best.outcome === 'converged' && !prior
  const goodness = testable ? goodnessOfFit(study, free.last.logLikelihood - best.last.logLikelihood) : undefined
  const perPair = sum(pairCounts(rows).flatMap((counts, i) => counts.slice(0, i))) / ((width * (width - 1)) / 2)
  const scree =
    free.outcome === 'converged'
      ? parallelAnalysis(covarianceAt(free.last.point, width), Math.max(3, Math.round(perPair)), fit.seed)
      : undefined
  const advice = scree
    ? `Parallel analysis suggests ${counted(scree.suggested, 'factor')}.`
    : 'An unrestricted covariance has no maximum on these data, so there is no test of fit or scree plot.'

  const turned = rotation === 'none' || factors === 1 ? 'no rotation' : `${rotation} rotation`
  const detail = (heading: Parameters<typeof estimatesTable>[0], shown: Estimand[]): ResultTable[] =>
    shown.length > 0 ? [estimatesTable(heading, fit.estimatesOf(shown), fit.confidence)] : []
  return {
    subtitle: `${counted(factors, 'factor')} for ${width} columns, ${turned}, ${counted(data.sample.observations, 'row')}`,
    tables: [
      resultTable(
        {
          id: 'loadings',
          title: 'Loadings',
          note: `Standardised${rotation === 'promax' ? ' pattern' : ''} loadings, with ${turned}. A uniqueness is the share of a column’s variance that the factors leave.`,
        },
        [
          ['column', 'Column', 'text'],
          ...labels.map((label, k): ColumnSpec => [`factor[${k + 1}]`, label, 'fixed']),
          ['uniqueness', 'Uniqueness', 'fixed'],
        ],
        names.map((name, i) => [name, ...labels.map((_, k) => loading(i, k)), uniquenesses[i].estimate]),
      ),
      ...detail({ id: 'factor-correlations', title: 'Factor correlations' }, estimands.correlations),
      resultTable(
        { id: 'variance', title: 'Variance explained' },
        [
          ['factor', 'Factor', 'text'],
          ['variance', 'Variance', 'fixed'],
          ['share', 'Share', 'percent'],
          ['cumulative', 'Cumulative', 'percent'],
        ],
        labels.map((label, k) => [label, explained[k], explained[k] / width, sum(explained.slice(0, k + 1)) / width]),
      ),
      ...(goodness ? [goodness.table] : []),
      ...detail(
        { id: 'uniquenesses', title: 'Uniquenesses', section: 'details', note: fit.intervalNote },
        estimands.uniquenesses,
      ),
      ...detail(
        { id: 'loading-intervals', title: 'Loadings with their uncertainty', section: 'details' },
        estimands.loadings,
      ),
      ...(scree ? [scree.table] : []),
    ],
    charts: [heatMap({ id: 'loadings', title: 'Loadings' }, names, labels, loading), ...(scree ? [scree.chart] : [])],
    tests: goodness ? [goodness.test] : [],
    warnings: heywoodWarning(study, fit),
    statements: [...(goodness?.statements ?? []), { tone: 'note', text: advice }],
    methods: `A normal factor model with ${counted(factors, 'factor')} was fitted to ${width} variables, treating the factors as missing data (Rubin and Thayer 1982)${hasGaps(rows) ? ' and using every observed value, with the rest taken to be missing at random' : ''}. Loadings are standardised, with ${turned}. The number of factors was checked by parallel analysis (Horn 1965).`,
    references,
    rCode: rCodeOf(study),
  }
}
