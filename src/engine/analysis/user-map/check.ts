import { z } from 'zod'
import { isRecord } from '../../options/resolve'
import { Refusal } from '../../result/refusal'
import { quoted, suggestion } from '../../result/words'
import type { EmProblem } from './map'

const isFunction = (value: unknown): boolean => typeof value === 'function'
const expectations: Record<keyof EmProblem, [z.ZodType, string]> = {
  start: [z.array(z.number()).min(1), 'an array of finite numbers'],
  step: [z.custom(isFunction), 'a function from an array of numbers to the next'],
  logLikelihood: [z.custom(isFunction).optional(), 'a function from an array of numbers to a number'],
  method: [z.enum(['auto', 'em', 'squarem', 'anderson']).optional(), '“auto”, “em”, “squarem” or “anderson”'],
  tolerance: [z.number().positive().max(1).optional(), 'a small positive number, at most 1'],
  maxIterations: [z.int().min(0).optional(), 'a whole number'],
}

export function checkEmProblem(problem: unknown): EmProblem {
  if (!isRecord(problem)) throw new Refusal('bad-option', 'solveEm takes one object, such as { start, step }.')
  const keys = Object.keys(expectations)
  const unknown = Object.keys(problem).find((key) => !keys.includes(key))
  if (unknown) throw new Refusal('unknown-key', `solveEm has no key ${quoted(unknown)}. ${suggestion(unknown, keys)}`)
  const { start } = problem
  const given: Record<string, unknown> = { ...problem, start: start instanceof Float64Array ? [...start] : start }
  for (const [key, [schema, expects]] of Object.entries(expectations))
    if (!schema.safeParse(given[key]).success)
      throw new Refusal('bad-option', `${quoted(key)} must be ${expects}.`, key)
  return given as unknown as EmProblem
}
