import { chiSquareUpperTail } from '../numeric/distributions'
import type { Test } from '../result/result'

/** A model whose log-likelihood is this far below that of one nested in it is at a local maximum. */
const localMaximumGap = 1e-4
/** A smaller gain is within the tolerance of the two fits. */
const negligibleGain = 1e-8

export function chiSquareTest(name: string, statistic: number, df: number): Test {
  const defined = df > 0 && Number.isFinite(statistic)
  return {
    name,
    statistic: defined ? statistic : null,
    df,
    df2: null,
    p: defined ? chiSquareUpperTail(statistic, df) : null,
  }
}

/** Twice the gain in log-likelihood of a model over one nested in it. NaN where the larger has missed its maximum. */
export function likelihoodRatio(larger: number, nested: number): number {
  const gain = larger - nested
  return gain < -localMaximumGap ? NaN : gain < negligibleGain ? 0 : 2 * gain
}

/** Against the chi-square distribution (Wilks 1938). */
export function likelihoodRatioTest(name: string, larger: number, nested: number, df: number): Test {
  return chiSquareTest(name, likelihoodRatio(larger, nested), df)
}
