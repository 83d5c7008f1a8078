// Numbers such as -999 and 99.99 that stand for a missing value. Only the user can know that they do.

import { counted, listed, quoted, type NumericColumn } from '../../engine'
import { columnRemedy, type ImportWarning } from '../warnings'
import { isolatedValues } from './isolated'

/** Runs of nines with any decimals or last digit; runs of another digit; and a survey's small negative codes. */
const written =
  /^-?(?:9{2,}(?:\.9+|\.25)?|9+\.9{2,}|9+[5-8]|7{2,}(?:\.7+)?|8{2,}(?:\.8+)?|6{3,})$|^-(?:9\.9|[1-9]|1{3,}|6{2})$/
/** The overflows of Campbell Scientific loggers, and the ends of integer types, also in tenths and hundredths. */
const machineCodes = new Set([
  6999, 7999, 8190, 8191, 327.67, 327.68, 655.35, 3276.7, 3276.8, 6553.5, 32_766, 32_767, 32_768, 65_534, 65_535,
  2_147_483_647, 2_147_483_648, 4_294_967_295,
])
/** Climate and raster files fill with a huge number. */
const isMachineCode = (size: number): boolean => machineCodes.has(size) || (size >= 1e20 && size < 1e39)

function looksLikeCode(value: number): boolean {
  const size = Math.abs(value)
  return value === 9 || isMachineCode(size) || (size >= 1 && written.test(String(value)))
}

interface Spread {
  least: number
  greatest: number
  /** The values that look like codes, and lay beyond the others when they were met. */
  suspects: Set<number>
}

function spreadOf(values: Float64Array): Spread {
  let [least, greatest] = [Infinity, -Infinity]
  const suspects = new Set<number>()
  for (let row = 0; row < values.length; row++) {
    const value = values[row]
    if ((value >= least && value <= greatest) || Number.isNaN(value) || suspects.has(value)) continue
    // A sorted column sets a new extreme in every row, so the spelling is looked at only after a jump.
    const isStep = value > greatest && value - greatest < (greatest - least) / 100
    if (!isStep && looksLikeCode(value)) suspects.add(value)
    else [least, greatest] = [Math.min(least, value), Math.max(greatest, value)]
    if (suspects.size > 100) return { least, greatest, suspects: new Set() }
  }
  return { least, greatest, suspects }
}

function isFarOut(code: number, times: number, others: Float64Array, { least, greatest }: Spread): boolean {
  const size = Math.abs(code)
  const gap = code < least ? least - code : code - greatest
  const isBeyondScale = Math.max(-least, greatest) < size / 4
  if (code === 9) {
    const isScale =
      least >= 0 && greatest <= 5 && others.every(Number.isInteger) && new Set(others).size > greatest - least
    return isScale && times >= 2 && others.length >= 10
  }
  if (size < 7) return least >= 5 && others.length >= 10
  // A short code is often an ordinary value, so it takes more rows to make it stand out.
  const isShort = size < 100 && Number.isInteger(code) && code !== -99
  if (times >= 3 && others.length >= 2 && isBeyondScale && size >= 99) return true
  if (others.length < (isShort ? 5 : 3)) return false
  return (
    isBeyondScale ||
    (code < 0 && least >= 0) ||
    (others.length >= 5 && gap > (isShort ? 2 : 1) * (greatest - least) && gap > size / 10)
  )
}

export function missingCodeWarning({ name, values }: NumericColumn, fileRows: Int32Array): ImportWarning[] {
  const spread = spreadOf(values)
  const outside = [...spread.suspects].filter((value) => value < spread.least || value > spread.greatest)
  const others =
    outside.length > 0 ? values.filter((value) => value >= spread.least && value <= spread.greatest) : values
  const timesOf = (code: number): number => values.reduce((count, value) => count + Number(value === code), 0)
  const known = outside.filter((code) => isFarOut(code, timesOf(code), others, spread))
  const unknown = outside.filter((code) => !known.includes(code))
  const isolated = isolatedValues(
    values,
    known,
    Math.min(spread.least, ...unknown),
    Math.max(spread.greatest, ...unknown),
  )
  const codes = [...known, ...isolated].sort((one, other) => one - other)
  if (codes.length === 0) return []
  const found = codes.map(
    (code) => `${code} (${counted(timesOf(code), 'time')}, first in row ${fileRows[values.indexOf(code)]})`,
  )
  const message =
    `Column ${quoted(name)} holds ${listed(found)}, far from its other values, and read as ${codes.length > 1 ? 'numbers' : 'a number'}. ` +
    'Treat such a code as missing only if nothing is known of the value; for “beyond a limit” or “not yet”, write that ' +
    'limit, as <0.5 or >300. A column\'s "missing" codes go in the import choices.'
  const remedy = columnRemedy(`Treat ${listed(codes)} as missing`, { column: name, missing: codes })
  return [{ code: 'possible-missing-code', column: name, message, remedy }]
}
