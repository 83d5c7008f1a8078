import type { Likelihood } from '../../em/likelihood'
import { zeros, type Matrix } from '../../numeric/matrix'
import { sum, type Vector } from '../../numeric/vector'
import { pick } from '../../table/table'
import { cureOdds, expandBlend, layoutOf, populationsAt } from './blend'
import { whyNoMaximum } from './existence'
import { cached, expandRows, truncated } from './expand'
import { completeInformation, completeLogLikelihood, impute, quadrature, withUnseen } from './impute'
import { countCensored, fromExpansion, pilotFit, type Specification } from './model'
import { plainStep } from './steps'
import { takeTerms, type Terms } from './terms'

/** Two populations, a cured fraction, or both. */
export function blendLikelihood(terms: Terms, specification: Specification): Likelihood {
  const { distribution } = specification
  const { weights, window, design } = terms
  const layout = layoutOf(specification, design.length)
  const { populations: places, share, cure } = layout
  const at = cached((point) => truncated(terms, (some) => expandBlend(some, specification, layout, point)))
  const { stepping, logLikelihood, score, information } = fromExpansion(terms, at)
  const noMaximum = whyNoMaximum(terms, specification)
  /** How the last coordinate moves when the log of the spread rises by 1. */
  const widening = distribution.last === 'shape' ? -2 : 1
  const logSpread = (own: Vector): number => (distribution.last ? own[design.length] / widening : 0)

  /** The E-step for membership: each population's weighted terms, and the expected number cured. */
  function allot(point: Vector): { parts: Terms[]; cured: number } {
    const { chances, logTotals } = expandBlend(terms, specification, layout, point)
    const logWindows = window && expandBlend({ ...terms, ...window }, specification, layout, point).logTotals
    const parts = populationsAt(specification, layout, point).map((population, index) => {
      const seen = chances[index].map((chance, i) => chance * weights[i])
      const relative = logWindows?.map((log) => log - Math.log(population.share))
      return withUnseen(terms, distribution, population.point, seen, relative)
    })
    const logOdds = Math.log(cureOdds(layout, point))
    const cured = weights.map((weight, i) =>
      terms.upper[i] === Infinity ? weight * Math.exp(logOdds - logTotals[i]) : 0,
    )
    return { parts, cured: sum(cured) }
  }

  /** The shares in closed form, and one Newton step for the distributions. */
  function step(point: Vector, informationOf: (part: Terms, own: Vector) => Matrix): Vector {
    const { parts, cured } = allot(point)
    const sizes = parts.map((part) => sum(part.weights))
    const from = point.slice()
    if (share !== undefined) from[share] = Math.log(sizes[0] / sizes[1])
    if (cure !== undefined) from[cure] = Math.sign(point[cure]) * Math.sqrt(cured / sum(sizes))
    const information = zeros(layout.distributional)
    places.forEach((own, index) =>
      informationOf(parts[index], pick(point, own)).forEach((row, j) =>
        row.forEach((value, k) => (information[own[j]][own[k]] += value)),
      ),
    )
    return plainStep(at, point, information, from)
  }

  let pilot: Vector | undefined
  /** One population's fit, split into an early and a late one. `draw` gives the five choices, each in (0, 1). */
  function split(draw: () => number): Vector {
    pilot ??= pilotFit(terms, specification)
    const spread = Math.exp(logSpread(pilot))
    const point = new Float64Array(layout.size)
    point.set(pilot)
    places.forEach((own, index) => {
      point[own[0]] = (pilot?.[0] ?? 0) + spread * (index ? 1.5 * draw() - 0.5 : -3 * draw())
      if (distribution.last) point[own[design.length]] = (pilot?.[design.length] ?? 0) - widening * 1.4 * draw()
    })
    if (share !== undefined) point[share] = 4 * draw() - 2.5
    if (cure !== undefined) point[cure] = 0.1 + draw()
    return point
  }

  function whyCollapsed(point: Vector): string | undefined {
    if (share === undefined) return undefined
    const [narrow, wide] = populationsAt(specification, layout, point).sort(
      (first, second) => logSpread(first.point) - logSpread(second.point),
    )
    const ratio = Math.exp(logSpread(narrow.point) - logSpread(wide.point))
    return ratio < 0.002 || (ratio < 0.1 && narrow.share * sum(weights) < 4)
      ? 'One population has shrunk onto a few lifetimes, where the likelihood has no proper maximum. Fit one population.'
      : undefined
  }

  return {
    logLikelihood,
    get start(): Vector {
      return split(() => 0.5)
    },
    size: 3 * places.length * (weights.length + 2 * countCensored(terms)),
    emStep: stepping((point) => step(point, (part, own) => completeInformation(part, distribution, own))),
    derivatives: { score, information },
    steps: {
      generalised: true,
      // With membership as the only missing data, the step is longer and needs no quadrature.
      fastStep: {
        kind: 'em-gradient',
        map: stepping((point) => step(point, (part, own) => expandRows(part, distribution, own).information)),
      },
    },
    geometry: {
      boundaries: cure === undefined ? undefined : [[cure]],
      // The population with the earlier location comes first.
      canonicalForm(point) {
        if (share === undefined || point[places[0][0]] <= point[places[1][0]]) return undefined
        const home = point.slice()
        places.forEach((own, index) => own.forEach((place, j) => (home[place] = point[places[1 - index][j]])))
        home[share] = -point[share]
        return home
      },
    },
    maxima: {
      restarts: { count: share === undefined ? 4 : 12, draw: (random) => split(() => random.uniform()) },
      degeneracy: (point) => noMaximum ?? whyCollapsed(point),
    },
    completeData: {
      minorant(from) {
        const { parts, cured } = allot(from)
        const completed = parts.map((part, index) => impute(part, distribution, pick(from, places[index]), quadrature))
        const sizes = parts.map((part) => sum(part.weights))
        return (point) => {
          const odds = cureOdds(layout, point)
          const each = populationsAt(specification, layout, point).map(
            (own, index) =>
              sizes[index] * Math.log(own.share) + completeLogLikelihood(completed[index], distribution, own.point),
          )
          return sum(each) + (cured > 0 ? cured * Math.log(odds) : 0) - (cured + sum(sizes)) * Math.log1p(odds)
        }
      },
    },
    terms: { weights, subset: (kept, counts) => blendLikelihood(takeTerms(terms, kept, counts), specification) },
  }
}
