// Warnings about cells that do not fit their column's type.

import { isBeyondLimit, listed, quoted } from '../../engine'
import { isBound } from '../cells/numbers'
import { informativeAdvice, isInformative } from '../cells/strays'
import { cellText, isErrorCell } from '../cells/text'
import { columnRemedy, type ImportWarning } from '../warnings'
import { isShorthand } from './shorthand'
import { cellsNamed, entriesWhere, type Attempt, type Source } from './source'

const plurals = { number: 'numbers', date: 'dates', boolean: 'TRUE and FALSE' }

function isNumericGenotype(text: string): boolean {
  return /^\d+(?:\.\d)? ?[/|] ?\d+(?:\.\d)?$/.test(text)
}

/** The strays that are not limits such as <5. */
export function wordsAmong({ store, style }: Source, type: Attempt['type'], strays: number[]): number[] {
  return type === 'number' ? strays.filter((index) => !isBound(String(store.entries[index]), style)) : strays
}

export function strayWarning(source: Source, type: Attempt['type'], strays: number[]): ImportWarning {
  const { name: column, store } = source
  const textOf = (index: number): string => cellText(store.entries[index])
  const words = wordsAmong(source, type, strays).filter((index) => type !== 'number' || !isBeyondLimit(textOf(index)))
  if (words.length === 0) {
    const message =
      `Column ${quoted(column)} holds limits as well as numbers (${cellsNamed(source, strays)}), so it was read as text. ` +
      'Only a model for censored values can use it as numbers.'
    return { code: 'limits-among-numbers', column, message }
  }
  const pairs = type === 'number' ? words.filter((index) => isNumericGenotype(textOf(index))) : []
  if (pairs.length > 0) {
    const message =
      `Column ${quoted(column)} holds pairs as well as single numbers (${cellsNamed(source, pairs, 3)}), so it was read as text. ` +
      'That is right for genotypes: keep the pairs, which are the heterozygotes. If they are fractions or repeated ' +
      'readings, write one number in each cell.'
    return { code: 'stray-text', column, message }
  }
  const missing = words.map(textOf).filter((text) => !isInformative(text) && !isShorthand(text))
  const message =
    `Column ${quoted(column)} holds mostly ${plurals[type]}, but was read as text because of ${cellsNamed(source, words)}. ` +
    (missing.length > 0
      ? 'Correct those cells, or treat them as missing if nothing is known of their values. '
      : 'If they are slips, correct them. ') +
    (strays.some((index) => isInformative(textOf(index))) && type === 'number' ? `${informativeAdvice} ` : '') +
    (missing.length > 0 ? 'A column\'s "missing" codes go in the import choices.' : '')
  if (missing.length === 0 || missing.length > 20) return { code: 'stray-text', column, message: message.trimEnd() }
  const label = `Treat ${missing.length === strays.length ? 'them' : listed(missing.map(quoted), 'and', 3)} as missing`
  return { code: 'stray-text', column, message, remedy: columnRemedy(label, { column, missing }) }
}

export function forcedWarning(source: Source, type: Attempt['type'], strays: number[]): ImportWarning {
  const telling = type === 'number' ? strays.filter((index) => isInformative(String(source.store.entries[index]))) : []
  const message =
    `Column ${quoted(source.name)} was set to hold ${plurals[type]}, so other cells were read as missing: ${cellsNamed(source, strays)}.` +
    (telling.length > 0
      ? ` To leave out such cells as ${cellsNamed(source, telling, 1)} biases the result. Let the type be detected, and correct them or use a model for censored values.`
      : '')
  return { code: 'forced-missing', column: source.name, message }
}

/** About cells that were read as missing, though they may say more than that. */
export function missingWarnings(source: Source): ImportWarning[] {
  const { name: column, store, missing } = source
  const warn = (code: string, fits: (text: string) => boolean, say: (cells: string) => string): ImportWarning[] => {
    const found = entriesWhere(source, (index) => missing[index] > 0 && fits(String(store.entries[index])))
    return found.length > 0
      ? [{ code, column, message: `Column ${quoted(column)} ${say(cellsNamed(source, found))}` }]
      : []
  }
  return [
    // #N/A is how a spreadsheet user writes "missing"; the other errors are accidents.
    ...warn(
      'error-cells',
      (text) => text !== '#N/A' && isErrorCell(text),
      (cells) => `has spreadsheet errors, which were read as missing: ${cells}.`,
    ),
    ...warn(
      'limits-as-missing',
      isBeyondLimit,
      (cells) =>
        `has ${cells}, read as missing because of the "missing" codes. If that means a value beyond a limit, to leave it out ` +
        'biases the result: take it from those codes, and use a model for censored values.',
    ),
  ]
}

export function starsWarning(source: Source, star: number): ImportWarning {
  const message =
    `Column ${quoted(source.name)} has stars, which were read as missing, as Minitab and Genstat mean them: ${cellsNamed(source, [star], 3)}. ` +
    'If they hide small or large values, write that limit in their place, as <5.'
  return { code: 'stars-as-missing', column: source.name, message }
}
