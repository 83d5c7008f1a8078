import logGamma from '@stdlib/math-base-special-gammaln'
import { criticalValue } from '../numeric/distributions'
import { sum } from '../numeric/vector'
import type { Warning } from '../result/refusal'
import { counted, listed, quoted, rounded } from '../result/words'
import type { LeftOut, Sample } from './rows'
import { isMissing, textOf, type Column, type NumericColumn, type Table } from './table'

/** The share of the observations from which those left out are many, given that there are a few rows' worth. */
const many = { share: 0.1, count: 3 }
/** A column with more distinct values holds identifiers or measurements, not kinds of row. */
const mostKinds = 12
const mostUnreadColumns = 100
const nearlyAll = 0.8
/** Of naming a kind when rows are lost at random, over all the kinds that were looked at. */
const falseAlarmRate = 0.005

/** A loss lies at one end of a column when its mean rank, from 0 to 1, is this far from the middle. */
const oneSided = 0.35
const leastShareAtOneEnd = 0.01

/** The observations with one value in one column. */
interface Kind {
  column: Column
  label: string
  used: number
  leftOut: number
}

/** A warning when the rows left out are many, or of one kind. */
export function leftOutWarnings(table: Table, sample: Sample): Warning[] {
  const { leftOut, observations } = sample
  if (!leftOut) return []
  const lost = sum(leftOut.weights)
  const share = lost / (lost + observations)
  const areMany = share >= many.share && lost >= many.count

  // A column that the model does not read raises no warning, but may explain one.
  const unread = areMany ? table.columns.filter(({ name }) => !sample.columns.includes(name)) : []
  const [kind] = [leftOut.complete, unread.slice(0, mostUnreadColumns)].flatMap((columns, index) =>
    strikingKinds(columns, sample, lost, index === 0),
  )
  const end = kind || share < leastShareAtOneEnd ? undefined : describeEnd(leftOut, sample)
  if (!areMany && !kind && !end) return []

  const reasons = listed([...new Set(sample.dropped.map(({ reason }) => reason))], 'or', 3)
  const total = counted(lost + observations, 'observation')
  const sentences = [
    `${lost.toLocaleString('en-US')} of ${total} (${rounded(100 * share, 2)}%) ${lost === 1 ? 'was' : 'were'} left out, because ${reasons}.`,
    kind ? describeKind(kind, lost) : end,
    'The result is biased if what is left out differs from the rest in what is being estimated.',
    'Supply what is known of these rows, and report the loss.',
  ]
  return [{ code: 'rows-left-out', message: sentences.filter(Boolean).join(' ') }]
}

function describeKind({ column, label, used, leftOut }: Kind, lost: number): string {
  const where = `in which ${quoted(column.name)} is ${quoted(label)}`
  if (used === 0) return `That ${leftOut === lost ? 'is' : 'includes'} every row ${where}.`
  const part = `${leftOut.toLocaleString('en-US')} of the ${(leftOut + used).toLocaleString('en-US')} ${where}`
  return leftOut === lost ? `They are all of one kind: ${part}.` : `That includes ${part}.`
}

/** Says so if the rows left out have the lowest or the highest values of a column, by the rank-sum test. */
function describeEnd(leftOut: LeftOut, sample: Sample): string | undefined {
  const columns = leftOut.complete.filter((column): column is NumericColumn => column.type !== 'text')
  for (const column of columns) {
    const { rank, count } = meanRank(column.values, leftOut, sample)
    const critical = criticalValue(1 - falseAlarmRate / columns.length)
    if (Math.abs(rank - 0.5) >= Math.max(oneSided, critical / Math.sqrt(12 * count)))
      return `They have mostly the ${rank < 0.5 ? 'lowest' : 'highest'} values of ${quoted(column.name)}.`
  }
  return undefined
}

/** The probability that a value left out is above one that was used, a tie counting half, and how many have a value. */
function meanRank(values: Float64Array, leftOut: LeftOut, used: Sample): { rank: number; count: number } {
  const known = [...leftOut.rows.keys()].filter((at) => !Number.isNaN(values[leftOut.rows[at]]))
  known.sort((first, second) => values[leftOut.rows[first]] - values[leftOut.rows[second]])
  const sorted = Float64Array.from(known, (at) => values[leftOut.rows[at]])
  const cumulative = new Float64Array(known.length + 1)
  known.forEach((at, i) => (cumulative[i + 1] = cumulative[i] + leftOut.weights[at]))
  const weightUpTo = (value: number, inclusive: boolean): number => {
    let [low, high] = [0, sorted.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (sorted[middle] < value || (inclusive && sorted[middle] === value)) low = middle + 1
      else high = middle
    }
    return cumulative[low]
  }
  const count = cumulative[known.length]
  let below = 0
  for (let i = 0; i < used.rows.length && count > 0; i++)
    below += (used.weights[i] * (weightUpTo(values[used.rows[i]], false) + weightUpTo(values[used.rows[i]], true))) / 2
  return { rank: 1 - below / (count * used.observations), count }
}

/** The kinds that are nearly all lost, or are nearly all of the loss, the least likely by chance first. */
function strikingKinds(columns: Column[], sample: Sample, lost: number, areRead: boolean): Kind[] {
  const kinds = columns.flatMap((column) => kindsIn(column, sample))
  const { observations } = sample
  return kinds
    .flatMap((kind) => {
      const { column, used, leftOut } = kind
      const rate = leftOut / (leftOut + used)
      const otherRate = (lost - leftOut) / (lost + observations - leftOut - used)
      const isConcentrated = rate >= nearlyAll || (leftOut >= nearlyAll * lost && rate >= many.share / 2)
      if (!isConcentrated || !(rate > 3 * otherRate)) return []
      // So far out, the hypergeometric tail is little more than its first term.
      const logProbability =
        logChoose(leftOut + used, leftOut) +
        logChoose(lost + observations - leftOut - used, lost - leftOut) -
        logChoose(lost + observations, lost)
      const vanishes = areRead && used === 0 && column.type !== 'number' && column.type !== 'date'
      return vanishes || logProbability < Math.log(falseAlarmRate / kinds.length) ? [{ kind, logProbability }] : []
    })
    .sort((first, second) => first.logProbability - second.logProbability)
    .map(({ kind }) => kind)
}

function kindsIn(column: Column, sample: Sample): Kind[] {
  const values = column.type === 'text' ? column.codes : column.values
  const kinds = new Map<number, Kind>()
  const parts = [['used', sample] as const, ['leftOut', sample.leftOut] as const]
  for (const [side, { rows, weights } = { rows: [], weights: [] }] of parts) {
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i]
      if (isMissing(column, row)) continue
      let kind = kinds.get(values[row])
      if (!kind) {
        if (kinds.size === mostKinds) return []
        kinds.set(values[row], (kind = { column, label: textOf(column, row), used: 0, leftOut: 0 }))
      }
      kind[side] += weights[i]
    }
  }
  return [...kinds.values()]
}

function logChoose(count: number, chosen: number): number {
  return logGamma(count + 1) - logGamma(chosen + 1) - logGamma(count - chosen + 1)
}
