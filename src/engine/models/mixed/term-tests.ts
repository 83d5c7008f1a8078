import type { Fit } from '../../contract/problem'
import { fUpperTail } from '../../numeric/distributions'
import { apply, cholesky, forwardSolve, gram, multiply, symmetricEigen, transpose } from '../../numeric/matrix'
import { dot, finiteOrNull, sum } from '../../numeric/vector'
import type { Hypothesis, TestType } from '../../regression/hypotheses'
import type { Nesting } from '../../regression/nesting'
import type { ResultTable, Statement, Test } from '../../result/result'
import { testsTable } from '../../result/tables'
import { listed, quoted } from '../../result/words'
import { combination, errorRoot, type Mixed } from './estimands'

/** Fai and Cornelius (1996): the df of the F whose mean is that of the mean of the squared t statistics. */
function pooledDf(dfs: number[]): number {
  if (dfs.every((df) => Math.abs(df - dfs[0]) < 1e-6 * df)) return dfs[0]
  if (dfs.some((df) => df <= 2)) return 2
  const mean = sum(dfs.map((df) => df / (df - 2)))
  return (2 * mean) / (mean - dfs.length)
}

/** An F test of each fixed term, with Satterthwaite's denominator degrees of freedom. */
export function termTests(mixed: Mixed, hypotheses: Hypothesis[], fit: Fit): Test[] {
  const { point } = fit
  const tested = hypotheses.map(({ term, rows }) => {
    const contrasts = multiply(rows, mixed.standardised.fixed.toOriginal)
    const covariance = gram(contrasts.map((weights) => errorRoot(mixed, weights, point)))
    const values = Float64Array.from(contrasts, (weights) => combination(mixed, '', weights).value(point))
    const whitened = forwardSolve(cholesky(covariance), values)
    const axes = symmetricEigen(covariance).vectors.map((axis) => apply(transpose(contrasts), axis))
    return { name: term.name, axes, statistic: finiteOrNull(dot(whitened, whitened) / contrasts.length) }
  })
  // One call, since each costs a pass over the groups per coordinate.
  const estimates = fit.infer(tested.flatMap(({ name, axes }) => axes.map((axis) => combination(mixed, name, axis))))
  return tested.map(({ name, axes, statistic }) => {
    const dfs = estimates.splice(0, axes.length).map(({ df }) => df ?? NaN)
    if (statistic === null) return { name, statistic, df: null, df2: null, p: null }
    const df2 = finiteOrNull(pooledDf(dfs))
    return { name, statistic, df: axes.length, df2, p: df2 === null ? null : fUpperTail(statistic, axes.length, df2) }
  })
}

export function termTestsTable(tests: Test[], type: TestType): ResultTable {
  const meaning =
    type === 'III'
      ? 'Each term is averaged over the factors it interacts with, and taken where such covariates are zero.'
      : 'Each term is adjusted for all the terms that do not contain it, and taken where the covariates it interacts with are zero.'
  const blank =
    type === 'III'
      ? ' A term is blank when its average needs a combination that has no rows, or other terms explain all that it could. Type II tests survive an empty combination.'
      : ' A term is blank when other terms explain all that it could.'
  const note = meaning + (tests.some(({ statistic }) => statistic === null) ? blank : '')
  return testsTable({ id: 'term-tests', title: `Type ${type} tests of fixed effects`, note }, tests)
}

/** Where a test does not say what its name suggests. */
export function termTestStatements(hypotheses: Hypothesis[], nesting: Nesting): Statement[] {
  const nested = nesting.incomplete.map(
    (factor) => `${quoted(factor.name)} is nested in ${listed(nesting.around(factor).map(({ name }) => quoted(name)))}`,
  )
  const texts = hypotheses
    .filter(({ againstZero }) => againstZero)
    .map(
      ({ term }) =>
        `With no intercept, the test of ${quoted(term.name)} asks whether all its means are zero. Keep the intercept to ask whether they differ.`,
    )
  if (nested.length > 0)
    texts.unshift(`${listed(nested)}, so means and tests use only the combinations of their levels that occur.`)
  return texts.map((text) => ({ tone: 'note', text }))
}
