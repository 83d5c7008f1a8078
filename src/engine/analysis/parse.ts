import { z } from 'zod'
import type { Model } from '../contract/model'
import { findModel, models } from '../models/registry'
import type { Draft, Options } from '../options/option'
import { flatten, isRecord, resolve } from '../options/resolve'
import { Refusal } from '../result/refusal'
import type { Analysis } from '../result/result'
import { commonOptions, type CommonSettings } from './common-options'

/** Keys that say which model and file, and so are no options of a model. */
const outerKeys = ['model', 'data', 'import', '$schema']

export interface Request {
  analysis: Analysis
  model: Model
  settings: CommonSettings & Draft
}

export function optionsOf(model: Model): Options {
  return { ...model.options, ...commonOptions }
}

export function draftOf(analysis: Analysis): Draft {
  return flatten(analysis, optionsOf(findModel(analysis.model)), outerKeys)
}

export function parseAnalysis(analysis: unknown): Request {
  if (!isRecord(analysis)) throw new Refusal('bad-analysis', 'An analysis must be one JSON object, with a “model” key.')
  const model = findModel(analysis.model)
  const { settings, faults } = resolve(draftOf(analysis), optionsOf(model))
  if (faults.length > 0) throw faults[0]
  return { analysis, model, settings: settings as Request['settings'] }
}

/** The JSON Schema of the analysis file; `importChoices` is the schema of its `import` key. */
export function analysisSchema(importChoices: z.ZodType): unknown {
  const shapeOf = (options: Options): Record<string, z.ZodType> => {
    const shape: Record<string, z.ZodType> = {}
    for (const [key, option] of Object.entries(options)) {
      const [head, ...rest] = key.split('.')
      const members = Object.entries(options).filter(([other]) => other.startsWith(`${head}.`))
      const inner = Object.fromEntries(members.map(([other, member]) => [other.slice(head.length + 1), member]))
      const schema = rest.length > 0 ? z.strictObject(shapeOf(inner)) : option.schema.describe(option.help)
      shape[head] = rest.length > 0 || option.fallback || option.applies ? schema.optional() : schema
    }
    return shape
  }
  const outer = { $schema: z.string().optional(), data: z.string().optional(), import: importChoices.optional() }
  const each = models.map((model) =>
    z.strictObject({ model: z.literal(model.key), ...outer, ...shapeOf(optionsOf(model)) }),
  )
  return z.toJSONSchema(z.union(each), { io: 'input', reused: 'ref' })
}
