// Answers to "tick all that apply", such as 1,3, and pairs of alleles, which look like numbers with a decimal comma.

import { quoted } from '../../engine'
import type { ImportChoices } from '../choices'
import { columnRemedy, type ImportWarning } from '../warnings'
import type { Evidence } from './decimal'
import { isMissingAmongValues } from './source'
import { Kind, type ColumnStore } from './store'

export interface Lists {
  /** `certain` lists are no numbers at all; `likely` ones rise from item to item in many ways, or pair up as alleles do. */
  strength: 'certain' | 'likely' | 'possible'
  example: string
}

const list = /^\d{1,3}(?:(?:[,;|] ?| )\d{1,3})*$/
const mostLists = 5000

/** The distinct cells of a column, if every one is a list of short whole numbers. */
function listsIn(store: ColumnStore, isMissing: (index: number) => boolean): Set<string> | undefined {
  const { census, kinds, values, padding, entries } = store
  if (census[Kind.point] + census[Kind.pointOrThousands] > 0) return undefined
  const cells = new Set<string>()
  const admits = (cell: string): boolean => list.test(cell) && cells.add(cell).size <= mostLists
  if (!entries.every((entry, index) => isMissing(index) || admits(String(entry)))) return undefined
  if (cells.size + census[Kind.comma] + census[Kind.commaOrThousands] === 0) return undefined
  for (let row = 0; row < kinds.length; row++) {
    if (kinds[row] <= Kind.entry) continue
    const cell = (padding.spelling(row, values[row]) ?? String(values[row])).replace('.', ',')
    // Only a workbook gives a fraction without a mark, and that is a stored number.
    if (!admits(cell) || (kinds[row] === Kind.unmarked && cell.includes(','))) return undefined
  }
  return cells
}

/** Genotypes such as 10,10 and 10,12: the same numbers stand on both sides, and often as twins. */
function areAllelePairs(cells: string[]): boolean {
  const pairs = cells.filter((cell) => cell !== '0').map((cell) => cell.split(','))
  if (pairs.some((pair) => pair.length !== 2)) return false
  const firsts = new Set(pairs.map(([first]) => first))
  const seconds = [...new Set(pairs.map(([, second]) => second))]
  const twins = pairs.filter(([first, second]) => first === second).length
  const isOrdered = pairs.every(([first, second]) => Number(first) <= Number(second))
  const isShared = seconds.filter((second) => firsts.has(second)).length >= 0.6 * seconds.length
  return twins >= 2 && twins < pairs.length && isShared && (isOrdered || twins >= pairs.length / 5)
}

export function findLists(store: ColumnStore, missing: Uint8Array, given: ImportChoices): Lists | undefined {
  const isMissing = (index: number): boolean => missing[index] > 0 || isMissingAmongValues(store.entries[index], given)
  const cells = [...(listsIn(store, isMissing) ?? [])]
  const several = cells.filter((cell) => /\D/.test(cell))
  if (areAllelePairs(cells)) return { strength: 'likely', example: several[0] }
  if (cells.some((cell) => /\b0|\d{3}/.test(cell))) return undefined
  const items = several.map((cell) => cell.split(/\D+/).map(Number))
  // Two alleles or the ends of a range may be written with any other mark, and are left to the models.
  const sure = several.find(
    (cell, index) => items[index].length > 2 || (/[;,] |;/.test(cell) && several.length < cells.length),
  )
  if (sure && items.every((one) => new Set(one).size === one.length)) return { strength: 'certain', example: sure }
  if (several.length === 0 || several.some((cell) => !/^\d+,\d+$/.test(cell))) return undefined
  const isSmall = cells.every((cell) => cell.split(',').every((item) => Number(item) <= 20))
  // Halves are marks or scores.
  if (!isSmall || items.every(([, second]) => second === 5)) return undefined
  const rises = items.every(([first, second]) => first < second)
  if (!rises && items.some(([first, second]) => first === second)) return undefined
  return { strength: rises && several.length >= 3 ? 'likely' : 'possible', example: several[0] }
}

/** Whether cells such as 1,3 are lists, by what the file's other columns show. Nothing if they are plainly decimals. */
export function areLists({ strength }: Lists, others: Evidence, separator: string | undefined): boolean | undefined {
  if (strength === 'certain') return true
  if (others.certain[','] > 0) return undefined
  if (others.certain['.'] > 0) return strength === 'likely' || undefined
  if (separator === undefined || separator === ',') return strength === 'likely'
  return strength === 'likely' ? false : undefined
}

export function listsWarning(column: string, { strength, example }: Lists, isText: boolean): ImportWarning {
  const subject = `Column ${quoted(column)} has cells such as ${quoted(example)}`
  const code = 'lists-of-numbers'
  if (strength === 'certain')
    return {
      code,
      column,
      message: `${subject}, which list several answers, so it was read as text. Each combination is one level.`,
    }
  const doubt = `${subject}, which could list several answers or alleles, or have a decimal comma.`
  return isText
    ? {
        code,
        column,
        message: `${doubt} It was read as text. If they are numbers, set the column's "decimal" to "," in the import choices.`,
        remedy: columnRemedy('They are decimals', { column, decimal: ',' }),
      }
    : {
        code: 'possible-lists',
        column,
        message: `${doubt} It was read as numbers. If they are lists, set the column's type to text.`,
        remedy: columnRemedy('They are lists', { column, type: 'text' }),
      }
}
