import type { Fit } from '../../../../contract/problem'
import { extent, grid, thinned } from '../../../../numeric/vector'
import type { Chart, Series } from '../../../../result/chart'
import { counted, percent } from '../../../../result/words'
import type { Scenario } from '../../covariates/scenarios'
import type { CurveJump } from '../../nonparametric/estimate'
import { lifelineChart } from '../../report/censoring'
import { curveSeries, mostJumpsDrawn } from '../../report/step-curve'
import { timeRange } from '../../times/intervals/intervals'
import type { LifetimeData } from '../data'
import { quantileOf } from '../distributions/standard'
import { fittedDistributionAt, type FittedDistribution } from '../fitted-distribution'
import { drawnRows, mostRowsDrawn, observedCurve, residualCurve } from './observed'

/** A scenario as it is drawn. */
interface DrawnScenario {
  name: string
  colour: number
  fittedAt: ReturnType<typeof fittedDistributionAt>
  jumps: CurveJump[]
  /** The times that its rows span. */
  from: number
  to: number
}

const mostScenariosDrawn = 6
const logCumulativeHazard = (fitted: FittedDistribution, time: number): number => Math.log(-fitted.logSurvival(time))

/** A curve with its pointwise band, found on the scale of `linear` and mapped back by the monotone `shown`. */
function bandedCurve(
  fit: Fit,
  { name, colour, fittedAt }: DrawnScenario,
  times: number[],
  linear: (fitted: FittedDistribution, time: number) => number,
  shown: (value: number) => number,
): Series[] {
  const estimates = fit.infer(
    times.map((time) => ({ name: '', label: '', role: 'derived', value: (point) => linear(fittedAt(point), time) })),
  )
  const pointsOf = (keys: ('estimate' | 'lower' | 'upper')[]): number[][] =>
    times
      .map((time, i) => [time, ...keys.map((key) => shown(estimates[i][key] ?? NaN)).sort((low, high) => low - high)])
      .filter((point) => point.every(Number.isFinite))
  return [
    { mark: 'band', colour, points: pointsOf(['lower', 'upper']) },
    { mark: 'line', name, colour, points: pointsOf(['estimate']) },
  ]
}

/** Any less is 0 but for rounding, and has no place on a log scale. */
const leastSurvivalPlotted = 1e-9

/** Where a jump is compared with the fit: at an exact time, halfway down it; after an interval, at its foot. */
function plottingPositions(jumps: CurveJump[]): number[][] {
  const positions = jumps.map(({ from, to, before, survival }) => [
    to,
    from === to ? (before + survival) / 2 : survival,
  ])
  return thinned(positions, mostJumpsDrawn).filter(([, survival]) => survival > leastSurvivalPlotted && survival < 1)
}

const probabilityTicks = [1e-5, 1e-4, 0.001, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999, 0.9999]

/** On these axes the distribution is a straight line. */
function probabilityPlot(
  { distribution, single, times }: LifetimeData,
  fit: Fit,
  drawnScenarios: DrawnScenario[],
  about: string,
): Chart[] {
  const { logged, label } = distribution
  const { standard } = drawnScenarios[0].fittedAt(fit.point).populations[0]
  const ordinate = (failed: number): number => (failed > 0 && failed < 1 ? quantileOf(standard, failed) : NaN)
  const marks = drawnScenarios.map(({ jumps }) =>
    plottingPositions(jumps).map(([time, survival]) => [time, ordinate(1 - survival)]),
  )
  const [first, last] = extent(marks.flat().map(([time]) => time))
  if (!(last > first)) return []
  const along = logged ? grid(Math.log(first / 1.2), Math.log(last * 1.2), 40).map(Math.exp) : grid(first, last, 40)
  const series = drawnScenarios.flatMap((drawnScenario, index): Series[] => [
    ...bandedCurve(fit, drawnScenario, along, logCumulativeHazard, (value) => ordinate(-Math.expm1(-Math.exp(value)))),
    { mark: 'points', colour: drawnScenario.colour, points: marks[index] },
  ])
  const [low, high] = extent(marks.flat().map(([, place]) => place))
  const [min, max] = [low - 0.25 * (high - low) - 0.1, high + 0.15 * (high - low) + 0.1]
  const ticks = probabilityTicks.map((share) => ({ at: ordinate(share), label: percent(share) }))
  return [
    {
      id: 'probability',
      title: `${label} probability plot`,
      caption: `Points from the nonparametric curve should follow the fitted ${single ? 'straight line' : 'curve'}.${about}`,
      x: { label: times.label, log: logged },
      y: { label: 'Share with the event', min, max, ticks: ticks.filter(({ at }) => at >= min && at <= max) },
      series,
    },
  ]
}

function residualChart(jumps: CurveJump[], about: string): Chart[] {
  const points = plottingPositions(jumps).map(([residual, survival]) => [residual, -Math.log(survival)])
  if (points.length < 2) return []
  const [, reach] = extent(points.flat())
  return [
    {
      id: 'cox-snell',
      title: 'Cox-Snell residuals',
      caption: `If the model is right, the residuals are a censored unit exponential sample and the points follow the diagonal. The last few always scatter.${about}`,
      x: { label: 'Residual', min: 0 },
      y: { label: 'Cumulative hazard of the residuals', min: 0 },
      series: [
        { mark: 'line', colour: 'muted', dashed: true, points: [0, reach].map((end) => [end, end]) },
        { mark: 'points', colour: 0, points },
      ],
    },
  ]
}

export function lifetimeCharts(data: LifetimeData, scenarios: Scenario[], held: string, fit: Fit): Chart[] {
  const { times, distribution, hasNoCovariates } = data
  const { earliest, latest } = timeRange(times)
  const from = distribution.logged ? 0 : earliest - 0.15 * (latest - earliest)
  const drawn = drawnRows(data, fit.point)
  const drawnScenarios = scenarios.slice(0, mostScenariosDrawn).map((scenario, colour): DrawnScenario => {
    const { jumps, intervals } = observedCurve(data, fit.point, drawn, scenario)
    return {
      name: scenario.name.replaceAll('=', ' = ') || `${distribution.label} fit`,
      colour,
      fittedAt: fittedDistributionAt(data, scenario.values, scenario.offset),
      jumps,
      from: Math.max(from, Math.min(...(intervals.entry ?? [from]))),
      to: timeRange(intervals).latest,
    }
  })
  // Covariates can move times far from where the data lie.
  const [, to] = extent([hasNoCovariates ? latest : NaN, ...drawnScenarios.map((drawnScenario) => drawnScenario.to)])
  const [start] = extent(drawnScenarios.map((drawnScenario) => drawnScenario.from))
  // Closer together near 0, where the curves change fastest.
  const along = grid(0.01, 1, 100).map((share) => start + (to - start) * share ** (distribution.logged ? 2 : 1))
  const sampled =
    times.weights.length > mostRowsDrawn ? ` It uses ${counted(mostRowsDrawn, 'row')} from all through the data.` : ''
  const moved =
    held || data.settings.at
      ? ' Each row’s time is first moved to these covariate values by the fitted coefficients.'
      : ''
  const pinned = (times.entry ?? times.cutoff) ? ' It is pinned to the fit where truncation hides the rest.' : ''
  const about = `${held}${moved}${pinned}${sampled}`
  const band = `a pointwise ${percent(fit.confidence)} Wald band`
  const x = { label: times.label, min: start }
  const observed = drawnScenarios.flatMap(({ jumps, colour, ...own }) => {
    const style = drawnScenarios.length > 1 ? { colour } : { colour: 'ink' as const, name: 'Nonparametric' }
    return jumps.length > 0 ? curveSeries(jumps, own.from, own.to, style, jumps[0].before) : []
  })
  return [
    {
      id: 'survival',
      title: 'Fitted survival',
      caption: `The smooth fit, with ${band}, over the nonparametric curve, which is undetermined within any boxes.${about}`,
      x,
      y: { label: 'Survival probability', min: 0, max: 1 },
      series: [
        ...drawnScenarios.flatMap((one) =>
          bandedCurve(fit, one, along, logCumulativeHazard, (value) => Math.exp(-Math.exp(value))),
        ),
        ...observed,
      ],
    },
    {
      id: 'hazard',
      title: 'Fitted hazard',
      caption: `The rate of events among the units still without one, with ${band}.${held}`,
      x,
      y: { label: 'Events per unit of time', min: 0 },
      // A falling hazard is unbounded at 0, which would flatten the rest of the curve.
      series: drawnScenarios.flatMap((one) =>
        bandedCurve(fit, one, along.slice(14), (fitted, time) => fitted.logHazard(time), Math.exp),
      ),
    },
    ...probabilityPlot(data, fit, drawnScenarios, about),
    ...residualChart(residualCurve(data, drawn), sampled),
    ...lifelineChart(times, from, latest + 0.15 * (latest - from)),
  ]
}
