import type { Likelihood, Restarts } from '../../em/likelihood'
import { jacobian } from '../../numeric/differences'
import { addScaled, scaleMatrix, symmetrised, type Matrix } from '../../numeric/matrix'
import { Random } from '../../numeric/random'
import { concatenated, dot, memoised, type Vector } from '../../numeric/vector'
import { degeneracyOf, isSpuriousMaximum } from './degeneracy'
import type { Mixture, MixtureExpectation, MixtureUnits } from './family'
import { canonicalForm } from './labels'
import { subsample } from './sampling'
import { randomStarts } from './starts'
import { logitsOf, logWeightsAt, weightGradient } from './weights'

/*
 * A finite mixture of any family (McLachlan and Peel 2000, chapter 2).
 *   Model         Unit i, of frequency wᵢ, has density Σₖ πₖ fₖ(xᵢ).
 *   Missing data  Each unit's component, and whatever the family adds.
 *   E-step        τᵢₖ = πₖ fₖ(xᵢ) / Σₗ πₗ fₗ(xᵢ), and nₖ = Σᵢ wᵢ τᵢₖ.
 *   M-step        πₖ ∝ nₖ + α − 1 under a Dirichlet(α) prior, α = 1 without one. The family maximises
 *                 Σᵢ wᵢ Σₖ τᵢₖ log fₖ(xᵢ).
 * The observed information is the complete less the missing information (Louis 1982).
 */

/** Keeps an empty component's logit finite. */
const leastCount = 1e-100
/** `Likelihood.size` counts a unit once for each this many coordinates. */
const coordinatesPerPass = 12
/** Beyond either, the information is too costly for Newton steps. */
const newtonLimits = { coordinates: 20, size: 5000 }
/** Beyond this size, Anderson acceleration is preferred to SQUAREM. */
const andersonSize = 50_000
/** Starts are added, up to `most`, while they find new maxima, unless the size is over `largestExtended`. */
const startCounts = { usual: 12, most: 60, largestExtended: 20_000 }
/** Starts are drawn and screened on a subsample of at least this many units, and this many for each coordinate. */
const pilotSize = { least: 2000, perCoordinate: 12 }

function likelihoodFrom(mixture: Mixture, start: Vector): Likelihood {
  const { data, components, concentration = 1 } = mixture
  const { count, prior, scales, boundaries, mostForNewton = newtonLimits.coordinates } = components
  const eStep = memoised((point) => components.eStep(data, point))
  const priorCounts = new Float64Array(count).fill(concentration - 1)
  const gradientOf = ({ counts, gradient }: MixtureExpectation, point: Vector): Vector =>
    concatenated([weightGradient(counts, point), gradient(point)])
  // The E-step is held fixed, so these differences never touch the data.
  const completeInformation = memoised((point): Matrix => {
    const expectation = eStep(point)
    return scaleMatrix(
      symmetrised(jacobian((at) => gradientOf(expectation, at), point, undefined, scales?.(point))),
      -1,
    )
  })
  const missingInformation = components.missingInformation?.(data)
  const size = Math.ceil(data.weights.length * Math.max(1, start.length / coordinatesPerPass))
  return {
    start,
    size,
    logLikelihood: (point) => eStep(point).logLikelihood,
    emStep: (point) => {
      const { logLikelihood, counts, mStep } = eStep(point)
      const logits = logitsOf(counts.map((own, k) => Math.log(Math.max(own + priorCounts[k], leastCount))))
      return { logLikelihood, next: concatenated([logits, mStep()]) }
    },
    prior:
      (prior ?? mixture.concentration) === undefined
        ? undefined
        : {
            logDensity: (point) => dot(priorCounts, logWeightsAt(point, count)) + (prior?.logDensity(point) ?? 0),
            score: (point) =>
              concatenated([
                weightGradient(priorCounts, point),
                prior?.gradient(point) ?? point.slice(count - 1).fill(0),
              ]),
          },
    derivatives: {
      score: (point) => gradientOf(eStep(point), point),
      completeInformation,
      information:
        missingInformation && ((point) => addScaled(completeInformation(point), missingInformation(point), -1)),
      costlyInformation: start.length > mostForNewton || size > newtonLimits.size,
    },
    steps: { prefersAnderson: size > andersonSize },
    geometry: { scales, boundaries, canonicalForm: (point) => canonicalForm(components, point) },
    maxima: {
      degeneracy: (point) => degeneracyOf(mixture, point),
      isSpurious: (point) => isSpuriousMaximum(mixture, point),
    },
    completeData: {
      minorant: (from) => {
        const { counts, q } = eStep(from)
        return (point) => dot(counts, logWeightsAt(point, count)) + q(point)
      },
    },
    terms: {
      weights: data.weights,
      subset: (units, weights) => likelihoodFrom({ ...mixture, data: components.subset(data, units, weights) }, start),
    },
  }
}

export function mixtureLikelihood<Data extends MixtureUnits>(mixture: Mixture<Data>): Likelihood {
  const { data, components } = mixture
  const pilotUnits = Math.max(pilotSize.least, pilotSize.perCoordinate * components.count * components.ownCoordinates)
  const sampled = { ...mixture, data: subsample(data, pilotUnits, components.subset) }
  const strategies = randomStarts(sampled)
  const start = strategies[0](new Random(1))
  const likelihood = likelihoodFrom(mixture, start)
  if (components.count === 1) return likelihood
  const pilot = sampled.data === data ? undefined : likelihoodFrom(sampled, start)
  const restarts: Restarts = {
    count: startCounts.usual,
    most: likelihood.size > startCounts.largestExtended ? startCounts.usual : startCounts.most,
    draw: (random, index) => strategies[index % strategies.length](random),
    // Newton steps finish a start so quickly that it needs less screening.
    shortRuns: likelihood.derivatives?.costlyInformation
      ? { count: 4, steps: 5, pilot }
      : { count: 2, steps: 1, pilot },
    deterministic: components.starts.deterministic?.(data),
  }
  return { ...likelihood, maxima: { ...likelihood.maxima, restarts } }
}
