import { quoted, Refusal } from '../../engine'
import { followsFirstRules, type ImportChoices } from '../choices'
import type { ImportWarning } from '../warnings'

export interface DecodedText {
  encoding: string
  /** The text in pieces, since a large file does not fit in one string, each with the fraction read so far. */
  pieces(): Generator<[text: string, fraction: number]>
  warnings: ImportWarning[]
}

/** Small enough that the rows of a piece die young, which keeps garbage collection cheap. */
const pieceBytes = 1 << 16

const byteOrderMarks: [encoding: string, mark: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
]

function* utf8Pieces(bytes: Uint8Array): Generator<[string, number]> {
  const decoder = new TextDecoder()
  for (let start = 0; start < bytes.length;) {
    let end = Math.min(start + pieceBytes, bytes.length)
    // Ending between characters avoids the decoder's streaming mode, which is several times slower.
    for (let step = 0; step < 3 && (bytes[end] & 0xc0) === 0x80; step++) end++
    yield [decoder.decode(bytes.subarray(start, end)), end / bytes.length]
    start = end
  }
}

async function piecesIn(bytes: Uint8Array, encoding: string): Promise<DecodedText['pieces']> {
  if (/^utf-?8$/i.test(encoding)) return () => utf8Pieces(bytes)
  const { default: iconv } = await import('iconv-lite')
  if (!iconv.encodingExists(encoding)) {
    const advice = 'Use a name such as "utf-8", "utf-16le", "windows-1252" or "shift_jis".'
    throw new Refusal('unknown-encoding', `There is no encoding ${quoted(encoding)}. ${advice}`, 'import')
  }
  return function* () {
    const decoder = iconv.getDecoder(encoding)
    for (let start = 0; start < bytes.length; start += pieceBytes)
      yield [decoder.write(bytes.subarray(start, start + pieceBytes) as Buffer), start / bytes.length]
    yield [decoder.end() ?? '', 1]
  }
}

/** Without a mark, UTF-16 shows in the zero byte that goes with every digit and separator. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 2000)
  const zeros = [0, 0]
  start.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0))
  if (Math.max(...zeros) < start.length / 4 || Math.min(...zeros) > start.length / 40) return undefined
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be'
}

/** The first field that holds a character matching `pattern`, with its line, in words. */
function findField(pieces: DecodedText['pieces'], pattern: RegExp): string | undefined {
  let piecesBefore = 0
  for (const [text] of pieces()) {
    const index = text.search(pattern)
    if (index < 0) {
      piecesBefore++
      continue
    }
    let line = text.slice(0, index).split(/\r\n?|\n/).length
    for (const [earlier] of pieces()) {
      if (piecesBefore-- === 0) break
      line += earlier.split(earlier.includes('\n') ? '\n' : '\r').length - 1
    }
    const before = /[^,;\t"\r\n]*$/.exec(text.slice(Math.max(0, index - 20), index))?.[0]
    const after = /^[^,;\t"\r\n]*/.exec(text.slice(index, index + 30))?.[0]
    return `${quoted(`${before}${after}`)} in line ${line}`
  }
  return undefined
}

/** A byte-order mark is believed first, then the user, then valid UTF-8, and only then a guess. */
export async function decodeText(bytes: Uint8Array, choices: ImportChoices): Promise<DecodedText> {
  const marked = byteOrderMarks.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte))?.[0]
  const known = marked ?? choices.encoding ?? unmarkedUtf16(bytes)
  let encoding = known ?? 'utf-8'
  let pieces = await piecesIn(bytes, encoding)
  const unreadable = findField(pieces, /\uFFFD/)
  if (!unreadable) return { encoding, pieces, warnings: [] }

  if (!known) encoding = (await import('./guess')).guessEncoding(bytes, followsFirstRules(choices))
  const advice = 'set "encoding" in the import choices'
  if (known || encoding === 'utf-8') {
    const message = `Some characters are not valid ${encoding} and were lost, as in ${unreadable}. Retype them, or ${advice}.`
    return { encoding, pieces, warnings: [{ code: 'unreadable-characters', message }] }
  }
  pieces = await piecesIn(bytes, encoding)
  const message =
    `The file is not UTF-8, and its encoding was guessed to be ${encoding}, which gives ` +
    `${findField(pieces, /[\u0080-\uFFFF]/)}. If that is wrong, ${advice}, or save the file as UTF-8.`
  return { encoding, pieces, warnings: [{ code: 'encoding-guessed', message }] }
}
