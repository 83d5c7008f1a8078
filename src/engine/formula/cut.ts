import { extent, indices } from '../numeric/vector'
import { counted, quoted } from '../result/words'
import type { Factor } from '../table/columns'
import { roundTo } from './cells'
import { refuseAt, type Node } from './expression'
import { listOf, numberListOf } from './lists'
import { variableName } from './print'
import { argumentsOf, flagOf, wholeNumberOf, type Scope } from './scope'
import { knownValues } from './summaries'

export const cutArguments = ['x', 'breaks', 'labels', 'include.lowest', 'right', 'dig.lab', 'ordered_result']
const mostIntervals = 1000

/** C's "%g", in which R writes the ends of an interval. */
function general(value: number, digits: number): string {
  if (!Number.isFinite(value)) return value > 0 ? 'Inf' : '-Inf'
  const rounded = roundTo(value, digits - 1 - Math.floor(Math.log10(Math.abs(value) || 1)))
  const [mantissa, exponent] = rounded
    .toExponential(digits - 1)
    .split('e')
    .map(Number)
  if (exponent >= -4 && exponent < digits) return String(rounded)
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`
}

/** The breaks as text, with as many more digits as it takes to tell them apart. */
function written(breaks: number[], digits: number): string[] {
  const texts = breaks.map((value) => general(value, digits))
  return new Set(texts).size === texts.length || digits >= 17 ? texts : written(breaks, digits + 1)
}

/** Given a count, the range is split evenly and widened by a thousandth, so that it holds both ends. */
export function breaksOf(node: Node<'call'>, scope: Scope): number[] {
  const [source, given] = argumentsOf(node, cutArguments)
  if (!given) refuseAt(node.place, 'cut() needs breaks, as in cut(age, c(0, 18, 65, Inf)), or a number of intervals.')
  const breaks = numberListOf(given, scope).sort((first, second) => first - second)
  if (breaks.length > 1) {
    const repeated = breaks.find((value, i) => value === breaks[i + 1])
    if (repeated !== undefined) refuseAt(given.place, `The break ${repeated} comes twice. Use fewer intervals.`)
    return breaks
  }
  const count = wholeNumberOf(given, 'number of intervals', 2, mostIntervals)
  const [least, greatest] = extent(knownValues(source, scope))
  if (least === greatest) refuseAt(source.place, `${quoted(variableName(source))} does not vary. Remove it.`)
  const margin = (greatest - least) / 1000
  const step = (greatest - least) / count
  return [least - margin, ...indices(count - 1).map((i) => least + (i + 1) * step), greatest + margin]
}

/** Numbers as intervals. A value outside all of them is missing. */
export function cut(node: Node<'call'>, scope: Scope): Factor {
  const [source, , labels, lowest, right, digits] = argumentsOf(node, cutArguments)
  const [holdsEnd, closesRight] = [flagOf(lowest, false), flagOf(right, true)]
  const { breaks, levels } = scope.learn(node, () => {
    const breaks = breaksOf(node, scope)
    const ends = written(breaks, digits ? wholeNumberOf(digits, 'number of digits', 1, 17) : 3)
    const intervals = ends.slice(1).map((end, i, { length }) => {
      const opening = !closesRight || (holdsEnd && i === 0) ? '[' : '('
      const closing = closesRight || (holdsEnd && i === length - 1) ? ']' : ')'
      return `${opening}${ends[i]},${end}${closing}`
    })
    const levels = labels ? listOf(labels, scope).map(String) : intervals
    if (labels && (levels.length !== intervals.length || new Set(levels).size < levels.length))
      refuseAt(labels.place, `Give ${counted(intervals.length, 'different label')}, one for each interval.`)
    return { breaks, levels }
  })
  const last = levels.length - 1
  const codes = Int32Array.from(scope.numbers(source), (value) => {
    if (holdsEnd && value === breaks[closesRight ? 0 : last + 1]) return closesRight ? 0 : last
    const above = breaks.findIndex((end) => (closesRight ? value <= end : value < end))
    return Math.max(above - 1, -1)
  })
  return { codes, levels }
}
