import { distance } from 'fastest-levenshtein'

/** A user's text inside a message. */
export function quoted(text: string): string {
  return `“${text.length > 60 ? `${text.slice(0, 57).replace(/[\uD800-\uDBFF]$/, '')}…` : text}”`
}

/** "a, b and c", cut short after `most` items. */
export function listed(items: readonly (string | number)[], conjunction = 'and', most = 8): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? singular : plural}`
}

/** "2 rows (4 and 9)". */
export function countedRows(fileRows: readonly number[]): string {
  return `${counted(fileRows.length, 'row')} (${listed(fileRows, 'and', 5)})`
}

/** A number inside a sentence. */
export function rounded(value: number, digits = 3): string {
  return String(Number(value.toPrecision(digits)))
}

export function percent(fraction: number): string {
  return `${rounded(100 * fraction, 4)}%`
}

/** A sentence that offers the nearest known name, or lists them when none is near. */
export function suggestion(name: string, known: readonly string[]): string {
  const distances = known.map((candidate) => distance(name.toLowerCase(), candidate.toLowerCase()))
  const least = Math.min(...distances)
  if (least <= Math.max(2, name.length / 3)) return `Did you mean ${quoted(known[distances.indexOf(least)])}?`
  return known.length > 0 ? `Choose from ${listed(known.map(quoted), 'or')}.` : ''
}
