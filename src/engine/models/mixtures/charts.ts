import logGamma from '@stdlib/math-base-special-gammaln'
import { extent, grid, indices, sum, type Vector } from '../../numeric/vector'
import type { Chart, Series } from '../../result/chart'
import type { Study } from './results'

/** A component's estimate by its key and columns, such as ('mean', 0, 1); NaN where there is none. */
export type Lookup = (key: string, component: number, ...columns: number[]) => number

const mostPoints = 1500
const nameOf = (k: number): string => `Component ${k + 1}`

/** The fitted density at x, in one column. Binomial rows differ in their trials, so their share of each is given. */
function densityOf(
  { kind }: Study,
  value: Lookup,
  k: number,
  j: number,
  trials: [number, number][],
): (x: number) => number {
  const [mean, sd, chance] = ['mean', 'sd', 'probability'].map((key) => value(key, k, j))
  const power = (base: number, exponent: number): number => (exponent === 0 ? 0 : exponent * Math.log(base))
  const binomial = (x: number, size: number): number =>
    x > size
      ? 0
      : Math.exp(
          logGamma(size + 1) -
            logGamma(x + 1) -
            logGamma(size - x + 1) +
            power(chance, x) +
            power(1 - chance, size - x),
        )
  return {
    normal: (x: number) => Math.exp(-(((x - mean) / sd) ** 2) / 2) / (sd * Math.sqrt(2 * Math.PI)),
    exponential: (x: number) => Math.exp(-x / mean) / mean,
    poisson: (x: number) => Math.exp(power(mean, x) - mean - logGamma(x + 1)),
    binomial: (x: number) => sum(trials.map(([size, share]) => share * binomial(x, size))),
  }[kind]
}

export function histogram(study: Study, value: Lookup, j: number): Chart {
  const { data, kind, mixture, trials } = study
  const [values, { weights }] = [data.columns[j], data.sample]
  const discrete = kind === 'poisson' || kind === 'binomial'
  const [least, greatest] = extent(values)
  const rough = (greatest - least || 1) / (discrete ? 40 : Math.min(50, 3.5 * Math.cbrt(data.sample.observations)))
  const decade = 10 ** Math.floor(Math.log10(rough))
  const width = discrete ? Math.ceil(rough) : decade * ([5, 2].find((step) => rough >= 0.8 * step * decade) ?? 1)
  const from = discrete ? least - 0.5 : Math.floor(least / width) * width
  const binOf = (x: number): number => Math.max(0, Math.floor((x - from) / width + 1e-9))
  const counts = new Float64Array(binOf(greatest) + 1)
  const sizes = new Map<number, number>()
  values.forEach((x, row) => {
    if (Number.isNaN(x)) return
    counts[binOf(x)] += weights[row]
    if (trials) sizes.set(trials[row], (sizes.get(trials[row]) ?? 0) + weights[row])
  })
  const total = sum(counts)
  const shares = [...sizes].map(([size, count]): [number, number] => [size, count / total])
  const places = discrete
    ? [...new Set(grid(least, greatest, 200).map(Math.round))]
    : grid(from, from + width * counts.length, 200)
  const curves = indices(mixture.family.components).map((k) =>
    places.map(densityOf(study, value, k, j, shares)).map((density) => density * value('weight', k) * total * width),
  )
  const line = (heights: number[]): number[][] => heights.map((height, at) => [places[at], height])
  return {
    id: `histogram-${j + 1}`,
    title: `${data.names[j]}, with the fitted components`,
    shape: data.names.length === 1 ? 'wide' : undefined,
    x: { label: data.names[j], whole: discrete },
    y: { label: 'Count', min: 0 },
    series: [
      {
        mark: 'boxes',
        colour: 'muted',
        points: Array.from(counts, (count, bin) => [from + bin * width, 0, from + (bin + 1) * width, count]),
      },
      ...curves.map((heights, k): Series => ({ mark: 'line', name: nameOf(k), colour: k, points: line(heights) })),
      {
        mark: 'line',
        name: 'Mixture',
        colour: 'ink',
        dashed: true,
        points: line(places.map((_, at) => sum(curves.map((heights) => heights[at])))),
      },
    ],
  }
}

/** The scatter plots of the first three columns, and the uncertainty of classification along the first. */
export function rowCharts(
  { data, kind, mixture, positionOf }: Study,
  value: Lookup,
  shares: (place: number) => Vector,
): Chart[] {
  const { names, columns } = data
  const chosen =
    positionOf.length > mostPoints ? grid(0, positionOf.length - 1, mostPoints) : indices(positionOf.length)
  const drawn = chosen.map(Math.round).map((row) => {
    const own = shares(positionOf[row])
    return { row, top: Math.max(...own), component: own.indexOf(Math.max(...own)) }
  })
  const cut = positionOf.length > mostPoints ? ` ${mostPoints} evenly spread rows are drawn.` : ''
  const all = indices(mixture.family.components)
  const clouds = (place: (row: number, top: number) => number[]): Series[] =>
    all.map((k) => ({
      mark: 'points',
      name: nameOf(k),
      colour: k,
      points: drawn
        .filter(({ component }) => component === k)
        .map(({ row, top }) => place(row, top))
        .filter((pair) => pair.every(Number.isFinite)),
    }))
  const radius = Math.sqrt(-2 * Math.log(0.05))
  const ellipse = (k: number, i: number, j: number): Series => {
    const lag = Math.acos(Math.max(-1, Math.min(1, value('cor', k, i, j) || 0)))
    const along = (column: number, angle: number): number =>
      value('mean', k, column) + radius * value('sd', k, column) * Math.cos(angle)
    return {
      mark: 'line',
      colour: k,
      points: grid(0, 2 * Math.PI, 73).map((angle) => [along(i, angle), along(j, angle - lag)]),
    }
  }
  const scatters = [
    [0, 1],
    [0, 2],
    [1, 2],
  ]
    .filter(([, j]) => kind === 'normal' && j < names.length)
    .map(([i, j]): Chart => ({
      id: `scatter-${i + 1}-${j + 1}`,
      title: `${names[j]} against ${names[i]}`,
      caption: `Each ellipse holds 95% of its component. Rows take the colour of their likeliest one.${cut}`,
      x: { label: names[i] },
      y: { label: names[j] },
      series: [...clouds((row) => [columns[i][row], columns[j][row]]), ...all.map((k) => ellipse(k, i, j))],
    }))
  const uncertainty: Chart = {
    id: 'uncertainty',
    title: 'Classification uncertainty',
    caption: `The chance that a row is not from its likeliest component.${cut}`,
    x: { label: names[0] },
    y: { label: 'Uncertainty', min: 0 },
    series: clouds((row, top) => [columns[0][row], 1 - top]),
  }
  return [...scatters, ...(all.length > 1 ? [uncertainty] : [])]
}
