import { positive, proportion, type Estimand } from '../../../../inference/estimand'
import { logWeightsAt } from '../../../../latent/mixture/weights'
import { rowAt, subsetRows, type Rows } from '../../../../latent/normal/rows'
import { normalise } from '../../../../numeric/log-sum-exp'
import { indices, sum, type Vector } from '../../../../numeric/vector'
import type { RowComponents } from '../rows'
import { rateDistributions, type RateDistribution, type RateKind } from './distributions'

/*
 * Poisson, binomial and exponential components, with the columns independent in each (McLachlan and Peel 2000).
 *   Model         log fₖ(x) = Σⱼ aⱼ log θₖⱼ + bⱼ g(θₖⱼ) + constant, where a cell has events a and exposure b:
 *                 Poisson a = x, b = 1, g = −θ; exponential a = 1, b = x, g = −θ;
 *                 binomial a = x, b = m − x, g = log(1 − θ).
 *   Missing data  Each row's component. A blank cell drops out of the sum.
 *   E-step        Aₖⱼ = Σᵢ wᵢ τᵢₖ aᵢⱼ and Bₖⱼ = Σᵢ wᵢ τᵢₖ bᵢⱼ.
 *   M-step        θ = A / B, or A / (A + B) for the binomial. A gamma prior adds shape − 1 to A and its rate to B.
 */

/** An exponential rate this many times the column's own has collapsed onto zeros. */
const collapsedRate = 1e12
/** A probability this near 1 is 1 but for rounding. */
const boundaryTolerance = 1e-12

export interface GammaPrior {
  shape: number
  rate: number
}

/** Zero times anything is zero: no events say nothing against a rate of zero. */
const times = (amount: number, value: number): number => (amount === 0 ? 0 : amount * value)

function logTerm(amounts: Vector, logs: Vector, from: number): number {
  let total = 0
  for (let j = 0; j < amounts.length; j++) total += amounts[j] * logs[from + j]
  // Only 0 · log 0 needs the slower product.
  return Number.isNaN(total) ? sum(amounts.map((amount, j) => times(amount, logs[from + j]))) : total
}

/** For the binomial, each row ends with its number of trials. */
export function rateComponents(
  components: number,
  kind: RateKind,
  names: string[],
  means: number[],
  gamma?: GammaPrior,
): RowComponents {
  const distribution: RateDistribution = rateDistributions[kind]
  const own = names.length
  const cells = indices(components * own)
  const binomial = kind === 'binomial'
  const unitOf = (values: Vector, from: number, j: number): number => (binomial ? values[from + own] : means[j])
  const coordinatesOf = (point: Vector): Vector => point.subarray(components - 1)
  const logParameter = (coordinate: number): number => Math.log(distribution.parameter(coordinate))
  const logKernel = (events: Vector, exposures: Vector, point: Vector): number =>
    sum(
      coordinatesOf(point).map(
        (value, at) => times(events[at], logParameter(value)) + times(exposures[at], distribution.exposureTerm(value)),
      ),
    )
  const gradient = (events: Vector, exposures: Vector, point: Vector): number[] =>
    Array.from(coordinatesOf(point), distribution.derivatives).map(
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
    count: components,
    ownCoordinates: own,
    sharedCoordinates: 0,
    eStep: (rows, point, memberships) => {
      const { values, weights, width, patterns } = rows
      const logWeights = logWeightsAt(point, components)
      const [logs, exposureTerms] = [logParameter, distribution.exposureTerm].map((term) =>
        coordinatesOf(point).map(term),
      )
      const [events, exposures, counts, posteriors] = [cells.length, cells.length, components, components].map(
        (length) => new Float64Array(length),
      )
      // A row's events and exposures, which stay zero in its missing cells.
      const [rowEvents, rowExposures] = [new Float64Array(own), new Float64Array(own)]
      const known = constants.get(rows)
      let constant = known ?? 0
      let logLikelihood = 0
      for (const { missing, first, end } of patterns) {
        const observed = indices(own).filter((j) => !missing.includes(j))
        rowEvents.fill(0)
        rowExposures.fill(0)
        for (let position = first, from = first * width; position < end; position++, from += width) {
          for (const j of observed) {
            const unit = unitOf(values, from, j)
            rowEvents[j] = distribution.events(values[from + j])
            rowExposures[j] = distribution.exposure(values[from + j], unit)
            if (known === undefined) constant += weights[position] * distribution.constant(values[from + j], unit)
          }
          for (let k = 0; k < components; k++)
            posteriors[k] =
              logWeights[k] + logTerm(rowEvents, logs, k * own) + logTerm(rowExposures, exposureTerms, k * own)
          logLikelihood += weights[position] * normalise(posteriors)
          memberships?.set(posteriors, position * components)
          for (let k = 0; k < components; k++) {
            const weighted = weights[position] * posteriors[k]
            counts[k] += weighted
            for (let j = 0; j < own; j++) {
              events[k * own + j] += weighted * rowEvents[j]
              exposures[k * own + j] += weighted * rowExposures[j]
            }
          }
        }
      }
      constants.set(rows, constant)
      return {
        logLikelihood: logLikelihood + constant,
        counts,
        q: (at) => logKernel(events, exposures, at),
        gradient: (at) => gradient(events, exposures, at),
        mStep: () =>
          cells.map((at) => {
            const best =
              (events[at] + priorEvents[at]) / (exposures[at] + priorExposures[at] + (binomial ? events[at] : 0))
            return Number.isNaN(best) ? coordinatesOf(point)[at] : distribution.coordinate(best)
          }),
      }
    },
    subset: subsetRows,
    sortKey: (point, k) => (kind === 'exponential' ? -1 : 1) * distribution.parameter(coordinatesOf(point)[k * own]),
    starts: {
      features: (rows, position) => {
        const row = rowAt(rows, position)
        return row.slice(0, own).map((x, j) => x / unitOf(row, 0, j))
      },
      // Shrunk a tenth of the way to the middle, since EM cannot leave a boundary.
      fromCentres: (centres) =>
        centres.flatMap((centre) =>
          Array.from(centre, (mean) =>
            distribution.coordinate(binomial ? 0.9 * mean + 0.05 : (0.9 * mean + 0.1) ** (kind === 'poisson' ? 1 : -1)),
          ),
        ),
    },
    collapse: {
      hasCollapsed: (_, point, k) =>
        coordinatesOf(point)
          .subarray(k * own, (k + 1) * own)
          .some((value) => distribution.parameter(value) > collapsedRate),
      remedy: 'fewer components, or the posterior mode (MAP) under a gamma prior (“prior.gamma”)',
    },
    boundaries: kind === 'exponential' ? undefined : cells.map((at) => [components - 1 + at]),
    snapToBoundary: binomial
      ? (point) =>
          point.map((value, at) =>
            at >= components - 1 && Math.cos(value) ** 2 < boundaryTolerance ? Math.PI / 2 : value,
          )
      : undefined,
    prior: gamma && {
      description: `a gamma prior on each rate (shape ${gamma.shape}, rate ${gamma.rate})`,
      logDensity: (point) => logKernel(priorEvents, priorExposures, point),
      gradient: (point) => gradient(priorEvents, priorExposures, point),
    },
    estimands: (k) =>
      names.flatMap((name, j) => {
        const one = (key: string, role: Estimand['role'], from: (parameter: number) => number): Estimand => ({
          name: `${key}[${k + 1}, ${name}]`,
          label: `Component ${k + 1}: ${key} of ${name}`,
          role,
          range: binomial ? proportion : positive,
          value: (point) => from(distribution.parameter(point[components - 1 + k * own + j])),
        })
        if (binomial) return one('probability', 'parameter', (probability) => probability)
        if (kind === 'poisson') return one('mean', 'parameter', (mean) => mean * means[j])
        return [one('mean', 'parameter', (rate) => means[j] / rate), one('rate', 'derived', (rate) => rate / means[j])]
      }),
    sampler: (point) => (k, template, random) =>
      template.map((value, j) =>
        j < own
          ? distribution.draw(distribution.parameter(coordinatesOf(point)[k * own + j]), unitOf(template, 0, j), random)
          : value,
      ),
  }
}
