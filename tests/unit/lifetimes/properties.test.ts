import { expect, test } from 'vitest'
import { Random } from '../../../src/engine/numeric/random'
import { indices, sum } from '../../../src/engine/numeric/vector'
import { Refusal } from '../../../src/engine/result/refusal'
import { estimateOf, expectNear, fit } from '../engine/fitting'
import { bounds, boundsCsv } from './samples'

/** Weibull lifetimes, some seen exactly and the rest only at two inspections. */
function simulate(random: Random, count: number, shape: number, scale: number, shareExact: number) {
  const draw = () => scale * random.exponential() ** (1 / shape)
  return indices(count).map(() => {
    const time = draw()
    if (random.uniform() < shareExact) return [time, time]
    const edges = [0, ...[draw(), draw()].sort((first, second) => first - second), Infinity]
    const after = edges.findIndex((edge) => edge >= time)
    return [edges[after - 1], edges[after]]
  })
}

/** The textbook formula, with none of the engine's precautions. */
function logLikelihood(rows: number[][], shape: number, scale: number) {
  const survival = (time: number) => Math.exp(-((time / scale) ** shape))
  const density = (time: number) => (shape / time) * (time / scale) ** shape * survival(time)
  return sum(rows.map(([from, to]) => Math.log(from === to ? density(from) : survival(from) - survival(to))))
}

test('random samples of any shape and unit are fitted at the textbook likelihood’s maximum', async () => {
  let fitted = 0
  for (const seed of indices(150)) {
    const random = new Random(seed)
    const [trueShape, trueScale] = [Math.exp(6 * random.uniform() - 2), 10 ** (16 * random.uniform() - 6)]
    const rows = simulate(random, 3 + random.index(30), trueShape, trueScale, [0, 0.2, 0.9][seed % 3])
    const result = await fit(bounds, boundsCsv(rows)).catch((error) => {
      if (!(error instanceof Refusal && error.code === 'no-maximum')) throw error
    })
    if (!result) continue
    fitted++
    expect([result.converged, result.warnings], `seed ${seed}`).toEqual([true, []])
    const [shape, scale] = ['shape', 'scale'].map((name) => estimateOf(result, name).estimate ?? NaN)
    const maximum = logLikelihood(rows, shape, scale)
    expectNear(result.logLikelihood, maximum, 1e-8, `seed ${seed}`)
    for (const nudge of [0.999, 1.001]) {
      expect(logLikelihood(rows, shape * nudge, scale)).toBeLessThan(maximum)
      expect(logLikelihood(rows, shape, scale * nudge ** (1 / shape))).toBeLessThan(maximum)
    }
  }
  expect(fitted).toBeGreaterThan(135)
})

test('a large sample takes Newton steps alone to the maximum that plain EM finds, near the truth', async () => {
  const csv = boundsCsv(simulate(new Random(1), 3000, 1.7, 250, 0.3))
  const [quick, plain] = [await fit(bounds, csv), await fit({ ...bounds, fit: { method: 'em' } }, csv)]
  expect(new Set(quick.trace.slice(1).map(({ step }) => step))).toEqual(new Set(['newton']))
  expectNear(quick.logLikelihood, plain.logLikelihood ?? NaN, 1e-8)
  const { estimate, standardError } = estimateOf(quick, 'shape')
  expectNear(estimate, 1.7, 3 * (standardError ?? NaN))
})
