import { chiSquareTest, likelihoodRatio } from '../../../../inference/tests'
import type { ResultTable, Statement, Test } from '../../../../result/result'
import { resultTable } from '../../../../result/tables'
import { counted, rounded } from '../../../../result/words'
import type { FactorData } from '../data'

/**
 * The likelihood-ratio test against an unrestricted covariance, with Bartlett's correction, from two log-likelihoods.
 */
export function goodnessOfFit(
  { data, factors, df }: FactorData,
  unrestricted: number,
  fitted: number,
): { test: Test; table: ResultTable; statements: Statement[] } {
  const width = data.names.length
  const count = data.sample.observations
  const ratio = likelihoodRatio(unrestricted, fitted)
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
  const untested =
    Number.isNaN(ratio) && df > 0
      ? 'There is no test of fit, because the fit of an unrestricted covariance did not reach its maximum.'
      : 'The model has too few degrees of freedom or rows for a test of fit.'
  const text =
    test.p === null
      ? untested
      : `The test of fit ${test.p < 0.05 ? 'rejects' : 'does not reject'} ${counted(factors, 'factor')} at the 5% level; RMSEA is ${rounded(rmsea, 2)}.`
  return { test, table, statements: [{ tone: 'note', text }] }
}
