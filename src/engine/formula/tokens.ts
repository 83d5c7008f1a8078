import { Refusal } from '../result/refusal'
import { quoted } from '../result/words'
import { refuseAt, type Place } from './expression'

export interface Token {
  kind: 'number' | 'word' | 'backticked' | 'text' | 'symbol' | 'end'
  text: string
  place: Place
}

const mostCharacters = 20_000
const mostTokens = 2000

const word = /[\p{L}._][\p{L}\p{M}\p{N}._]*/uy
const patterns: [Token['kind'], RegExp][] = [
  ['number', /(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/iy],
  ['word', word],
  ['backticked', /`(\\.|[^`\\])*`/sy],
  ['text', /"(\\.|[^"\\])*"|'(\\.|[^'\\])*'/sy],
  ['symbol', /%in%|\|\||&&|[<>=!]=|[-+*/:^~|&!<>=(),]/y],
]

/** Spaces, and the package before a function that was copied from R. */
const passedOver = /\s*(?:(?:splines|stats|base)::)?/y

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at
  return pattern.exec(text)?.[0]
}

/** Whether a column's name can be typed without backticks. */
export function isPlainName(name: string): boolean {
  return matchAt(word, name, 0) === name && !/^(\.\d|TRUE$|FALSE$|NA$)/.test(name)
}

function readToken(place: Place): [Token, length: number] {
  for (const [kind, pattern] of patterns) {
    const found = matchAt(pattern, place.text, place.at)
    if (found === undefined) continue
    const text = kind === 'backticked' || kind === 'text' ? found.slice(1, -1).replace(/\\(.)/gs, '$1') : found
    return [{ kind, text, place }, found.length]
  }
  const [sign] = place.text.slice(place.at)
  if ('`"\''.includes(sign)) refuseAt(place, `This ${sign} is never closed. Add its partner.`)
  refuseAt(place, `${quoted(sign)} has no meaning here. If it is part of a column’s name, put the name in backticks.`)
}

/** The tokens of a text, the last of them of kind `end`. */
export function tokenise(text: string): Token[] {
  if (text.length > mostCharacters)
    throw new Refusal('too-large', `The formula is longer than ${mostCharacters} characters. Shorten it.`)
  const tokens: Token[] = []
  for (let at = 0; ;) {
    at += matchAt(passedOver, text, at)?.length ?? 0
    const place = { text, at }
    if (at === text.length) return [...tokens, { kind: 'end', text: '', place }]
    if (tokens.length === mostTokens)
      refuseAt(place, `The formula has more than ${mostTokens} names and signs. Shorten it.`, 'too-large')
    const [token, length] = readToken(place)
    tokens.push(token)
    at += length
  }
}
