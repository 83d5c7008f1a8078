// EM for one population: y = x'β + σz, with censoring and truncation (Dempster, Laird and Rubin 1977, JRSS B).
// Missing data: the y of each censored unit, and the units that fell outside a truncation window W.
// E-step: a row of weight w stands for w (1 − P(W)) / P(W) unseen units, censored outside W. Over all units,
//   Q(θ | θ') = Σ w E[log f(y; θ) | a < y ≤ b; θ'].
// M-step: in closed form for the exponential without covariates, and for the normal and lognormal. Otherwise one Newton
// step on Q, whose gradient at θ' is the score (Lange 1995, JRSS B).
// Monte Carlo EM draws the y in place of the expectation (Wei and Tanner 1990, JASA).
import type { Likelihood } from '../../../../em/likelihood'
import type { Matrix } from '../../../../numeric/matrix'
import type { Vector } from '../../../../numeric/vector'
import { quadrature, stratifiedDraws } from '../distributions/quantile-rules'
import { cached, likelihoodFromDerivatives, truncatedDerivatives, type LifetimeDerivatives } from './derivatives'
import { completeInformation, completeLogLikelihood, impute, withTruncatedUnits } from './e-step'
import { whyDiverging, whyNoMaximum } from './existence'
import { exponentialStep, leastSquaresStep } from './solver/closed-form'
import { dampedNewtonStep } from './solver/newton'
import { pilotFit, roughStart, termsForStart } from './solver/start'
import type { LifetimeSpecification } from './specification'
import { countCensored, logProbabilities, takeTerms, type LifetimeTerms } from './terms'

/** Past this many censored terms the E-step is too costly for `auto`, which then takes Newton steps throughout. */
const mostTermsForQuadrature = 500
/** A censored term takes quadrature in the diagnostics, and so weighs about as much as this many exact ones. */
const censoredWork = 6
/** The gamma's quantiles have to be solved for. */
const gammaWork = 40
/** Lifetimes imputed in one Monte Carlo step. */
const mostImputations = 500_000
/** One population. A resample's trace is never shown, so it takes the quickest steps whatever its size. */
export function singleLikelihood(
  terms: LifetimeTerms,
  specification: LifetimeSpecification,
  isResample = false,
): Likelihood {
  const { distribution, prior, intercept } = specification
  const { window, design, weights } = terms
  const censored = countCensored(terms)
  const derivativesOf = (some: LifetimeTerms): ((point: Vector) => LifetimeDerivatives) =>
    cached((point) => truncatedDerivatives(some, distribution, point))
  const at = derivativesOf(terms)
  const { stepping, logLikelihood, score, information } = likelihoodFromDerivatives(terms, at)
  const newtonStep = (point: Vector, derivatives = at): Vector =>
    dampedNewtonStep(distribution, derivatives, point, derivatives(point).information)
  const untruncated = (point: Vector): LifetimeTerms =>
    window
      ? withTruncatedUnits(terms, distribution, point, weights, logProbabilities(window, design, distribution, point))
      : terms
  const complete = (point: Vector): Matrix => completeInformation(untruncated(point), distribution, point)
  const rateOnly = !distribution.ancillary && intercept && design.length === 1
  const noMaximum = whyNoMaximum(terms, specification)
  const large = weights.length > 2 * termsForStart
  const prefersNewton = !prior && (isResample || large || (!rateOnly && censored > mostTermsForQuadrature))
  let start: Vector | undefined

  return {
    logLikelihood,
    // The form builds a problem at every change, and has no use for the start.
    get start(): Vector {
      return (start ??= (large ? pilotFit : roughStart)(terms, specification))
    },
    size: weights.length + ((distribution.ancillary === 'shape' ? gammaWork : censoredWork) - 1) * censored,
    emStep: stepping((point) => {
      if (rateOnly) return exponentialStep(untruncated(point), point, prior)
      if (distribution.leastSquares) return leastSquaresStep(point, at(point).score, complete(point))
      return dampedNewtonStep(distribution, at, point, complete(point))
    }),
    prior: prior && { logDensity: ([location]) => -(prior.shape - 1) * location - prior.rate * Math.exp(-location) },
    derivatives: { score, information, completeInformation: complete },
    steps: {
      generalised: !rateOnly && !distribution.leastSquares,
      fastStep: prefersNewton ? { kind: 'newton', map: stepping(newtonStep) } : undefined,
    },
    maxima: { degeneracy: (point) => noMaximum ?? whyDiverging(terms, specification, point) },
    completeData: {
      minorant(from) {
        const completed = impute(untruncated(from), distribution, from, quadrature)
        return (point) => completeLogLikelihood(completed, distribution, point)
      },
      sampler: {
        mostDraws: Math.ceil(mostImputations / (censored + 1)),
        step(point, draws, random) {
          const completed = impute(untruncated(point), distribution, point, stratifiedDraws(draws, random))
          return rateOnly ? exponentialStep(completed, point, prior) : newtonStep(point, derivativesOf(completed))
        },
      },
    },
    terms: {
      weights,
      subset: (kept, counts) => singleLikelihood(takeTerms(terms, kept, counts), specification, true),
    },
  }
}
