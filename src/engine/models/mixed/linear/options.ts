import { z } from 'zod'
import { formulaOption, referenceOption } from '../../../formula/options'
import { parseFormula, predictorsOf } from '../../../formula/terms'
import { choice, number, onlyWhen, optional, withDefault, type Option, type SettingsOf } from '../../../options/option'
import { meansOptions, termTestsOption } from '../../../regression/options'

const scaleOption: Option<number | number[]> = {
  label: 'Inverse-Wishart scale',
  help: 'The diagonal of the scale matrix, in squared units: one number, or one for each random effect.',
  section: 'prior',
  schema: z.union([z.number().positive(), z.array(z.number().positive()).min(1).max(100)]),
  expects: 'a positive number, or a list with one for each random effect',
  control: () => ({ kind: 'numbers' }),
}

export const linearMixedOptions = {
  formula: formulaOption(
    { label: 'Formula', help: 'The response, the fixed effects, and in brackets what varies from group to group.' },
    'a formula such as y ~ x + (1 | group)',
  ),
  criterion: withDefault(
    'REML',
    choice(
      { label: 'Criterion', help: 'REML gives less biased variances. Use ML to compare models’ fixed effects.' },
      { REML: 'REML', ML: 'ML' },
    ),
  ),
  ...meansOptions('formula', (text, table) => parseFormula(text, table).fixed),
  termTests: termTestsOption,
  randomTests: withDefault(
    'auto',
    choice(
      {
        label: 'Test random terms',
        help: 'Each likelihood-ratio test refits the model, which is slow on large data.',
        section: 'more',
      },
      { auto: 'If quick', always: 'Always', never: 'Never' },
    ),
  ),
  reference: referenceOption('formula', (text, table) => predictorsOf(parseFormula(text, table))),
  'prior.inverseWishart.df': optional(
    number(
      {
        label: 'Inverse-Wishart df',
        help: 'A prior on the random effects’ covariance, which keeps it off the boundary. More df make it stronger.',
        section: 'prior',
      },
      z.number().positive().max(1e9),
      'a positive number',
      'No prior',
    ),
  ),
  'prior.inverseWishart.scale': onlyWhen(
    'when “prior.inverseWishart.df” is given',
    (settings) => settings['prior.inverseWishart.df'] !== undefined,
    scaleOption,
  ),
}

export type LinearMixedSettings = SettingsOf<typeof linearMixedOptions>
