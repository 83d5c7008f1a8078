// The classes of a cross, from a column of calls for each of its two markers.

import { Refusal, type Warning } from '../../../../result/refusal'
import { listed, quoted, rounded } from '../../../../result/words'
import { cellRefusal, factorOf, findColumn } from '../../../../table/columns'
import { RowFilter } from '../../../../table/rows'
import type { Table } from '../../../../table/table'
import { allelesIn, carriersOf, isHalfTyped, weightOf, type Call, type Locus } from '../../calls/locus/call'
import { failureRemedy } from '../../calls/locus/split'
import type { CodingName } from '../../calls/codings/codings'
import { isUsualFailure, matcherOf, mayBeFailure } from '../../calls/locus/ambiguous-codes'
import { alleleOrder } from '../../calls/locus/allele-names'
import { readCalls, type CallSettings, type CallReading } from '../../calls/read'
import { describeCalls, readAs } from '../../calls/report'
import { anyOf, type ObservedCell } from '../../multinomial/likelihood'
import { tallyOf, type Tally } from '../../counts/tally'
import { designs, type CrossDesign, type DesignName } from '../designs/crosses'
import { gridMaxima } from '../likelihood'

const oppositePhases: DesignName[][] = [
  ['f2-coupling', 'f2-repulsion'],
  ['f2-codominant', 'f2-codominant-repulsion'],
  ['backcross', 'backcross-repulsion'],
]

/** For each call of a marker, the forms that it allows in the design's class names, written for the first marker. */
type Forms = string[][]

const isUsable = (call: Call): boolean => call.genotypes.length > 0 && !isHalfTyped(call)

/** The distinct sets of dosages, as "0" or "12". */
const kindsOf = (dosages: number[][]): string[] =>
  [...new Set(dosages.map((own) => own.join('')))].filter(Boolean).sort()

/** Refuses the rarest call among those given, as the likeliest slip. */
function refuseRarest(table: Table, { columns, calls }: Locus, among: (call: Call) => boolean, fault: string): never {
  const [call] = calls.filter(among).sort((one, other) => one.weight - other.weight)
  throw cellRefusal(
    table.partOf?.whole ?? table,
    columns[0],
    call.row,
    `${quoted(call.cells[0])} ${fault}`,
    'phenotype',
  )
}

/** For each call, the numbers of copies of the second allele that it allows. */
function dosagesOf(table: Table, locus: Locus): number[][] {
  const usable = locus.calls.filter(isUsable)
  // The capital comes first, as the allele of the parent AB.
  const alleles = allelesIn(usable).sort((one, other) =>
    one.toLowerCase() === other.toLowerCase() ? Number(one > other) - Number(one < other) : alleleOrder(one, other),
  )
  if (alleles.length > 2) {
    const carriers = carriersOf(usable)
    const [rarest] = [...carriers.values()].sort((one, other) => weightOf(one) - weightOf(other))
    const fault = `has a third allele, and a cross of two lines has two. Correct it. ${failureRemedy}`
    refuseRarest(table, locus, (call) => rarest.includes(call), fault)
  }
  const dosages = locus.calls.map((call) =>
    isUsable(call) ? call.genotypes.map((pair) => pair.filter((allele) => allele === alleles[1]).length).sort() : [],
  )
  if (kindsOf(dosages).length > 1) return dosages
  const message = `The marker ${quoted(locus.name)} does not segregate, so it says nothing of linkage. Choose another.`
  throw new Refusal('bad-value', message, 'phenotype')
}

/** A dominant marker shows one homozygote, and cannot tell the other from the heterozygote. */
function recessiveDosage(dosages: number[][]): number | undefined {
  const kinds = kindsOf(dosages).join()
  return kinds === '01,2' ? 2 : kinds === '0,12' ? 0 : undefined
}

const dominantRemedy =
  'In the data, write the dominant form as 1 and the recessive form as 0. Also read are + and -, A_ and aa, D and B, and C and A.'

function dominantForms(locus: Locus, dosages: number[][]): Forms {
  const recessive = recessiveDosage(dosages)
  if (recessive !== undefined) return dosages.map((own) => (own.length === 0 ? [] : [own.length > 1 ? 'A' : 'a']))
  const fault = `The marker ${quoted(locus.name)} was not read as dominant: its calls are ${listed([...new Set(locus.calls.filter(isUsable).map(readAs))])}.`
  throw new Refusal(
    'bad-value',
    `${fault} If it is codominant, choose a design for codominant markers. If it is dominant: ${dominantRemedy.replace('In', 'in')}`,
    'design',
  )
}

/** The heterozygote shows the F1's first allele. In doubled haploids, the first homozygote stands in its place. */
function backcrossForms(table: Table, locus: Locus, dosages: number[][]): Forms {
  const kinds = kindsOf(dosages)
  if (kinds.length > 2) {
    const weight = (kind: string): number => weightOf(locus.calls.filter((_, at) => dosages[at].join('') === kind))
    const [rarest] = [...kinds].sort((one, other) => weight(one) - weight(other))
    const fault = `is a third genotype, and a backcross has two. Correct it, or choose an F2 design. ${failureRemedy}`
    refuseRarest(table, locus, (call) => dosages[locus.calls.indexOf(call)].join('') === rarest, fault)
  }
  const first = kinds.find((kind) => kind.includes('1')) ?? kinds[0]
  return dosages.map((own) => (own.length === 0 ? [] : [own.join('') === first ? 'A' : 'a']))
}

const f2Forms = ['AA', 'Aa', 'aa']
const lettered = (form: string, marker: number): string =>
  marker ? form.replaceAll('A', 'B').replaceAll('a', 'b') : form

/** Where a marker of a codominant design is wholly dominant, the classes that it cannot tell apart are one class. */
function merged(design: CrossDesign, recessives: (number | undefined)[]): CrossDesign {
  if (recessives.every((dosage) => dosage === undefined)) return design
  const shownAs = (form: string, marker: number): string => {
    const recessive = recessives[marker]
    if (recessive === undefined || form === lettered(f2Forms[recessive], marker)) return form
    return lettered(recessive === 2 ? 'A_' : 'a_', marker)
  }
  const nameOf = (name: string): string => shownAs(name.slice(0, 2), 0) + shownAs(name.slice(2), 1)
  const { cells } = design.classes
  const names = [...new Set(cells.map(({ name }) => nameOf(name)))]
  const hiddenIn = (name: string): ObservedCell['hidden'] =>
    cells.flatMap((cell) => (nameOf(cell.name) === name ? cell.hidden : []))
  const both = recessives.every((dosage) => dosage !== undefined)
  const markers = both ? 'two dominant markers' : 'a dominant and a codominant marker'
  return {
    ...design,
    label: design.label.replace('codominant markers', markers),
    description: design.description.replace(/two codominant markers.*/, markers),
    ratio: both ? '3:1' : 'its Mendelian ratio',
    classes: { ...design.classes, read: nameOf, cells: names.map((name) => ({ name, hidden: hiddenIn(name) })) },
  }
}

function formsOf(name: DesignName, table: Table, locus: Locus, dosages: number[][]): Forms {
  if (name.startsWith('backcross')) return backcrossForms(table, locus, dosages)
  if (!name.includes('codominant')) return dominantForms(locus, dosages)
  return dosages.map((own) => own.map((dosage) => f2Forms[dosage]))
}

/** The design with the classes that the markers can show, and their counts. */
function countClasses(
  name: DesignName,
  table: Table,
  { loci }: CallReading,
  count?: string,
): { design: CrossDesign; observed: Tally; forms: Forms[] } {
  const dosages = loci.map((locus) => dosagesOf(table, locus))
  const forms = loci.map((locus, at) =>
    formsOf(name, table, locus, dosages[at]).map((own) => own.map((form) => lettered(form, at))),
  )
  const design = name.includes('codominant') ? merged(designs[name], dosages.map(recessiveDosage)) : designs[name]
  const { cells, read } = design.classes

  // With one marker untyped, an individual says nothing of recombination.
  const filter = new RowFilter(table, count)
  loci.forEach(({ columns: [column], callOf }, at) => {
    filter.uses(column)
    filter.drop(`${quoted(column.name)} is missing`, (row) => forms[at][callOf[row]].length === 0)
  })
  const classes = forms[0].map((firsts) =>
    forms[1].map((seconds) => {
      const names = firsts.flatMap((first) => seconds.map((second) => read(first + second)))
      return anyOf(cells.filter((cell) => names.includes(cell.name)))
    }),
  )
  const observed = tallyOf(filter.finish(), cells, (row) => classes[loci[0].callOf[row]][loci[1].callOf[row]])
  return { design: { ...design, classes: { ...design.classes, cells: observed.cells } }, observed, forms }
}

/** Calls do not say which alleles came from one parent, so the stated phase is held against the other. */
function phaseWarnings(name: DesignName, logLikelihoodUnder: (name: DesignName) => number): Warning[] {
  const other = oppositePhases.find((pair) => pair.includes(name))?.find((one) => one !== name) ?? name
  const lod = (logLikelihoodUnder(other) - logLikelihoodUnder(name)) / Math.LN10
  if (!(lod > 1)) return []
  const message = `As the calls were read, the other phase fits better, by a LOD of ${rounded(lod)}. Unless you know the parents’ alleles to be as the table of calls shows, choose the design ${quoted(designs[other].label)}.`
  return [{ code: 'wrong-phase', message }]
}

function inbredWarnings(name: DesignName, loci: Locus[]): Warning[] {
  const isInbred = ({ calls }: Locus): boolean =>
    calls.every(({ genotypes }) => genotypes.every(([one, other]) => one === other))
  if (!loci.every(isInbred)) return []
  const reading = name.startsWith('backcross')
    ? 'That is right for a backcross or doubled haploids. In recombinant inbred lines, which have had many meioses, it overstates r.'
    : 'Half of an F2 is heterozygous, so check the design and the coding.'
  return [
    {
      code: 'no-heterozygotes',
      message: `Neither marker shows a heterozygote, and the calls were fitted as ${quoted(designs[name].label)}. ${reading}`,
    },
  ]
}

function isDominantUnder(coding: CodingName | undefined, table: Table, name: string, settings: CallSettings): boolean {
  try {
    const [locus] = readCalls(table, [{ name, columns: [name], coding }], settings, 'phenotype').loci
    return recessiveDosage(dosagesOf(table, locus)) !== undefined
  } catch (error) {
    if (error instanceof Refusal) return false
    throw error
  }
}

/** Two forms such as purple and red do not say which is dominant. */
function checkDominance(table: Table, name: string, settings: CallSettings): void {
  const isListed = matcherOf(settings.missing)
  const { levels } = factorOf(findColumn(table.partOf?.whole ?? table, name, 'phenotype'))
  const written = levels.filter((level) => !isUsualFailure(level) && !isListed(level))
  const forms = written.length > 2 ? written.filter((level) => !mayBeFailure(level)) : written
  if (forms.length !== 2 || isDominantUnder(settings.coding, table, name, settings)) return
  const fault = `The marker ${quoted(name)} has the forms ${listed(forms.map(quoted))}, which were not read as a dominant and a recessive one.`
  const hint =
    'About three quarters of an F2 show the dominant form. If the forms are about equally common, check whether the design is a backcross.'
  throw new Refusal('bad-value', `${fault} ${dominantRemedy} ${hint}`, 'phenotype')
}

/** The coding under which a column is a dominant marker. Without a design, 1 and 0 would be counts, and A and C bases. */
function codingOf(design: DesignName, table: Table, name: string, settings: CallSettings): CodingName | undefined {
  const isBackcross = design.startsWith('backcross')
  const codings: CodingName[] = isBackcross ? ['dominant'] : ['dominant', 'cross']
  const found = settings.coding ? undefined : codings.find((coding) => isDominantUnder(coding, table, name, settings))
  if (!found && (settings.coding === 'dominant' || (!isBackcross && !design.includes('codominant'))))
    checkDominance(table, name, settings)
  return settings.coding ?? found
}

export function readMarkers(
  name: DesignName,
  table: Table,
  columns: string[],
  given: CallSettings,
): { design: CrossDesign; observed: Tally } {
  const settings: CallSettings = { ...given, singleAllele: 'homozygote' }
  const chosen = columns.map((column) => ({
    name: column,
    columns: [column],
    coding: codingOf(name, table, column, settings),
  }))
  const reading = readCalls(table, chosen, settings, 'phenotype')
  const { design, observed, forms } = countClasses(name, table, reading, settings.count)
  const { table: calls, statement } = describeCalls(reading, observed.sample, (call, locus) => {
    const own = forms[reading.loci.indexOf(locus)][locus.calls.indexOf(call)]
    return own.length > 0 ? own.join(' or ') : 'failed call'
  })
  const logLikelihoodUnder = (phase: DesignName): number => {
    const trial = countClasses(phase, table, reading, settings.count)
    return gridMaxima(trial.design, trial.observed.counts)[0][1]
  }
  // Any two codes serve in a backcross, up to the phase.
  const callWarnings = reading.warnings.filter(
    ({ code }) => code !== 'doubtful-coding' || !name.startsWith('backcross'),
  )
  const text = `${statement.text} Marker A is ${quoted(columns[0])} and marker B is ${quoted(columns[1])}.`
  return {
    design,
    observed: {
      ...observed,
      statements: [{ tone: 'note', text }],
      warnings: [...callWarnings, ...inbredWarnings(name, reading.loci), ...phaseWarnings(name, logLikelihoodUnder)],
      tables: [calls],
      understood: reading.understood,
    },
  }
}
