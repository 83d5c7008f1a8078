import { Refusal } from '../../../../result/refusal'
import { listed, quoted } from '../../../../result/words'
import type { Table } from '../../../../table/table'
import { weightOf, type Locus } from '../../calls/locus/call'
import { failureRemedy } from '../../calls/locus/source'
import { readAs } from '../../calls/report'
import type { ObservedCell } from '../../multinomial/cells'
import type { CrossDesign, DesignName } from '../designs/crosses'
import { dominantRemedy } from './dominance'
import { isUsable, kindsOf, recessiveDosage, refuseRarest } from './dosages'

/** For each call of a marker, the forms that it allows in the design's class names, written for the first marker. */
export type Forms = string[][]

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

/** Writes a form in the letters of its marker: A and a for the first, B and b for the second. */
export const lettered = (form: string, marker: number): string =>
  marker ? form.replaceAll('A', 'B').replaceAll('a', 'b') : form

/** Where a marker of a codominant design is wholly dominant, the classes that it cannot tell apart are one class. */
export function merged(design: CrossDesign, recessives: (number | undefined)[]): CrossDesign {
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

export function formsOf(name: DesignName, table: Table, locus: Locus, dosages: number[][]): Forms {
  if (name.startsWith('backcross')) return backcrossForms(table, locus, dosages)
  if (!name.includes('codominant')) return dominantForms(locus, dosages)
  return dosages.map((own) => own.map((dosage) => f2Forms[dosage]))
}
