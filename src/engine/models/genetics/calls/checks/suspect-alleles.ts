// Alleles that were read as written, but may be typing errors or undeclared codes for a failed call.

import type { Warning } from '../../../../result/refusal'
import { listed, quoted } from '../../../../result/words'
import { hasFixedAlleles } from '../codings/codings'
import { mayBeFailure } from '../codings/failure-codes'
import { isNumeral, nullAllele } from '../codings/texts'
import { styleOf } from '../locus/allele-names'
import { allelesIn, carriersOf, isHeterozygous, isHomozygous, weightOf, type Call, type Locus } from '../locus/call'
import { failureRemedy, type CallSource } from '../locus/source'

export interface SuspectAllele {
  allele: string
  /** Completes "… was read as an allele, but". */
  reason: string
  remedy: string
}

const correct = `Correct it if it is a slip. ${failureRemedy}`
const indel = /^(I|D|ins|del|\+)$/i

/** Heterozygotes above this share of the individuals are common. */
const commonShare = 0.2
/** Sizes, in bases, from which a number is a fragment size, and within which two sizes are one allele. */
const [smallestFragment, binWidth] = [60, 0.7]
/** More names than this are not alleles at all, which each model refuses. */
const mostAllelesChecked = 1000

function oddlyNamed(calls: Call[], carriers: Map<string, Call[]>): SuspectAllele[] {
  const alleles = [...carriers.keys()].filter((allele) => !mayBeFailure(allele) && !indel.test(allele))
  const weights = new Map<string, number>()
  for (const allele of alleles)
    weights.set(styleOf(allele), (weights.get(styleOf(allele)) ?? 0) + weightOf(carriers.get(allele) ?? []))
  const [usual] = [...weights].sort(([, one], [, other]) => other - one)[0] ?? []
  // M1 and S, or A2 and B, are named alike.
  const like = alleles.filter((allele) => styleOf(allele) === usual || (usual === 'numbered' && /^[A-Z]$/.test(allele)))
  // A, B and C, or C and S, are simply letters.
  if (alleles.includes('B') && alleles.every(({ length }) => length === 1)) return []
  if (usual === 'word' || usual === 'letter' || (usual === 'bases' && like.length < 2)) return []
  const reason = `it is not named like the others, such as ${quoted(like[0] ?? '')}`
  // A typing error is rare, and a code for a failed call is not found in many heterozygotes. A/Y is a male.
  const isEstablished = (allele: string): boolean =>
    allele !== 'Y' &&
    weightOf(carriers.get(allele)?.filter(isHeterozygous) ?? []) > Math.max(2, commonShare * weightOf(calls))
  return alleles
    .filter((allele) => !like.includes(allele) && !isEstablished(allele))
    .map((allele) => ({ allele, reason, remedy: correct }))
}

/** Where heterozygotes are common, a rare allele is found in them, and hardly ever in homozygotes alone. */
function onlyHomozygous(calls: Call[], carriers: Map<string, Call[]>): SuspectAllele[] {
  const heterozygous = weightOf(calls.filter(isHeterozygous))
  if (heterozygous < Math.max(10, commonShare * weightOf(calls))) return []
  const reason = 'it occurs only in homozygotes, as a code for a failed call would'
  return [...carriers]
    .filter(([allele, own]) => allele !== nullAllele && own.every(isHomozygous))
    .filter(([allele, own]) => weightOf(own) >= (isNumeral(allele) && !/^9+$/.test(allele) ? 3 : 1))
    .map(([allele]) => ({ allele, reason, remedy: correct }))
}

/** Where homozygotes are written as one allele, nothing but its look says that a new name is an allele. */
function onlyAlone(calls: Call[], carriers: Map<string, Call[]>): SuspectAllele[] {
  if (!calls.some(isHeterozygous)) return []
  const reason = 'it only ever stands alone'
  return [...carriers]
    .filter(([allele, own]) => allele !== nullAllele && own.every(({ cells }) => cells.join('') === allele))
    .map(([allele]) => ({ allele, reason, remedy: correct }))
}

/** Two names that occur only together, beside other genotypes, are more likely one word with a mark in it. */
function onlyTogether(calls: Call[], carriers: Map<string, Call[]>): SuspectAllele[] {
  // Rare alleles of a highly variable locus can occur together by chance.
  const least = carriers.size > 5 ? 3 : 1
  const isAlone = (call: Call): boolean => call.genotypes[0].every((allele) => carriers.get(allele)?.length === 1)
  return calls
    .filter((call) => call.genotypes.length === 1 && isHeterozygous(call) && isAlone(call))
    .filter(({ weight }) => weight >= least && weightOf(calls) - weight >= 20 * least)
    .map(({ genotypes: [[allele, other]] }) => ({
      allele,
      reason: `it and ${quoted(other)} occur only with each other`,
      remedy: correct,
    }))
}

/** "677C/C" in some cells and "C/C" in others. */
function labelled(carriers: Map<string, Call[]>): SuspectAllele[] {
  const remedy = 'If so, take the name or position out of these cells.'
  return [...carriers].flatMap(([allele, own]) => {
    const bare = [/^.*[\d\s](\D+)$/, /^\p{L}+\s?(\d.*)$/u].map((pattern) => pattern.exec(allele)?.[1] ?? '')
    const twin = bare.find((name) => carriers.has(name))
    if (twin === undefined || own.some(isHomozygous)) return []
    return { allele, reason: `it may be ${quoted(twin)} after a gene’s name or a position`, remedy }
  })
}

/** Males are written as +/Y at an X-linked locus. Beside one other letter, Y is a dye or an amino acid. */
function yChromosome(carriers: Map<string, Call[]>): SuspectAllele[] {
  const allele = [...carriers.keys()].find((name) => /^y$/i.test(name))
  const others = [...carriers.keys()].filter((name) => name !== allele)
  if (!allele || carriers.get(allele)?.some(isHomozygous) || /^([A-Za-z]|.*\bX\b.*)$/.test(others.join())) return []
  const remedy = 'For an X-linked locus, give the column for sex ("sex").'
  return [{ allele, reason: 'it may stand for the Y chromosome', remedy }]
}

function speltTwice(alleles: string[]): SuspectAllele[] {
  const keyOf = (allele: string): string =>
    /^\d+$/.test(allele) ? String(Number(allele)) : allele.length > 1 ? allele.toLowerCase() : allele
  const first = new Map([...alleles].reverse().map((allele) => [keyOf(allele), allele]))
  return alleles.flatMap((allele) => {
    const twin = first.get(keyOf(allele)) ?? allele
    const reason = `it may be another spelling of ${quoted(twin)}`
    return twin === allele ? [] : { allele, reason, remedy: 'If so, write both alike.' }
  })
}

/** An HLA typing with fewer fields, or with a multiple allele code, stands for a set of alleles. */
function lowResolution(alleles: string[]): SuspectAllele[] {
  const remedy = 'Write out the alleles that it may be, as 02:01/02:05, or cut every name to the same fields.'
  return alleles.flatMap((allele) => {
    const stem = allele.replace(/:[A-Z]{2,}$|(?<=:\d+)[GP]$/, '')
    const finer = alleles.find((other) => other !== allele && `${other}:`.startsWith(`${stem}:`))
    return finer ? { allele, reason: `it may stand for ${quoted(finer)} among others`, remedy } : []
  })
}

/** Fragment sizes as the sequencer measured them. Repeat numbers such as 9.3 are smaller. */
function unbinned(alleles: string[]): SuspectAllele[] {
  const sizes = alleles.filter((allele) => isNumeral(allele) && Number(allele) >= smallestFragment)
  const remedy = 'Bin the fragment sizes into alleles first.'
  return sizes.flatMap((allele) => {
    const near = sizes.find((other) => Number(allele) > Number(other) && Number(allele) - Number(other) < binWidth)
    return near ? { allele, reason: `it is less than a base from ${quoted(near)}`, remedy } : []
  })
}

/** A SNP typed as A/G in one batch and T/C in another. */
function bothStrands(calls: Call[], alleles: string[]): SuspectAllele[] {
  const pairs = new Set(calls.filter(isHeterozygous).map(({ genotypes }) => genotypes[0].join('')))
  const kinds = [...pairs].sort().join()
  if (alleles.length !== 4 || !['AG,CT', 'AC,GT'].includes(kinds)) return []
  const reason = 'it is never found with its complement “A”, as if some calls were from the other strand'
  return [{ allele: 'T', reason, remedy: 'If so, put them all on one strand.' }]
}

function wholeGenotypes({ columns }: Locus, alleles: string[]): SuspectAllele[] {
  if (columns.length === 1 || alleles.length < 3 || !alleles.every((allele) => /^[ACGTB]{2}$/.test(allele))) return []
  const remedy = 'If each column holds both alleles, give it a locus of its own.'
  return [{ allele: alleles[0], reason: 'it looks like a whole genotype', remedy }]
}

/** On import, NA and N/A become blanks. */
export function blankedHeterozygoteWarnings({ name, calls }: Locus): Warning[] {
  const texts = new Set(calls.map(({ cells }) => cells.join().replace('/', '')))
  if ([...texts].sort().join() !== ',AA,NN') return []
  const message = `Column ${quoted(name)} has the homozygotes of “A” and “N”, and blanks. If “NA” or “N/A” is their heterozygote, take it off the codes for a missing value in the import choices, and give the codes for a failed call ("missing") without “N”.`
  return [{ code: 'doubtful-missing-code', message }]
}

export function suspectAlleles(locus: Locus): SuspectAllele[] {
  if (hasFixedAlleles(locus.coding)) return []
  const carriers = carriersOf(locus.calls)
  const alleles = [...carriers.keys()]
  if (alleles.length > mostAllelesChecked) return []
  const all = [
    ...lowResolution(alleles),
    ...speltTwice(alleles),
    ...unbinned(alleles),
    ...bothStrands(locus.calls, alleles),
    ...wholeGenotypes(locus, alleles),
    ...yChromosome(carriers),
    ...labelled(carriers),
    ...oddlyNamed(locus.calls, carriers),
    ...onlyAlone(locus.calls, carriers),
    ...onlyTogether(locus.calls, carriers),
    ...onlyHomozygous(locus.calls, carriers),
  ]
  return all.filter(({ allele }, at) => all.findIndex((suspect) => suspect.allele === allele) === at)
}

/** One warning for a locus, which names the first few. */
export function suspectAlleleWarnings(
  { table }: CallSource,
  { name, calls }: Locus,
  suspects: SuspectAllele[],
): Warning[] {
  if (suspects.length === 0) return []
  const sentences = suspects.slice(0, 3).map(({ allele, reason }) => {
    const row = table.fileRows[calls.find((call) => allelesIn([call]).includes(allele))?.row ?? 0]
    return `${quoted(allele)} (row ${row}) was read as an allele, but ${reason}.`
  })
  const rest = suspects.slice(3).map(({ allele }) => quoted(allele))
  const message = [
    `At ${quoted(name)}, ${sentences.join(' ')}`,
    ...(rest.length > 0 ? [`Also check ${listed(rest, 'and', 5)}.`] : []),
    ...new Set(suspects.slice(0, 3).map(({ remedy }) => remedy)),
  ].join(' ')
  return [{ code: 'doubtful-allele', message }]
}
