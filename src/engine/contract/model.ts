import type { Method } from '../em/settings'
import type { Draft, Options, SettingsOf } from '../options/option'
import type { Result } from '../result/result'
import type { Table } from '../table/table'
import type { Outline } from './outline'
import type { IntervalMethod, Problem } from './problem'

/** `Checked` is whatever the model's own `check` hands to its `build`. */
export interface Model<Declared extends Options = Options, Checked = unknown> {
  /** The analysis file's `model`. */
  key: string
  title: string
  /** The heading it stands under in the list of models. */
  family: string
  /** What it is for, in a sentence. */
  summary: string
  options: Declared
  /** Sensible first values for the form. Never used in place of a missing key. */
  guess(table: Table): Draft
  /** Reads the data, refusing what cannot be fitted. It runs at each change of the form: keep it quick. */
  check(settings: SettingsOf<Declared>, table: Table): Checked
  build(checked: Checked): Problem
  /** Declared where `build` is too slow for the form. Nothing when an option can be checked only against its outcome. */
  outline?(checked: Checked): Outline | undefined
  /** For a model whose data can be typed into its form: the first values of that form. Its table is then empty. */
  withoutData?: Draft
  /** With `by`, the name of the likelihood-ratio test that all levels share one set of parameters. */
  equalityTest?: string
  /** Whether the fit answers an import warning about a column, given by its code. */
  settles?(result: Result, code: string, column: string): boolean
}

export function prepare<Declared extends Options>(
  model: Model<Declared>,
  settings: SettingsOf<Declared>,
  table: Table,
): Problem {
  return model.build(model.check(settings, table))
}

/** The options that every model has, as far as a model may need them. Any that is at fault is absent. */
interface CommonChoices {
  by?: string
  intervals?: IntervalMethod
  'fit.method'?: Method
  'fit.starts'?: number
  'fit.start'?: Record<string, number>
  'fit.seed'?: number
  'diagnostics.minorant'?: string
}

/** A model's settings hold these too, beside its own. */
export function commonSettings(settings: object): CommonChoices {
  return settings
}
