import type { Findings, Fit } from '../../../../contract/problem'
import { isAtBound, valueAt } from '../../../../inference/estimand'
import { difference, finiteOrNull, norm, type Vector } from '../../../../numeric/vector'
import { hypothesesOf, type TestType } from '../../../../regression/hypotheses'
import { meanEstimands, type MeansGrid } from '../../../../regression/marginal-means'
import { describeMeans, meansMethod } from '../../../../regression/means-report'
import type { Adjustment } from '../../../../regression/pairwise-contrasts'
import type { ReferenceGrid } from '../../../../regression/reference-grid'
import { termTests, termTestsTable, termTestStatements } from '../../../../regression/term-tests'
import type { Warning } from '../../../../result/refusal'
import type { Estimate, ResultTable, Statement } from '../../../../result/result'
import { estimatesTable, resultTable, type ColumnSpec } from '../../../../result/tables'
import { counted, listed, quoted } from '../../../../result/words'
import { blockOf } from '../likelihood/solver/blocks'
import { effectCharts, fittedChart } from './fitted-chart'
import { residualCharts } from './residual-charts'
import type { Grouping } from '../data/read'
import { fittedFixedEffects, fixedCombinations, fixedEstimands, varianceEstimands, type Mixed } from '../estimands'
import { determination, intraclassEstimands } from './r-squared'
import { fittedValues, fixedPart, predictEffects, type Prediction } from '../predictions'
import { mixedCode } from './r-code'
import { randomTestsTable } from './random-tests'

/** What the user asked to have reported. */
export interface Wishes {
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

/** In residual SDs. */
const steepestSpread = 2000

const untested: Statement = {
  tone: 'note',
  text: 'The random terms were not tested, since each test refits the model. Set “Test random terms” to Always to have them.',
}

export function describeMixed(mixed: Mixed, wishes: Wishes, fit: Fit): Findings {
  const { formula, reference, testType, grids, adjustment, randomTests } = wishes
  const { point, confidence, intervalNote } = fit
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
  const explained = determination(mixed, point, average)
  const fitted = fittedValues(mixed, average, predictions)
  const means = grids.map((grid) => {
    const estimates = fit.estimatesOf(meanEstimands(grid, fixedCombinations(mixed)))
    return describeMeans(grid, fixedEffects, { adjustment, confidence, responseName }, estimates)
  })
  const testsRandom = randomTests === 'wanted' && fit.estimation.best.outcome === 'converged'

  const fixedNote = `Degrees of freedom are Satterthwaite’s. ${intervalNote}${referenceNote(mixed)}`
  const explainedNote =
    'The ICC is the groups’ share of the variance that the fixed effects leave, averaged over the rows when slopes vary. ' +
    'Marginal R² is the share of all variance due to the fixed effects, and conditional R² adds the groups’.'
  const tables = [
    estimatesTable(
      { id: 'fixed-effects', title: 'Fixed effects', note: fixedNote },
      [...fit.estimatesOf(fixed), ...aliased],
      confidence,
      true,
    ),
    estimatesTable(
      { id: 'variance-components', title: 'Variance components', note: intervalNote },
      fit.estimatesOf(varianceEstimands(mixed)),
      confidence,
    ),
    termTestsTable(tests, testType, 'fixed effects'),
    ...means.flatMap((one) => one.tables),
    ...(testsRandom ? [randomTestsTable(mixed, fit)] : []),
    estimatesTable(
      { id: 'variance-explained', title: 'Variance explained', note: explainedNote },
      [...fit.estimatesOf(intraclassEstimands(mixed)), ...explained],
      confidence,
    ),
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
    estimates: [...aliased, ...explained],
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

function referenceNote({ data }: Mixed): string {
  const contrasted = data.fixed.terms.flatMap((term) => term.variables.filter((_, i) => term.contrasted[i]))
  const factors = [...new Set(contrasted)]
  const references = factors.flatMap(({ name, levels, ordered }) => (ordered ? [] : `${name} = ${levels?.[0]}`))
  const trends = factors.flatMap(({ name, levels, ordered }) =>
    ordered ? ` The trends of ${name} take ${levels?.join(' < ')} as evenly spaced.` : [],
  )
  return (references.length > 0 ? ` Reference levels: ${references.join(', ')}.` : '') + trends.join('')
}

function groupCounts(groupings: Grouping[], written: (name: string) => string): string {
  return listed(groupings.map(({ name, levels }) => `${counted(levels.length, 'group')} of ${written(name)}`))
}

function groupsStatement(groupings: Grouping[]): Statement {
  const text = `The rows fall in ${groupCounts(groupings, quoted)}.`
  const few = groupings.filter(({ levels }) => levels.length < 5).map(({ name }) => quoted(name))
  return few.length > 0
    ? {
        tone: 'note',
        text: `${text} With so few groups of ${listed(few)}, the variation between them is poorly estimated.`,
      }
    : { tone: 'good', text }
}

function aliasedEstimates({ data, standardised }: Mixed): Estimate[] {
  const blank = { estimate: null, standardError: null, lower: null, upper: null, df: null }
  return data.fixed.coefficients
    .filter((_, column) => !standardised.fixed.kept.includes(column))
    .map(({ name }) => ({ name, label: name, ...blank }))
}

function aliasedWarnings(aliased: Estimate[], { nesting }: ReferenceGrid): Warning[] {
  if (aliased.length === 0) return []
  const [verb, subject] = aliased.length === 1 ? ['was', 'it is'] : ['were', 'each is']
  const names = listed(aliased.map(({ name }) => quoted(name)))
  const message = `${names} ${verb} dropped, because ${subject} a combination of earlier columns or has no rows. The other coefficients take up whatever it would explain.`
  const nested =
    ' With a nested factor, the outer factor’s coefficients compare single inner levels. To compare its own levels, read the tests of terms and ask for its marginal means.'
  return [{ code: 'aliased', message: message + (nesting.incomplete.length > 0 ? nested : '') }]
}

/** Only the lead is eliminated by rotations. The others' cross-products lose digits as the square of their spread. */
function roundingWarnings({ solver, coordinates }: Mixed, point: Vector): Warning[] {
  const relative = coordinates.relative(point)
  const steep = solver.reduced.others.filter((part) =>
    blockOf(relative, part).some((row) => norm(row) > steepestSpread),
  )
  if (steep.length === 0) return []
  const names = listed(steep.map(({ grouping }) => quoted(grouping.name)))
  const message = `The groups of ${names} differ by thousands of residual SDs, so rounding may spoil standard errors and degrees of freedom. Groups so far apart gain nothing from pooling: fit them as fixed effects.`
  return [{ code: 'rounding', message }]
}

/** A singular D shows as a zero on the diagonal of Λ, even where no single variance or correlation is at its bound. */
function boundaryWarnings(mixed: Mixed, point: Vector): Warning[] {
  const relative = mixed.coordinates.relative(point)
  const singular = mixed.solver.reduced.parts.filter((part) => blockOf(relative, part).some((row, i) => row[i] === 0))
  if (singular.length === 0) return []
  const bound = varianceEstimands(mixed).filter((estimand) => isAtBound(estimand, valueAt(estimand, point)))
  const unnamed = singular.filter(({ grouping }) => !bound.some(({ name }) => name.includes(`[${grouping.name}, `)))
  const fact = listed([
    ...bound.map((estimand) => `${quoted(estimand.label)} is exactly ${valueAt(estimand, point)}`),
    ...unnamed.map(
      ({ grouping }) => `one random effect of ${quoted(grouping.name)} is an exact combination of the others`,
    ),
  ])
  const zeros = bound.filter((estimand) => valueAt(estimand, point) === 0)
  const advice = [
    zeros.length > 0 &&
      'Where an SD is 0, the groups differ no more than chance would make them, and removing that random effect gives the same fit.',
    (zeros.length < bound.length || unnamed.length > 0) &&
      'The data cannot tell these random effects apart. Try uncorrelated effects (||), or drop a random slope.',
  ]
    .filter(Boolean)
    .join(' ')
  const caveat = 'Standard errors take the boundary as known; profile or bootstrap intervals do not.'
  return [{ code: 'boundary', message: `The fit is singular: ${fact}. ${advice} ${caveat}` }]
}

function effectsTable(predictions: Prediction[]): ResultTable {
  const note = 'The mean and standard deviation of each effect given the data, with the estimates taken as known.'
  const table = resultTable(
    { id: 'random-effects', title: 'Predicted random effects', section: 'details', note },
    [
      ['group', 'Group', 'text'],
      ['level', 'Level', 'text'],
      ['term', 'Term', 'text'],
      ['estimate', 'Prediction', 'estimate'],
      ['sd', 'Conditional SD', 'error'],
    ],
    [],
  )
  // There may be a million rows, so they are made in place and not copied.
  for (const { grouping, name, means, deviations } of predictions)
    grouping.levels.forEach((level, i) =>
      table.rows.push([grouping.name, level, name, finiteOrNull(means[i]), finiteOrNull(deviations[i])]),
    )
  return table
}

export function residualsTable(mixed: Mixed, { point }: Fit): ResultTable {
  const { table, sample, groupings, response } = mixed.data
  const fitted = fittedValues(mixed, fixedPart(mixed, point), predictEffects(mixed, point))
  const residuals = difference(response, fitted)
  return resultTable(
    { id: 'residuals', title: 'Fitted values and residuals' },
    [
      ['row', 'Row', 'integer'],
      ...groupings.map(({ name }): ColumnSpec => [`level[${name}]`, name, 'text']),
      ['observed', 'Observed', 'precise'],
      ['fitted', 'Fitted', 'precise'],
      ['residual', 'Residual', 'precise'],
    ],
    Array.from(sample.rows, (row, i) => [
      table.fileRows[row],
      ...groupings.map(({ levels, codes }) => levels[codes[i]]),
      response[i],
      fitted[i],
      residuals[i],
    ]),
  )
}
