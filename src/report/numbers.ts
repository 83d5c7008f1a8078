import { extent, type Format } from '../engine'

/** Numbers as a journal prints them. */

const errorDigits = 3
const mostDigits = 12
const superscripts = '⁰¹²³⁴⁵⁶⁷⁸⁹'

/** The power of ten of the leading digit, once rounded to `digits`. */
function exponentOf(value: number, digits: number): number {
  return Number(value.toExponential(digits - 1).split('e')[1])
}

export function powerOfTen(exponent: number): string {
  return `10${exponent < 0 ? '⁻' : ''}${String(Math.abs(exponent)).replace(/\d/g, (digit) => superscripts[Number(digit)])}`
}

/** With a true minus, which a value that rounds to zero does not get. */
export function fixed(value: number, decimals: number): string {
  const digits = Math.abs(value).toFixed(Math.max(0, decimals))
  return value < 0 && Number(digits) > 0 ? `−${digits}` : digits
}

export function scientific(value: number, digits: number): string {
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e')
  return `${mantissa.replace('-', '−')} × ${powerOfTen(Number(exponent))}`
}

export function significant(value: number, digits: number): string {
  if (value === 0) return '0'
  const exponent = exponentOf(value, digits)
  return exponent < -4 || exponent >= 9 ? scientific(value, digits) : fixed(value, digits - 1 - exponent)
}

/** One count of decimals for numbers of like size, which gives each at least three digits; otherwise nothing. */
export function sharedDecimals(values: number[]): number | undefined {
  const [least, greatest] = extent(
    values.filter((value) => value && Number.isFinite(value)).map((value) => exponentOf(value, 4)),
  )
  const alike = Number.isFinite(least) && least >= -4 && greatest < 9 && greatest - least <= 3
  return alike ? Math.max(3 - greatest, 2 - least) : undefined
}

/** To the last place shown of its standard error. */
function following(value: number, error: number): string {
  if (value === 0) return '0'
  const lastPlace = exponentOf(error, errorDigits) - errorDigits + 1
  const exponent = exponentOf(value, errorDigits)
  const digits = Math.min(exponent - lastPlace + 1, mostDigits)
  if (exponent >= 9 || (lastPlace < -6 && exponent < -4)) return scientific(value, Math.max(digits, 2))
  // A vast error must not round a modest estimate away.
  return fixed(value, Math.max(digits - 1 - exponent, lastPlace >= 0 ? Math.min(2, 1 - exponent) : 0))
}

function pValue(value: number): string {
  if (value < 0.001) return '< 0.001'
  if (value < 1 && value >= 0.9995) return '> 0.999'
  // 0.0496 must not pass for 0.050.
  return fixed(value, value !== 0.05 && fixed(value, 3) === '0.050' ? 4 : 3)
}

export function formatNumber(value: number, format: Format, error?: number): string {
  switch (format) {
    case 'text':
    case 'name':
      return String(value)
    case 'integer':
      return value.toLocaleString('en-US', { maximumFractionDigits: 3 }).replace('-', '−')
    case 'fixed':
      return Math.abs(value) < 1e12 ? fixed(value, 4) : scientific(value, 7)
    case 'precise':
      return significant(value, 7)
    case 'number':
      return significant(value, 4)
    case 'estimate':
      return error ? following(value, error) : significant(value, 4)
    case 'error':
      return significant(value, errorDigits)
    case 'df':
      return Math.abs(value) < 1e9 ? fixed(value, Number.isInteger(value) ? 0 : 1) : scientific(value, 3)
    case 'p':
      return pValue(value)
    case 'percent':
      return `${fixed(100 * value, 1)}%`
  }
}
