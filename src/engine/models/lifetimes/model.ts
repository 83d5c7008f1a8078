import type { Derivatives, Likelihood } from '../../em/likelihood'
import type { Matrix } from '../../numeric/matrix'
import { weightedMeanProduct } from '../../numeric/orthogonal'
import type { Vector } from '../../numeric/vector'
import type { Distribution } from './distributions'
import { whyNoMaximum, whyRunningOff } from './existence'
import { cached, expand, type Expansion } from './expand'
import { completeInformation, completeLogLikelihood, impute, quadrature, stratifiedDraws, withUnseen } from './impute'
import { ascend, exponentialStep, leastSquaresStep, type GammaPrior } from './steps'
import { logChances, sampleTerms, takeTerms, typicalOf, type Terms } from './terms'

export interface Specification {
  distribution: Distribution
  /** The design's first column is constant. */
  intercept: boolean
  populations: number
  cure: boolean
  /** In the standardised unit of time, exp(centre). */
  prior?: GammaPrior
}

/** Past this many censored terms the E-step is too dear for `auto`, which then takes Newton steps throughout. */
const mostTermsForQuadrature = 500
/** A censored term takes quadrature in the diagnostics, and so weighs about as much as this many exact ones. */
const censoredWork = 6
/** The gamma's quantiles have to be solved for. */
const gammaWork = 40
/** Lifetimes imputed in one Monte Carlo step. */
const mostImputations = 500_000
/** From the maximum of this many terms, two Newton steps reach that of any number. */
const termsForStart = 16_000

/** A sigma from the spread, and the location at which the cumulative hazards add up to the number of events. */
function roughStart({ lower, upper, weights, design }: Terms, { distribution, intercept }: Specification): Vector {
  const typical = new Float64Array(weights.length)
  let latest = -Infinity
  for (let i = 0; i < typical.length; i++) latest = Math.max(latest, (typical[i] = typicalOf(lower[i], upper[i])))
  // One far outlier would otherwise hold all the hazard.
  const sigma = distribution.last === 'sigma' ? Math.max(1, latest / 10) : 1
  let [events, hazard] = [0, 0]
  for (let i = 0; i < weights.length; i++) {
    if (upper[i] < Infinity) events += weights[i]
    if (lower[i] > -Infinity || upper[i] < Infinity) hazard += weights[i] * Math.exp((typical[i] - latest) / sigma)
  }
  const start = new Float64Array(design.length + (distribution.last ? 1 : 0))
  if (intercept) start[0] = latest + sigma * Math.log(hazard / Math.max(events, 1))
  else design.columns().forEach((column, j) => (start[j] = weightedMeanProduct(column, typical, weights)))
  if (distribution.last) start[design.length] = Math.log(sigma)
  return start
}

/** The maximum of one population on a sample of the terms, or a rough start when that is not found at once. */
export function pilotFit(terms: Terms, specification: Specification): Vector {
  const some = sampleTerms(terms, termsForStart)
  const at = cached((point) => expand(some, specification.distribution, point))
  const start = roughStart(some, specification)
  for (let iteration = 0, point = start; iteration < 15; iteration++) {
    const next = ascend(specification.distribution, at, point, at(point).information)
    if (at(next).value - at(point).value < 1e-6 * Math.abs(at(point).value)) return next
    point = next
  }
  return start
}

/** The units hidden on either side of a window count as two more censored terms. */
export function countCensored({ width, window }: Terms): number {
  let censored = window ? 2 * width.length : 0
  for (let i = 0; i < width.length; i++) censored += Number(width[i] > 0)
  return censored
}

function totalLogSlope({ width, weights, logSlope }: Terms): number {
  let total = 0
  if (logSlope) for (let i = 0; i < width.length; i++) if (width[i] === 0) total += weights[i] * logSlope(i)
  return total
}

/** What every lifetime likelihood takes from its passes. `stepping` adds the log-likelihood to a map. */
export function fromExpansion(
  terms: Terms,
  at: (point: Vector) => Expansion,
): Pick<Likelihood, 'logLikelihood'> &
  Pick<Derivatives, 'score' | 'information'> & {
    stepping(map: (point: Vector) => Vector): Likelihood['emStep']
  } {
  const constant = totalLogSlope(terms)
  const logLikelihood = (point: Vector): number => at(point).value + constant
  return {
    logLikelihood,
    score: (point) => at(point).score,
    information: (point) => at(point).information,
    stepping: (map) => (point) => ({ logLikelihood: logLikelihood(point), next: map(point) }),
  }
}

/** One population. A resample's trace is never shown, so it takes the quickest steps whatever its size. */
export function lifetimeLikelihood(terms: Terms, specification: Specification, isResample = false): Likelihood {
  const { distribution, prior, intercept } = specification
  const { window, design, weights } = terms
  const censored = countCensored(terms)
  const expansionOf = (some: Terms): ((point: Vector) => Expansion) =>
    cached((point) => expand(some, distribution, point))
  const at = expansionOf(terms)
  const { stepping, logLikelihood, score, information } = fromExpansion(terms, at)
  const newtonStep = (point: Vector, expansion = at): Vector =>
    ascend(distribution, expansion, point, expansion(point).information)
  const untruncated = (point: Vector): Terms =>
    window ? withUnseen(terms, distribution, point, weights, logChances(window, design, distribution, point)) : terms
  const complete = (point: Vector): Matrix => completeInformation(untruncated(point), distribution, point)
  const rateOnly = !distribution.last && intercept && design.length === 1
  const noMaximum = whyNoMaximum(terms, specification)
  const large = weights.length > 2 * termsForStart
  const hasty = !prior && (isResample || large || (!rateOnly && censored > mostTermsForQuadrature))
  let start: Vector | undefined

  return {
    logLikelihood,
    // The form prepares a problem at every change, and has no use for the start.
    get start(): Vector {
      return (start ??= (large ? pilotFit : roughStart)(terms, specification))
    },
    size: weights.length + ((distribution.last === 'shape' ? gammaWork : censoredWork) - 1) * censored,
    emStep: stepping((point) => {
      if (rateOnly) return exponentialStep(untruncated(point), point, prior)
      if (distribution.leastSquares) return leastSquaresStep(point, at(point).score, complete(point))
      return ascend(distribution, at, point, complete(point))
    }),
    prior: prior && { logDensity: ([location]) => -(prior.shape - 1) * location - prior.rate * Math.exp(-location) },
    derivatives: { score, information, completeInformation: complete },
    steps: {
      generalised: !rateOnly && !distribution.leastSquares,
      fastStep: hasty ? { kind: 'newton', map: stepping(newtonStep) } : undefined,
    },
    maxima: { degeneracy: (point) => noMaximum ?? whyRunningOff(terms, specification, point) },
    completeData: {
      minorant(from) {
        const completed = impute(untruncated(from), distribution, from, quadrature)
        return (point) => completeLogLikelihood(completed, distribution, point)
      },
      sampler: {
        mostDraws: Math.ceil(mostImputations / (censored + 1)),
        step(point, draws, random) {
          const completed = impute(untruncated(point), distribution, point, stratifiedDraws(draws, random))
          return rateOnly ? exponentialStep(completed, point, prior) : newtonStep(point, expansionOf(completed))
        },
      },
    },
    terms: {
      weights,
      subset: (kept, counts) => lifetimeLikelihood(takeTerms(terms, kept, counts), specification, true),
    },
  }
}
