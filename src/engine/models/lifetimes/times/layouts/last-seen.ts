// The time of the event in one column, and the time of last contact in another.
import { counted, countedRows, quoted } from '../../../../result/words'
import { filledFrom, type TimesContext, type TimeSource, type TimeColumn } from './source'

/**
 * Where the rows without the event have no time in `from`, or its name is of death, a time there contradicts their
 * status. It may be a death of another cause, which naming the event's value confirms.
 */
function noteConflicts(from: TimeColumn, { reader, events, settings }: TimesContext): void {
  if (!events) return
  const { fileRows } = reader.table
  const rowsWhere = (isBlank: boolean): Int32Array =>
    fileRows.filter((_, row) => events.states[row] === 0 && Number.isNaN(from.values[row]) === isBlank)
  const rows = [...rowsWhere(false)]
  if (rows.length === 0 || (rowsWhere(true).length === 0 && !/death|died|fail/i.test(from.name))) return
  const conflict = `In ${countedRows(rows)}, ${quoted(from.name)} is filled in although ${quoted(events.column.name)} records no event. Each was censored.`
  const others = events.levels.filter((_, code) => !events.isEvent[code])
  const areAlive = others.every((level) => /alive|living/i.test(level))
  if (settings.eventValue !== undefined && !areAlive) reader.readings.push(conflict)
  else
    reader.warnings.push({
      code: 'event-coding',
      message: `${conflict} If they had the event, correct their status. If not, ${areAlive ? `move that time to ${quoted(settings.lastSeen ?? '')}` : 'as when they ended from another cause, choose the event’s value (“eventValue”) to confirm this'}.`,
    })
}

/** Censors each row without the event, or without a time for it, at the later of its two times. */
export function withLastSeen(source: TimeSource, seen: TimeColumn, context: TimesContext): TimeSource {
  const { reader, events } = context
  const { from, to } = source
  noteConflicts(from, context)
  const [lower, upper] = [from.values.slice(), to.values.slice()]
  const isFilled = source.isFilled?.slice() ?? new Uint8Array(lower.length)
  const undated: number[] = []
  let zeros = 0
  for (let row = 0; row < lower.length; row++) {
    const last = seen.values[row]
    const state = events?.states[row]
    if (!events && upper[row] === 0 && last > 0) zeros++
    if (Number.isNaN(last) || !(Number.isNaN(lower[row]) || (state === 0 && last > lower[row]))) continue
    if (state === 1) undated.push(reader.table.fileRows[row])
    lower[row] = last
    upper[row] = Infinity
    isFilled[row] = 1
  }
  const who = events ? 'without the event' : `with nothing in ${quoted(from.name)}`
  reader.readings.push(`Rows ${who} were censored at ${quoted(seen.name)}.`)
  if (events && undated.length > 0)
    reader.warnings.push({
      code: 'event-without-time',
      message: `In ${countedRows(undated)}, ${quoted(events.column.name)} records the event but ${quoted(from.name)} gives no time for it. Each was censored at ${quoted(seen.name)}, which makes survival look longer. Fill in the time of the event.`,
    })
  if (zeros > 0)
    reader.warnings.push({
      code: 'event-coding',
      message: `In ${counted(zeros, 'row')}, ${quoted(from.name)} is 0 although the unit was seen later. Each was read as an event at time 0. If 0 means that there was no event, make it a missing code of that column.`,
    })
  return filledFrom(source, seen, lower, upper, isFilled)
}
