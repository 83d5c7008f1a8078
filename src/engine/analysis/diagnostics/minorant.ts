import type { Likelihood } from '../../em/likelihood'
import { Objective } from '../../em/objective'
import type { Uncertainty } from '../../inference/covariance'
import type { Estimand } from '../../inference/estimand'
import { gradient } from '../../numeric/differences'
import { interpolant } from '../../numeric/interpolate'
import { apply } from '../../numeric/matrix'
import { along, dot, extent, grid, scaled, type Vector } from '../../numeric/vector'
import type { Chart, Series } from '../../result/chart'

/** In log-likelihood: far less than a pixel. */
const interpolationTolerance = 1e-4

const frameCount = 6
const largestSizeDrawnExactly = 100

/** The line through the maximum on which the estimand changes and the others follow; t is in standard errors. */
interface Slice {
  pointAt(t: number): Vector
  valueAt(t: number): number
  /** Places within three standard errors over which the estimand keeps rising. */
  places: number[]
}

function sliceAlong(estimand: Estimand, maximum: Vector, { covariance }: Uncertainty): Slice | undefined {
  const estimandGradient = gradient(estimand.value, maximum)
  const direction = apply(covariance, estimandGradient)
  const variance = dot(estimandGradient, direction)
  if (!(variance > 0)) return undefined
  const pointAt = (t: number): Vector => along(maximum, scaled(direction, variance ** -0.5), t)
  const valueAt = (t: number): number => estimand.value(pointAt(t))
  const all = grid(-3, 3, 41)
  const values = all.map(valueAt)
  let [first, last] = [20, 20]
  while (first > 0 && values[first - 1] < values[first]) first--
  while (last < 40 && values[last + 1] > values[last]) last++
  return last - first >= 10 ? { pointAt, valueAt, places: all.slice(first, last + 1) } : undefined
}

/** Golden-section search. */
function maximiserOf(objectiveAt: (t: number) => number, low: number, high: number): number {
  const ratio = (Math.sqrt(5) - 1) / 2
  let inner = low + ratio * (high - low)
  let innerValue = objectiveAt(inner)
  for (let round = 0; round < 24; round++) {
    const mirrored = low + high - inner
    const mirroredValue = objectiveAt(mirrored)
    const loser = mirroredValue > innerValue ? inner : mirrored
    if (mirroredValue > innerValue) [inner, innerValue] = [mirrored, mirroredValue]
    if (loser < inner) low = loser
    else high = loser
  }
  return inner
}

/** A frame reads Q some 70 times. A polynomial through 9 values stands in, if it is accurate. */
function interpolated(exact: (t: number) => number, from: number, to: number): (t: number) => number {
  const cheap = interpolant(exact, from, to, 9)
  const probes = [0.09, 0.6].map((share) => from + share * (to - from))
  return probes.every((t) => Math.abs(cheap(t) - exact(t)) < interpolationTolerance) ? cheap : exact
}

/** The log-likelihood along one parameter, with the successive Q curves of EM held to that line. */
export function minorantChart(
  likelihood: Likelihood,
  estimand: Estimand,
  maximum: Vector,
  uncertainty: Uncertainty,
): Chart[] {
  const slice = sliceAlong(estimand, maximum, uncertainty)
  const [minorant, logPrior] = [likelihood.completeData?.minorant, likelihood.prior?.logDensity]
  if (!slice || !minorant) return []
  const { pointAt, valueAt, places } = slice
  const objective = new Objective(likelihood)
  const objectiveAt = (t: number): number => objective.at(pointAt(t)).value
  const curve = places.map((t) => [valueAt(t), objectiveAt(t)])
  const [least, greatest] = extent(curve.map(([, value]) => value))
  const floor = Math.max(least, greatest - 8)
  const visible = places.filter((_, i) => curve[i][1] >= floor)
  const [from, to] = extent(visible)

  const frames: Chart['frames'] = []
  for (
    let t = 0.85 * (-from > to ? from : to);
    frames.length < frameCount && (frames.length < 2 || Math.abs(t) > 0.02);
  ) {
    const expected = minorant(pointAt(t))
    const exact = (at: number): number => expected(pointAt(at)) + (logPrior?.(pointAt(at)) ?? 0)
    const raw =
      likelihood.size > largestSizeDrawnExactly ? interpolated(exact, Math.min(from, -0.5), Math.max(to, 0.5)) : exact
    const constant = objectiveAt(t) - raw(t)
    const next = maximiserOf(raw, Math.min(t, -0.5), Math.max(t, 0.5))
    // From a singular covariance matrix, Q is finite only along directions that the line does not follow.
    if (!Number.isFinite(raw(next) + constant)) return []
    const dense = [...visible, t, next].sort((first, second) => first - second)
    const series: Series[] = [
      {
        mark: 'line',
        name: 'Minorant Q',
        colour: 1,
        points: dense.map((at) => [valueAt(at), raw(at) + constant]).filter(([, value]) => Number.isFinite(value)),
      },
      {
        mark: 'segments',
        colour: 'muted',
        dashed: true,
        points: [[valueAt(next), raw(next) + constant, valueAt(next), objectiveAt(next)]],
      },
      { mark: 'points', name: 'Where Q touches', colour: 'ink', points: [[valueAt(t), objectiveAt(t)]] },
      { mark: 'points', name: 'Maximum of Q', colour: 1, points: [[valueAt(next), raw(next) + constant]] },
    ]
    frames.push({ label: `Iteration ${frames.length + 1}`, series })
    t = next
  }
  const name = logPrior ? 'Log posterior' : 'Log-likelihood'
  const held = maximum.length > 1 ? ' EM is here held to a line through the maximum.' : ''
  return [
    {
      id: 'minorant',
      title: 'How EM climbs',
      caption: `Each E-step builds a curve Q that touches from below, and the M-step moves to its maximum. The narrower Q is, the more information is missing.${held}`,
      section: 'convergence',
      shape: 'wide',
      x: { label: estimand.label },
      y: { label: name, min: Math.floor(floor), max: Math.ceil(greatest + 0.1) },
      series: [{ mark: 'line', name, colour: 0, points: curve.filter(([, value]) => value >= floor) }],
      frames,
    },
  ]
}

/** For one parameter: the EM map against the diagonal, with plain EM's staircase from the fit's own start. */
export function cobwebChart(likelihood: Likelihood, estimand: Estimand, start: Vector, maximum: Vector): Chart[] {
  const { value, label } = estimand
  const path = [start]
  while (path.length < 12) path.push(likelihood.emStep(path[path.length - 1]).next)
  const reach = Math.max(Math.abs(start[0] - maximum[0]), 0.05)
  const map = grid(maximum[0] - 1.2 * reach, maximum[0] + 1.2 * reach, 61)
    .map((coordinate) => Float64Array.of(coordinate))
    .map((point) => [value(point), value(likelihood.emStep(point).next)])
    .filter((pair) => pair.every(Number.isFinite))
    .sort((first, second) => first[0] - second[0])
  const staircase = path.slice(1).flatMap((point, i) => [
    [value(path[i]), value(path[i])],
    [value(path[i]), value(point)],
  ])
  return [
    {
      id: 'cobweb',
      title: 'The EM map and its fixed point',
      caption: 'The estimate is where the map crosses the diagonal; its slope there is the rate of convergence.',
      section: 'convergence',
      shape: 'wide',
      x: { label: `${label}, before a step` },
      y: { label: 'After the step' },
      series: [
        { mark: 'line', name: 'EM map G', colour: 0, points: map },
        {
          mark: 'line',
          name: 'No change',
          colour: 'muted',
          dashed: true,
          points: extent(map.map(([x]) => x)).map((x) => [x, x]),
        },
        { mark: 'line', name: 'Plain EM', colour: 1, points: staircase },
      ],
    },
  ]
}
