import { normalQuantile } from '../../../../numeric/distributions'
import { extent, grid, indices, type Vector } from '../../../../numeric/vector'
import type { Chart } from '../../../../result/chart'
import { counted } from '../../../../result/words'
import type { Mixed } from '../likelihood/model'

const mostPoints = 1500
const mostExtremes = 100
const binCount = 20

/** Evenly spread places among `count`, with all of the first and last few. */
function placesAmong(count: number): number[] {
  if (count <= mostPoints) return indices(count)
  const ends = indices(mostExtremes)
  const middle = grid(mostExtremes, count - mostExtremes - 1, mostPoints - 2 * mostExtremes).map(Math.round)
  return [...ends, ...middle, ...ends.map((place) => count - mostExtremes + place)]
}

/** Sorted values against normal quantiles, with the line through the quartiles. */
export function quantileChart(id: string, title: string, label: string, sorted: Vector): Chart {
  const count = sorted.length
  const shift = count <= 10 ? 3 / 8 : 1 / 2
  const points = placesAmong(count).map((i) => [normalQuantile((i + 1 - shift) / (count + 1 - 2 * shift)), sorted[i]])
  const [low, high] = [0.25, 0.75].map((share) => {
    const at = share * (count - 1)
    return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)])
  })
  const line = extent(points.map(([x]) => x)).map((x) => [
    x,
    (low + high + (x * (high - low)) / normalQuantile(0.75)) / 2,
  ])
  const thinning =
    points.length < count ? ` Of ${counted(count, 'value')}, the extremes and an even sample are shown.` : ''
  return {
    id,
    title,
    caption: `Normal values lie near the line.${thinning}`,
    x: { label: 'Normal quantile' },
    y: { label },
    series: [
      { mark: 'line', colour: 'muted', dashed: true, points: line },
      { mark: 'points', colour: 0, points },
    ],
  }
}

/** The mean residual in equal stretches of the fitted values, where there are rows enough for one. */
function binnedMeans(fitted: Vector, residuals: Vector, [least, greatest]: number[]): number[][] {
  const bins = Math.min(binCount, Math.floor(fitted.length / 25))
  if (bins < 3 || !(greatest > least)) return []
  const [counts, across, up] = indices(3).map(() => new Float64Array(bins))
  for (let i = 0; i < fitted.length; i++) {
    const bin = Math.min(bins - 1, Math.floor((bins * (fitted[i] - least)) / (greatest - least)))
    counts[bin]++
    across[bin] += fitted[i]
    up[bin] += residuals[i]
  }
  return indices(bins).flatMap((bin) => (counts[bin] < 10 ? [] : [[across[bin] / counts[bin], up[bin] / counts[bin]]]))
}

export function residualCharts({ data }: Mixed, fitted: Vector, residuals: Vector): Chart[] {
  const count = fitted.length
  const sorted = residuals.slice().sort()
  const shown = new Set(count <= mostPoints ? indices(count) : [])
  if (count > mostPoints) {
    // Steps of the golden ratio, since a fixed stride could meet the same visit of every subject.
    for (let i = 0; i < mostPoints - 2 * mostExtremes; i++)
      shown.add(Math.floor((((i * (Math.sqrt(5) - 1)) / 2) % 1) * count))
    const [low, high] = [sorted[mostExtremes], sorted[count - 1 - mostExtremes]]
    for (let i = 0; i < count; i++) if (residuals[i] < low || residuals[i] > high) shown.add(i)
  }
  const range = extent(fitted)
  const trend = binnedMeans(fitted, residuals, range)
  const thinning =
    shown.size < count
      ? ` Of ${counted(count, 'row')}, a sample and the ${2 * mostExtremes} most extreme are shown.`
      : ''
  const scatter: Chart = {
    id: 'residuals',
    title: 'Residuals against fitted values',
    caption: `Look for a curve, a funnel or outliers.${trend.length > 1 ? ' The solid line is the local mean.' : ''}${thinning}`,
    x: { label: `Fitted ${data.responseName}` },
    y: { label: 'Residual' },
    series: [
      { mark: 'line', colour: 'muted', dashed: true, points: range.map((x) => [x, 0]) },
      {
        mark: 'points',
        colour: 0,
        faint: shown.size > 500,
        points: [...shown].map((i) => [fitted[i], residuals[i]]),
        texts: [...shown].map((i) => `Row ${data.table.fileRows[data.sample.rows[i]]}`),
      },
      ...(trend.length > 1 ? [{ mark: 'line', colour: 1, points: trend } as const] : []),
    ],
  }
  return [scatter, quantileChart('residual-quantiles', 'Normal Q-Q of residuals', 'Residual', sorted)]
}
