import type { Likelihood } from '../../em/likelihood'
import { hasMissingCells, subsetRows, type Rows } from '../../latent/normal/rows'
import { jacobian } from '../../numeric/differences'
import { addScaled, scaleMatrix, symmetrised, type Matrix } from '../../numeric/matrix'
import { Random } from '../../numeric/random'
import { concatenated, dot, indices, memoised, sum, type Vector } from '../../numeric/vector'
import { collapsedComponent, describeCollapse } from './collapse'
import { logWeightsAt, type Expectation, type Family } from './family'
import { hierarchicalStarts } from './hierarchical-starts'
import { startDrawers, subsample } from './starts'

export interface Mixture {
  rows: Rows
  family: Family
  /** The Dirichlet prior's parameter. */
  concentration?: number
}

const logitsOf = (logs: Vector): Vector => logs.slice(0, -1).map((value) => value - logs[logs.length - 1])

/** The same mixture with its components in order; nothing when they are so already. */
function ordered({ components, own, position, settle }: Family, given: Vector): Vector | undefined {
  const point = settle?.(given) ?? given
  const order = indices(components).sort((first, second) => position(point, first) - position(point, second))
  if (order.every((from, k) => from === k)) return point.some((value, at) => value !== given[at]) ? point : undefined
  const logWeights = logWeightsAt(point, components)
  const home = point.slice()
  home.set(logitsOf(Float64Array.from(order, (from) => logWeights[from])))
  order.forEach((from, k) =>
    home.set(point.subarray(components - 1 + from * own).subarray(0, own), components - 1 + k * own),
  )
  return home
}

function likelihoodFrom(mixture: Mixture, start: Vector): Likelihood {
  const { rows, family, concentration = 1 } = mixture
  const { components, prior, missingInformation } = family
  const total = sum(rows.weights)
  const pass = memoised((point) => family.expect(rows, point))
  const added = new Float64Array(components).fill(concentration - 1)
  const weightSlope = (counts: Vector, point: Vector): Vector =>
    logWeightsAt(point, components)
      .slice(0, -1)
      .map((logWeight, k) => counts[k] - sum(counts) * Math.exp(logWeight))
  const slopeOf = ({ counts, slope }: Expectation, point: Vector): Vector =>
    concatenated([weightSlope(counts, point), slope(point)])
  // The E-step is held fixed, so these differences never touch the data.
  const completeInformation = memoised((point): Matrix => {
    const expectation = pass(point)
    return scaleMatrix(
      symmetrised(jacobian((at) => slopeOf(expectation, at), point, undefined, family.sizes?.(point))),
      -1,
    )
  })
  const size = Math.ceil(rows.weights.length * Math.max(1, start.length / 12))
  return {
    start,
    size,
    logLikelihood: (point) => pass(point).logLikelihood,
    emStep: (point) => {
      const { logLikelihood, counts, maximiser } = pass(point)
      const logits = logitsOf(counts.map((count, k) => Math.log(Math.max(count + added[k], 1e-100))))
      return { logLikelihood, next: concatenated([logits, maximiser()]) }
    },
    prior:
      (prior ?? mixture.concentration) === undefined
        ? undefined
        : {
            logDensity: (point) => dot(added, logWeightsAt(point, components)) + (prior?.log(point) ?? 0),
            score: (point) =>
              concatenated([weightSlope(added, point), prior?.slope(point) ?? point.slice(components - 1).fill(0)]),
          },
    derivatives: {
      score: (point) => slopeOf(pass(point), point),
      completeInformation,
      information:
        missingInformation && !hasMissingCells(rows)
          ? (point) => addScaled(completeInformation(point), missingInformation(rows, point), -1)
          : undefined,
      costlyInformation: start.length > 20 || size > 5000 || (missingInformation && start.length > 8),
    },
    steps: { prefersAnderson: size > 50_000 },
    geometry: { scales: family.sizes, boundaries: family.boundaries, canonicalForm: (point) => ordered(family, point) },
    maxima: {
      degeneracy: (point) => {
        if (logWeightsAt(point, components).some((logWeight) => total * Math.exp(logWeight) < 1e-6))
          return 'A component has lost all its rows. Use fewer components, or a Dirichlet prior on the weights (“prior.dirichlet”).'
        const collapsed = prior ? undefined : collapsedComponent(mixture, point)
        if (collapsed === undefined) return undefined
        const remedy = missingInformation
          ? 'equal covariances, fewer components, or the posterior mode (MAP) under an inverse-Wishart prior (“prior.inverseWishart.df”), with a scale near the variance within a component'
          : 'fewer components, or the posterior mode (MAP) under a gamma prior (“prior.gamma”)'
        return `A component is collapsing onto ${describeCollapse(mixture, point, collapsed)}, where the likelihood has no upper bound. Check that this is no slip, code or detection limit. Otherwise use ${remedy}.`
      },
      isSpurious: (point) =>
        !prior && logWeightsAt(point, components).some((log, k) => family.squeezed?.(point, k, total * Math.exp(log))),
    },
    completeData: {
      minorant: (from) => {
        const { counts, q } = pass(from)
        return (point) => dot(counts, logWeightsAt(point, components)) + q(point)
      },
    },
    terms: {
      weights: rows.weights,
      subset: (places, weights) => likelihoodFrom({ ...mixture, rows: subsetRows(rows, places, weights) }, start),
    },
  }
}

export function mixtureLikelihood(mixture: Mixture): Likelihood {
  const { rows, family } = mixture
  const few = subsample(rows, Math.max(2000, 12 * family.components * family.own))
  const drawers = startDrawers(few, family)
  const start = drawers[0](new Random(1))
  const likelihood = likelihoodFrom(mixture, start)
  if (family.components === 1) return likelihood
  const pilot = few === rows ? undefined : likelihoodFrom({ ...mixture, rows: few }, start)
  const draw = (random: Random, index: number): Vector => drawers[index % drawers.length](random)
  // Newton steps finish a start so quickly that it needs less screening.
  const shortRuns = likelihood.derivatives?.costlyInformation
    ? { count: 4, steps: 5, pilot }
    : { count: 2, steps: 1, pilot }
  const deterministic = hierarchicalStarts(rows, family)
  return {
    ...likelihood,
    maxima: {
      ...likelihood.maxima,
      restarts: { count: 12, most: likelihood.size > 20_000 ? 12 : 60, draw, shortRuns, deterministic },
    },
  }
}
