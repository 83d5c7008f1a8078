import { expect } from 'vitest'
import type { Analysis, Result } from '../../../src/engine/result/result'
import { estimateOf, expectNear, fit } from '../engine/fitting'

export function expectEstimate(result: Result, name: string, estimate: number, standardError: number) {
  expectNear(estimateOf(result, name).estimate, estimate, 1e-3 * standardError, name)
  expectNear(estimateOf(result, name).standardError, standardError, 1e-3 * standardError, name)
}

export function expectLimits(result: Result, name: string, [lower, upper]: number[]) {
  expectNear(estimateOf(result, name).lower, lower, 1e-4 * (upper - lower), name)
  expectNear(estimateOf(result, name).upper, upper, 1e-4 * (upper - lower), name)
}

/** Splits the rows into odd and even, and holds `by` to the fits of each half and of the whole. */
export async function expectLevelsApart(analysis: Analysis, csv: string) {
  const [header, ...lines] = csv.trim().split('\n')
  const levels = ['even', 'odd']
  const labelled = [`half,${header}`, ...lines.map((line, at) => `${levels[at % 2]},${line}`)].join('\n')
  const split = await fit({ ...analysis, by: 'half' }, labelled)
  let total = 0
  for (const [turn, level] of levels.entries()) {
    const alone = await fit(analysis, [header, ...lines.filter((_, at) => at % 2 === turn)].join('\n'))
    total += Number(alone.logLikelihood)
    for (const { name, estimate, standardError } of alone.estimates)
      expect(estimateOf(split, `${name} | half=${level}`)).toMatchObject({ estimate, standardError })
  }
  expect(split.converged).toBe(true)
  expectNear(split.logLikelihood, total, 1e-8)
  return { split, statistic: 2 * (total - Number((await fit(analysis, csv)).logLikelihood)) }
}
