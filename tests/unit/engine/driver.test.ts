import { describe, expect, test } from 'vitest'
import { isConfirmed } from '../../../src/engine/analysis/verdict'
import type { Likelihood } from '../../../src/engine/em/likelihood'
import { distinctMaxima, maximise, resume } from '../../../src/engine/em/maximise'
import { abilitiesOf, whyUnavailable, type FitSettings } from '../../../src/engine/em/settings'
import { uncertaintyAt } from '../../../src/engine/inference/covariance'
import { convergenceRate, mapDerivative } from '../../../src/engine/inference/missing-information'
import { waldEstimates } from '../../../src/engine/inference/wald'
import { norm } from '../../../src/engine/numeric/vector'
import { expectAscent, expectNear } from './fitting'
import { at, bimodal, crawling, ridge, saddle } from './likelihoods'

const exactMethods = ['auto', 'em', 'squarem', 'anderson', 'newton', 'gradient'] as const
const run = (likelihood: Likelihood, settings: Partial<FitSettings> = {}) =>
  maximise(likelihood, { method: 'auto', seed: 1, ...settings })

describe('a crawling EM map', () => {
  test('is not called converged, although its steps are tiny', () => {
    const { outcome, trace } = run(crawling(1 - 1e-12), { method: 'em', maxIterations: 500 }).best
    expect(trace[200].value - trace[199].value).toBeLessThan(1e-11)
    expect(outcome).toBe('iteration-limit')
  })

  test.each([true, false])('is followed to the maximum (with a score: %s)', (scored) => {
    const likelihood = { ...crawling(0.998), ...(!scored && { derivatives: undefined }) }
    const { outcome, last } = run(likelihood, { method: 'em' }).best
    expect(outcome).toBe('converged')
    expect(-last.value).toBeLessThan(2e-10)
  })

  test.each(['auto', 'squarem', 'anderson'] as const)('is cut short by %s, even without a score', (method) => {
    const { best, evaluations } = run({ ...crawling(0.999), derivatives: undefined }, { method })
    expect(best.outcome).toBe('converged')
    expect(norm(best.last.point)).toBeLessThan(1e-4)
    expect(evaluations).toBeLessThan(150)
    expectAscent(best.trace.map(({ value }) => value))
  })

  test('has its slowest rate found', () => {
    const likelihood = crawling(0.97)
    expectNear(convergenceRate(likelihood, at(0, 0), mapDerivative(likelihood, at(0, 0))), 0.97, 1e-8)
  })
})

describe('a saddle point', () => {
  test.each(exactMethods)('is left by %s', (method) => {
    const { outcome, trace, last } = run(saddle, { method }).best
    expect(outcome).toBe('converged')
    expect(trace.map(({ step }) => step)).toContain('leave-saddle')
    expectNear(Math.abs(last.point[1]), 1, 1e-4)
    expectAscent(trace.map(({ value }) => value))
  })

  test('is caught afterwards when the information is too costly to watch', () => {
    const likelihood = { ...saddle, derivatives: { ...saddle.derivatives, costlyInformation: true } }
    const first = run(likelihood)
    expect(isConfirmed(first.best, uncertaintyAt(likelihood, first.best.last.point))).toBe(false)
    const { best } = resume(likelihood, { method: 'auto', seed: 1 }, first)
    expect(isConfirmed(best, uncertaintyAt(likelihood, best.last.point))).toBe(true)
    expectNear(best.last.value, 0, 1e-9)
  })
})

describe('two maxima', () => {
  test('are both found by restarts, and the higher is reported', () => {
    const { best, runs } = run(bimodal)
    const maxima = distinctMaxima(runs)
    expect(maxima.map(([{ last }]) => last.value)).toEqual([expect.closeTo(23 / 6, 8), expect.closeTo(-2 / 3, 8)])
    expect(maxima.flat()).toHaveLength(12)
    expectNear(best.last.point[0], 2, 1e-5)
  })

  test('a given start means one run, unless starts are asked for too', () => {
    expect(run(bimodal, { start: at(-2) }).runs.map(({ last }) => last.point[0])).toEqual([expect.closeTo(-1, 4)])
    expectNear(run(bimodal, { start: at(-2), starts: 8 }).best.last.point[0], 2, 1e-5)
  })

  test('a degenerate run is never the best, however high it is', () => {
    const { best } = run({
      ...bimodal,
      maxima: { ...bimodal.maxima, degeneracy: ([x]) => (x > 1.5 ? 'A variance collapsed.' : undefined) },
    })
    expect([best.outcome, best.last.point[0]]).toEqual(['converged', expect.closeTo(-1, 4)])
  })
})

test('along a ridge, only what the data determine is reported', () => {
  const { point } = run(ridge).best.last
  const [alone, total] = waldEstimates(
    [
      { name: 'x', label: 'x', role: 'parameter', value: ([x]) => x },
      { name: 'total', label: 'total', role: 'derived', value: ([x, y]) => x + y },
    ],
    point,
    uncertaintyAt(ridge, point),
    0.95,
  )
  expect(alone.estimate).toBeNull()
  expect(total).toMatchObject({ estimate: expect.closeTo(1, 5), standardError: expect.closeTo(1, 5) })
})

test('the trace names generalised and fast steps, and plain EM never takes the fast one', () => {
  const likelihood = {
    ...crawling(0.5),
    steps: { generalised: true, fastStep: { kind: 'px-em', map: crawling(0.1).emStep } },
  }
  expect(run(likelihood).best.trace[1].step).toBe('px-em')
  expect(run(likelihood, { method: 'em' }).best.trace[1].step).toBe('em-gradient')
})

test('a method that cannot apply has a reason', () => {
  expect(whyUnavailable('monte-carlo', abilitiesOf(saddle))).toContain('E-step')
  expect(whyUnavailable('newton', abilitiesOf({ ...saddle, derivatives: undefined }))).toContain('gradient')
  expect(whyUnavailable('squarem', abilitiesOf({ ...saddle, steps: { closedForm: true } }))).toContain('closed form')
})
