import { Refusal } from '../result/refusal'
import type { Analysis } from '../result/result'
import { quoted, suggestion } from '../result/words'
import type { Draft, Options } from './option'

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** An analysis's options by dotted key. An unknown key is refused. */
export function flatten(analysis: Analysis, options: Options, otherKeys: string[], prefix = ''): Draft {
  const keys = Object.keys(options)
  const draft: Draft = {}
  for (const [name, value] of Object.entries(analysis)) {
    const key = prefix + name
    if (otherKeys.includes(key) || value === undefined) continue
    const members = keys.filter((known) => known.startsWith(`${key}.`))
    if (keys.includes(key)) draft[key] = value
    else if (members.length > 0 && isRecord(value)) Object.assign(draft, flatten(value, options, otherKeys, `${key}.`))
    else if (members.length > 0) {
      const example = members[0].slice(key.length + 1).split('.')[0]
      throw new Refusal('bad-option', `${quoted(key)} must be an object, such as {"${example}": …}.`, key)
    } else {
      const siblings = [...keys, ...otherKeys].filter((known) => known.startsWith(prefix))
      const names = new Set(siblings.map((known) => prefix + known.slice(prefix.length).split('.')[0]))
      const misplaced = keys.find((known) => known.endsWith(`.${name}`))
      const hint = misplaced ? `Did you mean ${quoted(misplaced)}?` : suggestion(key, [...names])
      throw new Refusal('unknown-key', `This model has no key ${quoted(key)}. ${hint}`)
    }
  }
  return draft
}

export function nest(draft: Draft): Analysis {
  const analysis: Analysis = {}
  for (const [key, value] of Object.entries(draft)) {
    const path = key.split('.')
    const parent = path.slice(0, -1).reduce((object, name) => (object[name] ??= {}) as Analysis, analysis)
    parent[path[path.length - 1]] = value
  }
  return analysis
}

export interface Resolution {
  /** Valid values and defaults of the options that apply. */
  settings: Draft
  /** The keys that apply, in the order declared. */
  applicable: string[]
  faults: Refusal[]
}

/** Simply to remove a key, such as the number of trials, could give a fit that ignores part of the data. */
const inapplicableRemedy =
  'Change the other keys to suit it. Remove it only if it does not describe your data or model.'

export function resolve(draft: Draft, options: Options): Resolution {
  const resolution: Resolution = { settings: {}, applicable: [], faults: [] }
  const fault = (code: string, key: string, text: string): number =>
    resolution.faults.push(new Refusal(code, `${options[key].label} (${quoted(key)}) ${text}`, key))
  for (const [key, option] of Object.entries(options)) {
    const given = draft[key] ?? undefined
    if (option.applies && !option.applies.test(resolution.settings)) {
      if (given !== undefined)
        fault('inapplicable-option', key, `applies only ${option.applies.condition}. ${inapplicableRemedy}`)
      continue
    }
    resolution.applicable.push(key)
    if (given === undefined) {
      if (option.fallback) resolution.settings[key] = option.fallback(draft)
      else fault('missing-option', key, `is needed. It must be ${option.expects}.`)
    } else if (option.schema.safeParse(given).success) resolution.settings[key] = given
    else fault('bad-option', key, `is ${JSON.stringify(given).slice(0, 80)}. It must be ${option.expects}.`)
  }
  return resolution
}
