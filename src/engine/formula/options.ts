import { z } from 'zod'
import { optional, type Choice, type Description, type Option } from '../options/option'
import { Refusal } from '../result/refusal'
import { quoted, suggestion } from '../result/words'
import { factorOf } from '../table/columns'
import type { Table } from '../table/table'
import { isBasis } from './bases'
import type { Design } from './design'
import { evaluate } from './evaluate'
import type { Expression } from './expression'
import { isOrdered, levelText } from './factors'
import { variableName } from './print'
import { referenceNames, type References } from './variable'

export function formulaOption(description: Description, expects: string): Option<string> {
  return { ...description, schema: z.string(), expects, control: () => ({ kind: 'formula' }) }
}

type Chosen = Record<string, string | number | boolean>

/** The key `reference`, for the factors among the `predictors` of the option `formulaKey`. */
export function referenceOption(
  formulaKey: string,
  predictors: (text: string, table: Table) => Expression[],
): Option<Chosen | undefined> {
  return optional({
    label: 'Reference levels',
    help: 'The level of each factor with which the others are compared. It is the first unless you choose another.',
    section: 'more',
    schema: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])),
    expects: 'an object of levels by factor, such as {"Sex": "Male"}',
    control: ({ table, settings }) => {
      const text = settings[formulaKey]
      const variables = typeof text === 'string' ? predictors(text, table) : []
      const names = [...new Map(variables.map((variable) => [variableName(variable), variable]))].flatMap(
        ([name, variable]) => {
          const column = isBasis(variable) || isOrdered(variable) ? undefined : evaluate(variable, table)
          if (column?.type !== 'text' && column?.type !== 'boolean') return []
          const choices = factorOf(column).levels.map((level): Choice => ({ value: level, label: level }))
          return { value: name, label: name, choices: choices.slice(0, 500) }
        },
      )
      // A choice that outlives its factor is refused, so the field must stay for it to be removed.
      return names.length > 0 || settings.reference ? { kind: 'named-choices', names } : undefined
    },
  })
}

export function referencesOf(chosen: Chosen = {}): References {
  return new Map(Object.entries(chosen).map(([name, level]) => [name, levelText(level)]))
}

/** A misspelt factor would otherwise keep its first level in silence. */
export function refuseUnusedReferences(references: References, designs: Design[]): void {
  const factors = designs.flatMap(({ variables }) => variables.filter(({ levels, ordered }) => levels && !ordered))
  const known = factors.flatMap(({ expression }) => referenceNames(expression))
  const unused = [...references.keys()].find((name) => !known.includes(name))
  if (unused === undefined) return
  const remedy = suggestion(unused, known) || 'Remove it.'
  throw new Refusal(
    'bad-option',
    `The formula has no factor ${quoted(unused)} to take a reference level. ${remedy}`,
    'reference',
  )
}
