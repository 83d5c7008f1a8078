// Times that differ only by rounding, as 0.1 + 0.2 and 0.3 do, are one time.
import type { Vector } from '../../../../numeric/vector'

/** The square root of the machine's epsilon, which R's survival package also uses for ties. */
export const tieTolerance = 1.5e-8
/** An exit ties with its entry within `tieTolerance` of the entry, or of this if it is less. */
export const largestEntryScale = 1000
/** What a few subtractions can lose. */
export const roundingError = 1e-13

/** Times with a few decimals were typed or rounded, so any two that differ are meant to. */
function isRounded(times: Vector): boolean {
  for (let i = 0; i < times.length; i++)
    if (Math.round(times[i] * 1e6) / 1e6 !== times[i] && Number.isFinite(times[i])) return false
  return true
}

/** Gives each set of near ties among all the columns the value that is shortest to write, in place. */
export function tieAcrossRows(columns: Vector[]): void {
  if (columns.every(isRounded)) return
  const all = new Float64Array(columns.length * columns[0].length)
  let count = 0
  for (const [index, column] of columns.entries())
    for (let i = 0; i < column.length; i++)
      if (Number.isFinite(column[i]) && (index === 0 || column[i] !== columns[0][i])) all[count++] = column[i]
  const sorted = all.subarray(0, count).sort()
  // Times far from their origin, as clock readings are, are judged against their range.
  const range = sorted[count - 1] - sorted[0]
  const replacements = new Map<number, number>()
  for (let first = 0, end = 1; first < count; first = end++) {
    const size = Math.abs(sorted[first])
    const reach = sorted[first] + Math.max(tieTolerance * Math.min(size, range), roundingError * size)
    while (end < count && sorted[end] <= reach) end++
    if (sorted[end - 1] === sorted[first]) continue
    const tied = [...new Set(sorted.subarray(first, end))]
    const shortest = tied.reduce((best, time) => (String(time).length < String(best).length ? time : best))
    for (const time of tied) if (time !== shortest) replacements.set(time, shortest)
  }
  if (replacements.size === 0) return
  for (const column of columns)
    for (let i = 0; i < column.length; i++) column[i] = replacements.get(column[i]) ?? column[i]
}

/**
 * Makes `later` equal to `earlier` in each row where rounding has put them out of order, or only their last bits
 * differ. Any wider interval is kept: however narrow, it gives the estimates of an exact time.
 */
export function tieWithinRows(earlier: Vector, later: Vector): void {
  for (let i = 0; i < earlier.length; i++) {
    const gap = (later[i] - earlier[i]) / Math.abs(earlier[i])
    if (gap > -tieTolerance && gap < 4 * Number.EPSILON) later[i] = earlier[i]
  }
}
