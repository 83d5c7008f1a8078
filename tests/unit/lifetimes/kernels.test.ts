import { expect, test } from 'vitest'
import type { HazardTerms } from '../../../src/engine/models/lifetimes/nonparametric/hazard-terms'
import { emStep } from '../../../src/engine/models/lifetimes/nonparametric/solver/em'
import { evaluate } from '../../../src/engine/models/lifetimes/nonparametric/solver/evaluate'
import {
  hybridStep,
  predictedGain,
  supportLaplacian,
} from '../../../src/engine/models/lifetimes/nonparametric/solver/hybrid'
import { extremeValue } from '../../../src/engine/models/lifetimes/parametric/distributions/extreme-value'
import {
  RowContribution,
  type StandardDistribution,
} from '../../../src/engine/models/lifetimes/parametric/distributions/standard'
import { normal } from '../../../src/engine/models/lifetimes/parametric/distributions/symmetric'
import { Regressors, regressorsOf } from '../../../src/engine/models/lifetimes/parametric/likelihood/regressors'
import { sumRows } from '../../../src/engine/models/lifetimes/parametric/likelihood/row-sums'
import type { LifetimeTerms } from '../../../src/engine/models/lifetimes/parametric/likelihood/terms'
import { Random } from '../../../src/engine/numeric/random'
import { dot, indices, sum } from '../../../src/engine/numeric/vector'

const random = new Random(4)
const drawn = (count: number, draw: (index: number) => number) => Float64Array.from(indices(count), draw)

/** Each row is [lower, upper, width]. */
function termsOf(rows: number[][], design: Regressors, weights = drawn(rows.length, () => 1)): LifetimeTerms {
  const [lower, upper, width] = indices(3).map((part) => Float64Array.from(rows, (row) => row[part]))
  return { lower, upper, width, weights, design }
}

function plainSums(
  { lower, upper, width, weights, design }: LifetimeTerms,
  standard: StandardDistribution,
  point: Float64Array,
  precision: number,
) {
  const columns = design.columns()
  const each = Array.from(weights, (weight, i) => {
    const x = columns.map((column) => column[i])
    const [location, row] = [dot(x, point), new RowContribution()]
    standard.contribute((lower[i] - location) * precision, (upper[i] - location) * precision, width[i] * precision, row)
    return [
      row.value,
      Number(width[i] === 0),
      ...x.map((one) => one * row.location),
      row.scale,
      ...x.flatMap((one, j) => x.slice(0, j + 1).map((other) => one * other * row.locationLocation)),
      ...x.map((one) => one * row.locationScale),
      row.scaleScale,
    ].map((part) => weight * part)
  })
  return each[0].map((_, cell) => sum(each.map((parts) => parts[cell])))
}

const rowsAround = (z: number, width: number) => [
  [z, z, 0],
  [z, Infinity, Infinity],
  [-Infinity, z, Infinity],
  [z, z + width, width],
  [-Infinity, Infinity, Infinity],
]

test('each Weibull row agrees with the scalar formulas, from the centre to beyond the reach of doubles', () => {
  const places = [-2000, -709, -201, -199, -38, -36, -5, -1.4, -0.3, 0, 0.7, 3, 6.5, 6.6, 30, 199, 201, 600]
  const widths = [1e-300, 1e-99, 1e-12, 1e-3, 0.24, 0.26, 1, 30, 190, 800]
  const [design, point] = [new Regressors([Float64Array.of(1)]), Float64Array.of(0)]
  for (const row of places.flatMap((z) => widths.flatMap((width) => rowsAround(z, width)))) {
    const terms = termsOf([row], design)
    const sums = sumRows(terms, extremeValue, point, 1)
    // The curvature in log sigma multiplies the rounding of either version by z².
    const reach = 1 + Math.max(0, ...row.slice(0, 2).filter(Number.isFinite).map(Math.abs))
    plainSums(terms, extremeValue, point, 1).forEach((plain, cell) => {
      const allowed = 1e-14 * (Math.abs(plain) + reach ** [1, 0, 0, 1, 0, 1, 2][cell])
      expect(Math.abs(sums[cell] - plain), `${row.join()}: ${cell}`).toBeLessThanOrEqual(allowed)
    })
  }
})

test.each([1, 7, 520, 521, 1303])('the sums of %i mixed rows are the plain ones', (count) => {
  const kinds = () => rowsAround(random.uniform() < 0.02 ? -300 : random.normal(), 2 * random.uniform())
  const rows = indices(count).map(() => kinds()[Math.floor(5 * random.uniform())])
  const stored = indices(3).map((j) => drawn(count, () => (j ? 5 + random.normal() : 1)))
  const transform = [Float64Array.of(1, -5, -4), Float64Array.of(0, 1, -0.2), Float64Array.of(0, 0, 0.9)]
  const [point, weights] = [Float64Array.of(0.3, -0.2, 0.1), drawn(count, (i) => 1 + (i % 3))]
  for (const standard of [extremeValue, normal])
    for (const design of [new Regressors(stored), new Regressors(stored, transform)]) {
      const terms = termsOf(rows, design, weights)
      const sums = sumRows(terms, standard, point, 1.2)
      plainSums(terms, standard, point, 1.2).forEach((plain, cell) =>
        expect(Math.abs(sums[cell] - plain)).toBeLessThanOrEqual(1e-11 * (1 + Math.abs(plain))),
      )
    }
})

test('a basis learnt from a sample is nearly orthonormal, and a column that the sample misses is kept', () => {
  const count = 60_000
  const [ones, year] = [drawn(count, () => 1), drawn(count, () => 2000 + random.normal())]
  const { design } = regressorsOf([ones, year], ones)
  const [, column] = design.columns()
  expect(design.stored[1]).toBe(year)
  expect(Math.abs(sum(column) / count)).toBeLessThan(0.05)
  expect(Math.abs(dot(column, column) / count - 1)).toBeLessThan(0.1)
  expect(design.locationAt(Float64Array.of(2, 3), 9)).toBeCloseTo(2 + 3 * column[9], 10)
  expect(regressorsOf([ones, drawn(count, (i) => Number(i === 1))], ones).basis.kept).toEqual([0, 1])
})

function randomTerms(size: number, count: number): HazardTerms {
  const first = Int32Array.from(indices(count), (i) => (i < size ? i : size * random.uniform()))
  const end = first.map((from) => Math.min(size, from + 1 + 4 * random.uniform()))
  return { first, end, weights: drawn(count, (i) => 1 + (i % 3)), survivors: drawn(size, (j) => 3 * (size - j)) }
}

/** The log-likelihood and its derivatives, straight from their definitions. */
function plainCurve({ first, end, weights, survivors }: HazardTerms, hazards: Float64Array) {
  const within = weights.map((_, i) => sum(hazards.subarray(first[i], end[i])))
  const over = (support: number[], term: (hazard: number) => number) =>
    sum(weights.map((weight, i) => (support.every((j) => first[i] <= j && j < end[i]) ? weight * term(within[i]) : 0)))
  return {
    value: over([], (hazard) => Math.log(1 - Math.exp(-hazard))) - dot(survivors, hazards),
    gradient: survivors.map((known, j) => over([j], (hazard) => 1 / Math.expm1(hazard)) - known),
    curvature: (j: number) => over([j], (hazard) => Math.exp(hazard) / Math.expm1(hazard) ** 2),
  }
}

test('a curve’s passes are the plain ones, and its steps reach the Kuhn-Tucker conditions', () => {
  // Taken in turn, so that each displaces the other's workspace.
  const curves = [randomTerms(30, 45), randomTerms(7, 40)]
  let states = curves.map((terms) =>
    evaluate(
      terms,
      terms.survivors.map(() => 0.02 + random.uniform() / 5),
    ),
  )
  curves.forEach((terms, index) => {
    const state = states[index]
    const plain = plainCurve(terms, state.hazards)
    expect(state.value).toBeCloseTo(plain.value, 10)
    plain.gradient.forEach((derivative, j) => expect(state.gradient[j]).toBeCloseTo(derivative, 9))
    const { support, adjacentWeights, from, to, edgeWeights } = supportLaplacian(terms, state)
    for (const j of support) {
      const crossing = edgeWeights.filter((_, i) => from[i] <= j && j < to[i])
      expect(adjacentWeights[j + 1] + sum(crossing)).toBeCloseTo(plain.curvature(j), 7)
    }
    expect(predictedGain(terms, state)).toBeGreaterThan(0.1)
    expect(plainCurve(terms, emStep(terms, state)).value).toBeGreaterThan(plain.value)
  })
  for (let step = 0; step < 8; step++) states = states.map((state, index) => hybridStep(curves[index], state))
  curves.forEach((terms, index) => {
    const { hazards } = states[index]
    const { gradient } = plainCurve(terms, hazards)
    hazards.forEach((hazard, j) => expect(hazard > 0 ? Math.abs(gradient[j]) : gradient[j]).toBeLessThan(1e-7))
    emStep(terms, states[index]).forEach((hazard, j) => expect(hazard).toBeCloseTo(hazards[j], 9))
  })
})
