// Maxima that are only approached: jumps of a curve that tend to zero, and likelihoods that rise without end.
import { describe, expect, test } from 'vitest'
import { Random } from '../../../src/engine/numeric/random'
import { indices } from '../../../src/engine/numeric/vector'
import { codesOf, expectNear, fit, rowsOf } from '../engine/fitting'
import { boundsCsv } from './samples'

/** Pools adjacent violators, and equal neighbours too. */
function isotonicBlocks(failures: boolean[]) {
  const blocks: { failed: number; units: number }[] = []
  for (const hasFailed of failures) {
    const block = { failed: Number(hasFailed), units: 1 }
    for (let last; (last = blocks.at(-1)) && last.failed * block.units >= block.failed * last.units; blocks.pop()) {
      block.failed += last.failed
      block.units += last.units
    }
    blocks.push(block)
  }
  return blocks
}

describe.each(['auto', 'em', 'squarem'])('with one inspection each, fitted by %s', (method) => {
  test('the Turnbull curve is the isotonic regression, with the binomial error of each flat step', async () => {
    for (const seed of indices(method === 'auto' ? 60 : 10)) {
      const random = new Random(seed)
      const count = 20 + random.index(40)
      const failures = indices(count).map((i) => random.uniform() < 0.15 + (0.7 * i) / count)
      const csv = boundsCsv(failures.map((hasFailed, i) => (hasFailed ? [0, i + 1] : [i + 1, Infinity])))
      const result = await fit({ model: 'survival-curve', lower: 'lower', upper: 'upper', fit: { method } }, csv)
      if (method === 'em' && !result.converged) continue
      const steps = rowsOf(result, 'curve').filter(({ survival }) => survival !== 0)
      const blocks = isotonicBlocks(failures).filter(({ failed, units }) => failed > 0 && failed < units)
      expect(steps.length, `seed ${seed}`).toBe(blocks.length)
      blocks.forEach(({ failed, units }, index) => {
        const share = failed / units
        expectNear(steps[index].survival, 1 - share, 1e-5, `seed ${seed}`)
        expectNear(steps[index].standardError, Math.sqrt((share * (1 - share)) / units), 1e-5, `seed ${seed}`)
      })
    }
  })
})

/**
 * Each log time lies a gap inside its window's edge. A truncated normal has a maximum only if such gaps have a
 * coefficient of variation below 1, the exponential's. These are quantiles of a Weibull, for which shape 1 is the border.
 */
function truncatedCsv(shape: number, side: number) {
  const gaps = indices(40).map((i) => (-Math.log((i + 0.5) / 40)) ** (1 / shape))
  return ['t,edge', ...gaps.map((gap) => `${10 * Math.exp(side * gap)},10`)].join('\n')
}

describe.each([
  ['entry', 1],
  ['cutoff', -1],
])('truncated by %s', (key, side) => {
  const analysis = { model: 'lifetime', distribution: 'lognormal', time: 't', [key]: 'edge' }

  test.each([{}, { method: 'em', maxIterations: 50 }, { tolerance: 1e-3 }])(
    'a lognormal without a maximum is not estimable, with %j',
    async (settings) => {
      const { warnings } = await fit({ ...analysis, fit: settings }, truncatedCsv(0.8, side))
      expect(warnings).toContainEqual({ code: 'not-estimable', message: expect.stringMatching(/rises without end/) })
      expect(warnings.map(({ message }) => message).join()).not.toMatch(/another method|Raise the limit/)
    },
  )

  test('one with a maximum has no warning, however far out it lies', async () => {
    for (const shape of [2, 1]) expect(codesOf(await fit(analysis, truncatedCsv(shape, side)))).toEqual([])
  })

  test.each(['weibull', 'gamma', 'loglogistic'])('nor has the %s a maximum', async (distribution) => {
    expect(codesOf(await fit({ ...analysis, distribution }, truncatedCsv(0.8, side)))).toContain('not-estimable')
  })
})
