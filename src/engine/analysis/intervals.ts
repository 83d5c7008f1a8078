import type { IntervalMethod, Problem } from '../contract/problem'
import { summariseReplicates } from '../inference/bootstrap'
import type { Uncertainty } from '../inference/covariance'
import { isAtBound, onWorkingScale, ratioOf, type Estimand } from '../inference/estimand'
import { profilesOf, type Profile } from '../inference/profile'
import type { VarianceOf } from '../inference/reduced-information'
import { waldEstimates } from '../inference/wald'
import { criticalValue } from '../numeric/distributions'
import { extent, finiteOrNull, type Vector } from '../numeric/vector'
import type { Chart } from '../result/chart'
import type { Warning } from '../result/refusal'
import type { Estimate } from '../result/result'
import { counted, listed, percent, quoted } from '../result/words'
import type { Table } from '../table/table'
import { runHere, type Host } from './host'
import type { Request } from './parse'

export interface Intervals {
  estimates: Estimate[]
  method: IntervalMethod
  /** How they were made, as a sentence. */
  note: string
  charts: Chart[]
  warnings: Warning[]
}

export interface Solved {
  request: Request
  table: Table
  problem: Problem
  point: Vector
  converged: boolean
  uncertainty?: Uncertainty
  varianceOf: VarianceOf
}

const mostProfileCharts = 8
const fewestToResample = 20

export async function intervalsOf(solved: Solved, host: Host): Promise<Intervals> {
  const { problem, point, uncertainty, varianceOf, converged } = solved
  const { intervals, confidence } = solved.request.settings
  problem.alignLabels?.(point)
  const wald = waldEstimates(problem.estimands, point, uncertainty, confidence, varianceOf)
  if (intervals === 'bootstrap' && converged) return bootstrapIntervals(solved, wald, host)
  if (intervals === 'profile' && converged && uncertainty) return profileIntervals(solved, wald, uncertainty)
  const message = `The ${intervals} intervals need a converged fit, so Wald intervals are shown instead.`
  return {
    estimates: wald,
    method: 'wald',
    note: 'Wald intervals, on a scale that respects each quantity’s bounds.',
    charts: [],
    warnings: intervals === 'wald' ? [] : [{ code: 'intervals-unavailable', message }],
  }
}

function hasInterval(estimand: Estimand, { estimate }: Estimate): boolean {
  return estimand.role !== 'statistic' && estimate !== null
}

function profileIntervals({ problem, point, request }: Solved, wald: Estimate[], uncertainty: Uncertainty): Intervals {
  const { confidence } = request.settings
  const charts: Chart[] = []
  const [open, surpassed]: string[][] = [[], []]
  // A restricted likelihood does not depend on the quantities that it integrates out.
  const isIntegrated = (estimand: Estimand): boolean => Boolean(estimand.variance && problem.restricted)
  const profiled = problem.estimands.filter(
    (estimand, index) => hasInterval(estimand, wald[index]) && !isIntegrated(estimand) && !estimand.jumps,
  )
  const profiles = profilesOf(problem.likelihood, profiled.map(onWorkingScale), point, uncertainty, confidence)
  const estimates = problem.estimands.map((estimand, index) => {
    const profile: Profile | undefined = profiles[profiled.indexOf(estimand)]
    if (!profile) return wald[index]
    const [lower, upper] = profile.limits.map(estimand.logValue ? ratioOf : finiteOrNull)
    const isOpen = [lower, upper].some((limit, side) => limit === null && !Number.isFinite(profile.limits[side]))
    if (profile.surpassed) surpassed.push(quoted(estimand.label))
    else if (isOpen) open.push(quoted(estimand.label))
    if (estimand.role === 'parameter' && profile.curve.length > 2 && charts.length < mostProfileCharts)
      charts.push(profileChart(estimand, profile, confidence))
    return { ...wald[index], lower, upper }
  })
  const message = `No profile limit was found on one side for ${listed(open)}, so it is left blank: the data may not bound it.`
  const higher = `Profiling ${listed(surpassed)} found a higher likelihood than the fit’s, so the fit is only a local maximum, and limits on that side are left blank. Try more starts, or a simpler model.`
  const exception = problem.estimands.some(isIntegrated)
    ? ', except for fixed effects under REML, which keep t intervals'
    : problem.estimands.some(({ jumps }) => jumps)
      ? ', except for what depends on the rotation, which keeps Wald intervals'
      : ''
  return {
    estimates,
    method: 'profile',
    note: `Profile-${problem.prior ? 'posterior' : 'likelihood'} intervals${exception}.`,
    charts,
    warnings: [
      ...(surpassed.length > 0 ? [{ code: 'higher-point', message: higher }] : []),
      ...(open.length > 0 ? [{ code: 'open-interval', message }] : []),
    ],
  }
}

function profileChart({ name, label }: Estimand, { curve, limits }: Profile, confidence: number): Chart {
  const cut = -(criticalValue(confidence) ** 2) / 2
  const shown = curve.filter(([value, fall]) => Number.isFinite(value) && fall < -4 * cut)
  const crossings = limits.filter(
    (limit) => shown.some(([value]) => value < limit) && shown.some(([value]) => value > limit),
  )
  const points = [...shown.map(([value, fall]) => [value, -fall]), ...crossings.map((limit) => [limit, cut])]
  return {
    id: `profile-${name}`,
    title: `Profile: ${label}`,
    x: { label },
    y: { label: 'Log-likelihood less its maximum', max: 0 },
    series: [
      { mark: 'line', name: 'Profile', colour: 0, points: points.sort((first, second) => first[0] - second[0]) },
      {
        mark: 'line',
        name: `${percent(confidence)} cut-off`,
        colour: 'muted',
        dashed: true,
        points: extent(shown.map(([value]) => value)).map((value) => [value, cut]),
      },
      { mark: 'points', colour: 1, points: crossings.map((limit) => [limit, cut]) },
    ],
  }
}

function smallSampleWarnings({ simulate, sample }: Problem): Warning[] {
  if (simulate || sample.observations >= fewestToResample) return []
  const message = `Resamples of only ${counted(sample.observations, 'observation')} vary too little, so the bootstrap intervals are likely too narrow. Use profile intervals.`
  return [{ code: 'small-bootstrap', message }]
}

async function bootstrapIntervals(
  { problem, point, request, table }: Solved,
  wald: Estimate[],
  host: Host,
): Promise<Intervals> {
  const { confidence, replicates: count = 0 } = request.settings
  const job = {
    kind: 'bootstrap',
    analysis: request.analysis,
    table,
    maximum: point,
    count,
    first: 0,
    stride: 1,
  } as const
  let done = 0
  const onReplicate = (): void => host.onProgress?.({ stage: 'bootstrap', fraction: ++done / count })
  const fitted = (await (host.share ?? runHere)(job, onReplicate)).filter((values) => values !== undefined)

  const patchy: string[] = []
  const estimates = problem.estimands.map((estimand, index): Estimate => {
    if (!hasInterval(estimand, wald[index])) return wald[index]
    const values = fitted.map((replicate) => replicate[index]).filter(Number.isFinite)
    if (values.length < 0.99 * fitted.length) patchy.push(quoted(estimand.label))
    const summary = summariseReplicates(values, confidence)
    // Resampling cannot produce what was never seen, so no spread on a bound is not certainty.
    const stuck = summary.standardError === 0 && isAtBound(estimand, values[0])
    if (values.length < count / 2 || stuck) return { ...wald[index], standardError: null, lower: null, upper: null }
    return { ...wald[index], ...summary }
  })
  const failed = count - fitted.length
  const problems = [
    failed > 0 &&
      `${counted(failed, 'resample')} of ${count} had no maximum and ${failed === 1 ? 'was' : 'were'} left out, so the intervals may be too narrow.`,
    patchy.length > 0 &&
      `${listed(patchy)} could not be computed in some resamples, which were left out for ${patchy.length === 1 ? 'it' : 'them'}.`,
  ]
  const kind = problem.simulate ? 'parametric' : 'nonparametric'
  return {
    estimates,
    method: 'bootstrap',
    note: `Standard errors and percentile intervals from a ${kind} bootstrap of ${counted(fitted.length, 'resample')}.`,
    charts: [],
    warnings: [
      ...problems.flatMap((message) => (message ? [{ code: 'bootstrap-failures', message }] : [])),
      ...smallSampleWarnings(problem),
    ],
  }
}
