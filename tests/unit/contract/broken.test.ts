import { describe, expect, test } from 'vitest'
import { expectAscent, fit } from '../engine/fitting'
import { checks, subjectOf } from './checks'

const csv = 'time,status\n3,1\n5,0\n6,1\n9,1\n11,0\n14,1\n20,1\n21,0\n'
const sound = await subjectOf({
  name: 'sound',
  analysis: { model: 'lifetime', distribution: 'weibull', time: 'time', event: 'status' },
  csv,
  scalable: ['time'],
})
const { likelihood } = sound
const { emStep, derivatives, completeData, terms } = likelihood

const withLikelihood = (changes) => ({ ...sound, likelihood: { ...likelihood, ...changes } })
const withMap = (change) =>
  withLikelihood({ emStep: (point) => ({ ...emStep(point), ...change(emStep(point), point) }) })
const withMinorant = (extra) =>
  withLikelihood({
    completeData: { minorant: (from) => (point) => completeData.minorant(from)(point) + extra(point[0] - from[0]) },
  })
/** Changes the results of the fits for which `test` holds. */
const withResults = (test, change) => ({
  ...sound,
  async fit(analysis, data, host) {
    const result = await fit(analysis, data, host)
    return test(analysis, data) ? { ...result, ...change(result) } : result
  },
})
const withEstimates = (test, change) =>
  withResults(test, ({ estimates }) => ({ estimates: estimates.map((one) => ({ ...one, ...change(one) })) }))
const [always, byMethod, otherData] = [() => true, (analysis) => analysis.fit?.method, (_, data) => data !== csv]
const shifted = ({ estimate }) => ({ estimate: 1.01 * estimate })
const wider = ({ standardError }) => ({ standardError: 1.01 * standardError })
const tracing = (logLikelihood) => withResults(byMethod, ({ trace }) => ({ trace: [...trace, { logLikelihood }] }))
let calls = 0

/** By the opening words of the check that must catch them. */
const faults = {
  'each method': {
    'another estimate': withEstimates(byMethod, shifted),
    'another standard error': withEstimates(byMethod, wider),
    'no convergence': withResults(byMethod, () => ({ converged: false })),
    'a lower maximum': withResults(byMethod, ({ logLikelihood }) => ({ logLikelihood: logLikelihood - 0.001 })),
    'a fall': tracing(-1000),
    'a fall to NaN': tracing(NaN),
    'a fall to -Infinity': tracing(-Infinity),
  },
  'each map': {
    'a map to NaN': withMap(({ next }) => ({ next: next.map(() => NaN) })),
    'a map that descends': withMap(({ next }) => ({ next: next.map((value) => value + 2) })),
    'a wrong log-likelihood': withMap(({ logLikelihood }) => ({ logLikelihood: logLikelihood - 1e-6 })),
    'a fast step to NaN': withLikelihood({
      steps: { fastStep: { kind: 'fast', map: (point) => ({ ...emStep(point), next: point.map(() => NaN) }) } },
    }),
    'a changed argument': withMap((_, point) => void (point[0] += 1e-14)),
  },
  'Q lies below': {
    'Q above': withMinorant((distance) => 1000 * distance ** 2),
    'Q across': withMinorant((distance) => 0.01 * distance - 1e4 * distance ** 2),
    'Q of NaN': withMinorant(() => NaN),
  },
  'the score': {
    'a wrong score': withLikelihood({
      derivatives: { score: (point) => derivatives.score(point).map((value) => 1.01 * value) },
    }),
    'a wrong information': withLikelihood({
      derivatives: {
        ...derivatives,
        information: (point) => derivatives.information(point).map((row) => row.map((value) => 1.01 * value)),
      },
    }),
  },
  'the terms': { 'a subset that is the whole': withLikelihood({ terms: { ...terms, subset: () => likelihood } }) },
  counts: { 'counts ignored': { ...sound, fit: (analysis, data) => fit({ ...analysis, count: undefined }, data) } },
  'row order': { 'an estimate that follows the order': withEstimates(otherData, shifted) },
  units: {
    'a standard error in no unit': withEstimates(otherData, wider),
    'a warning in one unit': withResults(otherData, () => ({ warnings: [{ code: 'boundary' }] })),
    'another rate': withResults(otherData, () => ({ convergenceRate: 0.999 })),
  },
  'the same seed': { 'state kept between fits': withResults(always, () => ({ evaluations: calls++ })) },
  'every chart': {
    'a point of NaN': withResults(always, () => ({ charts: [{ id: 'chart', series: [{ points: [[0, NaN]] }] }] })),
    'a short row': withResults(always, () => ({ tables: [{ id: 'table', columns: ['a', 'b'], rows: [[1]] }] })),
  },
}

describe.each(Object.entries(checks))('%s', (title, { variants, run }) => {
  const own = Object.entries(faults).flatMap(([words, some]) => (title.startsWith(words) ? Object.entries(some) : []))
  const check = async (subject) => run(subject, variants?.(sound)[0])

  test('passes a sound model, and has a fault to catch', async () => {
    await check(sound)
    expect(own).not.toEqual([])
  })

  test.each(own)('catches %s', (_, subject) => expect(check(subject)).rejects.toMatchObject({ name: 'AssertionError' }))
})

test.each([[[0, NaN]], [[0, -Infinity]], [[NaN, 0]], [[0, -1]], [[]]])('%j is no ascent', (values) => {
  expect(() => expectAscent(values)).toThrow()
})
