import type { Findings, Fit } from '../../../../contract/problem'
import { difference } from '../../../../numeric/vector'
import { hypothesesOf, type TestType } from '../../../../regression/hypotheses'
import { meanEstimands, type MeansGrid } from '../../../../regression/marginal-means'
import { describeMeans, meansMethod } from '../../../../regression/means-report'
import type { Adjustment } from '../../../../regression/pairwise-contrasts'
import type { ReferenceGrid } from '../../../../regression/reference-grid'
import { termTests, termTestsTable, termTestStatements } from '../../../../regression/term-tests'
import type { Estimate, Statement } from '../../../../result/result'
import { counted, listed, quoted } from '../../../../result/words'
import type { GroupingFactor } from '../../grouping/factor'
import { fittedFixedEffects, fixedCombinations, fixedEstimands } from '../estimands'
import type { LinearMixedModel } from '../likelihood/model'
import { fittedValues, fixedPart, predictEffects } from '../predictions'
import { effectCharts } from './effect-charts'
import { fittedChart } from './fitted-chart'
import { mixedCode } from './r-code'
import { rSquaredEstimates } from './r-squared'
import { randomTestsTable } from './random-tests'
import { residualCharts } from './residual-charts'
import { effectsTable, fixedEffectsTable, varianceComponentsTable, varianceExplainedTable } from './tables'
import { aliasedWarnings, boundaryWarnings, roundingWarnings } from './warnings'

/** What the user asked to have reported. */
export interface MixedReportSettings {
  formula: string
  reference: ReferenceGrid
  testType: TestType
  grids: MeansGrid[]
  adjustment: Adjustment
  randomTests: 'wanted' | 'unwanted' | 'slow'
}

const references = [
  'Laird, N. M. and Ware, J. H. (1982). Random-effects models for longitudinal data. Biometrics, 38, 963–974.',
  'Nakagawa, S. and Schielzeth, H. (2013). A general and simple method for obtaining R² from generalized linear mixed-effects models. Methods in Ecology and Evolution, 4, 133–142.',
  'Satterthwaite, F. E. (1946). An approximate distribution of estimates of variance components. Biometrics Bulletin, 2, 110–114.',
]

/** With fewer, a variance between groups is poorly estimated. */
const fewestGroups = 5

const untested: Statement = {
  tone: 'note',
  text: 'The random terms were not tested, since each test refits the model. Set “Test random terms” to Always to have them.',
}

export function describeMixed(mixed: LinearMixedModel, settings: MixedReportSettings, fit: Fit): Findings {
  const { formula, reference, testType, grids, adjustment, randomTests } = settings
  const { point, confidence } = fit
  const { groupings, response, responseName } = mixed.data
  const { criterion } = mixed.solver
  const fixed = fixedEstimands(mixed)
  const coefficients = fixed.map(({ value }) => value(point))
  const predictions = predictEffects(mixed, point)
  const aliased = aliasedEstimates(mixed)
  const hypotheses = hypothesesOf(reference, testType)
  const fixedEffects = fittedFixedEffects(mixed, fit)
  const tests = termTests(hypotheses, fixedEffects)
  const average = fixedPart(mixed, point)
  const rSquared = rSquaredEstimates(mixed, point, average)
  const fitted = fittedValues(mixed, average, predictions)
  const means = grids.map((grid) => {
    const estimates = fit.estimatesOf(meanEstimands(grid, fixedCombinations(mixed)))
    return describeMeans(grid, fixedEffects, { adjustment, confidence, responseName }, estimates)
  })
  const testsRandom = randomTests === 'wanted' && fit.estimation.best.outcome === 'converged'

  const tables = [
    fixedEffectsTable(mixed, [...fit.estimatesOf(fixed), ...aliased], fit),
    varianceComponentsTable(mixed, fit),
    termTestsTable(tests, testType, 'fixed effects'),
    ...means.flatMap((one) => one.tables),
    ...(testsRandom ? [randomTestsTable(mixed, fit)] : []),
    varianceExplainedTable(mixed, rSquared, fit),
    effectsTable(predictions),
  ]
  const meansSentence = grids.length > 0 ? ` ${meansMethod(adjustment)}` : ''
  const method = criterion === 'REML' ? 'restricted maximum likelihood (REML)' : 'maximum likelihood'
  return {
    subtitle: `${formula}, by ${criterion}`,
    tables: tables.filter(({ rows }) => rows.length > 0),
    charts: [
      fittedChart(mixed, coefficients, predictions, fitted),
      ...means.map(({ chart }) => chart),
      ...residualCharts(mixed, fitted, difference(response, fitted)),
      ...effectCharts(predictions, confidence),
    ],
    tests,
    estimates: [...aliased, ...rSquared],
    warnings: [
      ...boundaryWarnings(mixed, point),
      ...aliasedWarnings(aliased, reference),
      ...roundingWarnings(mixed, point),
    ],
    statements: [
      groupsStatement(groupings),
      ...termTestStatements(hypotheses, reference.nesting),
      ...(randomTests === 'slow' ? [untested] : []),
    ],
    methods:
      `The linear mixed model ${formula} (Laird and Ware 1982) was fitted to ${groupCounts(groupings, String)} by ${method}, ` +
      'with the random effects as the missing data and the fixed effects found by generalised least squares at each step. ' +
      'Fixed effects have generalised least-squares standard errors and Satterthwaite (1946) degrees of freedom. ' +
      (tests.length > 0 ? `Terms have type ${testType} F tests. ` : '') +
      `R² follows Nakagawa and Schielzeth (2013).${meansSentence}`,
    references,
    rCode: mixedCode(mixed.data, { criterion, grids, adjustment, reference, hypotheses, testType }),
  }
}

function groupCounts(groupings: GroupingFactor[], written: (name: string) => string): string {
  return listed(groupings.map(({ name, levels }) => `${counted(levels.length, 'group')} of ${written(name)}`))
}

function groupsStatement(groupings: GroupingFactor[]): Statement {
  const text = `The rows fall in ${groupCounts(groupings, quoted)}.`
  const few = groupings.filter(({ levels }) => levels.length < fewestGroups).map(({ name }) => quoted(name))
  return few.length > 0
    ? {
        tone: 'note',
        text: `${text} With so few groups of ${listed(few)}, the variation between them is poorly estimated.`,
      }
    : { tone: 'good', text }
}

function aliasedEstimates({ data, standardised }: LinearMixedModel): Estimate[] {
  const blank = { estimate: null, standardError: null, lower: null, upper: null, df: null }
  return data.fixed.coefficients
    .filter((_, column) => !standardised.fixed.kept.includes(column))
    .map(({ name }) => ({ name, label: name, ...blank }))
}
