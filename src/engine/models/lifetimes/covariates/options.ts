import { z } from 'zod'
import { columnsIn } from '../../../formula/expression'
import type { Terms } from '../../../formula/formula'
import { referenceOption } from '../../../formula/options'
import { expressionsOf, parseTerms } from '../../../formula/terms'
import { onlyWhen, optional, type Option, type SettingsOf } from '../../../options/option'
import { meansOptions, optionalTermTestsOption } from '../../../regression/options'
import { blaming } from '../../../result/refusal'
import { factorOf, findColumn } from '../../../table/columns'
import type { Table } from '../../../table/table'

export function formulaOf(text: string | undefined, table: Table): Terms {
  return text?.trim()
    ? blaming('covariates', () => parseTerms(text, table))
    : { intercept: true, terms: [], offsets: [] }
}

export function columnsOf(formula: Terms): string[] {
  return [...new Set(expressionsOf(formula).flatMap(columnsIn))]
}

const covariates: Option<string> = {
  label: 'Covariates',
  help: 'Each stretches or shrinks the lifetime by a factor. For the normal, it shifts the mean.',
  schema: z.string(),
  expects: 'the right side of a formula, such as "age + sex"',
  control: ({ settings }) => ({
    kind: 'terms',
    taken: ['time', 'start', 'end', 'event', 'lastSeen', 'limitColumn', 'lower', 'upper', 'count'].flatMap(
      (key) => settings[key] ?? [],
    ),
  }),
}

const mostCases = 12

const at: Option<Record<string, string | number | boolean>[]> = {
  label: 'Predict at',
  help: 'Covariate values for the percentiles and curves. A blank takes a typical value.',
  section: 'more',
  schema: z
    .array(z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])))
    .min(1)
    .max(mostCases),
  expects: `a list of up to ${mostCases} sets of values, such as [{"age": 60, "sex": "male"}]`,
  control: ({ table, settings }) => ({
    kind: 'cases',
    most: mostCases,
    names: columnsOf(formulaOf(String(settings.covariates), table)).map((name) => {
      const column = findColumn(table, name)
      const isListed = column.type === 'text' || column.type === 'boolean'
      return { value: name, label: name, levels: isListed ? factorOf(column).levels.slice(0, 500) : undefined }
    }),
  }),
}

function withCovariates<Value>(option: Option<Value>): Option<Value | undefined> {
  return onlyWhen('with “covariates”', (settings) => settings.covariates !== undefined, option)
}

const { means, adjustment } = meansOptions('covariates', formulaOf)

export const covariateOptions = {
  covariates: optional(covariates),
  reference: referenceOption('covariates', (text, table) => expressionsOf(formulaOf(text, table))),
  means: withCovariates({
    ...means,
    help: 'The location of log time (for the normal, the mean) at each level of these factors, with every pair compared.',
  }),
  adjustment,
  termTests: withCovariates(optionalTermTestsOption),
  at: withCovariates(optional(at)),
}

export type CovariateSettings = SettingsOf<typeof covariateOptions>
