import logGamma from '@stdlib/math-base-special-gammaln'
import { extent, grid, indices, sum } from '../../../../numeric/vector'
import type { Chart, Series } from '../../../../result/chart'
import type { MixtureData } from '../data'
import type { EstimateLookup } from '../estimands'
import { componentName } from './charts'

/** A value within this share of a bin below an edge is on the edge, but for rounding. */
const edgeTolerance = 1e-9
const curvePoints = 200

/** The fitted density at x, in one column. Binomial rows differ in their trials, so their share of each is given. */
function densityOf(
  { kind }: MixtureData,
  value: EstimateLookup,
  k: number,
  j: number,
  trials: [number, number][],
): (x: number) => number {
  const [mean, sd, probability] = ['mean', 'sd', 'probability'].map((key) => value(key, k, j))
  const power = (base: number, exponent: number): number => (exponent === 0 ? 0 : exponent * Math.log(base))
  const binomial = (x: number, size: number): number =>
    x > size
      ? 0
      : Math.exp(
          logGamma(size + 1) -
            logGamma(x + 1) -
            logGamma(size - x + 1) +
            power(probability, x) +
            power(1 - probability, size - x),
        )
  return {
    normal: (x: number) => Math.exp(-(((x - mean) / sd) ** 2) / 2) / (sd * Math.sqrt(2 * Math.PI)),
    exponential: (x: number) => Math.exp(-x / mean) / mean,
    poisson: (x: number) => Math.exp(power(mean, x) - mean - logGamma(x + 1)),
    binomial: (x: number) => sum(trials.map(([size, share]) => share * binomial(x, size))),
  }[kind]
}

export function histogram(checked: MixtureData, value: EstimateLookup, j: number): Chart {
  const { measurements, kind, mixture, trials } = checked
  const [values, { weights }] = [measurements.columns[j], measurements.sample]
  const discrete = kind === 'poisson' || kind === 'binomial'
  const [least, greatest] = extent(values)
  // About 40 bins for counts. Otherwise 3.5 ∛n of them, at most 50, with a width of 1, 2 or 5 times a power of ten.
  const rough =
    (greatest - least || 1) / (discrete ? 40 : Math.min(50, 3.5 * Math.cbrt(measurements.sample.observations)))
  const decade = 10 ** Math.floor(Math.log10(rough))
  const width = discrete ? Math.ceil(rough) : decade * ([5, 2].find((step) => rough >= 0.8 * step * decade) ?? 1)
  const from = discrete ? least - 0.5 : Math.floor(least / width) * width
  const binOf = (x: number): number => Math.max(0, Math.floor((x - from) / width + edgeTolerance))
  const counts = new Float64Array(binOf(greatest) + 1)
  const sizes = new Map<number, number>()
  values.forEach((x, row) => {
    if (Number.isNaN(x)) return
    counts[binOf(x)] += weights[row]
    if (trials) sizes.set(trials[row], (sizes.get(trials[row]) ?? 0) + weights[row])
  })
  const total = sum(counts)
  const trialShares = [...sizes].map(([size, count]): [number, number] => [size, count / total])
  const abscissae = discrete
    ? [...new Set(grid(least, greatest, curvePoints).map(Math.round))]
    : grid(from, from + width * counts.length, curvePoints)
  const curves = indices(mixture.components.count).map((k) =>
    abscissae
      .map(densityOf(checked, value, k, j, trialShares))
      .map((density) => density * value('weight', k) * total * width),
  )
  const line = (frequencies: number[]): number[][] => frequencies.map((frequency, at) => [abscissae[at], frequency])
  return {
    id: `histogram-${j + 1}`,
    title: `${measurements.names[j]}, with the fitted components`,
    shape: measurements.names.length === 1 ? 'wide' : undefined,
    x: { label: measurements.names[j], whole: discrete },
    y: { label: 'Count', min: 0 },
    series: [
      {
        mark: 'boxes',
        colour: 'muted',
        points: Array.from(counts, (count, bin) => [from + bin * width, 0, from + (bin + 1) * width, count]),
      },
      ...curves.map((frequencies, k): Series => ({
        mark: 'line',
        name: componentName(k),
        colour: k,
        points: line(frequencies),
      })),
      {
        mark: 'line',
        name: 'Mixture',
        colour: 'ink',
        dashed: true,
        points: line(abscissae.map((_, at) => sum(curves.map((frequencies) => frequencies[at])))),
      },
    ],
  }
}
