// Laboratories keep a non-detect as a number, and let its format show the sign: 0.5 as <0.5.

import { SSF } from '@e965/xlsx'
import { isBeyondLimit } from '../../engine'

const formatter = SSF as { format(format: string, value: number): string }

/** What a cell shows, if its format makes a limit of the number: `<0.5`, `12+` or `ND`. */
export function shownLimit(value: number, format: string): string | undefined {
  // Conditions, colours and locales stand in brackets, and show nothing.
  if (format === 'General' || !/[<>≤≥+"\\]/.test(format.replace(/\[[^\]]*\]|e\+/gi, ''))) return undefined
  let shown: string
  try {
    shown = formatter.format(format, value).trim()
  } catch {
    const sign = /^["\\]?([<>≤≥]=?)/.exec(format)
    return sign ? `${sign[1]}${value}` : undefined
  }
  if (!/\d/.test(shown)) return isBeyondLimit(shown) ? shown : undefined
  const [before = '', after = ''] = [/^[<>≤≥]=?/.exec(shown)?.[0], /\+$/.exec(shown)?.[0]]
  if (!before && !after) return undefined
  // A limit may be spelt out in the format. Otherwise it is the stored number, which the format may round.
  const number = shown.replace(/^\D+/, '')
  const isSpeltOut = (format.match(/"[^"]*"|(?:\\.)+/g) ?? []).some((text) =>
    text.replaceAll('\\', '').includes(number),
  )
  return isSpeltOut ? shown : `${before}${value}${after}`
}
