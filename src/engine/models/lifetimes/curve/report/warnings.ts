import type { Warning } from '../../../../result/refusal'
import { quoted } from '../../../../result/words'
import type { GroupCurve } from '../estimands'

/** With late entry the risk set can become empty, and the curve past that time cannot be trusted. */
export function riskWarnings({ level, intervals, jumps }: GroupCurve, group?: string): Warning[] {
  const { lower, upper, entry } = intervals
  if (!entry) return []
  const where = group === undefined ? '' : ` in group ${quoted(level)}`
  const entries = entry.slice().sort()
  const exits = upper.map((time, i) => (time < Infinity ? time : lower[i])).sort()
  const gap = exits.findIndex((exit, i) => exit < entries[i + 1])
  const last = jumps.at(-1)
  const remedy =
    'Start the curve after that time: raise every earlier entry to it, and leave out every row that had ended by then. The curve is then that of the units who survive so long.'
  if (last?.survival === 0 && lower.some((time) => time > last.to)) {
    const message = `The curve${where} falls to 0 at ${last.to}, when few had entered, although other units are seen alive later. ${remedy}`
    return [{ code: 'empty-risk-set', message }]
  }
  const message = `Nobody${where} was at risk between ${exits[gap]} and ${entries[gap + 1]}. The curve assumes that no events happen there, so from then on it may be too high. ${remedy}`
  return gap < 0 ? [] : [{ code: 'empty-risk-set', message }]
}
