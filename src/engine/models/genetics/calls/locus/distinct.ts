import { Refusal } from '../../../../result/refusal'
import { quoted } from '../../../../result/words'
import { factorOf, parseNumber, type Factor } from '../../../../table/columns'
import type { Column } from '../../../../table/table'
import { dateRemedy } from '../codings/dates'
import type { TextCounts } from '../codings/texts'
import type { Call, Locus } from './call'
import { weightAt, type CallSource } from './source'

/** A column of numbers has lost its spelling, so 2.1 takes the other column's "2.10". It was never typed as 007. */
function factorsOf(columns: Column[]): Factor[] {
  const factors = columns.map((column) => factorOf(column))
  return factors.map(({ codes, levels }, side) => {
    if (columns.length === 1 || columns[side].type !== 'number') return { codes, levels }
    const others = factors[1 - side].levels.filter((text) => !/^[+-]?0\d+$/.test(text))
    const spellings = new Map(others.map((text) => [parseNumber(text), text]))
    const exact = new Set(others)
    return { codes, levels: levels.map((text) => (exact.has(text) ? text : (spellings.get(Number(text)) ?? text))) }
  })
}

/** The distinct contents of a locus's cells, not yet read. */
export function distinctCalls(source: CallSource, name: string, columns: Column[]): Locus {
  const dated = columns.find(({ type }) => type === 'date')
  if (dated) {
    const fault = `Column ${quoted(dated.name)} holds dates: a spreadsheet may have turned genotypes such as 1/2 into them.`
    throw new Refusal('wrong-type', `${fault} ${dateRemedy}`, source.key)
  }
  const factors = factorsOf(columns)
  const [first, second] = factors.map(({ codes }) => codes)
  const base = factors[0].levels.length + 1
  const places = new Map<number, number>()
  const calls: Call[] = []
  const callOf = new Int32Array(first.length)
  for (let row = 0; row < first.length; row++) {
    const code = first[row] + (second ? base * second[row] : 0)
    let place = places.get(code)
    if (place === undefined) {
      const cells = factors.map(({ codes, levels }) => levels[codes[row]]?.trim() ?? '')
      places.set(code, (place = calls.push({ cells, genotypes: [], weight: 0, row }) - 1))
    }
    callOf[row] = place
    calls[place].weight += weightAt(source, row)
  }
  return { name, columns, calls, callOf }
}

export function textsOf({ isListedMissing }: CallSource, { calls }: Locus): TextCounts {
  const texts: TextCounts = new Map()
  for (const { cells, weight } of calls)
    for (const text of cells) if (text && !isListedMissing(text)) texts.set(text, (texts.get(text) ?? 0) + weight)
  return texts
}
