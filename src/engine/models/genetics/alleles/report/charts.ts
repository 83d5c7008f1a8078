import type { Fit } from '../../../../contract/problem'
import { criticalValue } from '../../../../numeric/distributions'
import { indices, sum, type Vector } from '../../../../numeric/vector'
import type { Chart, Series } from '../../../../result/chart'
import { listed, rounded } from '../../../../result/words'
import type { CellModel } from '../../multinomial/cells'
import { cellLikelihood } from '../../multinomial/likelihood'
import { contoursOf, placeOf } from './contours'

const stepsDrawn = 25
const otherStarts = [
  [0.9, 0.05, 0.05],
  [0.05, 0.9, 0.05],
  [0.05, 0.05, 0.9],
]

/** For three alleles: the contours of the likelihood on the triangle of frequencies, with plain EM's paths. */
export function simplexChart(alleles: string[], model: CellModel, counts: Vector, fit: Fit): Chart {
  const { probabilities, pointOf } = model.coordinates
  const { logLikelihood, prior, emStep } = cellLikelihood(model, counts)
  const { trace, last } = fit.estimation.best
  // The root of the deviance grows nearly in proportion to distance, so it interpolates well.
  const rootDeviance = (frequencies: Vector): number => {
    const point = pointOf(frequencies)
    return Math.sqrt(2 * Math.max(0, last.value - logLikelihood(point) - (prior?.logDensity(point) ?? 0)))
  }
  const estimate = probabilities(fit.point)
  const whole = contoursOf(rootDeviance, new Float64Array(3))
  const drops = [0.05, 0.15, 0.35, 0.7, 1.2, 2].map((perPerson) => Number((perPerson * sum(counts)).toPrecision(1)))
  const radius =
    (1 + criticalValue(fit.confidence)) *
    1.5 *
    Math.max(1 / sum(counts), ...fit.estimates.map(({ standardError }) => standardError ?? 0))
  const near = contoursOf(
    rootDeviance,
    estimate.map((frequency) => Math.max(0, frequency - radius)),
  )
  // The chi-square quantile on two degrees of freedom is -2 log(1 - confidence).
  const region = near(Math.sqrt(-2 * Math.log(1 - fit.confidence)))

  const paths = [trace[0].point, ...otherStarts.map((start) => pointOf(Float64Array.from(start)))].map((start) => {
    const path = [start]
    while (path.length <= stepsDrawn) path.push(emStep(path[path.length - 1]).next)
    return path.map((point) => placeOf(probabilities(point)))
  })
  const corners = indices(3).map((corner) => placeOf(indices(3).map((at) => Number(at === corner))))
  const series: Series[] = [
    { mark: 'line', colour: 'ink', points: [...corners, corners[0]] },
    { mark: 'segments', colour: 'muted', faint: true, points: drops.flatMap((drop) => whole(Math.sqrt(2 * drop))) },
    { mark: 'line', name: 'EM paths', colour: 1, points: paths.flatMap((path) => [...path, []]) },
    { mark: 'points', colour: 1, points: paths.flatMap((path) => path.slice(0, 2)) },
    { mark: 'segments', name: `${rounded(100 * fit.confidence, 4)}% region`, colour: 0, points: region },
    { mark: 'points', name: 'Estimate', colour: 'ink', points: [placeOf(estimate)] },
    { mark: 'labels', colour: 'ink', points: corners.map(([x, y]) => [x, y > 0 ? y : -0.11]), texts: alleles },
  ]
  return {
    id: 'simplex',
    title: `${prior ? 'Posterior' : 'Likelihood'} contours and EM paths`,
    caption: `At each corner one allele has frequency 1. The grey contours lie ${listed([...new Set(drops)])} below the maximum on the log scale. Dots mark four starts and their first steps.`,
    x: { label: '', hidden: true, min: -0.14, max: 1.14 },
    y: { label: '', hidden: true, min: -0.12, max: 0.95 },
    series,
  }
}
