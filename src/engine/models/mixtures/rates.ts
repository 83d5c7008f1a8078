import logGamma from '@stdlib/math-base-special-gammaln'
import { positive, proportion, type Estimand } from '../../inference/estimand'
import type { Rows } from '../../latent/normal/rows'
import type { Random } from '../../numeric/random'
import { poissonVariate } from '../../numeric/variates'
import { indices, sum, type Vector } from '../../numeric/vector'
import { logWeightsAt, normalise, type Family } from './family'

/** A log density of the form events · log θ + exposure · rest(θ) + constant. θ is in units that make it about 1. */
interface Law {
  parameter(coordinate: number): number
  coordinate(parameter: number): number
  rest(coordinate: number): number
  /** The derivatives of log θ and of `rest` in the coordinate. */
  slopes(coordinate: number): [number, number]
  /** `unit` is the column's mean, or for the binomial the row's trials. */
  events(x: number): number
  exposure(x: number, unit: number): number
  constant(x: number, unit: number): number
  draw(parameter: number, unit: number, random: Random): number
}

const laws = {
  poisson: {
    parameter: (root) => root ** 2,
    coordinate: Math.sqrt,
    rest: (root) => -(root ** 2),
    slopes: (root) => [2 / root, -2 * root],
    events: (x) => x,
    exposure: (_, unit) => unit,
    constant: (x, unit) => x * Math.log(unit) - logGamma(x + 1),
    draw: (mean, unit, random) => poissonVariate(random, mean * unit),
  },
  binomial: {
    parameter: (angle) => Math.sin(angle) ** 2,
    coordinate: (probability) => Math.asin(Math.sqrt(probability)),
    rest: (angle) => Math.log(Math.cos(angle) ** 2),
    slopes: (angle) => [2 / Math.tan(angle), -2 * Math.tan(angle)],
    events: (x) => x,
    exposure: (x, trials) => trials - x,
    constant: (x, trials) => logGamma(trials + 1) - logGamma(x + 1) - logGamma(trials - x + 1),
    draw: (probability, trials, random) => random.binomial(trials, probability),
  },
  exponential: {
    parameter: Math.exp,
    coordinate: (rate) => Math.log(Math.min(rate, 1e14)),
    rest: (logRate) => -Math.exp(logRate),
    slopes: (logRate) => [1, -Math.exp(logRate)],
    events: () => 1,
    exposure: (x, unit) => x / unit,
    constant: (_, unit) => -Math.log(unit),
    draw: (rate, unit, random) => (unit * random.exponential()) / rate,
  },
} satisfies Record<string, Law>
export type RateKind = keyof typeof laws

/** Zero times anything is zero: no events say nothing against a rate of zero. */
const times = (amount: number, value: number): number => (amount === 0 ? 0 : amount * value)

function logTerm(amounts: Vector, logs: Vector, from: number): number {
  let total = 0
  for (let j = 0; j < amounts.length; j++) total += amounts[j] * logs[from + j]
  // Only 0 · log 0 needs the slower product.
  return Number.isNaN(total) ? sum(amounts.map((amount, j) => times(amount, logs[from + j]))) : total
}

/** Columns are independent within a component. For the binomial, each row ends with its number of trials. */
export function rateFamily(
  components: number,
  kind: RateKind,
  names: string[],
  means: number[],
  gamma?: { shape: number; rate: number },
): Family {
  const law: Law = laws[kind]
  const own = names.length
  const cells = indices(components * own)
  const binomial = kind === 'binomial'
  const unitOf = (values: Vector, from: number, j: number): number => (binomial ? values[from + own] : means[j])
  const coordinatesOf = (point: Vector): Vector => point.subarray(components - 1)
  const logParameter = (coordinate: number): number => Math.log(law.parameter(coordinate))
  const height = (events: Vector, exposures: Vector, point: Vector): number =>
    sum(
      coordinatesOf(point).map(
        (value, at) => times(events[at], logParameter(value)) + times(exposures[at], law.rest(value)),
      ),
    )
  const slope = (events: Vector, exposures: Vector, point: Vector): number[] =>
    Array.from(coordinatesOf(point), law.slopes).map(
      ([first, second], at) => times(events[at], first) + times(exposures[at], second),
    )
  const priorEvents = Float64Array.from(cells, () => (gamma?.shape ?? 1) - 1)
  const priorExposures = Float64Array.from(
    cells,
    (at) => (gamma?.rate ?? 0) * means[at % own] ** (kind === 'poisson' ? 1 : -1),
  )
  /** The part of the log-likelihood that no parameter changes. */
  const constants = new WeakMap<Rows, number>()

  return {
    components,
    own,
    expect: (rows, point, memberships) => {
      const { values, weights, width, patterns } = rows
      const logWeights = logWeightsAt(point, components)
      const [logs, rests] = [logParameter, law.rest].map((term) => coordinatesOf(point).map(term))
      const [events, exposures, counts, shares] = [cells.length, cells.length, components, components].map(
        (length) => new Float64Array(length),
      )
      // A row's events and exposures, which stay zero in its gaps.
      const [happened, exposed] = [new Float64Array(own), new Float64Array(own)]
      const known = constants.get(rows)
      let constant = known ?? 0
      let logLikelihood = 0
      for (const { missing, first, end } of patterns) {
        const seen = indices(own).filter((j) => !missing.includes(j))
        happened.fill(0)
        exposed.fill(0)
        for (let place = first, from = first * width; place < end; place++, from += width) {
          for (const j of seen) {
            const unit = unitOf(values, from, j)
            happened[j] = law.events(values[from + j])
            exposed[j] = law.exposure(values[from + j], unit)
            if (known === undefined) constant += weights[place] * law.constant(values[from + j], unit)
          }
          for (let k = 0; k < components; k++)
            shares[k] = logWeights[k] + logTerm(happened, logs, k * own) + logTerm(exposed, rests, k * own)
          logLikelihood += weights[place] * normalise(shares)
          memberships?.set(shares, place * components)
          for (let k = 0; k < components; k++) {
            const share = weights[place] * shares[k]
            counts[k] += share
            for (let j = 0; j < own; j++) {
              events[k * own + j] += share * happened[j]
              exposures[k * own + j] += share * exposed[j]
            }
          }
        }
      }
      constants.set(rows, constant)
      return {
        logLikelihood: logLikelihood + constant,
        counts,
        q: (at) => height(events, exposures, at),
        slope: (at) => slope(events, exposures, at),
        maximiser: () =>
          cells.map((at) => {
            const best =
              (events[at] + priorEvents[at]) / (exposures[at] + priorExposures[at] + (binomial ? events[at] : 0))
            return Number.isNaN(best) ? coordinatesOf(point)[at] : law.coordinate(best)
          }),
      }
    },
    locate: (row) => row.slice(0, own).map((x, j) => x / unitOf(row, 0, j)),
    // Drawn a little towards the middle, since EM cannot leave a boundary.
    startAt: (centres) =>
      centres.flatMap((centre) =>
        Array.from(centre, (mean) =>
          law.coordinate(binomial ? 0.9 * mean + 0.05 : (0.9 * mean + 0.1) ** (kind === 'poisson' ? 1 : -1)),
        ),
      ),
    position: (point, k) => (kind === 'exponential' ? -1 : 1) * law.parameter(coordinatesOf(point)[k * own]),
    collapsed: (point, k) =>
      coordinatesOf(point)
        .subarray(k * own, (k + 1) * own)
        .some((value) => law.parameter(value) > 1e12),
    boundaries: kind === 'exponential' ? undefined : cells.map((at) => [components - 1 + at]),
    settle: binomial
      ? (point) =>
          point.map((value, at) => (at >= components - 1 && Math.cos(value) ** 2 < 1e-12 ? Math.PI / 2 : value))
      : undefined,
    prior: gamma && {
      description: `a gamma prior on each rate (shape ${gamma.shape}, rate ${gamma.rate})`,
      log: (point) => height(priorEvents, priorExposures, point),
      slope: (point) => slope(priorEvents, priorExposures, point),
    },
    estimands: (k) =>
      names.flatMap((name, j) => {
        const one = (key: string, role: Estimand['role'], from: (parameter: number) => number): Estimand => ({
          name: `${key}[${k + 1}, ${name}]`,
          label: `Component ${k + 1}: ${key} of ${name}`,
          role,
          range: binomial ? proportion : positive,
          value: (point) => from(law.parameter(point[components - 1 + k * own + j])),
        })
        if (binomial) return one('probability', 'parameter', (probability) => probability)
        if (kind === 'poisson') return one('mean', 'parameter', (mean) => mean * means[j])
        return [one('mean', 'parameter', (rate) => means[j] / rate), one('rate', 'derived', (rate) => rate / means[j])]
      }),
    sampler: (point) => (k, template, random) =>
      template.map((value, j) =>
        j < own ? law.draw(law.parameter(coordinatesOf(point)[k * own + j]), unitOf(template, 0, j), random) : value,
      ),
  }
}
