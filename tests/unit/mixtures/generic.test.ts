import { expect, test } from 'vitest'
import type { Likelihood } from '../../../src/engine/em/likelihood'
import { maximise } from '../../../src/engine/em/maximise'
import type { ComponentFamily, Components, MixtureUnits } from '../../../src/engine/latent/mixture/family'
import { mixtureLikelihood } from '../../../src/engine/latent/mixture/likelihood'
import { membershipsOf } from '../../../src/engine/latent/mixture/memberships'
import { rankMixtures } from '../../../src/engine/latent/mixture/ranking'
import { logWeightsAt } from '../../../src/engine/latent/mixture/weights'
import { normalise } from '../../../src/engine/numeric/log-sum-exp'
import { dot, indices, sum, type Vector } from '../../../src/engine/numeric/vector'
import { expectAscent, expectNear } from '../engine/fitting'

// A family that the engine does not have, with data of its own shape: yes-or-no items, independent within a class.
interface Responses extends MixtureUnits {
  answers: boolean[][]
}

const items = indices(4)
const logit = (probability: number) => Math.log(probability / (1 - probability))
const logistic = (value: number) => 1 / (1 + Math.exp(-value))

/** A class has the logit of each item's probability or, when `tied`, one logit for all the items. */
function bernoulli(count: number, tied = false): Components<Responses> {
  const own = tied ? 1 : items.length
  const probabilitiesAt = (point: Vector) => Array.from(point.subarray(count - 1), logistic)
  return {
    count,
    ownCoordinates: own,
    eStep({ answers, weights }, point, memberships) {
      const probabilities = probabilitiesAt(point)
      const counts = new Float64Array(count)
      const [yes, no] = [probabilities.map(() => 0), probabilities.map(() => 0)]
      const cellOf = (k: number, item: number) => k * own + (item % own)
      const terms = answers.map((answer, unit) => {
        const posterior = logWeightsAt(point, count).map(
          (logWeight, k) =>
            logWeight +
            sum(items.map((j) => Math.log(answer[j] ? probabilities[cellOf(k, j)] : 1 - probabilities[cellOf(k, j)]))),
        )
        const term = normalise(posterior)
        memberships?.set(posterior, unit * count)
        posterior.forEach((probability, k) => {
          counts[k] += weights[unit] * probability
          for (const j of items) (answer[j] ? yes : no)[cellOf(k, j)] += weights[unit] * probability
        })
        return term
      })
      return {
        logLikelihood: dot(weights, terms),
        counts,
        q: (at) => sum(probabilitiesAt(at).map((p, cell) => yes[cell] * Math.log(p) + no[cell] * Math.log(1 - p))),
        gradient: (at) => probabilitiesAt(at).map((p, cell) => yes[cell] * (1 - p) - no[cell] * p),
        mStep: () => yes.map((events, cell) => Math.log(events / no[cell])),
      }
    },
    subset: ({ answers }, units, weights) => ({ answers: Array.from(units, (unit) => answers[unit]), weights }),
    sortKey: (point, k) => point[count - 1 + k * own],
    starts: {
      features: ({ answers }, unit) => Float64Array.from(answers[unit], Number),
      fromCentres: (centres) =>
        centres.flatMap((centre) => Array.from(centre.subarray(0, own), (mean) => logit(0.1 + 0.8 * mean))),
    },
  }
}

// The frequencies are exactly those that these classes expect. So the classes are the MLE, and the maximum is the
// saturated multinomial's (Gibbs' inequality). The counts are whole numbers.
const classes = [
  { weight: 0.7, probabilities: [0.1, 0.3, 0.2, 0.6] },
  { weight: 0.3, probabilities: [0.8, 0.9, 0.7, 0.2] },
]
const observations = 100_000
const answers = indices(16).map((bits) => items.map((j) => Boolean((bits >> j) & 1)))
const joint = answers.map((answer) =>
  classes.map(({ weight, probabilities }) =>
    probabilities.reduce((all, p, j) => all * (answer[j] ? p : 1 - p), weight),
  ),
)
const data = { answers, weights: Float64Array.from(joint, (terms) => Math.round(observations * sum(terms))) }
const saturated = sum(data.weights.map((count) => count * Math.log(count / observations)))
const refit = (likelihood: Likelihood) => maximise(likelihood, { method: 'auto', seed: 1 }).best

test('two classes of Bernoulli items are recovered, in order, with Bayes’ memberships', () => {
  const mixture = { data, components: bernoulli(2) }
  const { outcome, last, trace } = refit(mixtureLikelihood(mixture))
  expect(outcome).toBe('converged')
  expectAscent(trace.map(({ value }) => value))
  expectNear(last.logLikelihood, saturated, 1e-6)
  expectNear(logistic(last.point[0]), classes[0].weight, 1e-5)
  classes
    .flatMap(({ probabilities }) => probabilities)
    .forEach((probability, cell) => expectNear(logistic(last.point[1 + cell]), probability, 1e-5))
  const memberships = membershipsOf(mixture, last.point)
  joint.forEach((terms, unit) => expectNear(memberships(unit)[0], terms[0] / sum(terms), 1e-5))
})

test('the ranking takes its candidate forms from the family', () => {
  const family: ComponentFamily<Responses, 'free' | 'tied'> = {
    forms: ['free', 'tied'],
    data: () => data,
    components: (count, form) => bernoulli(count, form === 'tied'),
  }
  const ranked = rankMixtures(family, { forms: family.forms, most: 2, observations, refit })
  expect(ranked.map(({ parameters }) => parameters).sort()).toEqual([1, 3, 4, 9])
  expect(ranked[0]).toMatchObject({ count: 2, form: 'free' })
  expectNear(ranked[0].bic, 9 * Math.log(observations) - 2 * saturated, 1e-5)
  const logCertainty = joint.map((terms) => Math.log(Math.max(...terms) / sum(terms)))
  expectNear(ranked[0].icl - ranked[0].bic, -2 * dot(data.weights, logCertainty), 0.1)
})

test('a collapse is reported with the family’s own remedy', () => {
  const collapse = { hasCollapsed: () => true, remedy: 'fewer items' }
  const { start, maxima } = mixtureLikelihood({ data, components: { ...bernoulli(2), collapse } })
  expect(maxima?.degeneracy?.(start)).toMatch(/collapsing.*Otherwise use fewer items\.$/)
})
