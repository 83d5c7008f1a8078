/** Users' text inside R code. */

/** R's parser refuses some of these, and an editor may drop or reorder the others. */
const invisible = /[\p{C}\p{Zl}\p{Zp}]/gu

export function rString(text: string): string {
  return JSON.stringify(text).replace(invisible, (character) => `\\U{${character.codePointAt(0)?.toString(16)}}`)
}

export function rNumber(value: number): string {
  return Number.isNaN(value) ? 'NA' : String(value).replace('Infinity', 'Inf')
}

/** R's console cuts long lines, so a long vector takes several. */
export function rVector(items: readonly string[]): string {
  if (items.length <= 8) return `c(${items.join(', ')})`
  const lines = Array.from({ length: Math.ceil(items.length / 8) }, (_, line) => items.slice(8 * line, 8 * line + 8))
  return `c(\n${lines.map((line) => `  ${line.join(', ')}`).join(',\n')}\n)`
}

export function rStrings(texts: readonly string[]): string {
  return rVector(texts.map(rString))
}

export function rNumberVector(values: ArrayLike<number>): string {
  return rVector(Array.from(values, rNumber))
}

const reserved = /^(if|else|repeat|while|function|for|in|next|break|TRUE|FALSE|NULL|Inf|NaN|NA(_\w+_)?)$/

/** A column inside a formula. */
export function rName(name: string): string {
  if (/^[A-Za-z][\w.]*$/.test(name) && !reserved.test(name)) return name
  return `\`${rString(name).slice(1, -1).replaceAll('`', '\\`')}\``
}

/** A line that repeats each row as often as its count says; nothing without a column of counts. */
export function rRepeatRows(count?: string): string[] {
  if (count === undefined) return []
  return [
    `counts <- as.numeric(as.vector(data[[${rString(count)}]]))`,
    'data <- data[rep(seq_len(nrow(data)), replace(counts, is.na(counts), 0)), , drop = FALSE]',
  ]
}
