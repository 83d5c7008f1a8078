import { z } from 'zod'
import type { Outline } from '../contract/outline'
import type { IntervalMethod } from '../contract/problem'
import { defaultMaxIterations, defaultTolerance } from '../em/run'
import { whyUnavailable, type Method } from '../em/settings'
import { canStartFrom } from '../inference/start'
import {
  choice,
  column,
  number,
  onlyWhen,
  optional,
  toggle,
  wholeNumber,
  withDefault,
  type FormContext,
  type Option,
  type SettingsOf,
} from '../options/option'

export const methodLabels: Record<Method, string> = {
  auto: 'Automatic',
  em: 'Plain EM',
  squarem: 'SQUAREM',
  anderson: 'Anderson acceleration',
  newton: 'Newton',
  gradient: 'Gradient ascent',
  'monte-carlo': 'Monte Carlo EM',
}

/** What the form tells the options that every model has. */
export interface CommonContext extends FormContext {
  /** Present when the analysis, apart from its fitting options, passes the model's check. */
  outline?: Outline
}

export function whyNoIntervals(method: IntervalMethod, outline: Outline): string | undefined {
  if (method === 'profile' && !outline.score) return 'its likelihood has no usable gradient'
  if (method === 'bootstrap' && !outline.bootstrap) return 'it has no way to resample'
  return undefined
}

/** Hides an option from the form when the model has no use for it. */
function usefulIf<Value>(test: (outline: Outline) => unknown, option: Option<Value>): Option<Value> {
  return {
    ...option,
    control: (context: CommonContext) =>
      context.outline && !test(context.outline) ? undefined : option.control(context),
  }
}

const iterates = (outline: Outline): boolean => !outline.closedForm
const parametersOf = (outline: Outline): { value: string; label: string }[] =>
  outline.estimands
    .filter((estimand) => estimand.role === 'parameter' && canStartFrom(estimand))
    .slice(0, 40)
    .map(({ name, label }) => ({ value: name, label }))

const start: Option<Record<string, number>> = {
  label: 'Starting values',
  help: 'Where to start, by estimate name. Those left blank are chosen for you.',
  section: 'fitting',
  schema: z.record(z.string(), z.number()),
  expects: 'an object of numbers by estimate name',
  control: ({ outline }: CommonContext) => outline && { kind: 'named-numbers', names: parametersOf(outline) },
}

const minorant: Option<string> = {
  label: 'Draw the minorants along',
  help: 'The parameter for the picture of Q beneath the log-likelihood.',
  section: 'diagnostics',
  schema: z.string(),
  expects: 'an estimate’s name',
  control: ({ outline }: CommonContext) =>
    !outline?.minorant ? undefined : { kind: 'choice', choices: parametersOf(outline), menu: true, blank: 'Automatic' },
}

/** The options that every model has. */
export const commonOptions = {
  by: optional(
    column({ label: 'Split by', help: 'Fits each level of this column apart, side by side.', section: 'more' }),
  ),
  intervals: withDefault(
    'wald',
    choice(
      {
        label: 'Intervals',
        help: 'Wald is quickest. Profile follows the likelihood’s real shape. Bootstrap refits resampled data.',
        section: 'uncertainty',
      },
      { wald: 'Wald', profile: 'Profile', bootstrap: 'Bootstrap' },
      (method, { outline }: CommonContext) => !outline || !whyNoIntervals(method, outline),
    ),
  ),
  replicates: onlyWhen(
    'to bootstrap intervals',
    (settings) => settings.intervals === 'bootstrap',
    withDefault(
      1000,
      wholeNumber({ label: 'Resamples', help: 'More give steadier limits.', section: 'uncertainty' }, 50, 100_000),
    ),
  ),
  confidence: withDefault(
    0.95,
    number(
      { label: 'Confidence level', help: 'The coverage of every interval, as a fraction.', section: 'uncertainty' },
      z.number().min(0.5).max(0.9999),
      'a fraction from 0.5 to 0.9999, such as 0.95',
    ),
  ),
  'fit.method': usefulIf(
    iterates,
    withDefault(
      'auto',
      choice(
        { label: 'Method', help: 'Automatic starts with EM and finishes with faster steps.', section: 'fitting' },
        methodLabels,
        (method, { outline }: CommonContext) => !outline || !whyUnavailable(method, outline),
      ),
    ),
  ),
  'fit.batchSize': onlyWhen(
    'to the gradient method',
    (settings) => settings['fit.method'] === 'gradient',
    usefulIf(
      (outline) => outline.terms,
      optional(
        wholeNumber(
          { label: 'Mini-batch size', help: 'Rows drawn for each stochastic step.', section: 'fitting' },
          1,
          1_000_000,
          'All rows',
        ),
      ),
    ),
  ),
  'fit.starts': usefulIf(
    iterates,
    optional(
      wholeNumber(
        { label: 'Number of starts', help: 'Random starts guard against a local maximum.', section: 'fitting' },
        1,
        1000,
        'Automatic',
      ),
    ),
  ),
  'fit.start': usefulIf((outline) => iterates(outline) && !outline.nonparametric, optional(start)),
  'fit.maxIterations': usefulIf(
    iterates,
    withDefault(
      defaultMaxIterations,
      wholeNumber(
        { label: 'Most iterations', help: 'The fit stops here, with a warning.', section: 'fitting' },
        0,
        1_000_000,
      ),
    ),
  ),
  'fit.tolerance': usefulIf(
    iterates,
    optional(
      number(
        { label: 'Tolerance', help: 'Stops when less than this log-likelihood is left to gain.', section: 'fitting' },
        z.number().positive().max(1),
        'a small positive number, at most 1',
        String(defaultTolerance.exact),
      ),
    ),
  ),
  'fit.seed': withDefault(
    1,
    wholeNumber(
      { label: 'Random seed', help: 'The same seed gives the same result.', section: 'fitting' },
      0,
      2 ** 31 - 1,
    ),
  ),
  'diagnostics.compareMethods': usefulIf(
    iterates,
    toggle({
      label: 'Compare methods',
      help: 'Runs every method that applies from the same start.',
      section: 'diagnostics',
    }),
  ),
  'diagnostics.minorant': optional(minorant),
}

export type CommonSettings = SettingsOf<typeof commonOptions>
