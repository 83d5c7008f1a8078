import type { Findings, Fit } from '../../../../contract/problem'
import { coefficientsAt } from '../../../../regression/coefficients'
import { hypothesesOf } from '../../../../regression/hypotheses'
import { describeMeans, meansMethod, type MeansReportSettings } from '../../../../regression/means-report'
import { termTests, termTestsTable, termTestStatements } from '../../../../regression/term-tests'
import { rounded } from '../../../../result/words'
import type { CheckedLifetimes, LifetimeData } from '../data'
import { keptCoefficients, marginalMeans } from '../estimands'

type MeansAndTests = Required<Pick<Findings, 'tables' | 'charts' | 'tests' | 'statements' | 'methods'>>

/** What the linear predictor is, and so what its means and their differences are. */
function scaleOf(data: LifetimeData, offset: number): Pick<MeansReportSettings, 'responseName' | 'scaleNotes'> {
  const { logged, location } = data.distribution
  const means = [
    `Means are of the linear predictor, which is ${logged ? 'the location of log time: here, ' : ''}${location}.`,
    data.cure && 'They describe the units that are not cured.',
    data.design.offset && `They include the offset at its mean, ${rounded(offset, 5)}.`,
  ]
  const contrasts = logged
    ? 'Each difference is a log time ratio: its exponential is the first lifetime as a multiple of the second.'
    : 'Each is a difference of means, on the scale of the data.'
  return {
    responseName: logged ? 'Location of log time' : 'Mean',
    scaleNotes: { means: means.filter(Boolean).join(' '), contrasts },
  }
}

/** The marginal means and Wald tests of terms that were asked for. `methods` continues the methods paragraph. */
export function meansAndTests({ data, reference, grids }: CheckedLifetimes, fit: Fit): MeansAndTests {
  const found: MeansAndTests = { tables: [], charts: [], tests: [], statements: [], methods: '' }
  if (!reference) return found
  const { termTests: type = 'none', adjustment = 'tukey' } = data.settings
  const coefficients = coefficientsAt(keptCoefficients(data), fit.point, fit.uncertainty)
  const hypotheses = type === 'none' ? [] : hypothesesOf(reference, type)
  found.statements = termTestStatements(hypotheses, reference.nesting)
  if (type !== 'none' && hypotheses.length > 0) {
    found.tests = termTests(hypotheses, coefficients)
    const table = termTestsTable(found.tests, type, 'covariates')
    const isUndetermined = found.tests.some(({ statistic }, i) => statistic === null && hypotheses[i].rows.length > 0)
    const undetermined = isUndetermined ? ' It is also blank when one of its effects cannot be estimated.' : ''
    found.tables.push({ ...table, note: `Wald tests. ${table.note}${undetermined}` })
    found.methods += ` Terms have type ${type} Wald chi-square tests.`
  }
  for (const grid of grids) {
    const settings = { adjustment, confidence: fit.confidence, ...scaleOf(data, grid.offset) }
    const { tables, chart } = describeMeans(grid, coefficients, settings, fit.estimatesOf(marginalMeans(data, grid)))
    found.tables.push(...tables)
    found.charts.push(chart)
  }
  if (grids.length > 0)
    found.methods += ` ${meansMethod(adjustment)} They are on the scale of the linear predictor, ${data.distribution.location}.`
  return found
}
