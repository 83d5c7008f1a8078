import { parseNumber } from '../../engine'

/** A typed number; nothing for a blank; or the text itself. "1,000" has two readings, so it stays text. */
export function typedNumber(text: string): number | string | undefined {
  const trimmed = text.trim().replace('−', '-')
  const ambiguous = /^-?[1-9]\d{0,2},\d{3}$/.test(trimmed)
  const number = parseNumber(ambiguous ? trimmed : trimmed.replace(',', '.'))
  return trimmed === '' ? undefined : Number.isFinite(number) ? number : trimmed
}

/** Numbers with spaces, semicolons or commas between them. Where spaces part them, a comma may be a decimal mark. */
export function typedNumbers(text: string): (number | string)[] | undefined {
  const parts = text.split(/,?[\s;]+|,$/).flatMap((part) => (/\.|,.*,/.test(part) ? part.split(',') : part))
  const numbers = parts.flatMap((part) => typedNumber(part) ?? [])
  return numbers.length > 0 ? numbers : undefined
}
