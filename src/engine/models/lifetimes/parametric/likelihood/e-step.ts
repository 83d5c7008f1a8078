// The E-step. Each censored lifetime is replaced by exact ones at chosen quantiles of its conditional distribution,
// which share its weight, and truncation's unseen units are put back. Q is the log-likelihood of the completed terms.
import { addScaled, type Matrix } from '../../../../numeric/matrix'
import { sum, type Vector } from '../../../../numeric/vector'
import { pick } from '../../../../table/table'
import { quadrature, type QuantileRule } from '../distributions/quantile-rules'
import {
  RowContribution,
  type RowContributor,
  type StandardDistribution,
  type StandardFamily,
} from '../distributions/standard'
import { untruncatedDerivatives } from './derivatives'
import { Regressors } from './regressors'
import { logProbabilities, sampleTerms, standardAndSigmaAt, type LifetimeTerms, type TermBounds } from './terms'

/**
 * Untruncated terms: those seen, with the weights `seen`, and the units expected before and after each window.
 * `logWindows` is the log probability of each window, less the log mixing proportion of this population.
 */
export function withTruncatedUnits(
  terms: LifetimeTerms,
  family: StandardFamily,
  point: Vector,
  seen: Vector,
  logWindows?: Vector,
): LifetimeTerms {
  const { window, design } = terms
  const parts: (TermBounds & { weights: Vector })[] = [{ ...terms, weights: seen }]
  if (window && logWindows) {
    const [never, always] = [-Infinity, Infinity].map((end) => seen.map(() => end))
    for (const [lower, upper] of [
      [never, window.lower],
      [window.upper, always],
    ]) {
      const bounds = { lower, upper, width: lower.map((from, i) => upper[i] - from) }
      const logs = logProbabilities(bounds, design, family, point)
      parts.push({ ...bounds, weights: logs.map((log, i) => terms.weights[i] * Math.exp(log - logWindows[i])) })
    }
  }
  const kept = parts.map(({ weights }) => Int32Array.from(weights.keys()).filter((term) => weights[term] > 0))
  const joined = (columnOf: (part: (typeof parts)[number]) => Vector): Vector => {
    const all = new Float64Array(sum(kept.map(({ length }) => length)))
    let filled = 0
    parts.forEach((part, index) => {
      all.set(pick(columnOf(part), kept[index]), filled)
      filled += kept[index].length
    })
    return all
  }
  const [lower, upper, width, weights] = (['lower', 'upper', 'width', 'weights'] as const).map((key) =>
    joined((part) => part[key]),
  )
  const stored = design.stored.map((column) => joined(() => column))
  return { lower, upper, width, weights, design: new Regressors(stored, design.transform) }
}

/** Replaces each censored term by exact ones at the rule's nodes. The terms must be untruncated. */
export function impute(terms: LifetimeTerms, family: StandardFamily, point: Vector, rule: QuantileRule): LifetimeTerms {
  const { lower, upper, width, design } = terms
  const { nodeWeights } = rule
  const { standard, sigma } = standardAndSigmaAt(family, point)
  const count = width.reduce((total, size) => total + (size > 0 ? nodeWeights.length : 1), 0)
  const [values, weights, sources] = [new Float64Array(count), new Float64Array(count), new Int32Array(count)]
  const place = { below: 0, above: 0 }
  let filled = 0
  const add = (term: number, value: number, share: number): void => {
    sources[filled] = term
    values[filled] = value
    weights[filled++] = share * terms.weights[term]
  }
  for (let term = 0; filled < count; term++) {
    if (width[term] === 0) {
      add(term, lower[term], 1)
      continue
    }
    const location = design.locationAt(point, term)
    const [from, to, across] = [(lower[term] - location) / sigma, (upper[term] - location) / sigma, width[term] / sigma]
    for (let node = 0; node < nodeWeights.length; node++) {
      rule.place(node, place)
      add(
        term,
        location + sigma * standard.quantileWithin(from, to, across, place.below, place.above),
        nodeWeights[node],
      )
    }
  }
  return { lower: values, upper: values, width: new Float64Array(count), weights, design: design.on(sources) }
}

/** The log-likelihood of completed terms, without the derivatives that `untruncatedDerivatives` would take. */
export function completeLogLikelihood(completed: LifetimeTerms, family: StandardFamily, point: Vector): number {
  const { lower, weights, design } = completed
  const { standard, sigma } = standardAndSigmaAt(family, point)
  const logSigma = Math.log(sigma)
  let total = 0
  for (let i = 0; i < weights.length; i++)
    total += weights[i] * (standard.logDensity((lower[i] - design.locationAt(point, i)) / sigma) - logSigma)
  return total
}

/** Gives each row the complete-data information: that of an exact z, averaged over the interval. */
function withCompleteInformation(standard: StandardDistribution): RowContributor {
  const node = new RowContribution()
  const place = { below: 0, above: 0 }
  return {
    contribute(lower, upper, width, into) {
      standard.contribute(lower, upper, width, into)
      if (width === 0) return
      if (standard.complete) return standard.complete(into)
      into.locationLocation = into.locationScale = into.scaleScale = 0
      for (let index = 0; index < quadrature.nodeWeights.length; index++) {
        const share = quadrature.nodeWeights[index]
        quadrature.place(index, place)
        const z = standard.quantileWithin(lower, upper, width, place.below, place.above)
        standard.contribute(z, z, 0, node)
        into.locationLocation += share * node.locationLocation
        into.locationScale += share * node.locationScale
        into.scaleScale += share * node.scaleScale
      }
    },
  }
}

/** Quadrature over more terms than this would cost more than the fit. */
export const mostTermsIntegrated = 10_000

/** Minus the Hessian of Q(· | point), at the point. On many terms, its missing part is estimated from a sample. */
export function completeInformation(terms: LifetimeTerms, family: StandardFamily, point: Vector): Matrix {
  const { standard } = standardAndSigmaAt(family, point)
  const complete = (some: LifetimeTerms): Matrix =>
    untruncatedDerivatives(some, family, point, withCompleteInformation(standard)).information
  if (standard.complete || terms.weights.length <= mostTermsIntegrated) return complete(terms)
  const some = sampleTerms(terms, mostTermsIntegrated)
  const missing = addScaled(complete(some), untruncatedDerivatives(some, family, point).information, -1)
  return addScaled(untruncatedDerivatives(terms, family, point).information, missing)
}
