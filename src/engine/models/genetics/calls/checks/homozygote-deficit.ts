// Calls that were cut in the wrong place, or paired from the wrong columns, leave next to nobody homozygous.

import type { Warning } from '../../../../result/refusal'
import { listed, quoted } from '../../../../result/words'
import { hasFixedAlleles } from '../codings/codings'
import { isHeterozygous, isHomozygous, weightOf, writtenAs, type Locus } from '../locus/call'

/** A Poisson count with this mean is zero about 3 times in 10,000. */
export const leastExpectedCount = 8
/** A count this many times below its expectation is next to none. */
export const deficitFactor = 20

/** Several alleles, of which none is written both first and second. */
function isOneSided({ calls }: Locus): boolean {
  const pairs = calls.filter(isHeterozygous).flatMap(({ genotypes }) => genotypes)
  const [firsts, seconds] = [0, 1].map((side) => new Set(pairs.map((pair) => pair[side])))
  return firsts.size > 1 && seconds.size > 1 && [...firsts].every((allele) => !seconds.has(allele))
}

/** `written` is the same locus with each call's alleles in the order of its cell. */
export function homozygoteDeficitWarnings({ name, calls, coding }: Locus, written: Locus): Warning[] {
  const typed = calls.filter((call) => call.genotypes.length === 1 && (isHomozygous(call) || isHeterozygous(call)))
  const total = weightOf(typed)
  if (hasFixedAlleles(coding) || total === 0) return []
  const copies = new Map<string, number>()
  for (const { genotypes, weight } of typed)
    for (const allele of genotypes[0]) copies.set(allele, (copies.get(allele) ?? 0) + weight)
  // Under Hardy-Weinberg proportions, given the allele counts.
  const expected = [...copies.values()].reduce((sum, count) => sum + (count * (count - 1)) / (4 * total - 2), 0)
  const observed = weightOf(typed.filter(isHomozygous))
  if (
    observed > expected / deficitFactor ||
    expected < (isOneSided(written) ? leastExpectedCount / 2 : leastExpectedCount)
  )
    return []
  const [example] = typed.filter(isHeterozygous).sort((one, other) => other.weight - one.weight)
  const message = `At ${quoted(name)}, next to nobody was read as a homozygote, where about ${Math.round(expected)} are expected. ${quoted(writtenAs(example))} was read as the alleles ${listed(example.genotypes[0].map(quoted))}. If that is wrong, write each call as its two alleles and nothing else, as “A/G”, or choose the coding ("coding").`
  return [{ code: 'no-homozygotes', message }]
}
