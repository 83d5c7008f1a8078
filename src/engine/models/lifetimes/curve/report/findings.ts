import type { Findings, Fit } from '../../../../contract/problem'
import { sum, type Vector } from '../../../../numeric/vector'
import type { Statement } from '../../../../result/result'
import { testsTable } from '../../../../result/tables'
import { counted, rounded } from '../../../../result/words'
import { evaluate } from '../../nonparametric/solver/evaluate'
import { predictedGain } from '../../nonparametric/solver/hybrid'
import { kuhnTuckerTolerance } from '../../nonparametric/solver/maximum'
import { summariseCensoring } from '../../report/censoring'
import { timeRange } from '../../times/intervals/intervals'
import type { CurveData } from '../data'
import { fittedCurves } from '../estimands'
import { mostJumpsWithErrors } from '../information'
import { hazardsAt } from '../likelihood'
import { intervalLogRank, logRank } from '../log-rank'
import { curveChart } from './charts'
import { curveInR } from './r-code'
import { countsTable, curveTable, quantileTable, roundTimes, timesTable } from './tables'
import { riskWarnings } from './warnings'

const kaplan =
  'Kaplan, E. L. and Meier, P. (1958). Nonparametric estimation from incomplete observations. Journal of the American Statistical Association, 53, 457–481.'
const turnbull =
  'Turnbull, B. W. (1976). The empirical distribution function with arbitrarily grouped, censored and truncated data. Journal of the Royal Statistical Society B, 38, 290–295.'

/**
 * Says so where the fit meets the conditions. They are judged at the point reached, before any hazard is set to zero.
 */
function kuhnTuckerStatement({ groups }: CurveData, point: Vector): Statement[] {
  const terms = groups.map(({ innermost }) => innermost.terms)
  const hazards = hazardsAt(terms, point)
  const gain = sum(terms.map((own, index) => predictedGain(own, evaluate(own, hazards[index]))))
  if (!(gain < kuhnTuckerTolerance)) return []
  const text = `The Kuhn-Tucker conditions hold: moving probability to any other time gains nothing (a further step promises ${gain < 1e-12 ? 'under 1e-12' : rounded(gain, 1)}).`
  return [{ tone: 'good', text }]
}

/** `hazards` are those reported, one vector for each group. */
export function curveFindings(data: CurveData, hazards: Vector[], fit: Fit): Findings {
  const { settings, table, times, groups, pooled } = data
  const { group } = settings
  const { lower, upper, entry, cutoff } = times
  const curves = fittedCurves(data, hazards, fit.varianceOf)
  const kaplanMeier = !cutoff && upper.every((time, i) => time === Infinity || time === lower[i])
  const all = { curves, group, kaplanMeier, confidence: fit.confidence }
  const censoring = summariseCensoring(times)
  const from = entry?.reduce((least, time) => Math.min(least, time)) ?? 0
  const quantiles = quantileTable(all, settings.quantiles)
  const survival = timesTable(all, settings.times ?? roundTimes(from, timeRange(times).latest))
  const testable = groups.length > 1 && (kaplanMeier || !(entry ?? cutoff))
  const strictGroups = groups.map(({ strict }) => strict)
  const comparison = testable ? (kaplanMeier ? logRank : intervalLogRank)(pooled, strictGroups) : undefined
  const testNote = kaplanMeier
    ? 'Tests that all groups have one curve. It is most sensitive to proportional hazards, and weak where curves cross.'
    : 'Log-rank scores from the pooled Turnbull curve, with their permutation variance. It assumes that the groups were inspected alike.'
  const errors = kaplanMeier
    ? 'Standard errors are Greenwood’s, and limits are made on log(−log survival).'
    : 'Standard errors come from the observed information, taking the intervals that carry probability as given. They suit a few fixed inspection times, and are only a rough guide where every unit has its own.'
  const notes = [
    ...times.readings,
    from > 0 && `Nobody was watched before ${from}, so the curve is conditional on surviving until then.`,
    cutoff?.every(Number.isFinite) &&
      `Later events could not be seen, so the curve is conditional on an event by ${cutoff.reduce((most, time) => Math.max(most, time))}.`,
    groups.length > 1 &&
      !testable &&
      'There is no log-rank test with a cutoff, or for intervals with late entry. Compare the groups as a covariate of a lifetime distribution.',
    !kaplanMeier &&
      curves.some(({ jumps }) => jumps.length > mostJumpsWithErrors + 1) &&
      `A Turnbull curve of more than ${mostJumpsWithErrors} steps is given without standard errors.`,
  ]
  const estimator = kaplanMeier
    ? 'the product-limit method (Kaplan and Meier 1958)'
    : 'nonparametric maximum likelihood (Turnbull 1976), checked by the Kuhn-Tucker conditions'
  const tested =
    comparison &&
    ` Groups were compared by ${kaplanMeier ? 'the log-rank test' : 'a permutation test on log-rank scores'}.`
  return {
    subtitle: `${kaplanMeier ? 'Kaplan-Meier' : 'Turnbull'} estimate, ${counted(times.sample.observations, 'lifetime')}: ${censoring.mix}`,
    tables: [
      quantiles.table,
      ...(comparison
        ? [testsTable({ id: 'log-rank', title: 'Do the groups differ?', note: testNote }, [comparison.test])]
        : []),
      ...(group === undefined ? [] : [countsTable(all, comparison?.observedMinusExpected)]),
      survival.table,
      censoring.table,
      curveTable(all, errors),
    ],
    charts: [curveChart(all, times.label, from)],
    understood: [...times.levels.keys()],
    tests: comparison ? [comparison.test] : [],
    estimates: [...quantiles.estimates, ...survival.estimates],
    warnings: [...times.warnings, ...curves.flatMap((curve) => riskWarnings(curve, group))],
    statements: [
      ...(kaplanMeier ? [] : kuhnTuckerStatement(data, fit.point)),
      ...notes.flatMap((text): Statement[] => (text ? [{ tone: 'note', text }] : [])),
    ],
    methods: `Survival (${censoring.mix}) was estimated by ${estimator}, ${censoring.assumption}. ${errors}${tested ?? ''}`,
    references: [kaplanMeier ? kaplan : turnbull],
    rCode: kaplanMeier ? curveInR(settings, table, times, fit.confidence) : undefined,
  }
}
