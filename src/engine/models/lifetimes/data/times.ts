import type { Vector } from '../../../numeric/vector'
import type { Warning } from '../../../result/refusal'
import { counted, quoted } from '../../../result/words'
import { findColumn } from '../../../table/columns'
import { RowFilter, type Sample } from '../../../table/rows'
import { everyRow, isMissing, pick, type Table } from '../../../table/table'
import type { Reader } from './cells'
import { durationReader, titreReading } from './durations'
import { readEvents, type Events } from './events'
import { readEdge, sources } from './layouts'
import { timeColumnsOf, type TimeSettings } from './options'
import { tieAcrossRows, tieTolerance, tieWithinRows } from './rounding'
import type { Context, Source, Support, TimeColumn } from './source'
import { excludesUpper } from './typed'
import { timeWarnings } from './warnings'

/** Each lifetime lies in (lower, upper], and within (entry, cutoff] if those are given. Equal bounds are an exact time. */
export interface Intervals {
  lower: Vector
  upper: Vector
  weights: Vector
  entry?: Vector
  cutoff?: Vector
  /** The open lower end: 0, or -Infinity where times may be negative. The open upper end is Infinity. */
  origin: number
}

/** One interval for each row of the sample. */
export interface Times extends Intervals {
  sample: Sample
  /** The flags of `Typed`, where some end is not as in (lower, upper]. */
  ends?: Uint8Array
  /** Titles the time axis. */
  label: string
  /** How the columns were read, in sentences. */
  readings: string[]
  /** What the levels of each text column of times were read as. */
  levels: Reader['levels']
  events?: Events
  warnings: Warning[]
}

export type Censoring = 'exact' | 'right' | 'left' | 'interval'

export function censoringOf({ lower, upper, entry, cutoff, origin }: Intervals, row: number): Censoring {
  if (lower[row] === upper[row]) return 'exact'
  if (upper[row] === (cutoff ? cutoff[row] : Infinity)) return 'right'
  return lower[row] === (entry ? entry[row] : origin) ? 'left' : 'interval'
}

export function takeIntervals(
  { lower, upper, weights, entry, cutoff, origin }: Intervals,
  rows: Int32Array,
): Intervals {
  const take = (values: Vector): Vector => pick(values, rows)
  const window = { entry: entry && take(entry), cutoff: cutoff && take(cutoff) }
  return { lower: take(lower), upper: take(upper), weights: take(weights), ...window, origin }
}

/** Censors each row without the event at its upper time, or at its lower if it has no upper. */
function applyEvents(
  times: Times,
  source: Source,
  { states, column, isAbove }: Events,
  { censoring }: TimeSettings,
): void {
  const { lower, upper } = times
  const { rows } = times.sample
  if (censoring === 'left') times.ends ??= new Uint8Array(rows.length)
  for (let i = 0; i < rows.length; i++) {
    if (source.isFilled?.[rows[i]] || lower[i] > upper[i]) continue
    const isOpen = !(upper[i] < Infinity)
    if (states[rows[i]] === 1) {
      if (isOpen && lower[i] < Infinity)
        source.to.refuse(
          rows[i],
          `the cell gives no time for the event that ${quoted(column.name)} records. Correct one of them.`,
        )
      continue
    }
    // A cell typed as "<5" or ">5" has said on which side it is censored.
    if (lower[i] === -Infinity || upper[i] === Infinity) continue
    const time = isOpen ? lower[i] : upper[i]
    const isBelow = censoring === 'left' && !isAbove(rows[i])
    lower[i] = isBelow ? -Infinity : time
    upper[i] = isBelow ? time : Infinity
    if (times.ends) times.ends[i] = isBelow ? excludesUpper : 0
  }
}

/** A row whose times already say that it is censored, as one with no end date does, needs no status. */
function requireStatus({ filter, settings }: Context, { column, states }: Events, { from, to }: Source): void {
  filter.uses(column)
  if (!states.includes(-1)) return
  const isCensored = (row: number): boolean =>
    from.values[row] === -Infinity ||
    (settings.censoring === 'left' ? to.values[row] === Infinity : !(to.values[row] < Infinity))
  filter.drop(`${quoted(column.name)} is missing`, (row) => states[row] < 0 && !isCensored(row))
}

const zeroTime: Record<TimeSettings['layout'], string> = {
  time: 'If it lies below the least that could be seen, write that limit, as in <1.',
  bounds: 'Give it as bounds, from 0 to the first time it could have been seen.',
  dates: 'Add the time of day to its dates, or give elapsed times in one column, with <1 for this one.',
}

function checkBounds(times: Times, source: Source, support: Support, { layout, lastSeen }: TimeSettings): void {
  const { lower, upper, origin } = times
  const { rows } = times.sample
  const remedy = layout === 'time' ? ' If the minus marks a censored value, write it as 12+ or <5.' : ''
  const noEvent =
    layout === 'time' && lastSeen !== undefined ? ' If 0 means that there was no event, make it a missing code.' : ''
  const negative = (value: number): string => `${value} is negative. Times must be counted from 0 up.${remedy}`
  for (let i = 0; i < rows.length; i++) {
    if (!(lower[i] > -Infinity)) lower[i] = origin
    if (Number.isNaN(upper[i])) upper[i] = Infinity
    if (lower[i] < origin) source.from.refuse(rows[i], negative(lower[i]))
    if (upper[i] < origin || upper[i] === -Infinity) source.to.refuse(rows[i], negative(upper[i]))
    if (lower[i] === Infinity)
      source.from.refuse(rows[i], 'the time is infinite. Give the last time that the unit was seen.')
    if (lower[i] > upper[i])
      source.from.refuse(
        rows[i],
        `the lower bound ${lower[i]} is above the upper bound ${upper[i]} in ${quoted(source.to.name)}. Correct or swap them. If the event was never seen, leave the upper bound blank.`,
      )
    if (upper[i] === 0 && support === 'positive')
      source.to.refuse(rows[i], `a lifetime cannot end at time 0. ${zeroTime[layout]}${noEvent}`)
  }
}

function applyEntry(times: Times, entries: Vector, entry: TimeColumn): void {
  const { lower, upper, origin, sample } = times
  entries.forEach((value, i) => {
    const exit = upper[i] < Infinity ? upper[i] : lower[i]
    if (value < origin) entry.refuse(sample.rows[i], `${value} is negative. Times must be counted from 0 up.`)
    if (value > exit || (value === upper[i] && value > origin))
      entry.refuse(
        sample.rows[i],
        `the entry at ${value} is not before the exit at ${exit}. Count both from the same origin, and correct the row.`,
      )
    lower[i] = Math.max(lower[i], value)
  })
}

function applyCutoff({ lower, upper, sample }: Times, cutoffs: Vector, cutoff: TimeColumn): void {
  cutoffs.forEach((value, i) => {
    if (value < lower[i] || (value === lower[i] && upper[i] > value))
      cutoff.refuse(
        sample.rows[i],
        `the unit had not had its event by the cutoff ${value} (its time is ${lower[i]}), so it could not be in the data. Correct the row. If units were kept whether or not they had the event, this is censoring, and there is no cutoff.`,
      )
    upper[i] = Math.min(upper[i], value)
  })
}

function eventsOf(settings: TimeSettings, table: Table): Events | undefined {
  if (settings.event === undefined) return undefined
  const whole = table.partOf?.whole ?? table
  const timed = (isWhole: boolean): Int32Array => {
    const part = isWhole ? whole : table
    const columns = timeColumnsOf(settings, part)
    return everyRow(part.fileRows.length).filter((row) => columns.some((column) => !isMissing(column, row)))
  }
  return readEvents(findColumn(table, settings.event, 'event'), findColumn(whole, settings.event), settings, timed)
}

function contextOf(settings: TimeSettings, table: Table, support: Support): Context {
  const columns = timeColumnsOf(settings, table)
  const titres = settings.layout === 'dates' ? undefined : titreReading(columns, settings)
  const durations = settings.layout === 'dates' || titres ? undefined : durationReader(columns, settings)
  const colons = titres ?? durations
  const reader: Reader = {
    table,
    durations,
    areTitres: titres !== undefined,
    limits: settings.limits,
    hasFallback: settings.lastSeen !== undefined,
    readings: colons ? [colons.reading] : [],
    warnings: colons?.warnings ?? [],
    levels: new Map(),
  }
  if (durations)
    for (const { name } of columns.filter(({ type }) => type === 'number'))
      reader.readings.push(`The numbers in ${quoted(name)} were taken to be in that unit too.`)
  else if (settings.unit && settings.layout !== 'dates')
    reader.readings.push('The times are plain numbers, so “unit” changed nothing.')
  return { settings, reader, support, filter: new RowFilter(table, settings.count), events: eventsOf(settings, table) }
}

/**
 * `require` drops the rows that lack the model's other columns.
 * A row censored at time 0 is kept and counted, though it says nothing.
 */
export function readTimes(
  settings: TimeSettings,
  table: Table,
  support: Support,
  require: (filter: RowFilter) => void,
): Times {
  const context = contextOf(settings, table, support)
  const { filter, events, reader } = context
  const source = sources[settings.layout](context)
  if (events) requireStatus(context, events, source)
  require(filter)
  const [entry, cutoff] = [readEdge('entry', context, source), readEdge('cutoff', context, source)]
  if (entry) {
    const isEntry = (time: number, row: number): boolean =>
      Math.abs(time - entry.values[row]) <= tieTolerance * Math.min(Math.abs(entry.values[row]), 1e3)
    const isExit = (row: number): boolean =>
      isEntry(source.from.values[row], row) &&
      (isEntry(source.to.values[row], row) || !(source.to.values[row] < Infinity))
    filter.drop('the unit left as it entered, with no time at risk', isExit)
  }
  const sample = filter.finish()
  const { rows } = sample
  const origin = support === 'real' ? -Infinity : 0
  const edgesOf = ({ name, values }: TimeColumn, open: number): Vector => {
    const blanks = rows.filter((row) => Number.isNaN(values[row])).length
    if (blanks > 0) reader.readings.push(`${counted(blanks, 'blank')} in ${quoted(name)} meant no truncation.`)
    return pick(values, rows).map((value) => (Number.isNaN(value) ? open : value))
  }
  if (events) reader.readings.push(events.reading)
  const [lower, upper] = [pick(source.from.values, rows), pick(source.to.values, rows)]
  const { ends } = source
  const unit = reader.durations?.unit ?? reader.unit
  const times: Times = {
    sample,
    lower,
    upper,
    weights: sample.weights,
    origin,
    ...(entry && { entry: edgesOf(entry, origin) }),
    ...(cutoff && { cutoff: edgesOf(cutoff, Infinity) }),
    ends: ends && new Uint8Array(rows.length).map((_, i) => ends[rows[i]]),
    label: unit ? `${source.label} (${unit})` : source.label,
    levels: reader.levels,
    events,
    readings: reader.readings,
    warnings: [...reader.warnings, ...(events?.warningsOn(rows) ?? [])],
  }
  // Only a curve, which has no density, depends on ties between rows.
  if (support === 'from-zero')
    tieAcrossRows([lower, upper, times.entry, times.cutoff].filter((one) => one !== undefined))
  else {
    if (source.from.values !== source.to.values) tieWithinRows(lower, upper)
    if (times.cutoff) tieWithinRows(upper, times.cutoff)
  }
  if (events) applyEvents(times, source, events, settings)
  checkBounds(times, source, support, settings)
  if (entry && times.entry) applyEntry(times, times.entry, entry)
  if (cutoff && times.cutoff) applyCutoff(times, times.cutoff, cutoff)
  times.warnings.push(...timeWarnings(context, times))
  return times
}
