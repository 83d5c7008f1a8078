// EM for two populations, a cured fraction c (Berkson and Gage 1952, JASA), or both:
//   S(t | x) = c + (1 − c) Σ π[k] S[k](t | x),  each S[k] with its own intercept and σ or shape, and common slopes.
// Missing data: each unit's membership, each censored lifetime, and the units that truncation hid (McLachlan and Jones
// 1988, Biometrics).
// E-step: the responsibility of population k for (a, b] is proportional to (1 − c) π[k] P[k](a, b]; that of the cured,
// to c if b = ∞. With the hidden units they give the expected counts n[k] and n[cured].
// M-step: π[k] = n[k] / Σ n[k], c / (1 − c) = n[cured] / Σ n[k], and one Newton step on Q for the rest (Lange 1995,
// JRSS B).
import type { Likelihood } from '../../../../em/likelihood'
import { zeros, type Matrix } from '../../../../numeric/matrix'
import { sum, type Vector } from '../../../../numeric/vector'
import { pick } from '../../../../table/table'
import { quadrature } from '../distributions/quantile-rules'
import { cached, conditionOnWindows, likelihoodFromDerivatives, untruncatedDerivatives } from './derivatives'
import { completeInformation, completeLogLikelihood, impute, withTruncatedUnits } from './e-step'
import { whyNoMaximum } from './existence'
import { cureOdds, layoutOf, populationsAt } from './layout'
import { mixtureCureDerivatives } from './mixture-cure-derivatives'
import { modifiedNewtonStep } from './solver/newton'
import { pilotFit } from './solver/start'
import type { LifetimeSpecification } from './specification'
import { countCensored, takeTerms, type LifetimeTerms } from './terms'

/** A population whose spread is below this fraction of the other's has collapsed onto a point. */
const collapsedSpreadRatio = 0.002
/** So has one below this fraction that holds fewer units than `fewestInNarrowPopulation`. */
const narrowSpreadRatio = 0.1
const fewestInNarrowPopulation = 4
const startsForCure = 4
const startsForMixture = 12

export function mixtureCureLikelihood(terms: LifetimeTerms, specification: LifetimeSpecification): Likelihood {
  const { distribution } = specification
  const { weights, window, design } = terms
  const layout = layoutOf(specification, design.length)
  const { populations: places, logit, cure } = layout
  const at = cached((point) =>
    conditionOnWindows(terms, (some) => mixtureCureDerivatives(some, specification, layout, point)),
  )
  const { stepping, logLikelihood, score, information } = likelihoodFromDerivatives(terms, at)
  const noMaximum = whyNoMaximum(terms, specification)
  /** How the ancillary coordinate moves when the log of the spread rises by 1. */
  const ancillaryPerLogSpread = distribution.ancillary === 'shape' ? -2 : 1
  const logSpread = (own: Vector): number => (distribution.ancillary ? own[design.length] / ancillaryPerLogSpread : 0)

  /** The E-step for membership: each population's weighted terms, and the expected number cured. */
  function expectMemberships(point: Vector): { weighted: LifetimeTerms[]; cured: number } {
    const { responsibilities, logTotals } = mixtureCureDerivatives(terms, specification, layout, point)
    const logWindows = window && mixtureCureDerivatives({ ...terms, ...window }, specification, layout, point).logTotals
    const weighted = populationsAt(specification, layout, point).map((population, index) => {
      const seen = responsibilities[index].map((responsibility, i) => responsibility * weights[i])
      const relative = logWindows?.map((log) => log - Math.log(population.mixingProportion))
      return withTruncatedUnits(terms, distribution, population.point, seen, relative)
    })
    const logOdds = Math.log(cureOdds(layout, point))
    const cured = weights.map((weight, i) =>
      terms.upper[i] === Infinity ? weight * Math.exp(logOdds - logTotals[i]) : 0,
    )
    return { weighted, cured: sum(cured) }
  }

  /** The mixing proportions and the cure fraction in closed form, and one Newton step for the distributions. */
  function step(point: Vector, informationOf: (some: LifetimeTerms, own: Vector) => Matrix): Vector {
    const { weighted, cured } = expectMemberships(point)
    const sizes = weighted.map((some) => sum(some.weights))
    const from = point.slice()
    if (logit !== undefined) from[logit] = Math.log(sizes[0] / sizes[1])
    if (cure !== undefined) from[cure] = Math.sign(point[cure]) * Math.sqrt(cured / sum(sizes))
    const information = zeros(layout.distributional)
    places.forEach((own, index) =>
      informationOf(weighted[index], pick(point, own)).forEach((row, j) =>
        row.forEach((value, k) => (information[own[j]][own[k]] += value)),
      ),
    )
    return modifiedNewtonStep(at, point, information, from)
  }

  let pilot: Vector | undefined
  /** One population's fit, split into an early and a late one. `draw` gives the five choices, each in (0, 1). */
  function splitStart(draw: () => number): Vector {
    pilot ??= pilotFit(terms, specification)
    const spread = Math.exp(logSpread(pilot))
    const point = new Float64Array(layout.size)
    point.set(pilot)
    places.forEach((own, index) => {
      point[own[0]] = (pilot?.[0] ?? 0) + spread * (index ? 1.5 * draw() - 0.5 : -3 * draw())
      if (distribution.ancillary)
        point[own[design.length]] = (pilot?.[design.length] ?? 0) - ancillaryPerLogSpread * 1.4 * draw()
    })
    if (logit !== undefined) point[logit] = 4 * draw() - 2.5
    if (cure !== undefined) point[cure] = 0.1 + draw()
    return point
  }

  function whyCollapsed(point: Vector): string | undefined {
    if (logit === undefined) return undefined
    const [narrow, wide] = populationsAt(specification, layout, point).sort(
      (first, second) => logSpread(first.point) - logSpread(second.point),
    )
    const ratio = Math.exp(logSpread(narrow.point) - logSpread(wide.point))
    return ratio < collapsedSpreadRatio ||
      (ratio < narrowSpreadRatio && narrow.mixingProportion * sum(weights) < fewestInNarrowPopulation)
      ? 'One population has shrunk onto a few lifetimes, where the likelihood has no proper maximum. Fit one population.'
      : undefined
  }

  return {
    logLikelihood,
    get start(): Vector {
      return splitStart(() => 0.5)
    },
    size: 3 * places.length * (weights.length + 2 * countCensored(terms)),
    emStep: stepping((point) => step(point, (some, own) => completeInformation(some, distribution, own))),
    derivatives: { score, information },
    steps: {
      generalised: true,
      // With membership as the only missing data, the step is longer and needs no quadrature.
      fastStep: {
        kind: 'em-gradient',
        map: stepping((point) =>
          step(point, (some, own) => untruncatedDerivatives(some, distribution, own).information),
        ),
      },
    },
    geometry: {
      boundaries: cure === undefined ? undefined : [[cure]],
      // The population with the earlier location comes first.
      canonicalForm(point) {
        if (logit === undefined || point[places[0][0]] <= point[places[1][0]]) return undefined
        const swapped = point.slice()
        places.forEach((own, index) => own.forEach((place, j) => (swapped[place] = point[places[1 - index][j]])))
        swapped[logit] = -point[logit]
        return swapped
      },
    },
    maxima: {
      restarts: {
        count: logit === undefined ? startsForCure : startsForMixture,
        draw: (random) => splitStart(() => random.uniform()),
      },
      degeneracy: (point) => noMaximum ?? whyCollapsed(point),
    },
    completeData: {
      minorant(from) {
        const { weighted, cured } = expectMemberships(from)
        const completed = weighted.map((some, index) =>
          impute(some, distribution, pick(from, places[index]), quadrature),
        )
        const sizes = weighted.map((some) => sum(some.weights))
        return (point) => {
          const odds = cureOdds(layout, point)
          const each = populationsAt(specification, layout, point).map(
            (own, index) =>
              sizes[index] * Math.log(own.mixingProportion) +
              completeLogLikelihood(completed[index], distribution, own.point),
          )
          return sum(each) + (cured > 0 ? cured * Math.log(odds) : 0) - (cured + sum(sizes)) * Math.log1p(odds)
        }
      },
    },
    terms: { weights, subset: (kept, counts) => mixtureCureLikelihood(takeTerms(terms, kept, counts), specification) },
  }
}
