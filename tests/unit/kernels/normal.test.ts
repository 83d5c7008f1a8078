import { expect, test } from 'vitest'
import { arrange } from '../../../src/engine/latent/normal/arrange/arrange'
import { expectationStep } from '../../../src/engine/latent/normal/expectation'
import { gaussian } from '../../../src/engine/latent/normal/gaussian'
import { lowerCells, matrixOf } from '../../../src/engine/latent/normal/matrices'
import { featureProducts } from '../../../src/engine/latent/normal/products'
import { rowAt } from '../../../src/engine/latent/normal/rows'
import { normalPass } from '../../../src/engine/models/mixtures/components/normal/e-step/pass'
import { forwardSolve, logDeterminant } from '../../../src/engine/numeric/matrix'
import { Random } from '../../../src/engine/numeric/random'
import { difference, dot, indices, norm, sum } from '../../../src/engine/numeric/vector'
import { expectNear } from '../engine/fitting'

const random = new Random(7)
const normals = (length: number) => Float64Array.from({ length }, () => random.normal())
const unscaled = (width: number) => ({ centres: Array(width).fill(0), scales: Array(width).fill(1) })

function rowsOf(count: number, width: number, missingRate = 0) {
  const columns = indices(width).map((j) =>
    normals(count).map((x) => (j > 0 && random.uniform() < missingRate ? NaN : x)),
  )
  const weights = normals(count).map((x) => Math.ceil(Math.abs(x)))
  return arrange(columns, weights, unscaled(width))
}

function componentOf(width: number, diagonal = false) {
  const entry = (i: number, j: number) =>
    i === j ? 0.7 + random.uniform() : j < i && !diagonal ? random.normal() / 3 : 0
  return gaussian(normals(width), matrixOf(width, entry))
}

// Rows and columns, on both sides of the sizes of a tile and a block.
const shapes = [
  [1, 1],
  [63, 2],
  [65, 3],
  [128, 7],
  [4500, 8],
  [300, 13],
  [33_000, 1],
]

test.each(shapes)('the mixture pass on %i rows of %i matches plain sums', (count, width) => {
  for (const diagonal of [false, true]) {
    const rows = rowsOf(count, width)
    const components = indices(3).map(() => componentOf(width, diagonal))
    const logWeights = Float64Array.of(0.2, 0.3, 0.5).map(Math.log)
    const memberships = new Float64Array(3 * count)
    const { logLikelihood, moments } = normalPass(rows, logWeights, components, diagonal, memberships)
    const densities = indices(count).map((position) =>
      components.map(({ mean, factor }, k) => {
        const whitened = forwardSolve(factor, difference(rowAt(rows, position), mean))
        return Math.exp(
          logWeights[k] - (width * Math.log(2 * Math.PI) + logDeterminant(factor) + dot(whitened, whitened)) / 2,
        )
      }),
    )
    const posteriors = densities.flatMap((own) => own.map((density) => density / sum(own)))
    expectNear(logLikelihood, dot(rows.weights, densities.map(sum).map(Math.log)), 1e-8)
    expectNear(norm(difference(memberships, Float64Array.from(posteriors))), 0, 1e-12)
    components.forEach(({ mean }, k) => {
      const total = (term: (residual: Float64Array) => number) =>
        sum(rows.weights.map((weight, at) => weight * posteriors[3 * at + k] * term(difference(rowAt(rows, at), mean))))
      expectNear(
        moments[k].count,
        total(() => 1),
        1e-9,
      )
      for (const i of indices(width))
        expectNear(
          moments[k].sums[i],
          total((r) => r[i]),
          1e-9,
        )
      for (const [i, j] of lowerCells(width).filter(([i, j]) => !diagonal || i === j))
        expectNear(
          moments[k].products[i][j],
          total((r) => r[i] * r[j]),
          1e-9,
        )
    })
  }
})

test.each(shapes)('the E-step on %i rows of %i with gaps matches the plain pass of one component', (count, width) => {
  const rows = rowsOf(count, width, 0.3)
  const distribution = gaussian(new Float64Array(width), componentOf(width).factor)
  const shifted = { ...distribution, mean: normals(width) }
  const expectation = expectationStep(rows, unscaled(width))
  const plain = (one: typeof shifted) => normalPass(rows, Float64Array.of(0), [one], false)
  // Each plain pass takes the kernels' memory from the E-step, which must fill it again.
  expectNear(expectation(shifted).logLikelihood, plain(shifted).logLikelihood, 1e-7)
  const [{ moments }, expected] = [expectation(distribution), plain(distribution).moments[0]]
  for (const [i, j] of lowerCells(width)) {
    expectNear(moments.sums[i], expected.sums[i], 1e-9)
    expectNear(moments.products[i][j], expected.products[i][j], 1e-8)
  }
})

test.each(shapes)('products of features on %i rows of %i match plain sums', (count, width) => {
  const rows = rowsOf(count, width)
  const weights = rows.weights.map((weight, position) => (position % 5 === 4 ? 0 : weight))
  const [centre, features] = [normals(width), lowerCells(width + 1).slice(-8)]
  const values = indices(count).map((position) => {
    const entries = [1, ...difference(rowAt(rows, position), centre)]
    return features.map(([i, j]) => entries[i] * entries[j])
  })
  const products = featureProducts({ ...rows, weights }, features, centre)
  expect(products).toHaveLength(features.length)
  for (const [a, b] of lowerCells(features.length))
    expectNear(
      products[b][a],
      dot(
        weights,
        values.map((own) => own[a] * own[b]),
      ),
      1e-7,
    )
})
