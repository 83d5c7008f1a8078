import { quoted } from '../../engine'
import type { ImportWarning } from '../warnings'

/** The name itself, or the only one that matches when case, outer spaces and a comment mark are ignored. */
export function matchName(wanted: string, names: readonly string[]): string | undefined {
  if (names.includes(wanted)) return wanted
  const loosely = (name: string): string =>
    name
      .trim()
      .replace(/^#+ ?(?=.)/, '')
      .normalize('NFC')
      .toLowerCase()
  const matches = names.filter((name) => loosely(name) === loosely(wanted))
  return matches.length === 1 ? matches[0] : undefined
}

export function repeatedNames(names: readonly string[]): Set<string> {
  const seen = new Set<string>()
  return new Set(names.filter((name) => name !== '' && seen.size === seen.add(name).size))
}

/** Completes blank and repeated names from the row above, where a group's name stands over its first column only. */
export function withGroups(names: readonly string[], groups: readonly string[]): string[] {
  const repeated = repeatedNames(names)
  let group = ''
  return Array.from({ length: Math.max(names.length, groups.length) }, (_, index) => {
    group = groups[index] || group
    const name = names[index] ?? ''
    if (name === '') return groups[index] ?? ''
    return repeated.has(name) ? `${group} ${name}`.trim() : name
  })
}

/** Distinct names for the columns at `positions`. A name in the file is never taken by a made-up one. */
export function nameColumns(
  header: readonly string[],
  positions: readonly number[],
  warnings: ImportWarning[],
): string[] {
  const taken = new Set(header)
  const lastSuffix = new Map<string, number>()
  return positions.map((position) => {
    const written = header[position] ?? ''
    const stem = written || `Column ${position + 1}`
    let suffix = lastSuffix.get(stem) ?? 1
    let name = stem
    if (lastSuffix.has(stem) || (written === '' && taken.has(stem)))
      while (taken.has(name)) name = `${stem}_${++suffix}`
    lastSuffix.set(stem, suffix)
    taken.add(name)
    if (written === '' && header.length > 0) {
      const message = `Column ${position + 1} has values but no name, and is called ${quoted(name)}.`
      warnings.push({ code: 'unnamed-column', column: name, message })
    } else if (written !== '' && name !== written) {
      const message = `More than one column is named ${quoted(written)}. The first keeps the name, and column ${position + 1} is called ${quoted(name)}.`
      warnings.push({ code: 'duplicate-name', column: written, message })
    }
    return name
  })
}
