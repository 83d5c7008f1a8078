import type { Model } from '../../../contract/model'
import type { Problem } from '../../../contract/problem'
import { fingerprint } from '../../../numeric/hash'
import { guessTimes } from '../times/guess'
import { settlesStars } from '../times/options'
import { readCurveData, type CurveData } from './data'
import { curveLikelihood } from './likelihood'
import { curveOptions } from './options'
import { curveFindings } from './report/findings'

function curveProblem(data: CurveData): Problem {
  const { times, groups } = data
  const likelihood = curveLikelihood(groups.map(({ innermost }) => innermost.terms))
  return {
    likelihood,
    estimands: [],
    sample: times.sample,
    parameters: likelihood.start.length,
    nonparametric: { comparison: 'Compare groups by its log-rank test.' },
    comparability: () => ({ outcome: fingerprint([times.lower, times.upper]), families: [], terms: [] }),
    describe: (fit) => curveFindings(data, likelihood.hazardsOf(fit.point), fit),
  }
}

export const survivalCurve: Model<typeof curveOptions, CurveData> = {
  key: 'survival-curve',
  title: 'Survival curve',
  family: 'Lifetimes',
  settles: settlesStars,
  summary: 'Kaplan-Meier and Turnbull curves, which assume no distribution, with the log-rank test between groups.',
  options: curveOptions,
  guess: guessTimes,
  check: readCurveData,
  build: curveProblem,
}
